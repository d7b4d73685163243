package org.haloreg.internal.covariance;

import java.util.List;
import java.util.Locale;
import org.haloreg.SmallSample;
import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/**
 * The small-sample factor c, with the count K behind it.
 *
 * @param degrees of the t distribution; infinite for the normal
 * @param explanation says which K was used, since that choice is easily missed
 */
public record Correction(double factor, long parameters, double degrees, String explanation) {
  /**
   * @param coefficients the model's parameters, absorbed effects apart
   */
  public static Correction of(
      SmallSample rule, Meat meat, long n, int coefficients, EffectCount effects) {
    List<String> leftOut = rule == SmallSample.NESTED ? meat.nestedEffects() : List.of();
    long absorbed = effects.rankWithout(leftOut);
    long k = coefficients + absorbed;
    String count =
        "K = "
            + k
            + (effects.names().isEmpty()
                ? ""
                : " ("
                    + Labels.count(coefficients, "coefficient")
                    + " + "
                    + describe(absorbed, leftOut, effects)
                    + ")");
    String name = Names.word(rule) + ": ";
    if (rule == SmallSample.NONE) {
      return new Correction(
          1, k, Double.POSITIVE_INFINITY, name + "c = 1; " + count + " is not used");
    }
    double g = meat.clusters();
    if (g == 0) {
      double factor = (double) n / (n - k);
      return new Correction(
          factor, k, (double) (n - k), name + "c = n/(n-K) = " + shown(factor) + "; " + count);
    }
    double factor = g / (g - 1) * (n - 1) / (n - k);
    return new Correction(
        factor,
        k,
        g - 1,
        name
            + "c = G/(G-1) (n-1)/(n-K) = "
            + shown(factor)
            + "; G = "
            + meat.clusters()
            + "; "
            + count);
  }

  private static String describe(long absorbed, List<String> leftOut, EffectCount effects) {
    boolean exact =
        leftOut.isEmpty() ? effects.isExact() : effects.names().size() - leftOut.size() <= 2;
    String counted = (exact ? "" : "at most ") + absorbed + " for the fixed effects";
    return leftOut.isEmpty()
        ? counted
        : counted + ", leaving out " + String.join(" and ", leftOut) + " as nested in a cluster";
  }

  private static String shown(double factor) {
    return String.format(Locale.ROOT, "%.6f", factor);
  }
}
