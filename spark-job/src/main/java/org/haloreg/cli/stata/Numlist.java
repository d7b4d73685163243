package org.haloreg.cli.stata;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.haloreg.InputException;

/** Reads a list of numbers such as {@code 1 3/5 10(5)30}. */
final class Numlist {
  private static final String SIGNED = "(-?" + Syntax.NUMBER + ")";
  private static final Pattern RANGE =
      Pattern.compile(SIGNED + "(?:(?:/|\\(" + SIGNED + "\\))" + SIGNED + ")?");
  private static final int MOST = 2_000;

  private Numlist() {}

  static List<Double> parse(String text) {
    List<Double> numbers = new ArrayList<>();
    for (String word :
        text.replace(',', ' ').replaceAll(" *+([/()]) *+", "$1").strip().split(" +", -1)) {
      Matcher range = RANGE.matcher(word);
      if (!range.matches()) {
        throw unreadable(text);
      }
      double first = Double.parseDouble(range.group(1));
      double last = range.group(3) == null ? first : Double.parseDouble(range.group(3));
      double step =
          range.group(2) == null
              ? Math.copySign(1, last - first)
              : Double.parseDouble(range.group(2));
      double steps = Math.floor((last - first) / step + 1e-9);
      if (!(steps >= 0 && numbers.size() + steps < MOST && Double.isFinite(step))) {
        throw unreadable(text);
      }
      for (int at = 0; at <= steps; at++) { // In decimals, so that three steps of .1 make .3.
        numbers.add(
            BigDecimal.valueOf(step)
                .multiply(BigDecimal.valueOf(at))
                .add(BigDecimal.valueOf(first))
                .doubleValue());
      }
    }
    return numbers.stream().distinct().toList();
  }

  static List<Integer> integers(String text) {
    List<Double> numbers = parse(text);
    if (numbers.stream().anyMatch(number -> number != number.intValue())) {
      throw new InputException("The numbers " + text + " must be whole.");
    }
    return numbers.stream().map(Double::intValue).toList();
  }

  private static InputException unreadable(String text) {
    return new InputException(
        "Cannot read the numbers '" + text + "'. Write up to " + MOST + ", as in 1 3/5 10(5)30.");
  }
}
