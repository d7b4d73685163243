package org.haloreg.internal.sparse;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Seeded matrices of the kinds that users bring, and dense oracles from Commons Math. */
final class Graphs {
  private Graphs() {}

  static SparseMatrix rook(int side) {
    SparseMatrix.Builder builder = SparseMatrix.builder(side * side);
    for (int i = 0; i < side * side; i++) {
      if (i % side > 0) {
        builder.add(i, i - 1, 1).add(i - 1, i, 1);
      }
      if (i >= side) {
        builder.add(i, i - side, 1).add(i - side, i, 1);
      }
    }
    return builder.build();
  }

  static SparseMatrix nearest(int n, int k, long seed) {
    double[][] inverse = inverseDistance(n, seed).toDense();
    SparseMatrix.Builder builder = SparseMatrix.builder(n);
    for (int i = 0; i < n; i++) {
      int row = i;
      IntStream.range(0, n)
          .boxed()
          .sorted(Comparator.comparingDouble(j -> -inverse[row][j]))
          .limit(k)
          .forEach(j -> builder.add(row, j, 1));
    }
    return builder.build();
  }

  static SparseMatrix inverseDistance(int n, long seed) {
    double[] xy = new Random(seed).doubles(2L * n).toArray();
    SparseMatrix.Builder builder = SparseMatrix.builder(n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        builder.add(i, j, i == j ? 0 : 1 / Math.hypot(xy[i] - xy[j], xy[n + i] - xy[n + j]));
      }
    }
    return builder.build();
  }

  /** Links between units drawn at random; few links leave islands. */
  static SparseMatrix network(int n, int links, boolean mutual, long seed) {
    Random random = new Random(seed);
    SparseMatrix.Builder builder = SparseMatrix.builder(n);
    for (int k = 0; k < links; k++) {
      int i = random.nextInt(n);
      int j = random.nextInt(n);
      double weight = i == j ? 0 : 0.5 + random.nextDouble();
      builder.add(i, j, weight).add(j, i, mutual ? weight : 0);
    }
    return builder.build();
  }

  static SparseMatrix rowNormalised(SparseMatrix w) {
    double[] sums = w.rowSums();
    return w.map((i, j, value) -> value / sums[i]);
  }

  static RealMatrix dense(SparseMatrix matrix) {
    return MatrixUtils.createRealMatrix(matrix.toDense());
  }

  static RealMatrix inverse(SparseMatrix matrix) {
    return new LUDecomposition(dense(matrix)).getSolver().getInverse();
  }

  static double logDet(SparseMatrix matrix) {
    RealMatrix u = new LUDecomposition(dense(matrix)).getU();
    return IntStream.range(0, matrix.size())
        .mapToDouble(i -> Math.log(Math.abs(u.getEntry(i, i))))
        .sum();
  }
}
