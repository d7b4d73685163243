package org.haloreg.internal.spatialpanel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.haloreg.InputException;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.likelihood.Controls;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.Estimate.Constraint;
import org.haloreg.internal.spatialpanel.likelihood.Estimate.Constraints;
import org.haloreg.internal.spatialpanel.likelihood.Problem;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.junit.jupiter.api.Test;

class SearchTest {
  private static Model model(SpatialModel kind, PanelEffects effects) {
    return Model.of(kind, effects, false, 1, null, false);
  }

  private static LocalPanel panel(double rho, double lambda) {
    Simulation design = new Simulation();
    design.rho = rho;
    design.lambda = lambda;
    return design.draw(Simulation.circle(60, 1, 2), 5, 11);
  }

  private static Estimate holding(Problem problem, Map<String, Double> values) {
    Constraints constraints =
        names ->
            values.entrySet().stream()
                .map(
                    entry -> {
                      double[] factors = new double[names.size()];
                      factors[names.indexOf(entry.getKey())] = 1;
                      return new Constraint(factors, entry.getValue());
                    })
                .toList();
    return Estimate.of(problem, constraints, Controls.DEFAULT);
  }

  private static void assertSame(Estimate constrained, Estimate smaller) {
    assertThat(constrained.warnings()).isEmpty();
    assertThat(constrained.freeParameters()).isEqualTo(smaller.freeParameters());
    assertThat(constrained.logLikelihood()).isCloseTo(smaller.logLikelihood(), within(1e-8));
    int[] shared = smaller.names().stream().mapToInt(constrained.names()::indexOf).toArray();
    assertThat(Vectors.take(constrained.values(), shared))
        .containsExactly(smaller.values(), within(1e-6));
    assertThat(Vectors.take(Reference.errors(constrained.observedCovariance()), shared))
        .containsExactly(Reference.errors(smaller.observedCovariance()), within(1e-6));
  }

  @Test
  void constraintsGiveTheNestedModels() {
    LocalPanel panel = panel(0.6, 0.5);
    assertSame(
        holding(panel.problem(model(SpatialModel.SAC, PanelEffects.BOTH)), Map.of("rho", 0.0)),
        panel.fit(model(SpatialModel.SEM, PanelEffects.BOTH)).estimate());
    assertSame(
        holding(
            panel.problem(model(SpatialModel.SDM, PanelEffects.RANDOM)),
            Map.of("Wx:x1", 0.0, "Wx:x2", 0.0, "Wx:x3", 0.0)),
        panel.fit(model(SpatialModel.SAR, PanelEffects.RANDOM)).estimate());
    assertSame(
        holding(
            panel.problem(model(SpatialModel.GSPRE, PanelEffects.RANDOM)), Map.of("lambda", 0.0)),
        panel
            .fit(Model.of(SpatialModel.GSPRE, PanelEffects.RANDOM, false, 2, null, false))
            .estimate());
  }

  @Test
  void constraintsFarFromTheDataAreMet() {
    Problem problem = panel(0.6, 0).problem(model(SpatialModel.SAR, PanelEffects.RANDOM));
    Estimate estimate = holding(problem, Map.of("x1", 30.0, "(Intercept)", -2.0, "rho", -0.9));
    assertThat(estimate.maximum().converged()).isTrue();
    assertThat(Vectors.take(estimate.values(), new int[] {0, 3, 4}))
        .containsExactly(new double[] {30, -2, -0.9}, within(1e-10));
    assertThatThrownBy(() -> holding(problem, Map.of("rho", 1.5)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("constraints lie outside");
  }

  /** Without regressors that matter, and with W = M, rho and lambda can swap places. */
  @Test
  void sacReportsTheHigherOfTwoMaximaAndNamesTheOther() {
    Simulation design = new Simulation();
    design.b = new double[] {0};
    design.rho = 0.7;
    design.lambda = -0.6;
    Problem problem =
        design
            .draw(Simulation.circle(100, 1, 2), 6, 3)
            .problem(model(SpatialModel.SAC, PanelEffects.UNIT));
    Estimate best = Estimate.of(problem, Constraints.NONE, Controls.DEFAULT);
    assertThat(best.warnings()).singleElement().asString().contains("another maximum");
    Map<String, Double> swapped = Map.of("rho", best.values()[2], "lambda", best.values()[1]);
    Estimate other = Estimate.of(problem, Constraints.NONE, new Controls(1e-10, 100, swapped));
    assertThat(other.values()[1]).isCloseTo(best.values()[2], within(0.1));
    assertThat(other.logLikelihood()).isLessThan(best.logLikelihood());
    assertThat(other.warnings()).singleElement().asString().contains("another maximum");
  }

  @Test
  void effectsWithoutVarianceAreOnTheBoundaryAndFitAsThePooledModel() {
    LocalPanel panel = panel(0, 0.3);
    double[][] means = panel.problem(model(SpatialModel.SAR, PanelEffects.UNIT)).panel().means();
    Arrays.stream(panel.values()).forEach(period -> Matrices.addTo(period, -0.9, means));
    for (SpatialModel kind : List.of(SpatialModel.SAR, SpatialModel.SEM, SpatialModel.GSPRE)) {
      Estimate random = panel.fit(model(kind, PanelEffects.RANDOM)).estimate();
      SpatialModel pooledKind = kind == SpatialModel.GSPRE ? SpatialModel.SEM : kind;
      Estimate pooled = panel.fit(model(pooledKind, PanelEffects.NONE)).estimate();
      assertThat(random.maximum().onBoundary()).isTrue();
      assertThat(random.warnings()).singleElement().asString().contains("unit effects is zero");
      assertThat(random.values()[0]).isCloseTo(pooled.values()[0], within(1e-6));
    }
  }

  @Test
  void tooFewIterationsAreNotConvergence() {
    Problem problem = panel(0.35, 0).problem(model(SpatialModel.SAR, PanelEffects.RANDOM));
    Estimate estimate =
        Estimate.of(problem, Constraints.NONE, new Controls(1e-10, 1, Map.of("rho", -0.8)));
    assertThat(estimate.maximum().converged()).isFalse();
    assertThat(estimate.warnings().get(0)).contains("has not converged");
  }

  @Test
  void anOmittedTrendPutsRhoOnTheBoundary() {
    LocalPanel panel = panel(0.3, 0);
    for (int t = 0; t < panel.values().length; t++) {
      panel.values()[t][0] = Algebra.shifted(panel.values()[t][0], 1e4 * t);
    }
    Estimate estimate = panel.fit(model(SpatialModel.SAR, PanelEffects.UNIT)).estimate();
    assertThat(estimate.maximum().onBoundary()).isTrue();
    assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("on the boundary"));
  }

  @Test
  void termsThatEffectsOrEarlierTermsExplainAreDropped() {
    LocalPanel panel = panel(0.3, 0);
    for (int t = 0; t < panel.values().length; t++) {
      panel.values()[t][2] = Vectors.filled(60, 2000.1 + t);
      panel.values()[t][3] = panel.values()[0][3];
    }
    assertThat(panel.problem(model(SpatialModel.SDM, PanelEffects.UNIT)).dropped())
        .containsExactly("x3", "Wx:x2", "Wx:x3");
    assertThat(panel.problem(model(SpatialModel.SDM, PanelEffects.BOTH)).dropped())
        .containsExactly("x2", "x3", "Wx:x2", "Wx:x3");
    assertThat(panel.problem(model(SpatialModel.SDM, PanelEffects.RANDOM)).dropped())
        .containsExactly("Wx:x2");
  }
}
