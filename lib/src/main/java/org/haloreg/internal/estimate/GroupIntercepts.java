package org.haloreg.internal.estimate;

import java.util.Arrays;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Groups;

/**
 * The intercept of each group that maximises its likelihood, given the rest of the index. With
 * these found afresh in each pass, the largest fixed effect never has to be stored.
 *
 * @param rest the index without the intercepts
 */
record GroupIntercepts(Likelihood likelihood, double[] y, double[] weights, double[] rest) {
  /** A Newton step this short leaves an error of about its square. */
  private static final double LAST_STEP = 1e-7;

  private static final int MOST_STEPS = 200;

  /** The outcome must vary in each group, in the sense of {@link Variation}. */
  double[] of(Keys keys) {
    if (!likelihood.isBinary()) {
      return ofCounts(keys.codes(), keys.levels());
    }
    Groups groups = keys.groups();
    double[] intercepts = new double[keys.levels()];
    Arrays.setAll(intercepts, group -> ofBinary(groups.members(group)));
    return intercepts;
  }

  /** ln Σ w y - ln Σ w exp(rest), with the largest exponent taken out. */
  private double[] ofCounts(int[] group, int groups) {
    double[] largest = Vectors.filled(groups, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < rest.length; i++) {
      largest[group[i]] = Math.max(largest[group[i]], rest[i]);
    }
    double[] observed = new double[groups];
    double[] expected = new double[groups];
    for (int i = 0; i < rest.length; i++) {
      observed[group[i]] += weights[i] * y[i];
      expected[group[i]] += weights[i] * Math.exp(rest[i] - largest[group[i]]);
    }
    Arrays.setAll(observed, g -> Math.log(observed[g] / expected[g]) - largest[g]);
    return observed;
  }

  private double ofBinary(int[] rows) {
    double[] mass = new double[2];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (int i : rows) {
      mass[(int) y[i]] += weights[i];
      least = Math.min(least, rest[i]);
      most = Math.max(most, rest[i]);
      sum += rest[i];
    }
    double logOdds = Math.log(mass[1] / mass[0]);
    double reach = Math.abs(logOdds) + 1;
    return balance(rows, logOdds - sum / rows.length, -most - reach, -least + reach);
  }

  /**
   * Where the ones pull up as hard as the zeros pull down. Newton's method runs on the logarithm of
   * their ratio, which is nearly linear even in the tails; bisection keeps it within the bounds.
   */
  private double balance(int[] rows, double first, double lowest, double highest) {
    double low = lowest;
    double high = highest;
    double at = first;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      double[] pull = new double[2];
      double[] curvature = new double[2];
      for (int i : rows) {
        Likelihood.Slope slope = likelihood.slope(y[i], rest[i] + at);
        pull[(int) y[i]] += weights[i] * Math.abs(slope.score());
        curvature[(int) y[i]] += weights[i] * slope.curvature();
      }
      if (pull[0] == pull[1]) {
        return at;
      }
      double step = Math.log(pull[1] / pull[0]) / (curvature[0] / pull[0] + curvature[1] / pull[1]);
      if (Math.abs(step) < LAST_STEP) {
        return at + step;
      }
      if (pull[1] > pull[0]) {
        low = at;
      } else {
        high = at;
      }
      at = Math.abs(step) < (high - low) / 2 ? at + step : (low + high) / 2;
    }
    return at;
  }
}
