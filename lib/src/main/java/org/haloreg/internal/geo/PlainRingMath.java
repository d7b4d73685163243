package org.haloreg.internal.geo;

/** Rings in plain Java, for a JVM without the Vector API. */
final class PlainRingMath implements RingMath {
  @Override
  public void gaps(double[][] group, double[][] others, int first, int count, double[] gaps) {
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < GROUP; i++) {
        double dx = group[0][i] - others[0][first + j];
        double dy = group[1][i] - others[1][first + j];
        double dz = group[2][i] - others[2][first + j];
        gaps[j * GROUP + i] = dx * dx + dy * dy + dz * dz;
      }
    }
  }

  @Override
  public void bounds(double[] gaps, int count, double[] bounds) {
    for (int j = 0; j < count; j++) {
      double low = Double.POSITIVE_INFINITY;
      double high = 0;
      for (int at = j * GROUP; at < (j + 1) * GROUP; at++) {
        low = Math.min(low, gaps[at]);
        high = Math.max(high, gaps[at]);
      }
      bounds[2 * j] = low;
      bounds[2 * j + 1] = high;
    }
  }

  @Override
  public void distances(double[] gaps, int count, double[] series, double[] distances) {
    for (int at = 0; at < count * GROUP; at++) {
      double factor = 0;
      for (int n = series.length - 1; n >= 0; n--) {
        factor = factor * gaps[at] + series[n];
      }
      distances[at] = factor * Math.sqrt(gaps[at]);
    }
  }

  @Override
  public void weigh(
      double[] gaps,
      double[] distances,
      int from,
      double limit,
      double[] p,
      double[] tile,
      int to) {
    for (int i = 0; i < GROUP; i++) {
      double d = distances[from + i];
      tile[to + i] = gaps[from + i] <= limit ? p[0] + d * (p[1] + d * p[2]) : 0;
    }
  }

  /** Two centres by four columns: eight sums that stay in registers. */
  @Override
  public void multiply(
      double[] tile, int[] starts, int count, double[] rows, int columns, double[] sums) {
    for (int c = 0; c < columns; c += 4) {
      for (int i = 0; i < GROUP; i += 2) {
        double a0 = 0;
        double a1 = 0;
        double a2 = 0;
        double a3 = 0;
        double b0 = 0;
        double b1 = 0;
        double b2 = 0;
        double b3 = 0;
        for (int j = 0; j < count; j++) {
          int row = starts[j] + c;
          double a = tile[j * GROUP + i];
          double b = tile[j * GROUP + i + 1];
          a3 += a * rows[row + 3];
          b3 += b * rows[row + 3];
          a0 += a * rows[row];
          b0 += b * rows[row];
          a1 += a * rows[row + 1];
          b1 += b * rows[row + 1];
          a2 += a * rows[row + 2];
          b2 += b * rows[row + 2];
        }
        addPair(a0, b0, sums, c * GROUP + i);
        addPair(a1, b1, sums, (c + 1) * GROUP + i);
        addPair(a2, b2, sums, (c + 2) * GROUP + i);
        addPair(a3, b3, sums, (c + 3) * GROUP + i);
      }
    }
  }

  private static void addPair(double a, double b, double[] sums, int at) {
    sums[at] += a;
    sums[at + 1] += b;
  }

  @Override
  public void add(double[] rows, int start, int columns, double factor, double[] sums) {
    for (int c = 0; c < columns; c++) {
      sums[c] += factor * rows[start + c];
    }
  }

  @Override
  public double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[fromA + i] * b[fromB + i];
    }
    return sum;
  }
}
