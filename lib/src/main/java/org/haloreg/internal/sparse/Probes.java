package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Vectors;

/**
 * Unbiased estimates of tr(W^k D) from seeded vectors z of random signs (Hutchinson 1989). With v'u
 * = 1 the trace is v' W^k D u + E[z' W^k D (z - u v'z)]; taking u and v near the leading
 * eigenvectors removes the part that would never die away, and most of the noise with it.
 */
final class Probes {
  static final long SEED = 1989;

  /** Probes that share one pass over W. */
  static final int BLOCK = 8;

  private static final int POWER_STEPS = 60;

  private final SparseMatrix w;
  private final SparseMatrix d;
  private final double[] right;
  private final double[] left;

  /** The eigenvalues of W are at most 1 in modulus. */
  Probes(SparseMatrix w, SparseMatrix d) {
    this.w = w;
    this.d = d;
    right = Vectors.filled(w.size(), 1);
    left = Vectors.filled(w.size(), 1);
    for (int step = 0; step < POWER_STEPS; step++) {
      Vectors.addTo(right, 3, w.times(right));
      Vectors.addTo(left, 3, w.transposeTimes(left));
    }
    double product = Vectors.dot(left, right);
    boolean aligned = product > 1e-3 * Vectors.norm(left) * Vectors.norm(right);
    Vectors.scale(left, aligned ? 1 / product : 0);
  }

  /** One row a probe, for the blocks {@code from} to {@code to}, with k below {@code terms}. */
  double[][] moments(int from, int to, int terms) {
    double[] leading = new double[terms];
    double[] x = d.times(right);
    for (int k = 0; k < terms; k++) {
      leading[k] = Vectors.dot(left, x);
      x = w.times(x);
    }
    return IntStream.range(from, to)
        .parallel()
        .mapToObj(block -> block(block, leading))
        .flatMap(Arrays::stream)
        .toArray(double[][]::new);
  }

  private double[][] block(int block, double[] leading) {
    SplittableRandom random = new SplittableRandom(SEED + block);
    int n = w.size();
    byte[] signs = new byte[n * BLOCK];
    double[] along = new double[BLOCK];
    for (int at = 0; at < signs.length; at++) {
      signs[at] = (byte) (random.nextBoolean() ? 1 : -1);
      along[at % BLOCK] += left[at / BLOCK] * signs[at];
    }
    double[] x = new double[signs.length];
    double[] y = new double[signs.length];
    for (int at = 0; at < x.length; at++) {
      x[at] = signs[at] - right[at / BLOCK] * along[at % BLOCK];
    }
    double[][] moments = new double[BLOCK][leading.length];
    for (int k = 0; k < leading.length; k++) {
      multiply(k == 0 ? d : w, x, y);
      double[] spare = x;
      x = y;
      y = spare;
      double[] sums = new double[BLOCK];
      for (int at = 0; at < x.length; at += BLOCK) {
        for (int p = 0; p < BLOCK; p++) {
          sums[p] += signs[at + p] * x[at + p];
        }
      }
      for (int p = 0; p < BLOCK; p++) {
        moments[p][k] = leading[k] + sums[p];
      }
    }
    return moments;
  }

  /** The eight values of a unit fill one cache line, and their sums stay in registers. */
  private static void multiply(SparseMatrix matrix, double[] x, double[] y) {
    for (int i = 0; i < matrix.size(); i++) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      double s4 = 0;
      double s5 = 0;
      double s6 = 0;
      double s7 = 0;
      for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        double value = matrix.values[at];
        int j = matrix.columns[at] * BLOCK;
        s0 += value * x[j];
        s1 += value * x[j + 1];
        s2 += value * x[j + 2];
        s3 += value * x[j + 3];
        s4 += value * x[j + 4];
        s5 += value * x[j + 5];
        s6 += value * x[j + 6];
        s7 += value * x[j + 7];
      }
      int to = i * BLOCK;
      y[to] = s0;
      y[to + 1] = s1;
      y[to + 2] = s2;
      y[to + 3] = s3;
      y[to + 4] = s4;
      y[to + 5] = s5;
      y[to + 6] = s6;
      y[to + 7] = s7;
    }
  }
}
