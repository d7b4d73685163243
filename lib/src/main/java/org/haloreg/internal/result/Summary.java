package org.haloreg.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.Coefficient;

/**
 * All that is reported of one model, whatever its family: the only thing that reports read. An
 * estimator fills in the collections, which keep their order, and then leaves them alone.
 *
 * @param title such as "OLS"
 * @param outcome the dependent variable
 * @param stats numbers by JSON key, such as {@code r2}
 * @param about statements by JSON key, such as {@code covariance} and {@code fixed_effects}
 * @param droppedRows rows left out, by the reason or the column that was missing; a row can count
 *     for several columns, so the key {@link #ALL_ROWS} holds the total
 * @param notes what a reader should know, but need not act on
 */
public record Summary(
    String title,
    String outcome,
    long n,
    List<String> terms,
    double[] estimates,
    double[][] vcov,
    Inference inference,
    Map<String, Double> stats,
    Map<String, String> about,
    Map<String, Long> droppedRows,
    List<String> droppedTerms,
    List<Section> sections,
    List<String> notes,
    List<String> warnings,
    Map<String, Double> seconds) {

  /** No column can have this name. */
  public static final String ALL_ROWS = "";

  /** A summary whose collections are empty and can be filled. */
  public static Summary of(
      String title,
      String outcome,
      long n,
      List<String> terms,
      double[] estimates,
      double[][] vcov,
      Inference inference) {
    return new Summary(
        title,
        outcome,
        n,
        List.copyOf(terms),
        estimates,
        vcov,
        inference,
        new LinkedHashMap<>(),
        new LinkedHashMap<>(),
        new LinkedHashMap<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new LinkedHashMap<>());
  }

  /** A copy, with collections of its own, that has another title and other coefficients. */
  public Summary copy(
      String newTitle,
      List<String> newTerms,
      double[] newEstimates,
      double[][] newVcov,
      Inference newInference) {
    Summary copy = of(newTitle, outcome, n, newTerms, newEstimates, newVcov, newInference);
    copy.stats.putAll(stats);
    copy.about.putAll(about);
    copy.droppedRows.putAll(droppedRows);
    copy.droppedTerms.addAll(droppedTerms);
    copy.sections.addAll(sections);
    copy.notes.addAll(notes);
    copy.warnings.addAll(warnings);
    copy.seconds.putAll(seconds);
    return copy;
  }

  public Summary copy() {
    return copy(title, terms, estimates, vcov, inference);
  }

  public List<Coefficient> coefficients() {
    return inference.coefficients(terms, estimates, vcov);
  }
}
