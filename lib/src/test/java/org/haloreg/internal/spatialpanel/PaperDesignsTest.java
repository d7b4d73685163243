package org.haloreg.internal.spatialpanel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.haloreg.DynamicLags;
import org.haloreg.Impact;
import org.haloreg.ImpactErrors;
import org.haloreg.PanelEffects;
import org.haloreg.Predictor;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Pieces.Step;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.internal.spatialpanel.post.Hausman;
import org.haloreg.internal.spatialpanel.post.Impacts;
import org.haloreg.internal.spatialpanel.post.Predictions;
import org.haloreg.internal.spatialpanel.post.Rubin;
import org.haloreg.internal.spatialpanel.post.Simplifications;
import org.junit.jupiter.api.Test;

/** The simulations of Belotti, Hughes and Piano Mortari (2017), section 4.1. */
class PaperDesignsTest {
  private static final int REPLICATIONS = 40;

  private static Simulation durbinDesign(double rho) {
    Simulation design = new Simulation();
    design.rho = rho;
    design.durbin = new double[] {0.3, 0.6, 0.9};
    return design;
  }

  private static Model fixed(SpatialModel kind) {
    return Model.of(kind, PanelEffects.UNIT, false, 1, null, true);
  }

  @Test
  void equationTwoIsRecoveredAndItsRivalsAreRejected() {
    WeightSet w = Simulation.circle(188, 1, 14);
    double[] mean = new double[8];
    double hausman = 0;
    for (int seed = 0; seed < REPLICATIONS; seed++) {
      LocalPanel panel = durbinDesign(0.3).draw(w, 5, seed);
      Fit fit = panel.fit(fixed(SpatialModel.SDM));
      Estimate sdm = fit.estimate();
      Algebra.add(mean, 1.0 / REPLICATIONS, fit.coefficients());
      Estimate random = panel.fit(fit.model().counterpart()).estimate();
      hausman += Hausman.robust(sdm, random).orElseThrow().value() / REPLICATIONS;
      double[][] v = sdm.observedCovariance();
      assertThat(Simplifications.toSar(sdm.names(), sdm.values(), v).orElseThrow().pValue())
          .isLessThan(1e-6);
      assertThat(Simplifications.toSem(sdm.names(), sdm.values(), v).orElseThrow().pValue())
          .isLessThan(1e-6);
      assertThat(panel.fit(fixed(SpatialModel.SAC)).estimate().logLikelihood())
          .isLessThan(sdm.logLikelihood() - 2);
    }
    // Without Lee-Yu the variance tends to (T - 1) / T.
    assertThat(mean)
        .containsExactly(new double[] {0.5, -0.3, -0.2, 0.3, 0.6, 0.9, 0.3, 0.8}, within(0.03));
    assertThat(hausman).isCloseTo(91.10, withinPercentage(25));
  }

  @Test
  void theCorrectionRemovesMostOfTheBiasInEquationSix() {
    Simulation design = durbinDesign(0.2);
    design.tau = 0.3;
    design.psi = 0.3;
    WeightSet w = Simulation.circle(196, 1, 14);
    Model model = Model.of(SpatialModel.SDM, PanelEffects.UNIT, false, 1, DynamicLags.BOTH, true);
    double rawTau = 0;
    double[] mean = new double[10];
    for (int seed = 0; seed < REPLICATIONS; seed++) {
      Fit fit = design.draw(w, 10, seed).fit(model);
      rawTau += fit.estimate().values()[0] / REPLICATIONS;
      Algebra.add(mean, 1.0 / REPLICATIONS, fit.coefficients());
    }
    assertThat(rawTau).isLessThan(0.23);
    assertThat(mean)
        .containsExactly(
            new double[] {0.3, 0.3, 0.5, -0.3, -0.2, 0.3, 0.6, 0.9, 0.2, 1}, within(0.04));
  }

  /** At 900 units nothing is dense; with the eigenvalues, the same panel must give the same. */
  @Test
  void tracesGiveTheCorrectionAndEffectsThatEigenvaluesDo() {
    Simulation design = durbinDesign(0.2);
    design.tau = 0.3;
    design.psi = 0.2;
    WeightSet w = Simulation.circle(900, 1, 30);
    LocalPanel panel = design.draw(w, 8, 1);
    Model model = Model.of(SpatialModel.SDM, PanelEffects.UNIT, false, 1, DynamicLags.BOTH, true);
    Fit sparse = panel.fit(model);
    List<Impact> delta = impacts(sparse, ImpactErrors.DELTA);
    List<Impact> simulated = impacts(sparse, ImpactErrors.SIMULATE);
    assertThat(w.w().resolvent().eigenvalues()).isEmpty();
    assertThat(w.w().withEigenvalues()).isPresent();
    Fit dense = panel.fit(model);
    assertThat(sparse.coefficients()).containsExactly(dense.coefficients(), within(1e-8));
    List<Impact> exact = impacts(dense, ImpactErrors.DELTA);
    for (int at = 0; at < exact.size(); at++) {
      assertThat(delta.get(at).estimate()).isCloseTo(exact.get(at).estimate(), within(1e-7));
      assertThat(simulated.get(at).stdError())
          .isCloseTo(exact.get(at).stdError(), withinPercentage(8));
    }
  }

  private static List<Impact> impacts(Fit fit, ImpactErrors errors) {
    Impacts.Method method = new Impacts.Method(errors, 2000, 1);
    return Impacts.of(fit)
        .at(fit.coefficients(), fit.estimate().observedCovariance(), method, new ArrayList<>());
  }

  /** Rows of table 3: rho, lambda, and the mean squared errors of naive, limited and full. */
  @Test
  void predictorsHaveTheErrorsOfTableThree() {
    double[][] table = {
      {-0.9, -0.9, 1.441, 0.488, 0.308},
      {-0.4, -0.4, 0.902, 0.649, 0.625},
      {0, -0.9, 1.340, 0.678, 0.659},
      {0.4, 0.4, 0.966, 0.673, 0.651},
      {0.4, 0.9, 5.541, 0.659, 0.518}
    };
    List<Predictor> predictors = List.of(Predictor.NAIVE, Predictor.LIMITED, Predictor.FULL);
    WeightSet w = Simulation.circle(100, 1, 2);
    for (double[] row : table) {
      Simulation design = new Simulation();
      design.b = new double[] {0.5};
      design.rho = row[0];
      design.lambda = row[1];
      double[] errors = new double[predictors.size()];
      for (int seed = 0; seed < REPLICATIONS; seed++) {
        LocalPanel panel = design.draw(w, 5, seed);
        Fit fit = panel.fit(fixed(SpatialModel.SAC));
        for (int k = 0; k < errors.length; k++) {
          Step<Period, double[]> predict = Predictions.of(fit, predictors.get(k), true);
          for (Period period : panel.periods(fit.model())) {
            double[] miss = Algebra.plus(period.variables()[0], -1, predict.apply(period));
            errors[k] += Vectors.dot(miss, miss) / (500 * REPLICATIONS);
          }
        }
      }
      assertThat(errors[2]).isLessThan(errors[1]);
      assertThat(errors[1]).isLessThan(errors[0]);
      assertThat(errors[0]).isCloseTo(row[2], withinPercentage(20));
      assertThat(errors[1]).isCloseTo(row[3], withinPercentage(5));
      assertThat(errors[2]).isCloseTo(row[4], withinPercentage(5));
    }
  }

  /**
   * In a true model their outer product is the information, but for lambda: neighbours share its
   * score.
   */
  @Test
  void orderFreeScoresHaveTheRightVariance() {
    Simulation design = new Simulation();
    design.lambda = 0.4;
    design.effectInRegressors = 0;
    Model model = Model.of(SpatialModel.SEM, PanelEffects.RANDOM, false, 1, null, false);
    Estimate estimate = design.draw(Simulation.circle(2000, 1, 2), 10, 4).fit(model).estimate();
    double[] observed = Reference.errors(estimate.observedCovariance());
    double[] outer = Reference.errors(estimate.outerProductCovariance());
    for (int j = 0; j < observed.length; j++) {
      if (!estimate.names().get(j).equals("lambda")) {
        assertThat(outer[j]).isCloseTo(observed[j], withinPercentage(10));
      }
    }
  }

  /** By hand: the mean is 2, within 0.5 and between (1 + 1/3) x 1. */
  @Test
  void rubinsRulesAddTheSpreadBetweenImputations() {
    Rubin pooled =
        Rubin.of(
            List.of(new double[] {1}, new double[] {2}, new double[] {3}),
            List.of(new double[][] {{0.4}}, new double[][] {{0.5}}, new double[][] {{0.6}}));
    assertThat(pooled.estimates()[0]).isEqualTo(2);
    assertThat(pooled.covariance()[0][0]).isCloseTo(0.5 + 4.0 / 3, within(1e-14));
    assertThat(pooled.degrees(0)).isCloseTo(2 * 1.375 * 1.375, within(1e-12));
  }
}
