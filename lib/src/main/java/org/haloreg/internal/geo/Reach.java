package org.haloreg.internal.geo;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;

/**
 * Which pairs of cells are linked, and how strongly.
 *
 * @param metrics one for each cutoff; all embed alike
 * @param times the periods, rising
 * @param window links places across periods; its lag is finite
 */
public record Reach(List<Metric> metrics, Taper taper, double[] times, Window window)
    implements Serializable {
  /**
   * Columns of scores in one slab: enough to pay for a tile of weights, few enough for the cache.
   */
  private static final int SLAB_COLUMNS = 128;

  public Metric widest() {
    return metrics.stream().max(Comparator.comparingDouble(Metric::cutoff)).orElseThrow();
  }

  /** Whether a pair needs a visit from each of its ends, or else one visit and a transpose. */
  public boolean isDirected() {
    return !widest().isSymmetric() || window.lag() > 0;
  }

  static int slabLength(int width) {
    return Math.max(1, SLAB_COLUMNS / width);
  }
}
