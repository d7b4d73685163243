package org.haloreg;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.predict.Equation;
import org.haloreg.internal.report.Frames;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.spatialpanel.Analysis;
import org.haloreg.internal.spatialpanel.Findings;
import org.haloreg.internal.spatialpanel.Report;
import org.haloreg.internal.spatialpanel.SpatialSpec;
import org.haloreg.internal.spatialpanel.post.ChiSquare;

/** A fitted {@link SpatialRegression}. */
public final class SpatialResult extends Result {
  private final Dataset<Row> data;
  private final Findings findings;
  private final Lease lease;

  private SpatialResult(Summary summary, Dataset<Row> data, Findings findings, Lease lease) {
    super(summary);
    this.data = data;
    this.findings = findings;
    this.lease = lease;
  }

  static SpatialResult fit(SpatialSpec spec, Dataset<Row> data) {
    long start = System.nanoTime();
    Lease lease = new Lease();
    return lease.closingOnFailure(
        () -> report(spec, data, new Analysis(spec, data, lease), lease, start));
  }

  private static SpatialResult report(
      SpatialSpec spec, Dataset<Row> data, Analysis analysis, Lease lease, long start) {
    long estimated = System.nanoTime();
    Findings findings = new Findings(spec, analysis);
    double covariance = RegressionResult.secondsSince(estimated);
    Summary summary = Report.of(findings);
    summary.seconds().put("estimate", RegressionResult.secondsSince(start) - covariance);
    summary.seconds().put("covariance", covariance);
    return new SpatialResult(summary, data, findings, lease);
  }

  /** The same model under another covariance. It is refitted only if that needs further columns. */
  public SpatialResult withCovariance(Covariance covariance) {
    return under(findings.spec().withCovariance(covariance.spec(), false));
  }

  public SpatialResult withCovariance(Information information) {
    return under(findings.spec().withCovariance(null, information == Information.OPG));
  }

  private SpatialResult under(SpatialSpec spec) {
    if (!findings.analysis().serves(spec)) {
      return fit(spec, data);
    }
    spec.check();
    Lease share = lease.share();
    return share.closingOnFailure(
        () -> report(spec, data, findings.analysis(), share, System.nanoTime()));
  }

  /**
   * The direct, indirect and total effects of each term, with the other terms held fixed. For
   * squares and interactions see {@link #margins}.
   */
  public List<Impact> impacts() {
    return findings.impacts(new ArrayList<>());
  }

  /** {@link #impacts} with the columns of the JSON. */
  public Dataset<Row> impactsFrame(SparkSession spark) {
    return Frames.impacts(spark, impacts());
  }

  /**
   * The average total effect of each column through all the terms that it enters, in a dynamic
   * model in the short run. With no column named, that of all numeric ones.
   */
  public List<Impact> margins(String... columns) {
    return findings.margins(List.of(columns));
  }

  /** Tests this model against one that it nests, fitted to the same rows with the same effects. */
  public LikelihoodRatio likelihoodRatio(SpatialResult restricted) {
    ChiSquare test = findings.analysis().ratioTo(restricted.findings.analysis());
    return new LikelihoodRatio(test.value(), test.degrees(), test.pValue());
  }

  /** The unit, the period and a column "prediction", for each row that was fitted. */
  public Dataset<Row> predict(Predictor predictor) {
    return findings.analysis().predict(predictor, true);
  }

  /**
   * Any rows, with the reduced form in the column {@code prediction}. With a rho, each period needs
   * one row for each fitted unit, and is null throughout if one of them lacks a value. Units and
   * periods whose effects were not estimated get null. A dynamic model reads last period's outcome
   * from the column {@code L.y}.
   */
  public Dataset<Row> predict(Dataset<Row> rows) {
    return internalEquation().appendTo(rows, Equation.PREDICTION);
  }

  @Override
  public Equation internalEquation() {
    return findings.analysis().equation();
  }

  /** As {@link #predict(Predictor)}, but leaving out the unit effects: xsmle's noie. */
  public Dataset<Row> predictWithoutUnitEffects(Predictor predictor) {
    return findings.analysis().predict(predictor, false);
  }

  /** The unit, the period and {@code score_TERM} for each term, before any bias correction. */
  public Dataset<Row> scores() {
    return findings.analysis().scores();
  }

  /** Of the log likelihood, before any bias correction, in the order of {@link #coefficients}. */
  public double[][] hessian() {
    return findings.analysis().estimate("Hessian").hessian();
  }

  @Override
  Summary illustrated() {
    return Report.illustrated(internalSummary(), findings);
  }

  @Override
  public void close() {
    lease.close();
  }
}
