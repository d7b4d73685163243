package org.haloreg.internal.spatialpanel.spark;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.haloreg.InputException;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.util.Labels;

/** Says what keeps a sample from being a balanced panel. */
final class Balance {
  private Balance() {}

  static void require(List<Stack.Flaw> flaws, Sample sample, List<String> units) {
    if (flaws.isEmpty()) {
      return;
    }
    boolean repeated = flaws.stream().anyMatch(Stack.Flaw::repeated);
    String places =
        flaws.stream()
            .filter(flaw -> flaw.repeated() == repeated)
            .distinct()
            .sorted(Comparator.comparingInt(Stack.Flaw::period).thenComparingInt(Stack.Flaw::unit))
            .limit(Stacker.MOST_FLAWS)
            .map(flaw -> sample.unit() + " " + units.get(flaw.unit()) + when(sample, flaw.period()))
            .collect(Collectors.joining(", "));
    if (repeated) {
      throw new InputException(
          "A unit can have one row a period, but there are several for "
              + places
              + (sample.timeline().column() == null
                  ? ". Name the column of periods with --time."
                  : ". Remove or aggregate the duplicates."));
    }
    long cells = (long) units.size() * sample.timeline().count();
    throw new InputException(
        String.format(
            Locale.ROOT,
            "Spatial panel models need a balanced panel, but %,d of %,d unit-periods are missing,"
                + " the first of them %s.%s Fill in missing values with --impute, or bring"
                + " imputations with --imputation-id (absent rows must be added first); or keep"
                + " only complete periods or units with --where (and --match subset).",
            Math.max(1, cells - sample.rows()),
            cells,
            places,
            sample.dropped().isEmpty()
                ? ""
                : " Rows were dropped for " + String.join(", ", sample.dropped().keySet()) + "."));
  }

  /** Last period's outcome means nothing across a gap. */
  static void requireConsecutive(Sample sample) {
    Timeline timeline = sample.timeline();
    if (timeline.count() < 2) {
      throw new InputException("A dynamic model needs --time, with several periods.");
    }
    double[] times = timeline.values();
    for (int t = 1; t < times.length; t++) {
      if (times[t] - times[t - 1] > 1.5 * timeline.step()) {
        throw new InputException(
            "A dynamic model needs evenly spaced periods, but the data skip from "
                + label(sample, t - 1)
                + " to "
                + label(sample, t)
                + ". Keep the periods on one side of the gap with --where, number them anew, or for dates such as 200112 add --time-unit month.");
      }
    }
  }

  private static String when(Sample sample, int period) {
    return sample.timeline().column() == null ? "" : " in " + label(sample, period);
  }

  private static String label(Sample sample, int period) {
    Timeline timeline = sample.timeline();
    double value = timeline.values()[period];
    String column = timeline.column();
    var periods = timeline.periods();
    if (column == null || periods == null) {
      return Labels.of(value);
    }
    return sample.levels(column).labels().stream()
        .filter(label -> periods.value(label) == value)
        .findFirst()
        .orElseThrow();
  }
}
