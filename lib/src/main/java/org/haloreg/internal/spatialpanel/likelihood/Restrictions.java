package org.haloreg.internal.spatialpanel.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.jspecify.annotations.Nullable;

/** Linear constraints, solved for some parameters: p = origin + the free parameters' directions. */
public final class Restrictions {
  private static final double NEGLIGIBLE = 1e-11;

  private final double[] origin;
  private final double[][] directions;

  private Restrictions(double[] origin, double[][] directions) {
    this.origin = origin;
    this.directions = directions;
  }

  public static Restrictions none(int parameters) {
    return new Restrictions(new double[parameters], Matrices.identity(parameters));
  }

  /** These and factors'p = value, which changes nothing if it follows from them. */
  public Restrictions and(double[] factors, double value) {
    double[] along = Matrices.times(directions, factors);
    double gap = value - Vectors.dot(factors, origin);
    double[] sizes = Arrays.stream(factors).map(Math::abs).toArray();
    int pivot = -1;
    for (int f = 0; f < along.length; f++) {
      double size = Vectors.dot(sizes, Arrays.stream(directions[f]).map(Math::abs).toArray());
      if (Math.abs(along[f]) > NEGLIGIBLE * size
          && (pivot < 0 || Math.abs(along[f]) > Math.abs(along[pivot]))) {
        pivot = f;
      }
    }
    if (pivot < 0) {
      if (Math.abs(gap) > NEGLIGIBLE * Math.max(Math.abs(value), Math.abs(value - gap))) {
        throw new InputException("The constraints contradict each other.");
      }
      return this;
    }
    List<double[]> left = new ArrayList<>();
    for (int f = 0; f < along.length; f++) {
      if (f != pivot) {
        left.add(Algebra.plus(directions[f], -along[f] / along[pivot], directions[pivot]));
      }
    }
    return new Restrictions(
        Algebra.plus(origin, gap / along[pivot], directions[pivot]), left.toArray(double[][]::new));
  }

  /** These and p[j] = value, unless they fix p[j] already. */
  Restrictions holding(int j, double value) {
    return fixes(j) ? this : and(Matrices.identity(origin.length)[j], value);
  }

  public boolean fixes(int j) {
    return Arrays.stream(directions).allMatch(direction -> direction[j] == 0);
  }

  public int free() {
    return directions.length;
  }

  boolean isEmpty() {
    return free() == origin.length;
  }

  double[] reduce(double[] gradient) {
    return Matrices.times(directions, gradient);
  }

  double[][] reduce(double[][] matrix) {
    return Matrices.sandwich(directions, matrix);
  }

  double[] expand(double[] step) {
    return step.length == 0 ? new double[origin.length] : Algebra.combination(directions, step);
  }

  /** The covariance that an information matrix implies, or null if it is not positive definite. */
  public double @Nullable [][] invert(double[][] information) {
    if (free() == 0) {
      return new double[origin.length][origin.length];
    }
    double[][] inverse = Dense.inverse(reduce(information));
    return inverse == null ? null : Matrices.sandwich(Matrices.transpose(directions), inverse);
  }

  /** The nearest point that obeys the constraints, where moving p[j] by one costs costs[j]. */
  double[] nearest(double[] p, double[] costs) {
    if (free() == 0) {
      return origin.clone();
    }
    double[][] metric = Algebra.gram(directions, costs);
    double[] pull = reduce(Vectors.product(costs, Algebra.plus(p, -1, origin)));
    return Algebra.plus(origin, 1, expand(Dense.solve(metric, pull)));
  }
}
