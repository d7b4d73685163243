package org.haloreg.cli.stata;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the hypotheses of test and constraint as equations in terms that stand in backticks. */
record Restrictions(Coefficients coefficients) {
  private static final Pattern EQUATION = Pattern.compile("\\[([^\\[\\]]++)\\] *+(?::(.+))?");

  List<String> of(String group) {
    Matcher equation = EQUATION.matcher(group);
    if (equation.matches()) {
      String name = equation.group(1).strip();
      return zeros(
          quoted(
              equation.group(2) != null
                  ? coefficients.of(equation.group(2), name)
                  : coefficients.model().of(name).stream()
                      .filter(term -> !term.endsWith("_cons"))
                      .toList()));
    }
    if (group.contains("=")) {
      return equalities(
          List.of(group.split("==?", -1)).stream()
              .map(side -> coefficients.translate(side.strip()))
              .toList());
    }
    boolean isList =
        Syntax.find(group, 0, at -> "+-*/^(".indexOf(group.charAt(at)) >= 0) == group.length();
    if (!isList) {
      return zeros(List.of(coefficients.translate(group)));
    }
    List<String> words = Syntax.words(group.replaceAll("(?<=^| )(\\[[^\\[\\]]++\\]) ++", "$1"));
    return zeros(words.stream().flatMap(word -> coefficients.everywhere(word).stream()).toList());
  }

  static List<String> quoted(List<String> terms) {
    return terms.stream().map(term -> "`" + term + "`").toList();
  }

  static List<String> zeros(List<String> expressions) {
    return expressions.stream().map(expression -> expression + " = 0").toList();
  }

  static List<String> equalities(List<String> sides) {
    return IntStream.range(1, sides.size())
        .mapToObj(at -> sides.get(0) + " = " + sides.get(at))
        .toList();
  }
}
