package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.haloreg.InputException;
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

  /** A month of 31 days is this much longer than February. */
  private static final double UNEVEN = 0.11;

  static Timeline of(SampleSpec.Panel panel, Census census) {
    String column = panel.time();
    if (column == null) {
      return new Timeline(new double[1], "", null, null);
    }
    List<String> labels = census.levels(column).orElseThrow().labels();
    Periods periods = Periods.parseOrName(column, labels, panel.timeUnit(), panel.dateOrder());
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

  /**
   * The periods as whole counts from 0, if only the calendar keeps their gaps from being multiples
   * of the least, as with months in days.
   */
  public Optional<double[]> wholePeriods() {
    double step = step();
    double[] gaps =
        IntStream.range(1, count()).mapToDouble(t -> values[t] - values[t - 1]).toArray();
    double period =
        Arrays.stream(gaps).filter(gap -> gap <= step * (1 + UNEVEN)).average().orElse(1);
    if (Arrays.stream(gaps).allMatch(gap -> gap % step == 0)
        || Arrays.stream(gaps)
            .anyMatch(gap -> Math.abs(gap / period - Math.rint(gap / period)) > UNEVEN)) {
      return Optional.empty();
    }
    double[] counts = new double[count()];
    for (int t = 1; t < counts.length; t++) {
      counts[t] = counts[t - 1] + Math.rint(gaps[t - 1] / period);
    }
    return Optional.of(counts);
  }

  /** False for periods such as "before" and "after", which have no distance in time. */
  public boolean isOrdered() {
    return periods == null || periods.isOrdered();
  }

  public void requireOrder() {
    if (!isOrdered()) {
      throw new InputException(
          "The time column '"
              + column
              + "' holds names, whose order and gaps are unknown. Write periods as 2001, 2001-03, 2001q2, 2001m3 or 2001-03-31.");
    }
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
