package org.haloreg.internal.io;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.haloreg.InputException;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** The periods of a time column as numbers that keep their order and their gaps. */
public final class Periods implements Serializable {
  public static final List<Option> OPTIONS =
      List.of(
          new Option(
              "time-unit",
              "UNIT",
              "What a lag counts among dates: second, minute, hour, day, week, month, quarter, half or year"),
          new Option("date-order", "ORDER", "dmy or mdy, for dates such as 03/04/2001"));

  private static final long serialVersionUID = 1L;
  private static final String NAMES = "names";

  private final Map<String, Double> values;
  private final String unit;

  private Periods(Map<String, Double> values, String unit) {
    this.values = values;
    this.unit = unit;
  }

  /**
   * Reads the distinct values of a time column.
   *
   * @param timeUnit the value of --time-unit, if given
   * @param dateOrder the value of --date-order, if given
   */
  public static Periods parse(
      String column,
      Collection<String> labels,
      @Nullable String timeUnit,
      @Nullable String dateOrder) {
    Moment.Unit asked =
        timeUnit == null
            ? null
            : Names.choice("--time-unit", timeUnit.replaceFirst("s$", ""), Moment.Unit.class);
    Moment.Order order =
        dateOrder == null ? null : Names.choice("--date-order", dateOrder, Moment.Order.class);
    Map<String, Double> values = new HashMap<>();
    if (asked == null && labels.stream().allMatch(label -> Labels.isNumber(label.strip()))) {
      labels.forEach(label -> values.put(label, Double.parseDouble(label)));
      return new Periods(values, "values of " + column);
    }
    Map<String, Moment> moments = moments(column, labels, order, asked != null);
    Moment.Unit written = writtenUnit(column, moments);
    if (asked != null && written.compareTo(Moment.Unit.DAY) > 0 && asked.compareTo(written) < 0) {
      throw new InputException(
          "Column '"
              + column
              + "' holds "
              + written.plural()
              + ", so --time-unit cannot be "
              + Names.word(asked)
              + ".");
    }
    Moment.Unit unit = asked == null ? written : asked;
    moments.forEach((label, moment) -> values.put(label, moment.count(unit)));
    return new Periods(values, unit.plural());
  }

  /** As {@link #parse}, but labels of which none is a number or a date are taken as mere names. */
  public static Periods parseOrName(
      String column,
      Collection<String> labels,
      @Nullable String timeUnit,
      @Nullable String dateOrder) {
    if (timeUnit != null || dateOrder != null || !labels.stream().allMatch(Periods::isName)) {
      return parse(column, labels, timeUnit, dateOrder);
    }
    Map<String, Double> values = new HashMap<>();
    labels.stream().sorted().forEachOrdered(label -> values.put(label, (double) values.size()));
    return new Periods(values, NAMES);
  }

  private static boolean isName(String label) {
    return !Labels.isNumber(label.strip())
        && Moment.parse(label, Moment.Order.DMY).isEmpty()
        && Moment.parse(label, Moment.Order.MDY).isEmpty();
  }

  /** Whether {@link #value} says more than which labels are equal. */
  public boolean isOrdered() {
    return !unit.equals(NAMES);
  }

  /** The place in time of one of the labels that were parsed. */
  public double value(String label) {
    Double value = values.get(label);
    if (value == null) {
      throw new InputException("'" + label + "' is not among the periods of the data.");
    }
    return value;
  }

  /** What a lag counts, such as "quarters" or "values of year". */
  public String unit() {
    return unit;
  }

  private static Map<String, Moment> moments(
      String column,
      Collection<String> labels,
      Moment.@Nullable Order given,
      boolean digitsAreDates) {
    List<String> sorted = labels.stream().sorted().toList();
    if (!digitsAreDates) {
      List<String> words =
          sorted.stream().filter(label -> !Labels.isNumber(label.strip())).toList();
      if (2 * words.size() <= sorted.size()) {
        throw unknown(column, words.get(0), "is not a number, as the other periods are.");
      }
    }
    Map<String, Moment> dayFirst = readable(sorted, given == null ? Moment.Order.DMY : given);
    Map<String, Moment> monthFirst = given == null ? readable(sorted, Moment.Order.MDY) : dayFirst;
    Map<String, Moment> best = monthFirst.size() > dayFirst.size() ? monthFirst : dayFirst;
    for (String label : sorted) {
      if (!best.containsKey(label)) {
        throw unknown(
            column,
            label,
            Labels.isNumber(label) && digitsAreDates
                ? "is not a date such as 2001, 200103 or 20010331. Leave out --time-unit to count in the column's own values."
                : "is not a period"
                    + (given == null ? "" : " with --date-order " + Names.word(given))
                    + ". Write periods as 2001, 2001-03, 2001q2, 2001m3 or 2001-03-31.");
      }
      if (dayFirst.size() == monthFirst.size() && !best.get(label).equals(monthFirst.get(label))) {
        throw unknown(
            column,
            label,
            "could be day-first or month-first. Say which with --date-order dmy or --date-order mdy.");
      }
    }
    return best;
  }

  private static Map<String, Moment> readable(List<String> labels, Moment.Order order) {
    Map<String, Moment> moments = new LinkedHashMap<>();
    labels.forEach(
        label -> Moment.parse(label, order).ifPresent(moment -> moments.put(label, moment)));
    return moments;
  }

  /** The unit in which all the periods are written; days and seconds may mix. */
  private static Moment.Unit writtenUnit(String column, Map<String, Moment> moments) {
    TreeMap<Moment.Unit, String> examples = new TreeMap<>();
    moments.forEach((label, moment) -> examples.putIfAbsent(moment.unit(), label));
    if (examples.size() > 1 && examples.lastKey().compareTo(Moment.Unit.DAY) > 0) {
      throw new InputException(
          "Column '"
              + column
              + "' mixes kinds of periods: "
              + Names.list(examples.values())
              + ". Write all of them in one way.");
    }
    return examples.isEmpty() ? Moment.Unit.DAY : examples.firstKey();
  }

  private static InputException unknown(String column, String label, String why) {
    return new InputException("'" + label + "' in the time column '" + column + "' " + why);
  }
}
