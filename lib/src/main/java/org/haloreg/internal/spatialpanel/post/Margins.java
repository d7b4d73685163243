package org.haloreg.internal.spatialpanel.post;

import java.util.Arrays;
import org.haloreg.Impact;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.Solver;
import org.haloreg.internal.spatialpanel.likelihood.Dense;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;

/**
 * The average change in the reduced form when a column of the data rises everywhere, through all
 * the terms that it enters: the total effect, in a dynamic model that of the short run.
 */
public final class Margins {
  private Margins() {}

  /** {@code rises} are the units' mean derivatives of the panel's variables, [variable][unit]. */
  public static Impact of(Fit fit, double[][] vcov, String column, double[][] rises) {
    if (!fit.hasReducedForm()) {
      throw new InputException("The corrected rho is out of its range: there is no reduced form.");
    }
    ModelColumns columns = fit.problem().columns();
    double[] p = fit.coefficients();
    int regressors = columns.terms().size();
    double[][] z = Arrays.copyOf(columns.of(rises, 0), regressors);
    double[] push = columns.linear(rises, 0, p);
    double[] reach = Algebra.scaled(1.0 / push.length, fit.problem().panel().weights());
    double[] gradient = new double[p.length];
    if (fit.model().hasLag()) {
      Solver solver = fit.problem().matrices().w().resolvent().solver(fit.rho());
      reach = solver.solveTransposed(reach);
      gradient[regressors] = Vectors.dot(reach, columns.w().times(solver.solve(push)));
    }
    System.arraycopy(Matrices.times(z, reach), 0, gradient, 0, regressors);
    String horizon = fit.model().dynamic() == null ? "long" : "short";
    return new Impact(
        column, horizon, "total", Vectors.dot(reach, push), Math.sqrt(Dense.form(vcov, gradient)));
  }
}
