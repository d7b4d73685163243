package org.haloreg.internal.spatialpanel.post;

import java.util.LinkedHashMap;
import java.util.Map;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.BiCgStab;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Deviations;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;
import org.haloreg.internal.spatialpanel.panel.Panel;

/** How well a model fits. Each R2 is the squared correlation of y with (I - rho W)^-1 X b. */
public final class Goodness {
  private Goodness() {}

  /** By JSON key. The information criteria count free parameters, but no fixed effects. */
  public static Map<String, Double> ofLikelihood(Estimate estimate) {
    double value = estimate.logLikelihood();
    double free = estimate.freeParameters();
    Map<String, Double> stats = new LinkedHashMap<>();
    stats.put("log_likelihood", value);
    stats.put("parameters", free);
    stats.put("aic", 2 * free - 2 * value);
    stats.put("bic", Math.log((double) estimate.problem().observations()) * free - 2 * value);
    return stats;
  }

  /** By JSON key, in one pass. */
  public static Map<String, Double> ofPredictions(Fit fit) {
    Map<String, Double> stats = new LinkedHashMap<>();
    if (fit.hasReducedForm()) {
      Panel panel = fit.problem().panel();
      ModelColumns columns = fit.problem().columns();
      double[] p = fit.coefficients();
      double rho = fit.rho();
      double[][] means = panel.means();
      double[] within =
          panel
              .periods()
              .reduce(
                  period -> products(columns, p, rho, Deviations.within(period, means), 0),
                  (a, b) -> Algebra.add(a, 1, b));
      double[] between = products(columns, p, rho, means, 1);
      stats.put("r2", r2(Algebra.plus(within, panel.length(), between)));
      if (panel.length() > 1) {
        stats.put("r2_within", r2(within));
        stats.put("r2_between", r2(between));
      }
    }
    if (fit.model().isFixed()) {
      stats.put("mean_fixed_effect", Algebra.mean(fit.meanResiduals()));
    }
    stats.values().removeIf(value -> !Double.isFinite(value));
    return stats;
  }

  /** y'y, y'f and f'f; levels ({@code one} = 1) are centred, deviations need not be. */
  private static double[] products(
      ModelColumns columns, double[] p, double rho, double[][] variables, double one) {
    double[] y = variables[0];
    double[] f = columns.linear(variables, one, p);
    if (rho != 0) {
      f = new BiCgStab(columns.w(), rho).solve(f);
    }
    if (one != 0) {
      y = Algebra.centred(y);
      f = Algebra.centred(f);
    }
    return new double[] {Vectors.dot(y, y), Vectors.dot(y, f), Vectors.dot(f, f)};
  }

  private static double r2(double[] products) {
    return products[1] * products[1] / (products[0] * products[2]);
  }
}
