package org.haloreg.internal.diagnostics;

import java.io.Serializable;
import org.haloreg.internal.covariance.Coordinates;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.geo.Metric;
import org.haloreg.internal.geo.Plane;
import org.haloreg.internal.geo.Sphere;

/**
 * The surface that rows lie on.
 *
 * @param first the column of latitudes, or of x
 * @param radius of the earth; 0 for the plane
 */
record Ground(String first, String second, double radius) implements Serializable {
  static Ground of(Coordinates c) {
    return new Ground(c.first(), c.second(), c.distance() == null ? 0 : c.radius());
  }

  boolean isPlane() {
    return radius == 0;
  }

  String east() {
    return isPlane() ? first : second;
  }

  String north() {
    return isPlane() ? second : first;
  }

  private Metric metric() {
    return isPlane() ? new Plane(1) : new Sphere(1, radius, 0, 0);
  }

  double[][] points(Block block) {
    return metric().embed(block.numbers(first), block.numbers(second), new double[0]);
  }

  double diameter(Outline outline) {
    Metric metric = metric();
    double[][] points = outline.points();
    double gap = 0;
    for (int i = 0; i < points[0].length; i++) {
      for (int j = 0; j < i; j++) {
        gap = Math.max(gap, metric.gap(points, i, points, j));
      }
    }
    return metric.distance(gap);
  }

  /** Moves each row to the nearest point of a grid with this distance between its points. */
  Block snapped(Block block, double spacing) {
    double step = isPlane() ? spacing : Math.toDegrees(spacing / radius);
    double[] norths = block.numbers(north()).clone();
    double[] easts = block.numbers(east()).clone();
    for (int i = 0; i < norths.length; i++) {
      norths[i] = nearest(norths[i], step);
      double stretch = isPlane() ? 1 : Math.abs(Math.cos(Math.toRadians(norths[i])));
      easts[i] = nearest(easts[i], step / stretch);
    }
    return block.withNumbers(north(), norths).withNumbers(east(), easts);
  }

  /** Never -0, which would be a place of its own. */
  private static double nearest(double value, double step) {
    return Math.rint(value / step) * step + 0.0;
  }
}
