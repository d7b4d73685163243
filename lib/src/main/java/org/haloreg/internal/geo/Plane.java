package org.haloreg.internal.geo;

/** Straight-line distance between projected coordinates. */
public record Plane(double cutoff) implements Euclidean {
  @Override
  public double limit() {
    return cutoff * cutoff * SLACK;
  }

  @Override
  public double[][] embed(double[] x, double[] y, double[] rank) {
    return new double[][] {x, y, new double[x.length]};
  }

  @Override
  public double distance(double gap) {
    return Math.sqrt(gap);
  }

  @Override
  public double[] series() {
    return new double[] {1 / cutoff};
  }
}
