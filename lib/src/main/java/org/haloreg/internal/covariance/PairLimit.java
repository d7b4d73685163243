package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.Locale;

/** The most pairs that are summed unasked. They are estimated before the heavy stage begins. */
public record PairLimit(double pairs) implements Serializable {
  /** At the rates in docs/performance.md: on two cores, ten minutes and two hours. */
  public static final PairLimit SPATIAL = new PairLimit(5e11);

  public static final PairLimit GRAPH = new PairLimit(1e10);

  boolean allows(double estimate) {
    return estimate <= pairs;
  }

  String refusal(double estimate, String advice) {
    return String.format(
        Locale.ROOT,
        "About %.1e pairs would be linked, more than the limit of %.1e. %s, or lift the limit with --max-pairs %.0e.",
        estimate,
        pairs,
        advice,
        Math.pow(10, Math.ceil(Math.log10(estimate) + 0.1)));
  }
}
