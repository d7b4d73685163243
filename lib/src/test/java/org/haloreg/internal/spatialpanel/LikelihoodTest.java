package org.haloreg.internal.spatialpanel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.likelihood.Controls;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.Likelihood;
import org.haloreg.internal.spatialpanel.likelihood.Point;
import org.haloreg.internal.spatialpanel.likelihood.Problem;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** With analytic weights, an island and three matrices that are not standardised. */
class LikelihoodTest {
  private static final int UNITS = 24;
  private static final int PERIODS = 4;
  private static final LocalPanel PANEL = panel();

  private static LocalPanel panel() {
    Simulation design = new Simulation();
    design.rho = 0.2;
    design.lambda = 0.3;
    LocalPanel drawn = design.draw(Simulation.irregular(UNITS), PERIODS, 5);
    double[] weights = new Random(1).doubles(UNITS, 0.5, 2).toArray();
    weights = Algebra.scaled(1 / Algebra.mean(weights), weights);
    return new LocalPanel(drawn.names(), drawn.values(), weights, drawn.matrices());
  }

  private static Stream<Model> models() {
    List<Model> models = new ArrayList<>();
    for (SpatialModel kind : SpatialModel.values()) {
      for (PanelEffects effects : PanelEffects.values()) {
        boolean random = effects == PanelEffects.RANDOM;
        for (int error = 1; error <= (kind == SpatialModel.GSPRE ? 4 : 1); error++) {
          if (random ? kind != SpatialModel.SAC : kind != SpatialModel.GSPRE) {
            models.add(Model.of(kind, effects, false, error, null, false));
          }
        }
      }
    }
    return models.stream();
  }

  @TestFactory
  Stream<DynamicTest> analyticDerivativesMatchNumericalOnes() {
    Stream<Model> more =
        Stream.of(
            Model.of(SpatialModel.SAC, PanelEffects.UNIT, true, 1, null, false),
            Model.of(SpatialModel.SEM, PanelEffects.RANDOM, false, 1, null, true),
            Model.of(SpatialModel.SEM, PanelEffects.BOTH, false, 1, null, false).counterpart());
    return DynamicTest.stream(Stream.concat(models(), more), Model::toString, this::differentiate);
  }

  private void differentiate(Model model) {
    Problem problem = PANEL.problem(model);
    Likelihood likelihood = Likelihood.of(problem);
    double[] p = new Random(2).doubles(likelihood.parameters().size(), 0.1, 0.5).toArray();
    p[p.length - 1] = 1.3;
    Point point = likelihood.at(p, false);
    double[][] scores = problem.panel().periods().reduce(likelihood.scores(p)::of, Matrices::addTo);
    double step = 1e-5;
    for (int j = 0; j < p.length; j++) {
      Point above = likelihood.at(Algebra.plus(p, step, Matrices.identity(p.length)[j]), false);
      Point below = likelihood.at(Algebra.plus(p, -step, Matrices.identity(p.length)[j]), false);
      double slope = (above.value() - below.value()) / (2 * step);
      assertThat(point.gradient()[j]).isCloseTo(slope, within(1e-5));
      assertThat(Arrays.stream(scores[j]).sum()).isCloseTo(slope, within(1e-5));
      double[] bend =
          Algebra.scaled(0.5 / step, Algebra.plus(above.gradient(), -1, below.gradient()));
      assertThat(point.hessian()[j]).containsExactly(bend, within(1e-3));
    }
  }

  /** The density of the stacked data, with a dense covariance and a dummy for each fixed effect. */
  @TestFactory
  Stream<DynamicTest> maximumIsTheNormalDensityWithDummies() {
    return DynamicTest.stream(
        models(),
        Model::toString,
        model -> {
          Estimate estimate = PANEL.fit(model).estimate();
          assertThat(estimate.maximum().converged()).isTrue();
          assertThat(estimate.logLikelihood())
              .isCloseTo(
                  density(model, Reference.named(estimate.names(), estimate.values())),
                  within(1e-8));
        });
  }

  private static double density(Model model, Map<String, Double> p) {
    double variance = p.getOrDefault("sigma2_e", Math.pow(p.getOrDefault("sigma_e", 0.0), 2));
    double ratio = Math.pow(p.getOrDefault("sigma_mu", 0.0), 2) / variance;
    ratio += Math.exp(p.getOrDefault("ln_phi", Double.NEGATIVE_INFINITY));
    double logit = p.getOrDefault("lgt_theta", Double.POSITIVE_INFINITY);
    ratio += (Math.pow(1 + Math.exp(-logit), 2) - 1) / PERIODS;
    double phi = p.getOrDefault("phi", 0.0);
    double lambda = model.error() == 4 ? phi : p.getOrDefault("lambda", 0.0);
    SparseMatrix w = PANEL.matrices().w().matrix();
    RealMatrix ofErrors = covariance(PANEL.matrices().m().matrix(), lambda, variance);
    RealMatrix ofEffects = covariance(w, phi, variance * ratio);
    SparseMatrix a = w.identityMinus(p.getOrDefault("rho", 0.0));

    int rows = UNITS * PERIODS;
    RealMatrix covariance = MatrixUtils.createRealMatrix(rows, rows);
    RealVector u = MatrixUtils.createRealVector(new double[rows]);
    for (int t = 0; t < PERIODS; t++) {
      double[] residual =
          Algebra.shifted(a.times(PANEL.values()[t][0]), -p.getOrDefault("_cons", 0.0));
      for (int k = 1; k <= 3; k++) {
        double[] x = PANEL.values()[t][k];
        Algebra.add(residual, -p.getOrDefault("x" + k, 0.0), x);
        Algebra.add(residual, -p.getOrDefault("Wx:x" + k, 0.0), PANEL.matrices().d().times(x));
      }
      u.setSubVector(t * UNITS, MatrixUtils.createRealVector(residual));
      for (int s = 0; s < PERIODS; s++) {
        covariance.setSubMatrix(
            (s == t ? ofEffects.add(ofErrors) : ofEffects).getData(), t * UNITS, s * UNITS);
      }
    }
    RealMatrix precision = MatrixUtils.inverse(covariance);
    if (model.isFixed()) {
      RealMatrix pull = dummies(model).transpose().multiply(precision);
      RealMatrix normal = MatrixUtils.inverse(pull.multiply(dummies(model)));
      u = u.subtract(dummies(model).operate(normal.operate(pull.operate(u))));
    }
    double logWeights = PERIODS * Arrays.stream(PANEL.weights()).map(Math::log).sum();
    return PERIODS * logDet(MatrixUtils.createRealMatrix(a.toDense()))
        - (rows * Math.log(2 * Math.PI) + logDet(covariance) + logWeights) / 2
        - u.dotProduct(precision.operate(u)) / 2;
  }

  private static RealMatrix dummies(Model model) {
    int units = model.hasFixedUnits() ? UNITS : 0;
    int periods = model.periodEffects() ? PERIODS - Math.min(units, 1) : 0;
    RealMatrix dummies = MatrixUtils.createRealMatrix(UNITS * PERIODS, units + periods);
    for (int row = 0; row < UNITS * PERIODS; row++) {
      if (units > 0) {
        dummies.setEntry(row, row % UNITS, 1);
      }
      if (row / UNITS < periods) {
        dummies.setEntry(row, units + row / UNITS, 1);
      }
    }
    return dummies;
  }

  private static RealMatrix covariance(SparseMatrix w, double coefficient, double variance) {
    RealMatrix filter = MatrixUtils.createRealMatrix(w.identityMinus(coefficient).toDense());
    RealMatrix weights = MatrixUtils.createRealDiagonalMatrix(PANEL.weights());
    return MatrixUtils.inverse(filter.transpose().multiply(weights).multiply(filter))
        .scalarMultiply(variance);
  }

  private static double logDet(RealMatrix matrix) {
    return Math.log(new LUDecomposition(matrix).getDeterminant());
  }

  /**
   * Lee and Yu (2010): n - 1 units and T - 1 periods of orthonormal contrasts F, with weights F'W
   * F.
   */
  @Test
  void leeYuForBothEffectsIsThePlainModelOfTransformedData() {
    Simulation design = new Simulation();
    design.rho = 0.3;
    design.lambda = 0.2;
    SparseMatrix uneven =
        Simulation.irregular(UNITS)
            .d()
            .identityMinus(-1)
            .map((i, j, value) -> i == j && i > 0 ? 0 : value);
    double[] sums = uneven.rowSums();
    SparseMatrix w = uneven.map((i, j, value) -> value / sums[i]);
    LocalPanel panel = design.draw(WeightSet.of(w, w, w), PERIODS, 3);
    double[][][] values = new double[PERIODS - 1][4][UNITS - 1];
    for (int s = 0; s < PERIODS - 1; s++) {
      for (int t = 0; t < PERIODS; t++) {
        for (int v = 0; v < 4; v++) {
          Algebra.add(
              values[s][v],
              helmert(PERIODS)[s][t],
              Matrices.times(helmert(UNITS), panel.values()[t][v]));
        }
      }
    }
    SparseMatrix star = SparseMatrix.of(Matrices.sandwich(helmert(UNITS), w.toDense()));
    Model plain = Model.of(SpatialModel.SAC, PanelEffects.NONE, false, 1, null, false);
    Estimate expected =
        Estimate.of(
            new LocalPanel(
                    panel.names(),
                    values,
                    Vectors.filled(UNITS - 1, 1),
                    WeightSet.of(star, star, star))
                .problem(plain),
            names -> List.of(new Estimate.Constraint(Matrices.identity(names.size())[3], 0)),
            Controls.DEFAULT);
    Estimate actual =
        panel.fit(Model.of(SpatialModel.SAC, PanelEffects.BOTH, true, 1, null, false)).estimate();
    int[] shared = {0, 1, 2, 4, 5, 6};
    assertThat(actual.logLikelihood()).isCloseTo(expected.logLikelihood(), within(1e-8));
    assertThat(actual.values())
        .containsExactly(Vectors.take(expected.values(), shared), within(1e-7));
    assertThat(Reference.errors(actual.observedCovariance()))
        .containsExactly(
            Vectors.take(Reference.errors(expected.observedCovariance()), shared), within(1e-7));
  }

  private static double[][] helmert(int size) {
    double[][] rows = new double[size - 1][size];
    for (int r = 1; r < size; r++) {
      Arrays.fill(rows[r - 1], 0, r, 1 / Math.sqrt(r * (r + 1.0)));
      rows[r - 1][r] = -r / Math.sqrt(r * (r + 1.0));
    }
    return rows;
  }

  @Test
  void regressorsFarFromZeroChangeTheInterceptAlone() {
    Model model = Model.of(SpatialModel.SAR, PanelEffects.RANDOM, false, 1, null, false);
    LocalPanel far = panel();
    for (double[][] period : far.values()) {
      period[1] = Algebra.shifted(period[1], 1e7);
    }
    double[] expected = PANEL.fit(model).coefficients();
    double[] actual = far.fit(model).coefficients();
    actual[3] += 1e7 * actual[0];
    assertThat(actual).containsExactly(expected, within(1e-7));
  }
}
