package org.haloreg.internal.spatialpanel.likelihood;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;

/** The likelihood at given lambda, phi and kappa, where b is least squares and linear in rho. */
final class Profile {
  private final Problem problem;
  private final Parameters parameters;
  private final LogJacobian lag;
  private final double[] shape;
  private final double[][] products;
  private final double logDeterminant;

  /** The coefficients of y on X, then of Wy; found when first needed. */
  private double[][] regressions = {};

  Profile(
      Problem problem,
      Parameters parameters,
      LogJacobian lag,
      double[] shape,
      double[][] products,
      double logDeterminant) {
    this.problem = problem;
    this.parameters = parameters;
    this.lag = lag;
    this.shape = shape;
    this.products = products;
    this.logDeterminant = logDeterminant;
  }

  double[][] products() {
    return products;
  }

  double value(double[] p, double variance) {
    return lag.value(parameters.rho(p))
        + logDeterminant
        - (problem.observations() * Math.log(2 * Math.PI * variance) + squares(p) / variance) / 2;
  }

  /** The value at parameters from {@link #best}. */
  double bestValue(double[] p) {
    return value(p, squares(p) / problem.observations());
  }

  double[] best(double rho) {
    ModelColumns columns = problem.columns();
    if (regressions.length == 0) {
      regressions = regress(columns.terms().size(), columns.slopes());
    }
    double[] slopes =
        Arrays.copyOf(Algebra.plus(regressions[0], -rho, regressions[1]), columns.slopes());
    if (columns.model().hasLag()) {
      slopes[slopes.length - 1] = rho;
    }
    return parameters.reported(slopes, shape, squares(slopes) / problem.observations());
  }

  private double[][] regress(int regressors, int outcome) {
    int[] x = IntStream.range(0, regressors).toArray();
    double[][] inverse = Dense.inverse(Algebra.select(products, x));
    if (inverse == null) {
      throw new InputException(
          "The regressors are too close to collinear to be told apart. Leave some of them out.");
    }
    return new double[][] {
      Matrices.times(inverse, Vectors.take(products[outcome], x)),
      Matrices.times(inverse, Vectors.take(products[regressors], x))
    };
  }

  private double squares(double[] p) {
    return Dense.form(products, problem.columns().residualFactors(p));
  }
}
