package org.haloreg.internal.result;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.haloreg.Coefficient;
import org.haloreg.InputException;

/**
 * Tests and intervals from estimates and their variances.
 *
 * @param degrees of the t distribution; infinite for the normal
 * @param level of the intervals, in per cent
 */
public record Inference(double degrees, double level) {
  private static final double QUANTILE_ACCURACY = 1e-14;

  public Inference {
    requireLevel(level);
  }

  public static Inference normal(double level) {
    return new Inference(Double.POSITIVE_INFINITY, level);
  }

  public static double requireLevel(double level) {
    if (!(level >= 10 && level < 100)) {
      throw new InputException(
          "--level is in per cent, from 10 to below 100, such as 95; it cannot be " + level + ".");
    }
    return level;
  }

  public boolean isNormal() {
    return Double.isInfinite(degrees);
  }

  public List<Coefficient> coefficients(List<String> terms, double[] estimates, double[][] vcov) {
    double critical = critical();
    List<Coefficient> rows = new ArrayList<>();
    for (int j = 0; j < terms.size(); j++) {
      double estimate = estimates[j];
      double error = Math.sqrt(vcov[j][j]);
      double statistic = error > 0 ? estimate / error : Double.NaN;
      rows.add(
          new Coefficient(
              terms.get(j),
              estimate,
              error,
              statistic,
              twoSided(statistic),
              estimate - critical * error,
              estimate + critical * error));
    }
    return List.copyOf(rows);
  }

  /** The p-value of a Wald chi-square: as it is under the normal, as an F under t. */
  public double wald(double chi2, int restrictions) {
    if (isNormal()) {
      return chiSquareTail(chi2, restrictions);
    }
    return Beta.regularizedBeta(degrees / (degrees + chi2), degrees / 2, restrictions / 2.0);
  }

  public static double chiSquareTail(double chi2, int degrees) {
    return Double.isInfinite(chi2) ? 0 : Gamma.regularizedGammaQ(degrees / 2.0, chi2 / 2);
  }

  private double twoSided(double statistic) {
    return isNormal()
        ? Erf.erfc(Math.abs(statistic) / Math.sqrt(2))
        : wald(statistic * statistic, 1);
  }

  /** The half-width of an interval, in standard errors. */
  public double critical() {
    double upper = 0.5 + level / 200;
    if (isNormal()) {
      return new NormalDistribution().inverseCumulativeProbability(upper);
    }
    return degrees > 0
        ? new TDistribution(degrees, QUANTILE_ACCURACY).inverseCumulativeProbability(upper)
        : Double.NaN;
  }
}
