package org.haloreg.internal.geo;

/** A metric whose gap is the squared length of the straight line between two embedded points. */
interface Euclidean extends Metric {
  @Override
  default double gap(double[][] centres, int i, double[][] others, int j) {
    return squares(
        centres[0][i] - others[0][j], centres[1][i] - others[1][j], centres[2][i] - others[2][j]);
  }

  @Override
  default double nearest(double[] boxes, int a, double[] others, int b) {
    return squares(
        Metric.apart(boxes, a, others, b),
        Metric.apart(boxes, a + 1, others, b + 1),
        Metric.apart(boxes, a + 2, others, b + 2));
  }

  @Override
  default double farthest(double[] boxes, int a, double[] others, int b) {
    return squares(
        Metric.across(boxes, a, others, b),
        Metric.across(boxes, a + 1, others, b + 1),
        Metric.across(boxes, a + 2, others, b + 2));
  }

  private static double squares(double x, double y, double z) {
    return x * x + y * y + z * z;
  }
}
