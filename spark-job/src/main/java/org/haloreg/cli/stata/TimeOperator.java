package org.haloreg.cli.stata;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.haloreg.InputException;

/**
 * A product of Stata's L, F, D and S.
 *
 * @param lag negative for a lead
 * @param season the lag of a seasonal difference, or 0
 */
record TimeOperator(int lag, int differences, int season) {
  static final TimeOperator NONE = new TimeOperator(0, 0, 0);

  /** One or more operators with their numbers, such as L2D. */
  static final String PATTERN = "(?:[LFDSlfds]\\d{0,4}+){1,9}+";

  private static final Pattern ONE = Pattern.compile("([LFDS])(\\d*)");
  private static final int MOST_DIFFERENCES = 9;

  /** This operator, and then those of a text that matches {@link #PATTERN}. */
  TimeOperator then(String text) {
    TimeOperator result = this;
    for (Matcher one = ONE.matcher(text.toUpperCase(Locale.ROOT)); one.find(); ) {
      result =
          result.then(
              one.group(1).charAt(0), one.group(2).isEmpty() ? 1 : Integer.parseInt(one.group(2)));
    }
    return result;
  }

  TimeOperator then(char letter, int count) {
    char upper = Character.toUpperCase(letter);
    if (upper == 'L' || upper == 'F') {
      return new TimeOperator(lag + (upper == 'L' ? count : -count), differences, season);
    }
    if (count < 0 || (upper == 'D' ? differences + count > MOST_DIFFERENCES : season > 0)) {
      throw new InputException(
          "A variable can have up to " + MOST_DIFFERENCES + " differences, and one seasonal one.");
    }
    return upper == 'D'
        ? new TimeOperator(lag, differences + count, season)
        : new TimeOperator(lag, differences, count);
  }

  /** As Stata spells it; empty for none. */
  String label() {
    return part(lag < 0 ? "F" : "L", Math.abs(lag)) + part("D", differences) + part("S", season);
  }

  private static String part(String letter, int count) {
    return count == 0 ? "" : count == 1 ? letter : letter + count;
  }

  /** The name of a column that holds the variable under this operator, such as {@code L2.x}. */
  String apply(String variable, Memory memory) {
    if (equals(NONE)) {
      return variable;
    }
    memory.requireNumeric(variable);
    Map<Integer, Double> weights = Map.of(lag, 1.0);
    for (int order = 0; order < differences; order++) {
      weights = differenced(weights, 1);
    }
    weights = season > 0 ? differenced(weights, season) : weights;
    Column values =
        weights.entrySet().stream()
            .map(term -> memory.lagged(variable, term.getKey()).multiply(term.getValue()))
            .reduce(Column::plus)
            .orElseThrow();
    return memory.set(label() + "." + variable, values);
  }

  /** A polynomial in the lag operator, times 1 - L^gap. */
  private static Map<Integer, Double> differenced(Map<Integer, Double> weights, int gap) {
    Map<Integer, Double> product = new TreeMap<>(weights);
    weights.forEach((lag, weight) -> product.merge(lag + gap, -weight, Double::sum));
    return product;
  }
}
