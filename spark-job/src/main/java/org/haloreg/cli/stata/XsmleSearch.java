package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/** Turns xsmle's constraints and the options of its optimiser into those of spatial. */
record XsmleSearch(StataOptions options, Translation model, XsmleTerms terms, Context context) {
  private static final Pattern QUOTED = Pattern.compile("`([^`]++)`");

  /** That of spatial, in the same measure as nrtolerance(). */
  private static final double TOLERANCE = 1e-10;

  void translate() {
    Coefficients coefficients = new Coefficients(terms.without(List.of()), context.memory());
    options.text("constraints").ifPresent(numbers -> constrain(numbers, coefficients));
    options.text("from").ifPresent(values -> start(values, coefficients));
    options.integer("iterate").ifPresent(most -> model.set("max-iterations", most));
    options
        .number("nrtolerance")
        .filter(own -> own > 0 && own < TOLERANCE)
        .ifPresent(own -> model.set("tolerance", own));
    Stream.of("tolerance", "ltolerance").forEach(options::number);
    List<String> steering =
        Stream.of("tolerance", "ltolerance", "nonrtolerance", "difficult", "technique")
            .filter(options::has)
            .toList();
    if (!steering.isEmpty()) {
      model.note(
          "These steer Stata's optimiser and do not move the maximum, which Newton's method finds here: "
              + Names.list(steering)
              + ".");
    }
  }

  private void constrain(String numbers, Coefficients coefficients) {
    List<String> equations = new ArrayList<>();
    for (int number : Numlist.integers(numbers.replace('-', '/'))) {
      equations.addAll(
          new Restrictions(coefficients).of(context.declarations().constraint(number)));
    }
    model.set(
        "constraints",
        QUOTED
            .matcher(String.join("; ", equations))
            .replaceAll(term -> Matcher.quoteReplacement("`" + terms.own(term.group(1)) + "`")));
  }

  /** from(rho=.5 Wx:x1=1), or from(.5 1 .3, copy) with a value for each coefficient. */
  private void start(String text, Coefficients coefficients) {
    List<String> words = Syntax.split(text.replaceAll(" *= *", "="), ", ");
    List<String> own = List.copyOf(terms.names().keySet());
    boolean copy = words.size() == own.size() + 1 && words.get(own.size()).equals("copy");
    List<String> pairs = new ArrayList<>();
    for (String word : copy ? words.subList(0, own.size()) : words) {
      String[] sides = word.split("=", -1);
      if (sides.length != (copy ? 1 : 2) || !Labels.isNumber(sides[sides.length - 1])) {
        throw new InputException(
            "Write from(rho=.5 x1=1), or "
                + own.size()
                + " numbers and \", copy\". It cannot read a matrix.");
      }
      pairs.add(
          (copy ? own.get(pairs.size()) : terms.own(coefficients.find(null, sides[0])))
              + "="
              + sides[sides.length - 1]);
    }
    model.set("start", String.join(",", pairs));
  }
}
