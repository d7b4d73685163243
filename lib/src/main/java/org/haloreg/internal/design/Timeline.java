package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.internal.io.Periods;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/**
 * The periods of a sample.
 *
 * @param values the distinct periods as numbers, rising; a single 0 without a time column
 * @param unit what a difference of 1 is, such as "days"
 */
public record Timeline(
    double[] values, String unit, @Nullable String column, @Nullable Periods periods)
    implements Serializable {

  static Timeline of(SampleSpec.Panel panel, Census census) {
    String column = panel.time();
    if (column == null) {
      return new Timeline(new double[1], "", null, null);
    }
    List<String> labels = census.levels(column).orElseThrow().labels();
    Periods periods = Periods.parse(column, labels, panel.timeUnit(), panel.dateOrder());
    return new Timeline(new double[0], periods.unit(), column, periods).restrictedTo(census);
  }

  Timeline restrictedTo(Census census) {
    if (column == null || periods == null) {
      return this;
    }
    Dictionary labels = census.levels(column).orElseThrow();
    double[] present =
        labels.labels().stream().mapToDouble(periods::value).sorted().distinct().toArray();
    return new Timeline(present, unit, column, periods);
  }

  /** The block with its {@link Block#TIME} column. */
  Block stamp(Block block) {
    if (column == null || periods == null) {
      return block;
    }
    return block.withNumbers(Block.TIME, block.keys(column).toNumbers(periods::value));
  }

  public int count() {
    return values.length;
  }

  /** Each row's place among the periods. */
  public int[] indexes(Block block) {
    return Arrays.stream(block.times())
        .mapToInt(time -> Arrays.binarySearch(values, time))
        .toArray();
  }

  /** Whether the periods are evenly spaced but for the calendar, as months are in days. */
  public boolean isNearlyEven() {
    double longest =
        IntStream.range(1, count()).mapToDouble(t -> values[t] - values[t - 1]).max().orElse(0);
    return longest > step() && longest <= step() * 31 / 28;
  }

  /** Whether the periods are plain numbers that read as dates, such as 200112 or 20011231. */
  public boolean looksLikeDates() {
    return unit.equals("values of " + column)
        && Arrays.stream(values)
            .allMatch(
                value -> Labels.of(value).matches("(1[89]|20)\\d\\d(0[1-9]|1[0-2])([0-3]\\d)?"));
  }

  /** The least distance between two periods; 1 if there is only one. */
  public double step() {
    double least = Double.POSITIVE_INFINITY;
    for (int t = 1; t < values.length; t++) {
      least = Math.min(least, values[t] - values[t - 1]);
    }
    return values.length > 1 ? least : 1;
  }
}
