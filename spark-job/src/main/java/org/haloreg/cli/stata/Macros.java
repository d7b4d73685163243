package org.haloreg.cli.stata;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;

/** Global and local macros that hold plain text. */
final class Macros {
  private static final Pattern DEFINITION =
      Pattern.compile("(gl(?:o|ob|oba|obal)?|loc(?:a|al)?) ++(\\w++) *+(=?) *+(.*)");
  private static final Pattern USE = Pattern.compile("`\\w++'|\\$\\{\\w++\\}|\\$[A-Za-z]\\w*+");
  private static final int LONGEST = 100_000;

  private final Map<String, String> values = new HashMap<>();

  /** The line with its macros written out; empty if it only defines one. */
  Optional<String> expand(String line) {
    String expanded =
        USE.matcher(line).replaceAll(use -> Matcher.quoteReplacement(value(use.group())));
    if (expanded.replaceAll("\"[^\"]*+\"", "").matches("(?s).*[`$].*")
        || expanded.length() > LONGEST) {
      throw new InputException("Only macros of plain text, `name' and $name, can be expanded.");
    }
    Matcher definition = DEFINITION.matcher(expanded);
    if (!definition.matches()) {
      return Optional.of(expanded.strip()).filter(text -> !text.isEmpty());
    }
    String text = definition.group(4).strip();
    boolean quoted = text.matches("\"[^\"]*+\"");
    if (text.matches("[:+].*")
        || (!definition.group(3).isEmpty() && !quoted && !Labels.isNumber(text))) {
      throw new InputException("A macro can hold text or a number, but cannot compute one.");
    }
    values.put(
        (definition.group(1).startsWith("g") ? "$" : "`") + definition.group(2),
        quoted ? text.substring(1, text.length() - 1) : text);
    return Optional.empty();
  }

  /** Stata takes an unknown macro as empty, which would drop regressors unseen. */
  private String value(String use) {
    String value = values.get(use.replaceAll("[{}']", ""));
    if (value == null) {
      throw new InputException(
          "The macro " + use + " is not defined. Define it first, with global or local.");
    }
    return value;
  }
}
