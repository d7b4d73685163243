package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.testing.Observations;
import org.haloreg.testing.Oracle;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/** A SAR with unit effects on a ring, against its scores and Hessian written out by hand. */
class SpatialSandwichTest {
  private static final int UNITS = 40;
  private static final int PERIODS = 4;
  private static final int ROWS = UNITS * PERIODS;
  private static final Observations DATA = simulate();
  private static final Conley CONLEY = Conley.latLon("lat", "lon").withLag(1);

  private static Observations simulate() {
    Random random = new Random(4);
    double[] shocks = random.doubles(ROWS).toArray();
    Observations data = new Observations(ROWS);
    data.put("id", i -> i % UNITS).put("year", i -> i / UNITS).put("x", i -> random.nextGaussian());
    data.put("lat", i -> 50 + Math.sin(2 * Math.PI * (i % UNITS) / UNITS));
    data.put("lon", i -> Math.cos(2 * Math.PI * (i % UNITS) / UNITS));
    return data.put(
        "y", i -> data.number("x", i) + i % 5 + shocks[i] + 3 * shocks[i - i % UNITS % 5]);
  }

  private static Dataset<Row> ring() {
    return TestSpark.get()
        .range(2 * UNITS)
        .selectExpr("id div 2 as from", "pmod(id div 2 + 2 * (id % 2) - 1, " + UNITS + ") as to");
  }

  private static SpatialRegression sar() {
    return SpatialRegression.of("y ~ x")
        .withPanel("id", "year")
        .withW(SpatialWeights.fromPairs(ring()));
  }

  private static int hops(int i, int j) {
    int apart = Math.abs(i % UNITS - j % UNITS);
    return Math.min(apart, UNITS - apart);
  }

  private static RealMatrix dense(Oracle.Pairwise entry) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(ROWS, ROWS);
    IntStream.range(0, ROWS * ROWS)
        .forEach(at -> matrix.setEntry(at / ROWS, at % ROWS, entry.at(at / ROWS, at % ROWS)));
    return matrix;
  }

  private static RealVector demeaned(String column) {
    return dense((i, j) -> (i == j ? 1 : 0) - (hops(i, j) == 0 ? 1.0 / PERIODS : 0))
        .operate(
            MatrixUtils.createRealVector(
                IntStream.range(0, ROWS).mapToDouble(i -> DATA.number(column, i)).toArray()));
  }

  private static RealMatrix lag() {
    return dense((i, j) -> DATA.agree("year", i, j) && hops(i, j) == 1 ? 0.5 : 0);
  }

  private static RealVector innovations(Result fit) {
    return demeaned("y")
        .subtract(lag().operate(demeaned("y")).mapMultiply(fit.coefficient("rho").estimate()))
        .subtract(demeaned("x").mapMultiply(fit.coefficient("x").estimate()));
  }

  /** Of b, ρ and σ². G = W (I - ρW)⁻¹ carries the determinant's derivatives. */
  private static double[][] sandwich(Result fit, Oracle.Pairwise pattern) {
    double rho = fit.coefficient("rho").estimate();
    double v = fit.coefficient("sigma2_e").estimate();
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(ROWS);
    RealMatrix g =
        lag().multiply(MatrixUtils.inverse(identity.subtract(lag().scalarMultiply(rho))));
    RealVector e = innovations(fit);
    RealMatrix falls = MatrixUtils.createRealMatrix(3, ROWS);
    falls.setRowVector(0, demeaned("x"));
    falls.setRowVector(1, lag().operate(demeaned("y")));
    falls.setRowVector(2, e.mapDivide(v));
    RealMatrix information = falls.multiply(falls.transpose()).scalarMultiply(1 / v);
    information.addToEntry(1, 1, g.multiply(g).getTrace());
    information.addToEntry(2, 2, -ROWS / (2 * v * v));
    RealMatrix scores = falls.multiply(dense((i, j) -> i == j ? e.getEntry(i) / v : 0));
    scores.setRowVector(1, scores.getRowVector(1).mapSubtract(g.getTrace() / ROWS));
    scores.setRowVector(2, scores.getRowVector(2).mapSubtract(1 / v).mapDivide(2));
    RealMatrix influence = MatrixUtils.inverse(information).multiply(scores);
    return influence.multiply(dense(pattern)).multiply(influence.transpose()).getData();
  }

  private static Oracle.Pairwise pattern(Oracle.Pairwise distance, double cutoff, Kernel kernel) {
    return Oracle.conley(DATA, "id", "year", distance, cutoff, kernel, 1, 0, TimeKernel.BARTLETT);
  }

  @Test
  void conleyAndNetworkErrorsAreTheDenseSandwich() {
    try (SpatialResult fit = sar().withCovariance(CONLEY.withCutoffKm(60, 30)).fit(DATA.table(2));
        SpatialResult linked = fit.withCovariance(Network.of(ring()).withHops(2).withLag(1))) {
      Oracle.assertClose(
          fit.vcov(), sandwich(fit, pattern(Oracle.greatCircle(DATA), 60, Kernel.BARTLETT)));
      Oracle.assertClose(
          linked.vcov(), sandwich(fit, pattern(SpatialSandwichTest::hops, 2, Kernel.UNIFORM)));
      double[][] narrow = sandwich(fit, pattern(Oracle.greatCircle(DATA), 30, Kernel.BARTLETT));
      assertThat(DiagnosticsTest.section(fit, "cutoff_curve").get(4))
          .containsEntry("term", "rho")
          .extractingByKey("std_error")
          .matches(error -> Math.abs((Double) error / Math.sqrt(narrow[1][1]) - 1) < 1e-9);
    }
  }

  @Test
  void theInnovationsSettleAnAutomaticCutoffAndFillTheReport() {
    try (SpatialResult fit =
        sar().withCovariance(CONLEY.withAutoCutoff()).withDiagnostics().fit(DATA.table(2))) {
      double cutoff = fit.stats().get("cutoff");
      Oracle.Pairwise km = Oracle.greatCircle(DATA);
      Oracle.assertClose(fit.vcov(), sandwich(fit, pattern(km, cutoff, Kernel.BARTLETT)));
      RealMatrix near =
          dense((i, j) -> i != j && DATA.agree("year", i, j) && km.at(i, j) <= cutoff ? 1 : 0);
      RealVector e = innovations(fit);
      double links = Arrays.stream(near.getData()).flatMapToDouble(Arrays::stream).sum();
      assertThat(fit.stats().get("moran_i"))
          .isCloseTo(ROWS / links * e.dotProduct(near.operate(e)) / e.dotProduct(e), within(1e-9));
      assertThat(fit.report()).contains("Impacts", "Covariogram", "Residual map", ">oim<");
    }
    assertThatThrownBy(() -> sar().withImpute("x ~ y").withDiagnostics().fit(DATA.table(1)))
        .hasMessageContaining("need a single fit");
  }
}
