package org.haloreg.internal.spatialpanel.likelihood;

import org.haloreg.internal.spatialpanel.panel.Columns;
import org.haloreg.internal.spatialpanel.panel.Vectors;

/**
 * From the parameters of centred columns to the reported ones, which differ in the intercept alone:
 * p = map x + offset.
 */
public record Centring(double[][] map, double[] offset) {
  public static Centring of(Sample sample, int parameters) {
    Columns columns = sample.columns();
    double[] centre = sample.deviations().centre();
    double[][] map = Dense.identity(parameters);
    double[] offset = new double[parameters];
    int intercept = columns.intercept();
    if (intercept >= 0) {
      for (int j = 0; j < columns.slopes(); j++) {
        map[intercept][j] -= centre[j];
      }
      offset[intercept] = centre[columns.slopes()];
    }
    return new Centring(map, offset);
  }

  public double[] parameters(double[] centred) {
    return Vectors.plus(offset, 1, Vectors.dots(map, centred));
  }

  public double[][] covariance(double[][] centred) {
    return Dense.symmetric(Dense.sandwich(map, centred));
  }

  /** The matrix that takes derivatives in centred parameters to derivatives in reported ones. */
  public double[][] forDerivatives() {
    // The map is I + N with N^2 = 0.
    return Dense.transpose(Vectors.add(Vectors.scaled(2, Dense.identity(offset.length)), -1, map));
  }

  /** Adds factors'p = value, a constraint on the reported parameters. */
  public Restrictions constrain(Restrictions restrictions, double[] factors, double value) {
    return restrictions.and(
        Vectors.combination(map, factors), value - Vectors.dot(factors, offset));
  }
}
