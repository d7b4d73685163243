package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.List;
import org.haloreg.InputException;
import org.haloreg.WaldTest;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.ExprParser;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.result.Wald;
import org.haloreg.internal.util.Names;

/** test, testparm, testnl, lincom and nlcom, which need only a model's estimates and covariance. */
final class Hypotheses {
  private final Estimation model;
  private final Coefficients coefficients;
  private final List<String> accumulated = new ArrayList<>();

  Hypotheses(Estimation model, Memory memory) {
    this.model = model;
    coefficients = new Coefficients(model.terms(), memory);
  }

  /** False if the command is none of these. */
  boolean run(Statement statement) {
    if (statement.is("TEst") || statement.is("testnl")) {
      StataOptions options = statement.withoutQualifiers().options("Accumulate", "NOtest");
      if (!options.has("accumulate")) {
        accumulated.clear();
      }
      groups(statement)
          .forEach(group -> accumulated.addAll(new Restrictions(coefficients).of(group)));
      if (!options.has("notest")) {
        report();
      }
    } else if (statement.is("testparm")) {
      StataOptions options = statement.withoutQualifiers().options("Equal", "EQuation()");
      List<String> terms =
          Restrictions.quoted(
              coefficients.of(statement.arguments(), options.text("equation").orElse(null)));
      accumulated.clear();
      accumulated.addAll(
          options.has("equal") ? Restrictions.equalities(terms) : Restrictions.zeros(terms));
      report();
    } else if (statement.is("lincom") || statement.is("nlcom")) {
      StataOptions options = statement.withoutQualifiers().options("Level()");
      Inference own = model.summary().inference();
      double level = options.number("level").orElse(own.level());
      Inference inference =
          statement.is("nlcom") ? Inference.normal(level) : new Inference(own.degrees(), level);
      for (String group : groups(statement)) {
        String[] named =
            statement.is("nlcom") ? group.split("(?<=^\\w{1,32}) *:", 2) : new String[] {group};
        combine(named[0], named[named.length - 1].strip(), inference);
      }
    } else {
      return false;
    }
    return true;
  }

  /** (a) (b) gives a and b. */
  private static List<String> groups(Statement statement) {
    List<String> words = Syntax.words(statement.arguments().replace(")(", ") ("));
    if (words.isEmpty()) {
      throw new InputException(statement.name() + " needs coefficients, as in test x1 = x2.");
    }
    return words.stream().allMatch(Syntax::isBracketed)
        ? words.stream().map(Syntax::inside).toList()
        : List.of(statement.arguments());
  }

  private void report() {
    WaldTest test = Wald.test(model.summary(), accumulated);
    Wald.report(
        model.summary(),
        new WaldTest(test.hypothesis().replace("`", ""), test.chi2(), test.df(), test.pValue()));
  }

  /** The variance follows from the Wald test against a value at a known distance. */
  private void combine(String name, String typed, Inference inference) {
    Summary summary = model.summary();
    String expression = coefficients.translate(typed);
    if (expression.contains("=")) {
      throw new InputException("lincom and nlcom take an expression, not an equation.");
    }
    double value = ExprParser.equation(expression).evaluate(new Estimates(summary))[0];
    double distance = value == 0 ? 1 : value;
    double chi2 = Wald.test(summary, List.of(expression + (value == 0 ? " = 1" : ""))).chi2();
    Addenda.add(
        summary,
        "combinations",
        "Combinations of coefficients",
        Addenda.estimate(Section.row("term", name), value, distance * distance / chi2, inference));
  }

  private record Estimates(Summary model) implements Expr.Source {
    @Override
    public int size() {
      return 1;
    }

    @Override
    public double[] numbers(String name) {
      return new double[] {
        model.estimates()[model.terms().indexOf(Names.resolve("coefficient", name, model.terms()))]
      };
    }

    @Override
    public double[] matches(String name, String text) {
      throw new InputException("An expression in coefficients cannot hold text.");
    }
  }
}
