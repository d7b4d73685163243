package org.haloreg.internal.geo;

import java.util.stream.DoubleStream;

/**
 * Great-circle distance. Points are unit vectors, so poles and the date line are nothing special,
 * and the cutoff is the length of a chord.
 */
public final class Sphere implements Euclidean {
  private static final long serialVersionUID = 1L;

  /** Beyond this squared chord, a sixth of the way round, the series for the arc is too long. */
  private static final double SERIES_LIMIT = 1;

  private final double cutoff;
  private final double radius;
  private final double limit;
  private final double centreLatitude;
  private final double centreLongitude;

  /** The axes are turned to face the centre, which makes the boxes around nearby points tight. */
  public Sphere(double cutoff, double radius, double centreLatitude, double centreLongitude) {
    this.cutoff = cutoff;
    this.radius = radius;
    this.centreLatitude = centreLatitude;
    this.centreLongitude = centreLongitude;
    double chord = 2 * Math.sin(Math.min(cutoff / radius, Math.PI) / 2);
    limit = chord * chord * SLACK;
  }

  @Override
  public double cutoff() {
    return cutoff;
  }

  @Override
  public double limit() {
    return limit;
  }

  @Override
  public double[][] embed(double[] latitudes, double[] longitudes, double[] rank) {
    double cosine = Math.cos(Math.toRadians(centreLatitude));
    double sine = Math.sin(Math.toRadians(centreLatitude));
    double[][] points = new double[AXES][latitudes.length];
    for (int i = 0; i < latitudes.length; i++) {
      double latitude = Math.toRadians(latitudes[i]);
      double longitude = Math.toRadians(longitudes[i] - centreLongitude);
      double ring = Math.cos(latitude);
      double front = ring * Math.cos(longitude);
      double north = Math.sin(latitude);
      points[0][i] = ring * Math.sin(longitude);
      points[1][i] = cosine * north - sine * front;
      points[2][i] = cosine * front + sine * north;
    }
    return points;
  }

  @Override
  public double distance(double gap) {
    return 2 * radius * Math.asin(Math.min(1, Math.sqrt(gap) / 2));
  }

  /** Taylor's series: 2 asin(c / 2) = c (1 + c²/24 + 3c⁴/640 + ...). */
  @Override
  public double[] series() {
    if (limit > SERIES_LIMIT) {
      return new double[0];
    }
    DoubleStream.Builder terms = DoubleStream.builder();
    double term = 1;
    for (int n = 0; term * Math.pow(limit, n) > 0x1p-54; n++) {
      terms.add(term * radius / cutoff);
      term *= (2.0 * n + 1) * (2 * n + 1) / (4.0 * (2 * n + 2) * (2 * n + 3));
    }
    return terms.build().toArray();
  }
}
