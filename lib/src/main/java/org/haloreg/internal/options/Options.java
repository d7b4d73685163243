package org.haloreg.internal.options;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/** Options as text, by name: what a front end hands to the library. */
public final class Options {
  private final Map<String, String> values;

  private Options(Map<String, String> values) {
    this.values = values;
  }

  /** Takes {@code time-kernel}, {@code time_kernel} and {@code timeKernel} as the same name. */
  public static Options of(Map<String, String> given, List<Option> known) {
    List<String> names = known.stream().map(Option::name).toList();
    Map<String, String> values = new LinkedHashMap<>();
    given.forEach(
        (key, value) -> {
          String dashed = key.replaceAll("([a-z])([A-Z])", "$1-$2").replace('_', '-');
          values.put(Names.resolve("option", dashed.toLowerCase(Locale.ROOT), names), value);
        });
    return new Options(values);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** The value of an option without which {@code neededBy} cannot work. */
  public String required(String name, String neededBy) {
    return text(name)
        .orElseThrow(() -> new InputException(neededBy + " needs --" + name + " as well."));
  }

  public boolean isOn(String name) {
    String value = values.getOrDefault(name, "false").toLowerCase(Locale.ROOT);
    if (!value.equals("true") && !value.equals("false")) {
      throw new InputException("--" + name + " is true or false, not '" + value + "'.");
    }
    return value.equals("true");
  }

  public Optional<Double> number(String name) {
    return text(name).map(value -> parseNumber(name, value));
  }

  public Optional<Integer> integer(String name) {
    return text(name).map(value -> parseInteger(name, value));
  }

  /** A comma-separated list; empty when the option is absent. */
  public List<String> list(String name) {
    return text(name).stream()
        .flatMap(value -> Arrays.stream(value.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
    return text(name).map(value -> Names.choice("--" + name, value, type));
  }

  /** Refuses options that would have no effect, since ignoring them would mislead. */
  public void forbid(String reason, String... names) {
    for (String name : names) {
      if (has(name)) {
        throw new InputException("--" + name + " " + reason + ".");
      }
    }
  }

  public static int parseInteger(String name, String text) {
    double value = parseNumber(name, text);
    if (value != (int) value) {
      throw new InputException("--" + name + " takes a whole number, not " + text + ".");
    }
    return (int) value;
  }

  public static double parseNumber(String name, String text) {
    if (!Labels.isNumber(text.strip()) || Double.isInfinite(Double.parseDouble(text))) {
      throw new InputException("--" + name + " takes a number, not '" + text + "'.");
    }
    return Double.parseDouble(text);
  }
}
