package org.haloreg.internal.geo;

import java.io.Serializable;

/**
 * A distance with its cutoff. Points are embedded once, as {@link #AXES} columns or more; pairs are
 * then compared by a <em>gap</em>, a square that rises with the distance and needs no trigonometry.
 *
 * <p>A box is six numbers in an array: the three lower bounds, then the three upper ones.
 */
public interface Metric extends Serializable {
  int AXES = 3;

  /** A pair that lies on the cutoff is inside it, whichever way its gap was rounded. */
  double SLACK = 1 + 1e-12;

  double cutoff();

  /** The largest gap within the cutoff. */
  double limit();

  /**
   * @param first latitudes, or x
   * @param second longitudes, or y
   * @param rank orders the units, for a metric that cares
   */
  double[][] embed(double[] first, double[] second, double[] rank);

  /** The gap from point i of {@code centres} to point j of {@code others}. */
  double gap(double[][] centres, int i, double[][] others, int j);

  double distance(double gap);

  /** At most the gap of any pair from two boxes that is within the cutoff. */
  double nearest(double[] boxes, int a, double[] others, int b);

  /** At least the gap of any pair from two boxes. */
  double farthest(double[] boxes, int a, double[] others, int b);

  default boolean isSymmetric() {
    return true;
  }

  /**
   * Coefficients of P in distance / cutoff = √gap × P(gap), exact to rounding within the cutoff.
   * Empty unless there is such a P and the gap is the squared Euclidean distance.
   */
  default double[] series() {
    return new double[0];
  }

  default double weight(Taper taper, double gap) {
    return gap <= limit() ? taper.at(distance(gap) / cutoff()) : 0;
  }

  /** The least difference between two boxes along one axis. */
  static double apart(double[] boxes, int a, double[] others, int b) {
    double above = boxes[a] - others[b + AXES];
    double below = others[b] - boxes[a + AXES];
    return above > 0 ? above : below > 0 ? below : 0;
  }

  /** The greatest difference between two boxes along one axis. */
  static double across(double[] boxes, int a, double[] others, int b) {
    double up = boxes[a + AXES] - others[b];
    double down = others[b + AXES] - boxes[a];
    return up > down ? up : down;
  }
}
