package org.haloreg.cli.stata;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/** What follows a command's comma, by full names in lower case. */
final class StataOptions {
  private static final Pattern NAME = Pattern.compile(" *+(" + Syntax.NAME + ") *+");

  private final Map<String, String> values = new LinkedHashMap<>();

  private StataOptions() {}

  /**
   * @param known such as {@code Robust} and {@code DISTcutoff()}: capitals are the shortest form,
   *     and brackets mean that it takes a value. The first that fits is taken.
   */
  static StataOptions parse(String command, String text, List<String> known) {
    StataOptions options = new StataOptions();
    Matcher match = NAME.matcher(text);
    int at = 0;
    while (!text.substring(at).isBlank()) {
      if (!match.region(at, text.length()).lookingAt()) {
        throw new InputException("Cannot read an option in '" + text.substring(at).strip() + "'.");
      }
      boolean hasValue = text.startsWith("(", match.end());
      at = hasValue ? Syntax.skip(text, match.end()) : match.end();
      String pattern = pattern(command, match.group(1), hasValue, known);
      String value = hasValue ? Syntax.inside(text.substring(match.end(), at)) : "";
      if (pattern.endsWith("()") ? value.isEmpty() : hasValue) {
        throw new InputException(
            fullName(pattern)
                + (pattern.endsWith("()") ? "() needs a value." : " takes no value."));
      }
      if (options.values.put(fullName(pattern), value) != null && hasValue) {
        throw new InputException(fullName(pattern) + "() is given more than once. Keep one.");
      }
    }
    return options;
  }

  private static String pattern(String command, String word, boolean hasValue, List<String> known) {
    List<String> fits =
        known.stream()
            .filter(option -> Syntax.abbreviates(word, option.replace("()", "")))
            .toList();
    if (fits.isEmpty()) {
      List<String> names = known.stream().map(StataOptions::fullName).toList();
      throw new InputException(
          "The option "
              + word
              + " is not available for "
              + command
              + ". "
              + (names.isEmpty() ? "Leave it out." : Names.hint(word, names)));
    }
    return fits.stream()
        .filter(fit -> fit.endsWith("()") == hasValue)
        .findFirst()
        .orElse(fits.get(0));
  }

  private static String fullName(String pattern) {
    return pattern.replace("()", "").toLowerCase(Locale.ROOT);
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name));
  }

  String required(String name, String neededBy) {
    return text(name).orElseThrow(() -> new InputException(neededBy + " needs " + name + "()."));
  }

  /** A number that is not negative. */
  Optional<Double> number(String name) {
    return text(name)
        .map(
            text -> {
              double value = Labels.isNumber(text) ? Double.parseDouble(text) : Double.NaN;
              if (!Double.isFinite(value) || value < 0) {
                throw new InputException(
                    name + "() takes a number of 0 or more, not '" + text + "'.");
              }
              return value;
            });
  }

  /** A whole number that is not negative. */
  Optional<Integer> integer(String name) {
    return number(name)
        .map(
            value -> {
              if (value != value.intValue()) {
                throw new InputException(
                    name + "() takes a whole number, not " + values.get(name) + ".");
              }
              return value.intValue();
            });
  }

  /** Refuses options that would have no effect, since ignoring them would mislead. */
  void forbid(String reason, String... names) {
    for (String name : names) {
      if (has(name)) {
        throw new InputException("The option " + name + " " + reason + ".");
      }
    }
  }
}
