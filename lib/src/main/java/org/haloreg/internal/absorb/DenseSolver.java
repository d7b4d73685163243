package org.haloreg.internal.absorb;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;

/** Solves for a few levels directly. Redundant ones are set to 0, which also gives the rank. */
final class DenseSolver {
  private static final double REDUNDANT = 1e-11;

  private final int[] order;
  private final double[][] upper;

  /** Heavy levels come last: a redundant pivot is then smallest beside its own weight. */
  DenseSolver(SparseMatrix matrix, double[] weights) {
    order =
        IntStream.range(0, weights.length)
            .boxed()
            .sorted(Comparator.comparingDouble(level -> weights[level]))
            .mapToInt(level -> level)
            .toArray();
    upper =
        Matrices.semidefiniteCholesky(
            Matrices.select(matrix.toDense(), order, order),
            Vectors.take(weights, order),
            REDUNDANT);
  }

  long rank() {
    return Arrays.stream(Matrices.diagonal(upper)).filter(pivot -> pivot > 0).count();
  }

  double[] solve(double[] rightSide) {
    double[] rest = Vectors.take(rightSide, order);
    double[] forward = new double[order.length];
    for (int i = 0; i < order.length; i++) {
      forward[i] = upper[i][i] > 0 ? rest[i] / upper[i][i] : 0;
      Vectors.addTo(rest, -forward[i], upper[i]);
    }
    double[] sorted = new double[order.length];
    double[] solution = new double[order.length];
    for (int i = order.length - 1; i >= 0; i--) {
      sorted[i] = upper[i][i] > 0 ? (forward[i] - Vectors.dot(upper[i], sorted)) / upper[i][i] : 0;
      solution[order[i]] = sorted[i];
    }
    return solution;
  }
}
