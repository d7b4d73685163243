package org.haloreg;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.predict.Equation;
import org.haloreg.internal.report.Frames;
import org.haloreg.internal.report.HtmlReport;
import org.haloreg.internal.report.Reports;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.result.Wald;
import org.haloreg.internal.util.Names;

/**
 * What every fitted model reports.
 *
 * <p>A result keeps its sample in Spark's cache, for another covariance and for predictions. {@link
 * #close} frees it; so does the garbage collector, once nothing refers to the result.
 */
public abstract class Result implements AutoCloseable {
  private final Summary summary;

  Result(Summary summary) {
    this.summary = summary;
  }

  /** Several models side by side, with stars, fixed effects and a note on the standard errors. */
  public static String table(Format format, List<? extends Result> models) {
    if (models.isEmpty()) {
      throw new InputException("A table needs at least one model.");
    }
    return Reports.sideBySide(models.stream().map(Result::internalSummary).toList(), format);
  }

  /** As {@link #table(Format, List)}. */
  public static String table(Format format, Result... models) {
    return table(format, List.of(models));
  }

  /** The number of observations. */
  public final long n() {
    return summary.n();
  }

  public final List<Coefficient> coefficients() {
    return summary.coefficients();
  }

  public final Coefficient coefficient(String term) {
    return coefficients()
        .get(summary.terms().indexOf(Names.resolve("coefficient", term, summary.terms())));
  }

  /** In the order of {@link #coefficients}. */
  public final double[][] vcov() {
    return Arrays.stream(summary.vcov()).map(double[]::clone).toArray(double[][]::new);
  }

  /** {@link #coefficients} with the columns of the JSON; a number that does not exist is null. */
  public final Dataset<Row> coefficientsFrame(SparkSession spark) {
    return Frames.coefficients(spark, summary);
  }

  /** {@link #vcov} with the columns term, other and covariance. */
  public final Dataset<Row> vcovFrame(SparkSession spark) {
    return Frames.vcov(spark, summary);
  }

  /** By the keys of the JSON, such as {@code r2}. */
  public final Map<String, Double> stats() {
    return Collections.unmodifiableMap(summary.stats());
  }

  /** The rows of the data that are not in the sample. */
  public final long droppedRows() {
    return summary.droppedRows().getOrDefault(Summary.ALL_ROWS, 0L);
  }

  /** The terms that were collinear or absorbed. */
  public final List<String> droppedTerms() {
    return List.copyOf(summary.droppedTerms());
  }

  public final List<String> warnings() {
    return List.copyOf(summary.warnings());
  }

  /**
   * A joint Wald test, such as {@code test("x1 = x2", "x3 / x4 = 1")}. Terms with odd names go in
   * backticks.
   */
  public final WaldTest test(String... restrictions) {
    return Wald.test(summary, List.of(restrictions));
  }

  /** All of the result as text. */
  public final String summary() {
    return format(Format.TABLE);
  }

  public final String format(Format format) {
    return Reports.one(summary, format);
  }

  /**
   * One self-contained HTML page with the table and plots. For a model fitted without {@link
   * Regression#withDiagnostics}, this computes them, in a few more Spark jobs.
   */
  public final String report() {
    return HtmlReport.page(Failures.unwrapping(this::illustrated));
  }

  /** As {@link #report}, to go inside another page, such as a notebook. */
  public final String reportFragment() {
    return HtmlReport.fragment(Failures.unwrapping(this::illustrated));
  }

  /** The summary with all that a report can draw. */
  abstract Summary illustrated();

  /** For haloreg's own front ends. Not part of the API: it may change in any release. */
  public final Summary internalSummary() {
    return summary.copy();
  }

  /** For haloreg's own front ends. Not part of the API: it may change in any release. */
  public abstract Equation internalEquation();

  /** Frees the cached sample. What has been computed stays available. */
  @Override
  public abstract void close();

  @Override
  public final String toString() {
    return summary();
  }
}
