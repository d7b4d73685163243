package org.haloreg.internal.geo;

/**
 * The arithmetic on one tile of pairs: the {@link KdTree#LEAF} points of a leaf against a list of
 * other points. A tile holds the leaf's values for the first other point, then for the second, ...
 */
interface TileMath {
  /** Score matrices are padded to a multiple of this many columns. */
  int PANEL = 4;

  /** The Vector API's where the JVM has the module and the processor suits it, else plain loops. */
  TileMath BEST = best();

  /** Squared Euclidean distances from the leaf's points to the listed ones. */
  void gaps(double[][] leaf, double[][] others, int[] listed, int count, double[] tile);

  /** 1 where the gap is within the limit, else 0. */
  void inside(double[] gaps, int count, double limit, double[] tile);

  /** Turns gaps into weights in place, also beyond the cutoff; see {@link Metric#series}. */
  void taper(double[] tile, int count, double[] series, Taper taper);

  /** Multiplies a tile by another, entry by entry. */
  void mask(double[] tile, int count, double[] inside);

  /**
   * For each column c and leaf point i: sums[c × LEAF + i] += Σ_j tile[j, i] × rows[listed j, c].
   */
  void multiply(double[] tile, int[] listed, int count, double[] rows, int width, double[] sums);

  private static TileMath best() {
    // Benchmarks switch it off, to compare.
    if (!"false".equals(System.getProperty("haloreg.vectors"))
        && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
        && VectorTileMath.suitsProcessor()) {
      return new VectorTileMath();
    }
    return new PlainTileMath();
  }
}
