package org.haloreg.internal.spatialpanel.panel;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The columns of a period less the means that the model's effects take out. Unit means commute with
 * spatial lags, so they are taken from the variables; period means do not.
 *
 * @param means of the variables by unit; empty without unit effects
 * @param centre the grand means of the columns beside an intercept, else zeros; fitting centred
 *     columns keeps the cross-products accurate
 */
public record Deviations(ModelColumns columns, double[][] means, double[] centre)
    implements Serializable {

  public static Deviations of(ModelColumns columns, Panel panel) {
    double[] centre = new double[columns.size()];
    if (columns.intercept() >= 0) {
      double[][] levels = columns.of(panel.means(), 0);
      Arrays.setAll(centre, j -> Algebra.mean(levels[j]));
    }
    boolean byUnit = columns.model().hasUnitEffects();
    return new Deviations(columns, byUnit ? panel.means() : new double[0][], centre);
  }

  public double[][] of(Period period) {
    return lessPeriodMeans(lessUnitMeans(period));
  }

  /** The centred unit means of the columns. */
  public double[][] between(Panel panel) {
    return centred(columns.of(panel.means(), 1));
  }

  double[][] lessUnitMeans(Period period) {
    return means.length == 0
        ? centred(columns.of(period.variables(), 1))
        : columns.of(within(period, means), 0);
  }

  double[][] lessPeriodMeans(double[][] z) {
    if (!columns.model().periodEffects()) {
      return z;
    }
    double[][] demeaned = Arrays.stream(z).map(Algebra::centred).toArray(double[][]::new);
    if (columns.model().hasOwnLagScore()) {
      demeaned[columns.slopes() - 1] = columns.w().times(demeaned[columns.slopes()]);
    }
    return demeaned;
  }

  /** The variables less their unit means. */
  public static double[][] within(Period period, double[][] means) {
    return IntStream.range(0, means.length)
        .mapToObj(v -> Algebra.plus(period.variables()[v], -1, means[v]))
        .toArray(double[][]::new);
  }

  private double[][] centred(double[][] z) {
    return IntStream.range(0, z.length)
        .mapToObj(j -> Algebra.shifted(z[j], -centre[j]))
        .toArray(double[][]::new);
  }
}
