package org.haloreg.internal.geo;

/**
 * The arithmetic of {@link RingSweep}: a group of centres against other points. A tile holds the
 * group's values for the first other point, then for the second, ...
 */
interface RingMath {
  /** Half a leaf: the smaller the group, the fewer cutoffs pass through it. */
  int GROUP = KdTree.LEAF / 2;

  /** Rows are read, and sums written, up to this far beyond their last column. */
  int OVERRUN = 8;

  static RingMath like(TileMath math) {
    return math instanceof PlainTileMath ? new PlainRingMath() : new VectorRingMath();
  }

  /** Squared Euclidean distances from the group to {@code count} other points in a row. */
  void gaps(double[][] group, double[][] others, int first, int count, double[] gaps);

  /** For each other point, a bound below its gaps and then one above. */
  void bounds(double[] gaps, int count, double[] bounds);

  /** See {@link Metric#series}. */
  void distances(double[] gaps, int count, double[] series, double[] distances);

  /**
   * Writes the weights of one other point at {@code to}: 0 where the gap is beyond the limit, else
   * p[0] + p[1] × distance + p[2] × distance².
   */
  void weigh(
      double[] gaps, double[] distances, int from, double limit, double[] p, double[] tile, int to);

  /** For each column c and centre i: sums[c × GROUP + i] += Σ_j tile[j, i] × rows[starts j + c]. */
  void multiply(double[] tile, int[] starts, int count, double[] rows, int columns, double[] sums);

  /** sums[c] += factor × rows[start + c]. */
  void add(double[] rows, int start, int columns, double factor, double[] sums);

  /** The length is a multiple of {@link #GROUP}. */
  double dot(double[] a, int fromA, double[] b, int fromB, int length);
}
