package org.haloreg;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Dependence;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.diagnostics.Diagnosis;
import org.haloreg.internal.diagnostics.RegressionSubject;
import org.haloreg.internal.estimate.Fit;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.predict.Equation;
import org.haloreg.internal.predict.Equations;
import org.haloreg.internal.result.Summaries;
import org.haloreg.internal.result.Summary;

/** A fitted {@link Regression}. */
public final class RegressionResult extends Result {
  /**
   * All that does not depend on the covariance.
   *
   * @param prepared the table with the columns that covariances have derived from it
   */
  record Fitted(
      Dataset<Row> table,
      Dataset<Row> prepared,
      Fit fit,
      Lease lease,
      double level,
      int acregClusters,
      double seconds) {
    Sample sample() {
      return fit.estimate().scores().sample();
    }
  }

  private final Fitted fitted;
  private final Dependence dependence;
  private final Diagnosis diagnosis;
  private final boolean diagnosed;

  private RegressionResult(Fitted fitted, Diagnosis diagnosis, boolean diagnosed, Summary summary) {
    super(summary);
    this.fitted = fitted;
    this.diagnosis = diagnosis;
    this.diagnosed = diagnosed;
    dependence = diagnosis.covariance().dependence();
  }

  static RegressionResult of(Fitted fitted, CovarianceSpec asked, boolean diagnosed, long start) {
    Diagnosis diagnosis = Diagnosis.of(new RegressionSubject(fitted.fit.estimate()), asked);
    CovarianceSpec covariance = diagnosis.covariance();
    Summary summary =
        Summaries.of(fitted.fit.estimate(), covariance, fitted.level, fitted.acregClusters);
    diagnosis.addChoice(summary);
    if (diagnosed) {
      diagnosis.addAll(summary);
    }
    summary.seconds().put("estimate", fitted.seconds);
    summary.seconds().put("covariance", secondsSince(start));
    return new RegressionResult(fitted, diagnosis, diagnosed, summary);
  }

  static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  /**
   * The same estimates under another covariance, without a refit. If that needs columns that the
   * fit did not read, the table is read again and checked to be unchanged.
   */
  public RegressionResult withCovariance(Covariance covariance) {
    long start = System.nanoTime();
    CovarianceSpec spec = covariance.spec();
    Dependence other = spec.dependence();
    Sample sample = fitted.sample();
    Fitted f = fitted;
    if (sample.census().has(other.numbers(), other.keys())) {
      Lease share = f.lease.share();
      return share.closingOnFailure(
          () ->
              of(
                  new Fitted(
                      f.table, f.prepared, f.fit, share, f.level, f.acregClusters, f.seconds),
                  spec,
                  diagnosed,
                  start));
    }
    Lease lease = new Lease();
    return lease.closingOnFailure(
        () -> {
          Dataset<Row> prepared = other.prepare(f.prepared);
          Fit wider =
              f.fit.carrying(
                  prepared, sample.spec().carrying(other.numbers(), other.keys()), lease);
          return of(
              new Fitted(f.table, prepared, wider, lease, f.level, f.acregClusters, f.seconds),
              spec,
              diagnosed,
              start);
        });
  }

  /**
   * The data with the columns in_sample, fitted and residual; fitted values include the effects.
   */
  public Dataset<Row> predictions() {
    return fitted.fit.predictions(fitted.table);
  }

  /**
   * Any rows, with the expected outcome in the column {@code prediction}. It includes the fixed
   * effects, which are collected to the driver, and is null where a value is missing or where a
   * level of a factor or of a fixed effect was not in the sample.
   */
  public Dataset<Row> predict(Dataset<Row> rows) {
    return internalEquation().appendTo(rows, Equation.PREDICTION);
  }

  @Override
  public Equation internalEquation() {
    return Equations.of(fitted.fit);
  }

  /**
   * The columns effect, level and estimate. In all but the largest effect, the first level is 0.
   */
  public Dataset<Row> fixedEffects() {
    return fitted.fit.fixedEffects();
  }

  /**
   * The weights S by row numbers, which give this covariance again in {@link Covariance#pattern}.
   */
  public Dataset<Row> pattern() {
    return Failures.unwrapping(() -> dependence.pattern(unscored()));
  }

  /** The pairs within the cutoff, which give this covariance again in {@link Conley#distances}. */
  public Dataset<Row> distances() {
    return Failures.unwrapping(() -> dependence.distances(unscored()));
  }

  @Override
  Summary illustrated() {
    Summary summary = internalSummary();
    if (!diagnosed) {
      diagnosis.addAll(summary);
    }
    return summary;
  }

  private Sample unscored() {
    return fitted.sample().map(block -> block.withValues(new double[0][]));
  }

  @Override
  public void close() {
    fitted.lease.close();
  }
}
