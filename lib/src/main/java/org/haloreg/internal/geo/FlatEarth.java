package org.haloreg.internal.geo;

import java.util.Arrays;

/**
 * 111 √(Δφ² + cos²φ Δλ²) km, with no wrap at the date line: the distance of acreg and Hsiang, where
 * φ is the centre's latitude, and of Christensen and Fetzer, where it is that of the earlier unit.
 * A point is its latitude, longitude and |cos φ|, and for the latter its unit's rank.
 */
public record FlatEarth(double cutoff, boolean earlierUnit) implements Metric {
  private static final double KM_PER_DEGREE = 111;

  /** As it stands in Christensen and Fetzer's code. */
  private static final double SHORT_PI = 3.1415927;

  @Override
  public double limit() {
    return cutoff * cutoff * (SLACK / (KM_PER_DEGREE * KM_PER_DEGREE));
  }

  @Override
  public double[][] embed(double[] latitudes, double[] longitudes, double[] rank) {
    double pi = earlierUnit ? SHORT_PI : Math.PI;
    double[] cosines =
        Arrays.stream(latitudes).map(degrees -> Math.abs(Math.cos(degrees * pi / 180))).toArray();
    return earlierUnit
        ? new double[][] {latitudes, longitudes, cosines, rank}
        : new double[][] {latitudes, longitudes, cosines};
  }

  @Override
  public double gap(double[][] centres, int i, double[][] others, int j) {
    double cosine = centres[2][i];
    if (earlierUnit && others[AXES][j] <= centres[AXES][i]) {
      // Two places of one unit must be equally far both ways, or their pair does not cancel.
      cosine = others[AXES][j] < centres[AXES][i] ? others[2][j] : Math.min(cosine, others[2][j]);
    }
    return squares(centres[0][i] - others[0][j], cosine * (centres[1][i] - others[1][j]));
  }

  @Override
  public double distance(double gap) {
    return KM_PER_DEGREE * Math.sqrt(gap);
  }

  @Override
  public double nearest(double[] boxes, int a, double[] others, int b) {
    // Within the cutoff, the two cosines differ by no more than the latitudes do, in radians.
    double drift = 1.001 * Math.toRadians(cutoff / KM_PER_DEGREE);
    double cosine = Math.max(0, Math.max(boxes[a + 2], others[b + 2]) - drift);
    return squares(
        Metric.apart(boxes, a, others, b), cosine * Metric.apart(boxes, a + 1, others, b + 1));
  }

  @Override
  public double farthest(double[] boxes, int a, double[] others, int b) {
    double cosine = Math.max(boxes[a + AXES + 2], others[b + AXES + 2]);
    return squares(
        Metric.across(boxes, a, others, b), cosine * Metric.across(boxes, a + 1, others, b + 1));
  }

  @Override
  public boolean isSymmetric() {
    return earlierUnit;
  }

  private static double squares(double north, double east) {
    return north * north + east * east;
  }
}
