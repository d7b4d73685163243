package org.haloreg.internal.spatialpanel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.haloreg.InputException;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.ExprParser;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.Estimate.Constraint;
import org.haloreg.internal.util.Names;

/** Linear equations in the terms, whose names need no backticks. */
record TextConstraints(List<String> equations) implements Estimate.Constraints {
  private static final int PROBES = 8;

  @Override
  public List<Constraint> apply(List<String> names) {
    return equations.stream().map(equation -> parse(equation, names)).toList();
  }

  private static Constraint parse(String text, List<String> names) {
    Expr expr = ExprParser.equation(quoted(text, names));
    double atZero = value(expr, names, new double[names.size()]);
    double[] factors = new double[names.size()];
    for (int j = 0; j < factors.length; j++) {
      double[] unit = new double[factors.length];
      unit[j] = 1;
      factors[j] = value(expr, names, unit) - atZero;
    }
    double size = Math.abs(atZero) + Arrays.stream(factors).map(Math::abs).sum();
    Random random = new Random(0);
    for (int probe = 0; probe < PROBES; probe++) {
      double[] p = random.doubles(factors.length, -10, 10).toArray();
      if (!(Math.abs(value(expr, names, p) - atZero - Vectors.dot(factors, p)) <= 1e-9 * size)) {
        throw new InputException(
            "A constraint must be linear in the terms, and " + text + " is not.");
      }
    }
    return new Constraint(factors, -atZero);
  }

  private static String quoted(String text, List<String> names) {
    String any =
        names.stream()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    return Pattern.compile("`[^`]*`|(?<![\\p{L}\\p{N}_.:])(" + any + ")(?![\\p{L}\\p{N}_.:])")
        .matcher(text)
        .replaceAll(
            m -> Matcher.quoteReplacement(m.group(1) == null ? m.group() : "`" + m.group() + "`"));
  }

  private static double value(Expr expr, List<String> names, double[] p) {
    return expr.at(
        name -> p[names.indexOf(Names.resolve("term to constrain called", name, names))]);
  }
}
