package org.haloreg.internal.spatialpanel.likelihood;

import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;

/**
 * From the parameters of centred columns to the reported ones, which differ in the intercept alone:
 * p = map x + offset.
 */
public record Centring(double[][] map, double[] offset) {
  public static Centring of(Problem problem, int parameters) {
    ModelColumns columns = problem.columns();
    double[] centre = problem.deviations().centre();
    double[][] map = Matrices.identity(parameters);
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
    return Algebra.plus(offset, 1, Matrices.times(map, centred));
  }

  public double[][] covariance(double[][] centred) {
    return Matrices.symmetrised(Matrices.sandwich(map, centred));
  }

  /** The matrix that takes derivatives in centred parameters to derivatives in reported ones. */
  public double[][] forDerivatives() {
    // The map is I + N with N^2 = 0.
    return Matrices.transpose(
        Matrices.addTo(Matrices.scaled(Matrices.identity(offset.length), 2), -1, map));
  }

  /** Adds factors'p = value, a constraint on the reported parameters. */
  public Restrictions constrain(Restrictions restrictions, double[] factors, double value) {
    return restrictions.and(
        Algebra.combination(map, factors), value - Vectors.dot(factors, offset));
  }
}
