package org.haloreg.internal.covariance;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.haloreg.Distance;
import org.haloreg.InputException;
import org.haloreg.internal.design.Census;
import org.haloreg.internal.geo.FlatEarth;
import org.haloreg.internal.geo.Metric;
import org.haloreg.internal.geo.Plane;
import org.haloreg.internal.geo.Sphere;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * Where rows are.
 *
 * @param first the column of latitudes, or of x
 * @param second the column of longitudes, or of y
 * @param distance null in the plane
 * @param geometry the column whose centroids fill the other two, if any
 */
public record Coordinates(
    String first,
    String second,
    @Nullable Distance distance,
    double radius,
    @Nullable String geometry) {
  public static final double EARTH_RADIUS = 6371;

  Metric metric(double cutoff, Census census) {
    if (distance == null) {
      return new Plane(cutoff);
    }
    if (distance == Distance.GREAT_CIRCLE) {
      return new Sphere(cutoff, radius, middle(census.range(first)), middle(census.range(second)));
    }
    return new FlatEarth(cutoff, distance == Distance.CONLEY_SE);
  }

  private static double middle(Census.Range range) {
    return Math.rint((range.min() + range.max()) / 2);
  }

  String describe(String cutoff) {
    return distance == null
        ? cutoff + " in the plane"
        : cutoff + " km (" + Names.word(distance) + " distance)";
  }

  /** Refuses what cannot be degrees, and returns warnings about the rest. */
  List<String> check(Census census) {
    if (distance == null) {
      return List.of();
    }
    double latitude = extreme(census.range(first));
    double longitude = extreme(census.range(second));
    if (Math.max(Math.abs(latitude), Math.abs(longitude)) > 360) {
      throw new InputException(
          "The coordinates are not degrees: "
              + first
              + " reaches "
              + shown(latitude)
              + " and "
              + second
              + " "
              + shown(longitude)
              + ". If they are projected, pass them as --x and --y"
              + (geometry == null ? "" : ", or add --projected")
              + ", with the cutoff in their unit.");
    }
    if (Math.abs(latitude) > 90) {
      String swapped =
          "The latitude "
              + first
              + " reaches "
              + shown(latitude)
              + ", beyond ±90. Are latitude and longitude swapped?";
      if (distance == Distance.GREAT_CIRCLE) {
        throw new InputException(
            swapped
                + (geometry == null
                    ? " If so, pass --lat " + second + " --lon " + first + "."
                    : " A geometry has the longitude first.")
                + " Projected coordinates go in --x and --y.");
      }
      return List.of(
          swapped
              + " The flat formula takes them as they are, so its distances are not real ones.");
    }
    if (distance != Distance.GREAT_CIRCLE
        && census.range(second).max() - census.range(second).min() > 340) {
      return List.of(
          "The flat formula does not link points across the line where longitudes wrap. --distance great-circle does.");
    }
    return List.of();
  }

  /** Rounded away from zero, so that 90.001 does not show as 90. */
  private static String shown(double degrees) {
    return Labels.of(BigDecimal.valueOf(degrees).setScale(2, RoundingMode.UP));
  }

  private static double extreme(Census.Range range) {
    return -range.min() > range.max() ? range.min() : range.max();
  }
}
