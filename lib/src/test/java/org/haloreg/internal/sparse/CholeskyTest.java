package org.haloreg.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Expected values come from the dense LU decomposition of Commons Math. */
class CholeskyTest {
  static Stream<SparseMatrix> weights() {
    SparseMatrix.Builder star = SparseMatrix.builder(150);
    for (int i = 1; i < 150; i++) {
      star.add(0, i, 1).add(i, i / 2, 1);
    }
    return Stream.of(
        SparseMatrix.builder(1).build(),
        Graphs.rook(13),
        Graphs.nearest(200, 6, 1),
        Graphs.inverseDistance(110, 2),
        Graphs.network(200, 90, true, 3),
        Graphs.network(200, 700, false, 4),
        star.build());
  }

  @ParameterizedTest
  @MethodSource("weights")
  void matchesDenseAlgebra(SparseMatrix w) {
    SparseMatrix b = Graphs.rowNormalised(w).identityMinus(0.7);
    SparseMatrix k = b.transpose().times(b);
    Cholesky cholesky = Cholesky.of(k);
    RealMatrix inverse = Graphs.inverse(k);
    double[] x = new Random(5).doubles(k.size()).toArray();
    assertThat(cholesky.logDet()).isCloseTo(Graphs.logDet(k), within(1e-10));
    assertThat(cholesky.solve(x)).containsExactly(inverse.operate(x), within(1e-9));
    assertThat(cholesky.selectedInverse().values)
        .containsExactly(k.map((i, j, value) -> inverse.getEntry(i, j)).values, within(1e-10));
  }

  @Test
  void manySmallPatternsFactorRightly() {
    for (int seed = 0; seed < 300; seed++) {
      SparseMatrix a =
          Graphs.rowNormalised(Graphs.network(2 + seed % 40, seed % 97, false, seed))
              .identityMinus(0.9);
      Fronts fronts = Fronts.plan(a, 1e9).orElseThrow();
      assertThat(Elimination.logDet(fronts, fronts.valuesOf(a), false))
          .isCloseTo(Graphs.logDet(a), within(1e-11));
    }
  }

  @Test
  void oneAnalysisServesEveryMatrixWithinItsPattern() {
    SparseMatrix w = Graphs.rook(8);
    Cholesky.Analysis analysis = Cholesky.analyse(w);
    assertThat(analysis.logDet(w.identityMinus(0.2)))
        .isCloseTo(Graphs.logDet(w.identityMinus(0.2)), within(1e-12));
    assertThat(analysis.factor(SparseMatrix.identity(64)).logDet()).isZero();
    assertThat(analysis.logDet(w.identityMinus(0.3))).as("not positive definite").isNaN();
    assertThatThrownBy(() -> analysis.factor(w.times(w))).hasMessageContaining("outside");
  }

  /** The rows in their own order take side^4 = 1e8; nested dissection about 20 side^3 = 2e7. */
  @Test
  void orderingKeepsTheFillOfAGridLow() {
    assertThat(Fronts.plan(Graphs.rook(100), 1e9).orElseThrow().work).isLessThan(2e7);
  }

  @Test
  void planningGivesUpOnANetworkWithoutSeparators() {
    assertThat(Fronts.plan(Graphs.network(5000, 20_000, true, 6), 1e7)).isEmpty();
  }
}
