package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.haloreg.InputException;
import org.haloreg.LikelihoodRatio;
import org.haloreg.WaldTest;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Section;

/** lrtest and hausman, which compare two stored models of xsmle. The first model reports them. */
final class Comparisons {
  private Comparisons() {}

  static void run(Statement statement, Function<String, Estimation> stored) {
    List<String> names = new ArrayList<>(Syntax.words(statement.withoutQualifiers().arguments()));
    if (names.size() == 1) {
      names.add(".");
    }
    if (names.size() != 2
        || !(stored.apply(names.get(0)) instanceof SpatialEstimation first)
        || !(stored.apply(names.get(1)) instanceof SpatialEstimation second)) {
      throw new InputException(
          statement.name() + " takes the names of two stored models of xsmle.");
    }
    String hypothesis = statement.name() + " " + String.join(" ", names);
    WaldTest test =
        statement.is("lrtest")
            ? ratio(statement, hypothesis, first, second)
            : hausman(statement, hypothesis, first, second);
    Addenda.add(
        first.summary(),
        "model_tests",
        "Tests of the model",
        Section.row(
            "hypothesis",
            hypothesis,
            "chi2",
            test.chi2(),
            "df",
            test.df(),
            "p_value",
            test.pValue()));
  }

  private static WaldTest ratio(
      Statement statement, String hypothesis, SpatialEstimation a, SpatialEstimation b) {
    statement.options();
    boolean larger =
        Statistics.get(a.summary(), "parameters") > Statistics.get(b.summary(), "parameters");
    LikelihoodRatio test =
        larger ? a.result().likelihoodRatio(b.result()) : b.result().likelihoodRatio(a.result());
    return new WaldTest(hypothesis, test.chi2(), test.df(), test.pValue());
  }

  /** The classical test, on the first equations or on those that equations(1:1 2:2) pairs. */
  private static WaldTest hausman(
      Statement statement,
      String hypothesis,
      SpatialEstimation consistent,
      SpatialEstimation efficient) {
    StataOptions options = statement.options("EQuations()");
    List<String> terms = new ArrayList<>();
    for (String pair : Syntax.split(options.text("equations").orElse("1:1"), ", ")) {
      if (!pair.matches("\\d:\\d")) {
        throw new InputException("Write equations() as in equations(1:1 2:2 3:3).");
      }
      List<String> theirs = efficient.terms().of("#" + pair.charAt(2));
      consistent.terms().of("#" + pair.charAt(0)).stream()
          .filter(term -> theirs.contains(term) && !term.equals(Renaming.CONSTANT))
          .forEach(terms::add);
    }
    int[] own = terms.stream().mapToInt(consistent.summary().terms()::indexOf).toArray();
    int[] other = terms.stream().mapToInt(efficient.summary().terms()::indexOf).toArray();
    double[] gap = Vectors.take(consistent.summary().estimates(), own);
    Vectors.addTo(gap, -1, Vectors.take(efficient.summary().estimates(), other));
    double[][] vcov = Matrices.select(consistent.summary().vcov(), own, own);
    Matrices.addTo(vcov, -1, Matrices.select(efficient.summary().vcov(), other, other));
    double chi2 = terms.isEmpty() ? Double.NaN : Matrices.inverseForm(vcov, gap);
    if (Double.isNaN(chi2)) {
      consistent
          .summary()
          .warnings()
          .add(
              hypothesis
                  + " has no statistic: the difference of the covariances is not positive definite. Add the option hausman to xsmle for the robust test.");
    }
    return new WaldTest(
        hypothesis,
        chi2,
        terms.size(),
        Double.isNaN(chi2) ? chi2 : Inference.chiSquareTail(chi2, terms.size()));
  }
}
