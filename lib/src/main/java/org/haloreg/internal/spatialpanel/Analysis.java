package org.haloreg.internal.spatialpanel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.Precision;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.Predictor;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Sampler;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.pass.Pieces.Step;
import org.haloreg.internal.predict.Equation;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.ObservationScores;
import org.haloreg.internal.spatialpanel.likelihood.Problem;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Panel;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.spatialpanel.post.ChiSquare;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.internal.spatialpanel.post.Predictions;
import org.haloreg.internal.spatialpanel.spark.Imputer;
import org.haloreg.internal.spatialpanel.spark.PanelTables;
import org.haloreg.internal.spatialpanel.spark.StackedPanel;
import org.haloreg.internal.spatialpanel.spark.Variables;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Progress;

/** A model fitted to a DataFrame: once, or once for each imputation. */
public final class Analysis {
  private static final int MOST_IMPUTATIONS = 1000;

  private final Dataset<Row> table;

  private final Neighbours neighbours;
  private final List<Replicate> replicates;
  private final List<String> notes;

  /** One complete panel with its fit. */
  record Replicate(StackedPanel data, Fit fit) {
    /** Another model on the same panel and weights. */
    Estimate refit(Model model, SpatialSpec spec) {
      Problem own = fit.problem();
      return Estimate.of(
          Problem.of(own.panel(), own.matrices(), model, data.variables().regressors(model)),
          Estimate.Constraints.NONE,
          spec.controls.withoutStart());
    }
  }

  /** The panel stays cached as long as the lease lasts. */
  public Analysis(SpatialSpec spec, Dataset<Row> data, Lease lease) {
    spec.check();
    this.notes = new ArrayList<>();
    this.replicates = new ArrayList<>();
    List<Request> requests = versions(spec, data).stream().map(v -> Request.of(spec, v)).toList();
    this.table = requests.get(0).table();
    List<StackedPanel> panels = new ArrayList<>();
    requests.forEach(request -> panels.addAll(completed(spec, request, lease, notes)));
    List<Panel> surveys = panels.stream().map(StackedPanel::survey).toList();
    this.neighbours = Neighbours.of(spec, requests.get(0), panels.get(0).units());
    Progress.begin("maximising the likelihood");
    for (int m = 0; m < panels.size(); m++) {
      StackedPanel panel = panels.get(m);
      Model model = spec.model(panel.sample().timeline().count() == 1);
      requireAlike(panel.units().equals(panels.get(0).units()), "units");
      requireAlike(surveys.get(m).length() == surveys.get(0).length(), "periods");
      Problem problem =
          Problem.of(
              surveys.get(m), neighbours.matrices(), model, panel.variables().regressors(model));
      Fit fit = Fit.of(Estimate.of(problem, new TextConstraints(spec.constraints), spec.controls));
      replicates.add(new Replicate(panel, fit));
      requireAlike(fit.names().equals(replicates.get(0).fit().names()), "terms");
    }
  }

  private static void requireAlike(boolean alike, String what) {
    if (!alike) {
      throw new InputException(
          "The imputations differ in their " + what + ", so they cannot be pooled.");
    }
  }

  /**
   * The data, or each imputation that they hold. As in Stata, number 0 is the incomplete original.
   */
  private static List<Dataset<Row>> versions(SpatialSpec spec, Dataset<Row> data) {
    if (spec.imputationId == null) {
      return List.of(data);
    }
    Column id =
        Columns.label(Columns.of(data, spec.imputationId), Columns.type(data, spec.imputationId));
    Dataset<Row> distinct =
        data.select(id.as("id")).na().drop().distinct().limit(MOST_IMPUTATIONS + 2);
    List<String> ids =
        Failures.unwrapping(distinct::collectAsList).stream()
            .map(row -> row.getString(0))
            .filter(label -> !label.equals("0"))
            .toList();
    if (ids.size() < 2 || ids.size() > MOST_IMPUTATIONS) {
      throw new InputException(
          spec.imputationId
              + " must number from 2 to "
              + MOST_IMPUTATIONS
              + " complete copies of the panel; 0 marks the original, which is skipped.");
    }
    return Labels.sorted(ids).stream().map(label -> data.filter(id.equalTo(label))).toList();
  }

  private static List<StackedPanel> completed(
      SpatialSpec spec, Request request, Lease lease, List<String> notes) {
    Sample sample = Sampler.select(request.table(), request.sample(), lease);
    sample.timeline().requireOrder();
    boolean absorbed = spec.model(sample.timeline().count() == 1).isFixed();
    Variables variables = Variables.of(sample, spec.formula, request.durbin(), absorbed);
    StackedPanel panel = StackedPanel.of(sample, variables, spec.dynamic != null, lease);
    if (request.imputed().isEmpty()) {
      return List.of(panel);
    }
    List<Imputer> imputers = new ArrayList<>();
    for (Formula formula : request.imputed()) {
      Imputer imputer = new Imputer(sample, formula);
      imputers.add(imputer);
      notes.add(
          "Imputed by regression: "
              + Labels.count(imputer.missing(), "value")
              + " of "
              + formula.outcome().label()
              + " (seed "
              + spec.method.seed()
              + ").");
    }
    List<StackedPanel> panels = new ArrayList<>();
    for (int m = 0; m < spec.imputations; m++) {
      StackedPanel filled = panel;
      for (Imputer imputer : imputers) {
        filled = imputer.complete(filled, spec.method.seed(), m);
      }
      panels.add(filled);
    }
    return panels;
  }

  List<Replicate> replicates() {
    return replicates;
  }

  Neighbours neighbours() {
    return neighbours;
  }

  List<String> notes() {
    return notes;
  }

  /** Whether the sample carries the columns that a covariance needs. */
  public boolean serves(SpatialSpec spec) {
    return spec.covariance == null
        || replicates
            .get(0)
            .data()
            .sample()
            .census()
            .has(spec.covariance.dependence().numbers(), spec.covariance.dependence().keys());
  }

  private Replicate single(String what) {
    if (replicates.size() > 1) {
      throw new InputException(
          "A fit that pools imputations has no " + what + ". Fit one imputation.");
    }
    return replicates.get(0);
  }

  /** The uncorrected estimate, of which {@code what} is asked. */
  public Estimate estimate(String what) {
    return single(what).fit().estimate();
  }

  public Dataset<Row> predict(Predictor predictor, boolean withUnitEffects) {
    Replicate only = single("predictions");
    Step<Period, double[]> step = Predictions.of(only.fit(), predictor, withUnitEffects);
    Sample rows = only.data().withValues(period -> new double[][] {step.apply(period)});
    return PanelTables.of(rows, table, List.of("prediction"));
  }

  public Equation equation() {
    Replicate only = single("predictions");
    return SpatialEquations.of(only.data(), only.fit());
  }

  public Dataset<Row> scores() {
    Replicate only = single("scores");
    ObservationScores scores = only.fit().estimate().scores();
    double[][] map = only.fit().estimate().centring().forDerivatives();
    Sample rows = only.data().withValues(period -> mapped(map, scores.of(period)));
    return PanelTables.of(
        rows, table, only.fit().names().stream().map(name -> "score_" + name).toList());
  }

  private static double[][] mapped(double[][] map, double[][] columns) {
    return Arrays.stream(map)
        .map(row -> Algebra.combination(columns, row))
        .toArray(double[][]::new);
  }

  /** The likelihood ratio to a model that this one nests, as far as that can be checked. */
  public ChiSquare ratioTo(Analysis restricted) {
    Estimate larger = estimate("likelihood");
    Estimate smaller = restricted.estimate("likelihood");
    Model one = larger.model();
    Model other = smaller.model();
    boolean sameEffects = one.effects() == other.effects() && one.leeYu() == other.leeYu();
    double[] outcome = larger.problem().panel().means()[0];
    double[] otherOutcome = smaller.problem().panel().means()[0];
    if (!sameEffects
        || larger.problem().observations() != smaller.problem().observations()
        || !IntStream.range(0, outcome.length)
            .allMatch(
                i -> Precision.equalsWithRelativeTolerance(outcome[i], otherOutcome[i], 1e-9))) {
      throw new InputException(
          "A likelihood ratio needs two fits with the same outcome, rows and effects. A dynamic model loses the first period, so leave that out of a static one too.");
    }
    if (larger.freeParameters() <= smaller.freeParameters()
        || larger.logLikelihood() < smaller.logLikelihood() - 1e-6) {
      throw new InputException(
          "The restricted model is not nested in the other, which would then have more parameters and a higher likelihood. Compare them by AIC or BIC.");
    }
    return ChiSquare.ofRatio(larger, smaller);
  }
}
