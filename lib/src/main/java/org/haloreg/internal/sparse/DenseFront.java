package org.haloreg.internal.sparse;

import java.util.Arrays;

/**
 * The dense arithmetic inside a front. Each row is an array of its own, because the compiler
 * vectorises a loop only when all its arrays share the index.
 */
final class DenseFront {
  /** Pivot rows that are applied together, and so stay in the cache. */
  private static final int PANEL = 32;

  private DenseFront() {}

  /**
   * Eliminates the first {@code width} rows without exchanges. U is left on and above the diagonal
   * and L below it; of a symmetric front only the upper triangle is read and written.
   */
  static void eliminate(double[][] front, int size, int width, boolean symmetric) {
    for (int panel = 0; panel < width; panel += PANEL) {
      for (int i = panel + 1; i < size; i++) {
        int end = Math.min(Math.min(panel + PANEL, width), i);
        if (symmetric) {
          reduceSymmetric(front, size, i, panel, end);
        } else {
          reduce(front, size, i, panel, end);
        }
      }
    }
  }

  private static void reduceSymmetric(double[][] a, int size, int i, int from, int end) {
    int k = from;
    for (; k + 3 < end; k += 4) {
      double l0 = a[k][i] / a[k][k];
      double l1 = a[k + 1][i] / a[k + 1][k + 1];
      double l2 = a[k + 2][i] / a[k + 2][k + 2];
      double l3 = a[k + 3][i] / a[k + 3][k + 3];
      subtract(a[i], i, size, l0, a[k], l1, a[k + 1], l2, a[k + 2], l3, a[k + 3]);
    }
    for (; k < end; k++) {
      subtract(a[i], i, size, a[k][i] / a[k][k], a[k]);
    }
  }

  private static void reduce(double[][] a, int size, int i, int from, int end) {
    double[] row = a[i];
    int k = from;
    for (; k + 3 < end; k += 4) {
      double[] u0 = a[k];
      double[] u1 = a[k + 1];
      double[] u2 = a[k + 2];
      double[] u3 = a[k + 3];
      double l0 = row[k] / u0[k];
      double l1 = (row[k + 1] - l0 * u0[k + 1]) / u1[k + 1];
      double l2 = (row[k + 2] - l0 * u0[k + 2] - l1 * u1[k + 2]) / u2[k + 2];
      double l3 = (row[k + 3] - l0 * u0[k + 3] - l1 * u1[k + 3] - l2 * u2[k + 3]) / u3[k + 3];
      row[k] = l0;
      row[k + 1] = l1;
      row[k + 2] = l2;
      row[k + 3] = l3;
      subtract(row, k + 4, size, l0, u0, l1, u1, l2, u2, l3, u3);
    }
    for (; k < end; k++) {
      row[k] /= a[k][k];
      subtract(row, k + 1, size, row[k], a[k]);
    }
  }

  /**
   * Fills in the first {@code width} rows and columns of the inverse Z, given the others, by Z_kj =
   * [k = j] / d_k - sum over i > k of L_ik Z_ij (Takahashi, Fagan and Chen 1973).
   *
   * @param upper the rows of U = D L', one after another
   */
  static void invert(double[][] z, int size, int width, double[] upper) {
    for (int end = width; end > 0; end -= PANEL) {
      int from = Math.max(0, end - PANEL);
      subtractKnownRows(z, size, from, end, upper);
      for (int k = end - 1; k >= from; k--) {
        int u = k * size;
        double scale = 1 / upper[u + k];
        for (int i = k + 1; i < end; i++) {
          subtract(z[k], end, size, scale * upper[u + i], z[i]);
          z[k][i] = -scale * dot(z[i], k + 1, size, upper, u);
        }
        z[k][k] = scale * (1 - dot(z[k], k + 1, size, upper, u));
        for (int i = k + 1; i < size; i++) {
          z[i][k] = z[k][i];
        }
      }
    }
  }

  private static void subtractKnownRows(double[][] z, int size, int from, int end, double[] upper) {
    for (int k = from; k < end; k++) {
      Arrays.fill(z[k], end, size, 0);
    }
    int i = end;
    for (; i + 3 < size; i += 4) {
      for (int k = from; k < end; k++) {
        int u = k * size;
        double scale = 1 / upper[u + k];
        double l0 = scale * upper[u + i];
        double l1 = scale * upper[u + i + 1];
        double l2 = scale * upper[u + i + 2];
        double l3 = scale * upper[u + i + 3];
        subtract(z[k], end, size, l0, z[i], l1, z[i + 1], l2, z[i + 2], l3, z[i + 3]);
      }
    }
    for (; i < size; i++) {
      for (int k = from; k < end; k++) {
        subtract(z[k], end, size, upper[k * size + i] / upper[k * size + k], z[i]);
      }
    }
  }

  private static double dot(double[] row, int from, int to, double[] other, int offset) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += row[j] * other[offset + j];
    }
    return sum;
  }

  private static void subtract(double[] row, int from, int to, double l, double[] u) {
    for (int j = from; j < to; j++) {
      row[j] -= l * u[j];
    }
  }

  private static void subtract(
      double[] row,
      int from,
      int to,
      double l0,
      double[] u0,
      double l1,
      double[] u1,
      double l2,
      double[] u2,
      double l3,
      double[] u3) {
    for (int j = from; j < to; j++) {
      row[j] -= (l0 * u0[j] + l1 * u1[j]) + (l2 * u2[j] + l3 * u3[j]);
    }
  }
}
