package org.haloreg.internal.sparse;

import java.util.Optional;

/**
 * Finds the symmetric matrix that W is similar to, when W is a symmetric matrix with scaled rows,
 * as after row normalisation (Ord 1975).
 */
final class Symmetrised {
  private static final double TOLERANCE = 1e-11;

  private Symmetrised() {}

  static Optional<SparseMatrix> of(SparseMatrix w) {
    // Looks for d with d_i w_ij = d_j w_ji, spreading ln d outwards from one unit of each
    // component.
    double[] logScale = new double[w.size()];
    boolean[] reached = new boolean[w.size()];
    int[] queue = new int[w.size()];
    int count = 0;
    for (int done = 0, root = 0; done < w.size(); done++) {
      if (done == count) {
        while (reached[root]) {
          root++;
        }
        reached[root] = true;
        queue[count++] = root;
      }
      int i = queue[done];
      for (int at = w.start(i); at < w.end(i); at++) {
        int j = w.columns[at];
        if (w.values[at] == 0) {
          continue;
        }
        double implied = logScale[i] + Math.log(w.values[at] / w.get(j, i));
        if (!reached[j]) {
          reached[j] = true;
          logScale[j] = implied;
          queue[count++] = j;
        }
        if (!Double.isFinite(implied) || Math.abs(logScale[j] - implied) > TOLERANCE) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(
        w.map((i, j, value) -> Math.copySign(root(value) * root(w.get(j, i)), value)));
  }

  private static double root(double value) {
    return Math.sqrt(Math.abs(value));
  }
}
