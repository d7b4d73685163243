package org.haloreg.internal.formula;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.haloreg.InputException;

/** An arithmetic expression over named values. */
public sealed interface Expr extends Serializable {
  /** Gives an expression the values of its variables, one for each row. */
  interface Source {
    int size();

    double[] numbers(String name);

    /** 1 where the variable reads {@code text}, else 0. */
    double[] matches(String name, String text);
  }

  /** The value in each row. The result may be the source's own array: do not change it. */
  double[] evaluate(Source source);

  /** The value where each variable is one number, as a coefficient is in a restriction. */
  default double at(ToDoubleFunction<String> values) {
    return evaluate(
        new Source() {
          @Override
          public int size() {
            return 1;
          }

          @Override
          public double[] numbers(String name) {
            return new double[] {values.applyAsDouble(name)};
          }

          @Override
          public double[] matches(String name, String text) {
            throw new InputException(
                "A restriction cannot hold text. Put a term's name in `backticks`.");
          }
        })[0];
  }

  /** This expression and all within it. */
  default Stream<Expr> parts() {
    return Stream.of(this);
  }

  /** The variables that are read as numbers. */
  default List<String> variables() {
    return parts()
        .filter(Variable.class::isInstance)
        .map(part -> ((Variable) part).name())
        .distinct()
        .toList();
  }

  /** The variables that are compared with text. */
  default List<String> textVariables() {
    return parts()
        .filter(IsText.class::isInstance)
        .map(part -> ((IsText) part).name())
        .distinct()
        .toList();
  }

  record Variable(String name) implements Expr {
    @Override
    public double[] evaluate(Source source) {
      return source.numbers(name);
    }
  }

  record Constant(double value) implements Expr {
    @Override
    public double[] evaluate(Source source) {
      double[] values = new double[source.size()];
      Arrays.fill(values, value);
      return values;
    }
  }

  record IsText(String name, String text) implements Expr {
    @Override
    public double[] evaluate(Source source) {
      return source.matches(name, text);
    }
  }

  /** An operator or function of one or two arguments. */
  record Call(Operation operation, List<Expr> arguments) implements Expr {
    @Override
    public double[] evaluate(Source source) {
      double[] first = arguments.get(0).evaluate(source);
      double[] second = arguments.size() > 1 ? arguments.get(1).evaluate(source) : first;
      double[] values = new double[first.length];
      for (int i = 0; i < values.length; i++) {
        boolean undefined = Double.isNaN(first[i]) || Double.isNaN(second[i]);
        values[i] = undefined ? Double.NaN : operation.apply(first[i], second[i]);
      }
      return values;
    }

    @Override
    public Stream<Expr> parts() {
      return Stream.concat(Stream.of(this), arguments.stream().flatMap(Expr::parts));
    }
  }
}
