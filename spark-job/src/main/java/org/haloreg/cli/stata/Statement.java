package org.haloreg.cli.stata;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.jspecify.annotations.Nullable;

/**
 * One command, cut into the parts of Stata's grammar. A part that is absent is empty.
 *
 * @param name as typed, without prefixes such as {@code quietly}
 * @param arguments what stands between the name and the other parts
 * @param condition what follows {@code if}
 * @param range what follows {@code in}
 */
record Statement(
    String text,
    String name,
    String arguments,
    String condition,
    String range,
    @Nullable Weight weight,
    String optionText) {

  /**
   * @param type in full, such as {@code aweight}
   */
  record Weight(String type, String expression) {}

  private static final List<String> PREFIXES = List.of("QUIetly", "Noisily", "CAPture", "xi");
  private static final List<String> LAYOUT =
      List.of("vsquish", "BASElevels", "ALLBASElevels", "NOOMITted", "NOEMPTYcells", "NOHEader");
  private static final List<String> WEIGHTS =
      List.of("AWeights", "FWeights", "PWeights", "IWeights", "Weights");
  private static final Pattern COMMAND = Pattern.compile(" *+(" + Syntax.NAME + ") *+(:?)");
  private static final Pattern CLAUSE =
      Pattern.compile(",|(?<![^ )\\]\"])(?:if(?=[ (!~]|$)|in(?= |$))|\\[ *+([a-z]++) *+=");

  static Statement parse(String text) {
    Matcher command = COMMAND.matcher(text);
    int at = 0;
    do {
      if (!command.region(at, text.length()).lookingAt()) {
        throw new InputException("A command begins with its name, such as regress.");
      }
      at = command.end();
    } while (PREFIXES.stream().anyMatch(prefix -> Syntax.abbreviates(command.group(1), prefix)));
    return parts(text, command.group(1), command.end(1));
  }

  private static Statement parts(String text, String name, int from) {
    int at = nextClause(text, from);
    String arguments = text.substring(from, at).strip();
    String condition = "";
    String range = "";
    Weight weight = null;
    StringBuilder options = new StringBuilder();
    while (at < text.length()) {
      int start = at;
      if (text.charAt(start) == '[') {
        int end = Syntax.skip(text, start);
        at = nextClause(text, end);
        if (weight != null || !text.substring(end, at).isBlank()) {
          throw new InputException("Write one [weight], after the variables and before the comma.");
        }
        weight = weight(Syntax.inside(text.substring(start, end)));
      } else if (text.charAt(start) == ',') {
        at = nextClause(text, start + 1);
        options.append(' ').append(text, start + 1, at);
      } else {
        at = nextClause(text, start + 2);
        String clause = text.substring(start + 2, at).strip();
        boolean isIf = text.startsWith("if", start);
        if (clause.isEmpty() || !(isIf ? condition : range).isEmpty()) {
          throw new InputException("Write if and in at most once, as in: if year > 1990 in 1/100.");
        }
        condition = isIf ? clause : condition;
        range = isIf ? range : clause;
      }
    }
    return new Statement(
        text, name, arguments, condition, range, weight, options.toString().strip());
  }

  private static int nextClause(String text, int from) {
    Matcher clause = CLAUSE.matcher(text).useTransparentBounds(true);
    return Syntax.find(text, from, at -> clause.region(at, text.length()).lookingAt());
  }

  private static Weight weight(String text) {
    String[] sides = text.split("=", 2);
    return WEIGHTS.stream()
        .filter(type -> Syntax.abbreviates(sides[0].strip(), type))
        .findFirst()
        .map(
            type ->
                new Weight(type.toLowerCase(Locale.ROOT).replaceFirst("s$", ""), sides[1].strip()))
        .orElseThrow(
            () ->
                new InputException(
                    "[" + text + "] is no weight. Write aweight, fweight or pweight."));
  }

  /** Whether the command is {@code pattern}; see {@link Syntax#abbreviates}. */
  boolean is(String pattern) {
    return Syntax.abbreviates(name, pattern);
  }

  /** The options, which must be among the known; see {@link StataOptions#parse}. */
  StataOptions options(String... known) {
    return StataOptions.parse(name, optionText, List.of(known));
  }

  /** As {@link #options}, with those that only lay out Stata's table of coefficients. */
  StataOptions modelOptions(String... known) {
    return StataOptions.parse(
        name, optionText, Stream.concat(Stream.of(known), LAYOUT.stream()).toList());
  }

  Statement withoutWeight() {
    if (weight != null) {
      throw new InputException(name + " takes no weights.");
    }
    return this;
  }

  /** Refuses if, in and weights. */
  Statement withoutQualifiers() {
    if (!condition.isEmpty() || !range.isEmpty()) {
      throw new InputException(name + " takes neither if nor in.");
    }
    return withoutWeight();
  }
}
