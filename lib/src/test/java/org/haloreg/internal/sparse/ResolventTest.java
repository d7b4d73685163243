package org.haloreg.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.internal.sparse.Graphs.dense;
import static org.haloreg.internal.sparse.Graphs.rowNormalised;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.haloreg.internal.linalg.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Expected values come from dense inverses by Commons Math, and from known spectra. */
class ResolventTest {
  static Stream<SparseMatrix> weights() {
    return Stream.of(
        rowNormalised(Graphs.nearest(45, 6, 1)),
        rowNormalised(Graphs.rook(6)),
        Graphs.rook(6),
        rowNormalised(Graphs.inverseDistance(30, 2)),
        rowNormalised(Graphs.network(45, 35, true, 3)),
        Graphs.network(40, 130, false, 4),
        Graphs.network(30, 100, true, 5).map((i, j, value) -> (i + j) % 3 == 0 ? -value : value));
  }

  @ParameterizedTest
  @MethodSource("weights")
  void eigenvaluesMatchDenseAlgebraInsideAndOutsideTheInterval(SparseMatrix w) {
    Resolvent resolvent = Resolvent.of(w);
    assertThat(resolvent.eigenvalues()).isPresent();
    assertMatches(resolvent, w, -0.9, 0, 0.4, 0.99, 1.37);
  }

  @ParameterizedTest
  @MethodSource("weights")
  void factorisationsMatchDenseAlgebra(SparseMatrix w) {
    Resolvent resolvent = FactoredResolvent.ifCheap(w).orElseThrow();
    assertMatches(resolvent, w, -0.9, 0, 0.4, 0.95, 0.99);
    Resolvent exact = Resolvent.of(w);
    assertThat(resolvent.upper() / exact.upper()).isCloseTo(1, within(1e-9));
    assertThat(resolvent.lower() / exact.lower()).isBetween(0.3, 1 + 1e-12);
    assertThat(resolvent.logDet(1.01 * resolvent.upper())).isNaN();
    double edge = (1 - 1e-8) * resolvent.upper();
    assertThat(resolvent.logDet(edge)).isCloseTo(exact.logDet(edge), within(0.01));
    assertThat(resolvent.error(0.5 * resolvent.upper(), 10)).isLessThan(1e-6);
  }

  private static void assertMatches(Resolvent resolvent, SparseMatrix w, double... shares) {
    int n = w.size();
    SparseMatrix[] others = {w, SparseMatrix.identity(n), Graphs.network(n, 3 * n, false, 9)};
    Curve[] traces = Stream.of(others).map(resolvent::trace).toArray(Curve[]::new);
    Curve[] totals = Stream.of(others).map(resolvent::total).toArray(Curve[]::new);
    double[] b = new Random(7).doubles(n).toArray();
    for (double share : shares) {
      double rho = share < 0 ? -share * resolvent.lower() : share * resolvent.upper();
      RealMatrix inverse = Graphs.inverse(w.identityMinus(rho));
      RealMatrix g = dense(w).multiply(inverse);
      assertClose(resolvent.logDet(rho), Graphs.logDet(w.identityMinus(rho)), 1e-10);
      assertClose(resolvent.logDetSlope(rho), -g.getTrace(), 1e-8);
      assertClose(resolvent.logDetCurvature(rho), -g.multiply(g).getTrace(), 1e-7);
      for (int k = 0; k < others.length; k++) {
        RealMatrix product = inverse.multiply(dense(others[k]));
        assertClose(traces[k].value(rho), product.getTrace(), 1e-7);
        assertClose(traces[k].slope(rho), g.multiply(product).getTrace(), 1e-6);
        assertClose(totals[k].value(rho), sum(product), 1e-9);
        assertClose(totals[k].slope(rho), sum(g.multiply(product)), 1e-6);
      }
      Solver solver = resolvent.solver(rho);
      assertThat(solver.solve(b)).containsExactly(inverse.operate(b), within(1e-9));
      assertThat(solver.solveTransposed(b)).containsExactly(inverse.preMultiply(b), within(1e-9));
    }
  }

  /** The eigenvalues of a grid of side m are 2 cos(i pi / (m + 1)) + 2 cos(j pi / (m + 1)). */
  @Test
  void aLargeGridMatchesItsKnownSpectrum() {
    int side = 80;
    SparseMatrix w = Graphs.rook(side);
    Resolvent resolvent = Resolvent.of(w);
    double radius = 4 * Math.cos(Math.PI / (side + 1));
    assertThat(resolvent.upper()).isCloseTo(1 / radius, within(1e-11));
    assertThat(Extremes.radius(w).orElseThrow()).isCloseTo(radius, within(1e-10));
    double rho = 0.99 / radius;
    double traceG = 0;
    for (int i = 1; i <= side; i++) {
      for (int j = 1; j <= side; j++) {
        double value =
            2 * Math.cos(i * Math.PI / (side + 1)) + 2 * Math.cos(j * Math.PI / (side + 1));
        traceG += value / (1 - rho * value);
      }
    }
    assertClose(-resolvent.logDetSlope(rho), traceG, 1e-7);
  }

  @Test
  void theRadiusOfALargeAsymmetricMatrixIsThatOfItsEigenvalues() {
    SparseMatrix w = Graphs.network(401, 600, false, 8);
    assertClose(Extremes.radius(w).orElseThrow(), Spectrum.of(w).radius(), 1e-9);
  }

  @Test
  void weightsWithoutCyclesHaveADeterminantOfOne() {
    Resolvent resolvent = Resolvent.of(SparseMatrix.builder(3).add(0, 1, 1).add(1, 2, 1).build());
    assertThat(resolvent.logDet(0.5)).isZero();
    assertThat(resolvent.upper()).isEqualTo(1);
    assertClose(resolvent.total(SparseMatrix.identity(3)).value(0.5), 3 + 2 * 0.5 + 0.25, 1e-10);
  }

  static Stream<SparseMatrix> networks() {
    SparseMatrix couples =
        SparseMatrix.builder(250)
            .add(248, 249, 1)
            .add(249, 248, 1)
            .add(246, 247, 1)
            .add(247, 246, 1)
            .add(0, 246, 1)
            .build();
    SparseMatrix giant =
        Graphs.network(246, 1200, true, 3).moved(IntStream.range(0, 246).toArray(), 250);
    return Stream.of(
        rowNormalised(SparseMatrix.combination(1, giant, 1, couples)),
        rowNormalised(Graphs.network(250, 1250, true, 1)),
        Graphs.network(250, 1500, false, 2));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void theSeriesStaysWithinItsStatedError(SparseMatrix w) {
    Resolvent exact = FactoredResolvent.ifCheap(w).orElseThrow();
    Resolvent series = SeriesResolvent.of(w);
    assertThat(series.method()).contains("approximate", "seed");
    for (double share : new double[] {-0.5, 0.5, 0.99}) {
      double rho = share * series.upper();
      Resolvent refined = series.accurateAt(rho, 10);
      double shift =
          Math.abs(refined.logDetSlope(rho) - exact.logDetSlope(rho))
              * Math.sqrt(10 / -exact.logDetCurvature(rho) / 2);
      assertThat(refined.error(rho, 10)).isLessThan(Resolvent.TOLERANCE);
      assertThat(shift).isLessThan(Resolvent.TOLERANCE);
      assertThat(refined.logDet(rho)).isCloseTo(exact.logDet(rho), within(0.01));
      assertClose(refined.logDetCurvature(rho), exact.logDetCurvature(rho), 2e-3);
      double[] b = new Random(3).doubles(250).toArray();
      assertThat(series.solver(rho).solveTransposed(b))
          .containsExactly(exact.solver(rho).solveTransposed(b), within(1e-7));
    }
    SparseMatrix d = Graphs.network(250, 800, false, 3);
    double rho = 0.6 * series.upper();
    assertThat(series.trace(d).value(rho)).isCloseTo(exact.trace(d).value(rho), within(0.01));
    assertThat(series.trace(d).isSampled()).isTrue();
    assertThat(exact.trace(d).isSampled()).isFalse();
    assertClose(series.total(d).value(rho), exact.total(d).value(rho), 1e-7);
  }

  @Test
  void probesScatterAroundTheExactTraces() {
    SparseMatrix w = rowNormalised(Graphs.network(60, 200, false, 1));
    SparseMatrix d = Graphs.network(60, 200, false, 2);
    double[][] probes = new Probes(w, d).moments(0, 200, 7);
    RealMatrix product = dense(d);
    for (int k = 0; k < 7; k++) {
      int order = k;
      double[] draws = Stream.of(probes).mapToDouble(probe -> probe[order]).toArray();
      double error = Math.sqrt(StatUtils.variance(draws) / draws.length);
      assertThat(StatUtils.mean(draws)).isCloseTo(product.getTrace(), within(4 * error));
      assertClose(new ExactMoments(w, d).first(Math.max(2, k + 1))[k], product.getTrace(), 1e-12);
      product = dense(w).multiply(product);
    }
  }

  private static double sum(RealMatrix matrix) {
    return Vectors.sum(matrix.operate(Vectors.filled(matrix.getRowDimension(), 1)));
  }

  private static void assertClose(double actual, double expected, double tolerance) {
    assertThat(actual).isCloseTo(expected, within(tolerance * Math.max(1, Math.abs(expected))));
  }
}
