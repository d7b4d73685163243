package org.haloreg.internal.diagnostics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Vectors;

/**
 * The outermost of some points in three dimensions, along fixed directions. The two that are
 * farthest apart are among them, or two that are nearly so, however the rows are partitioned.
 */
record Outline(double[][] points) implements Serializable {
  private static final int DIRECTIONS = 64;
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  static Outline of(double[][] points) {
    IntStream.Builder outermost = IntStream.builder();
    for (int d = 0; d < DIRECTIONS && points[0].length > 0; d++) {
      double z = (d + 0.5) / DIRECTIONS; // A spiral that covers half the sphere evenly.
      double x = Math.sqrt(1 - z * z) * Math.cos(d * GOLDEN_ANGLE);
      double y = Math.sqrt(1 - z * z) * Math.sin(d * GOLDEN_ANGLE);
      int[] ends = new int[2];
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < points[0].length; i++) {
        double along = x * points[0][i] + y * points[1][i] + z * points[2][i];
        if (along < low) {
          low = along;
          ends[0] = i;
        }
        if (along > high) {
          high = along;
          ends[1] = i;
        }
      }
      outermost.add(ends[0]).add(ends[1]);
    }
    return new Outline(Vectors.takeRows(points, outermost.build().distinct().toArray()));
  }

  Outline merge(Outline other) {
    double[][] both = new double[points.length][];
    Arrays.setAll(
        both,
        axis ->
            DoubleStream.concat(Arrays.stream(points[axis]), Arrays.stream(other.points[axis]))
                .toArray());
    return of(both);
  }
}
