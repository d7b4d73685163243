package org.haloreg.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.internal.sparse.Graphs.dense;

import java.util.Random;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class SparseMatrixTest {
  private final SparseMatrix a = Graphs.network(30, 90, false, 1);
  private final SparseMatrix b = Graphs.network(30, 60, false, 2).identityMinus(0.5);

  @Test
  void builderSortsAddsRepeatsAndDropsZeros() {
    SparseMatrix m =
        SparseMatrix.builder(2).add(0, 2, 1).add(0, 1, 2).add(0, 2, 3).add(1, 0, 0).build();
    assertThat(m.toDense()).isEqualTo(new double[][] {{0, 2, 4}, {0, 0, 0}, {0, 0, 0}});
    assertThat(m.entries()).isEqualTo(2);
    assertThat(m.column(m.start(0))).isEqualTo(1);
    assertThat(SerializationUtils.roundtrip(m)).isEqualTo(m);
  }

  @Test
  void arithmeticMatchesDenseArithmetic() {
    double[] x = new Random(3).doubles(30).toArray();
    assertThat(a.times(x)).containsExactly(dense(a).operate(x), within(1e-13));
    assertThat(a.transposeTimes(x)).containsExactly(dense(a).preMultiply(x), within(1e-13));
    assertSame(a.transpose(), dense(a).transpose());
    assertSame(a.times(b), dense(a).multiply(dense(b)));
    assertSame(
        SparseMatrix.combination(2, a, -1, b), dense(a).scalarMultiply(2).subtract(dense(b)));
    assertThat(b.trace()).isEqualTo(30);
    assertThat(a.traceOfProduct(b))
        .isCloseTo(dense(a).multiply(dense(b)).getTrace(), within(1e-12));
    assertThat(a.columnSums()).containsExactly(a.transpose().rowSums(), within(1e-13));
  }

  @Test
  void patternsDoNotDependOnCoefficients() {
    assertThat(a.identityMinus(0).entries()).isEqualTo(a.entries() + 30);
  }

  @Test
  void tellsSymmetry() {
    assertThat(a.isSymmetric(1e-12)).isFalse();
    assertThat(a.transpose().times(a).isSymmetric(1e-12)).isTrue();
  }

  private static void assertSame(SparseMatrix actual, RealMatrix expected) {
    assertThat(dense(actual).subtract(expected).getNorm()).isLessThan(1e-12);
  }
}
