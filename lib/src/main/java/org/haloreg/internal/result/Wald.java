package org.haloreg.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.WaldTest;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.ExprParser;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Names;

/** Wald tests of linear and, by the delta method, nonlinear restrictions r(b) = 0. */
public final class Wald {
  /** Of the estimate or its standard error; the five-point rule's error is its fourth power. */
  private static final double STEP = 1e-4;

  private static final double REDUNDANT = 1e-7;

  private Wald() {}

  /** Each restriction is an equation in the terms, or an expression that is to be 0. */
  public static WaldTest test(Summary model, List<String> restrictions) {
    if (restrictions.isEmpty()) {
      throw new InputException("A test needs a restriction, such as \"x1 = x2\".");
    }
    List<Expr> equations = restrictions.stream().map(ExprParser::equation).toList();
    double[] values =
        equations.stream()
            .mapToDouble(equation -> value(equation, model, model.estimates()))
            .toArray();
    double[][] jacobian =
        equations.stream().map(equation -> gradient(equation, model)).toArray(double[][]::new);
    String hypothesis = String.join(", ", restrictions);
    if (!Arrays.stream(values).allMatch(Double::isFinite)
        || !Arrays.stream(jacobian).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw new InputException(
          "Cannot test " + hypothesis + ": it is not defined at the estimates.");
    }
    int[] kept = independent(model, jacobian, values, hypothesis);
    double[][] covariance = Matrices.select(Matrices.sandwich(jacobian, model.vcov()), kept, kept);
    double chi2 = Matrices.inverseForm(covariance, Vectors.take(values, kept));
    if (Double.isNaN(chi2)) {
      throw new InputException(
          "Cannot test "
              + hypothesis
              + ": the covariance of the restrictions is not positive definite. Test fewer at once, or use another covariance.");
    }
    return new WaldTest(hypothesis, chi2, kept.length, model.inference().wald(chi2, kept.length));
  }

  /** Adds a test to the model's table of them. */
  public static void report(Summary model, WaldTest test) {
    List<Map<String, Object>> rows = new ArrayList<>();
    model.sections().stream()
        .filter(section -> section.key().equals("tests"))
        .forEach(section -> rows.addAll(section.rows()));
    rows.add(
        Section.row(
            "hypothesis",
            test.hypothesis(),
            "chi2",
            test.chi2(),
            "df",
            test.df(),
            "f",
            test.f(),
            "p_value",
            test.pValue()));
    model.sections().removeIf(section -> section.key().equals("tests"));
    model.sections().add(new Section("tests", "Wald tests", rows));
  }

  /** Leaves out restrictions that follow from earlier ones, and refuses those that contradict. */
  private static int[] independent(
      Summary model, double[][] jacobian, double[] values, String hypothesis) {
    double[] scales =
        IntStream.range(0, model.terms().size())
            .mapToDouble(j -> Math.sqrt(Math.abs(model.vcov()[j][j])))
            .toArray();
    double[][] rows = Vectors.scaleRows(jacobian, scales);
    double[][] withValues =
        IntStream.range(0, rows.length)
            .mapToObj(
                r -> {
                  double[] row = Arrays.copyOf(rows[r], scales.length + 1);
                  row[scales.length] = values[r];
                  return row;
                })
            .toArray(double[][]::new);
    int[] kept = pivots(rows);
    if (kept.length == 0 || pivots(withValues).length > kept.length) {
      throw new InputException(
          "Cannot test "
              + hypothesis
              + ": the restrictions contradict each other, or restrict no coefficient.");
    }
    return kept;
  }

  private static int[] pivots(double[][] rows) {
    double[] floors =
        Arrays.stream(rows)
            .mapToDouble(row -> REDUNDANT * Math.sqrt(Vectors.dot(row, row)))
            .toArray();
    return TallQr.of(rows).independent(floors);
  }

  private static double[] gradient(Expr equation, Summary model) {
    double[] gradient = new double[model.terms().size()];
    for (String name : equation.variables()) {
      int j = place(name, model);
      double estimate = model.estimates()[j];
      double error = Math.sqrt(Math.abs(model.vcov()[j][j]));
      double step =
          STEP * (Math.abs(estimate) > 1e-6 * error ? Math.abs(estimate) : error > 0 ? error : 1);
      double[] at = new double[4];
      for (int point = 0; point < at.length; point++) {
        double[] moved = model.estimates().clone();
        moved[j] += step * (point < 2 ? point - 2 : point - 1);
        at[point] = value(equation, model, moved);
      }
      gradient[j] = (8 * (at[2] - at[1]) - (at[3] - at[0])) / (12 * step);
    }
    return gradient;
  }

  private static int place(String name, Summary model) {
    boolean intercept =
        name.equals("Intercept") && !model.terms().contains(name); // As (Intercept) parses.
    return model
        .terms()
        .indexOf(Names.resolve("coefficient", intercept ? Formula.INTERCEPT : name, model.terms()));
  }

  private static double value(Expr equation, Summary model, double[] coefficients) {
    return equation.at(name -> coefficients[place(name, model)]);
  }
}
