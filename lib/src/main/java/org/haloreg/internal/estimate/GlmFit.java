package org.haloreg.internal.estimate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.absorb.Absorber;
import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.estimate.Glm.Derivatives;
import org.haloreg.internal.estimate.Glm.Parameters;
import org.haloreg.internal.estimate.Newton.Maximum;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.util.Labels;

/** Poisson, logit and probit. Separated rows are dropped, and the fit begins again without them. */
public final class GlmFit implements Fit {
  /** With fewer observations a level, the effects' own errors bias a binary model noticeably. */
  private static final int SHORT_PANEL = 30;

  /** All that stays when the rows are read again. */
  private record Solved(Glm model, Maximum maximum, Separation separation, long fingerprint) {}

  private final ModelSpec spec;
  private final Frame frame;
  private final Solved solved;
  private final Estimate estimate;

  private GlmFit(ModelSpec spec, Frame frame, Solved solved, Estimate estimate) {
    this.spec = spec;
    this.frame = frame;
    this.solved = solved;
    this.estimate = estimate;
  }

  public static GlmFit of(Dataset<Row> table, ModelSpec spec, Lease lease) {
    try (Lease reading = new Lease()) {
      return solve(spec, Frame.of(table, spec, null, reading, lease), Separation.NONE);
    }
  }

  private static GlmFit solve(ModelSpec spec, Frame frame, Separation separation) {
    Likelihood likelihood = Likelihood.of(spec.family());
    Totals totals = Totals.of(frame.sample(), likelihood);
    Start start = separation.explaining(() -> start(spec, frame, totals));
    Glm model = start.model();
    Newton.Outcome outcome =
        new Newton(model, frame.sample().blocks(), spec.maxIterations())
            .run(start.at(), start.loadings());
    if (outcome instanceof Newton.Escape escape) {
      Separation more = separation.and(start, escape.direction());
      return solve(spec, more.explaining(() -> more.dropLatest(frame, spec)), more);
    }
    Maximum maximum = (Maximum) outcome;
    if (start.hasFaded(maximum)) {
      throw Newton.flat(likelihood);
    }
    Solved solved = new Solved(model, maximum, separation, totals.fingerprint());
    double nullDeviance = totals.nullDeviance(likelihood, frame.sample(), spec);
    int k = start.terms().size();
    Estimate estimate =
        new Estimate(
            likelihood.title(),
            start.terms(),
            maximum.at().slopes(),
            new Bread(maximum.root(), Matrices.identity(k)),
            scores(frame, solved, start.effects()),
            k,
            stats(maximum, totals, nullDeviance, frame.sample(), k + start.effects().rank()),
            separation.reasons(start.choice().dropped()),
            null,
            remarks(spec, frame.sample(), start, separation));
    return new GlmFit(spec, frame, solved, estimate);
  }

  private static Start start(ModelSpec spec, Frame frame, Totals totals) {
    Likelihood likelihood = Likelihood.of(spec.family());
    if (totals.mean() == 0 || (likelihood.isBinary() && totals.mean() == 1)) {
      throw new InputException(
          frame.design().outcome().name()
              + " is "
              + Labels.of(totals.mean())
              + " in every row of the sample, so there is nothing to explain.");
    }
    Start start = Start.of(frame, likelihood, totals.mean(), spec.maxIterations());
    LinearFit.requireDegrees(frame.sample().n(), start.terms().size() + start.effects().rank());
    return start;
  }

  /**
   * Blocks hold weights with a mean of 1. A likelihood counts them as given, as glm() does in R.
   */
  private static double meanWeight(Sample sample) {
    SampleSpec.Weights weights = sample.spec().weights();
    return weights == null ? 1 : sample.census().range(weights.column()).sum() / sample.n();
  }

  private static Map<String, Double> stats(
      Maximum maximum, Totals totals, double nullDeviance, Sample sample, long parameters) {
    long n = sample.n();
    double scale = meanWeight(sample);
    double logLikelihood = scale * (totals.saturated() - maximum.deviance() / 2);
    double nullLikelihood = scale * (totals.saturated() - nullDeviance / 2);
    Map<String, Double> stats = new LinkedHashMap<>();
    stats.put("log_likelihood", logLikelihood);
    stats.put("log_likelihood_null", nullLikelihood);
    stats.put("pseudo_r2", 1 - logLikelihood / nullLikelihood);
    stats.put("deviance", scale * maximum.deviance());
    stats.put("deviance_null", scale * nullDeviance);
    stats.put("aic", 2.0 * parameters - 2 * logLikelihood);
    stats.put("bic", Math.log((double) n) * parameters - 2 * logLikelihood);
    stats.put("df_residual", (double) (n - parameters));
    stats.put("iterations", (double) maximum.steps());
    return stats;
  }

  private static Remarks remarks(
      ModelSpec spec, Sample sample, Start start, Separation separation) {
    Remarks remarks = Remarks.of(spec);
    boolean binary = start.model().likelihood().isBinary();
    Long constant = sample.dropped().get(Variation.REASON);
    if (constant != null) {
      remarks
          .notes()
          .add(
              "Dropped "
                  + Labels.count(constant, "row")
                  + " in levels of the fixed effects where the outcome is always 0"
                  + (binary ? " or always 1." : "."));
    }
    if (binary && sample.n() < SHORT_PANEL * start.effects().rank()) {
      remarks
          .notes()
          .add(
              "With only about "
                  + Labels.count(sample.n() / start.effects().rank(), "observation")
                  + " for each fixed effect, the estimates are biased away from 0 (incidental parameters). No correction is made.");
    }
    if (start.model().likelihood() == Likelihood.PROBIT) {
      remarks.about().put("information", "expected, as in R's glm");
    }
    remarks.warnings().addAll(separation.warnings(sample));
    return remarks;
  }

  /** g_i = s_i x̃_i R⁻¹, so that the information is the identity. */
  private static Scores scores(Frame frame, Solved solved, EffectCount effects) {
    Glm model = solved.model;
    Maximum maximum = solved.maximum;
    double[][] basis = Matrices.transpose(maximum.root());
    Sample scored =
        frame
            .sample()
            .map(
                block -> {
                  Derivatives derivatives =
                      model.derivatives(block, model.index(block, maximum.at()), true);
                  double[][] demeaned =
                      model.demeaned(block, derivatives, maximum.loadings()).values();
                  return block.withValues(
                      Vectors.scaleRows(
                          Vectors.combine(demeaned, basis, block.size()), derivatives.scores()));
                });
    Sample residuals =
        fitted(frame, solved).map(block -> block.withValues(new double[][] {block.values()[1]}));
    double[][] classical =
        Matrices.scaled(Matrices.identity(basis.length), 1 / meanWeight(frame.sample()));
    return new Scores(scored, basis.length, classical, effects, residuals);
  }

  @Override
  public ModelSpec spec() {
    return spec;
  }

  @Override
  public Estimate estimate() {
    return estimate;
  }

  @Override
  public Fit carrying(Dataset<Row> table, SampleSpec wider, Lease lease) {
    try (Lease reading = new Lease()) {
      ModelSpec widerSpec = spec.with(wider);
      Frame again =
          solved.separation.dropAll(frame.again(table, widerSpec, reading, lease), widerSpec);
      Fingerprint.of(wider).requireSame(again.sample(), frame.sample(), solved.fingerprint);
      Scores scores = scores(again, solved, estimate.scores().effects());
      return new GlmFit(
          widerSpec, again, solved, estimate.with(estimate.values(), estimate.bread(), scores));
    }
  }

  @Override
  public Dataset<Row> predictions(Dataset<Row> table) {
    return Predictions.appendTo(table, fitted(frame, solved));
  }

  /** The means, and the outcomes less those. */
  private static Sample fitted(Frame frame, Solved solved) {
    Glm model = solved.model;
    Parameters at = solved.maximum.at();
    return frame
        .sample()
        .map(
            block -> {
              double[] means =
                  Arrays.stream(model.index(block, at)).map(model.likelihood()::mean).toArray();
              double[] residuals = Glm.outcome(block).clone();
              Vectors.addTo(residuals, -1, means);
              return block.withValues(new double[][] {means, residuals});
            });
  }

  @Override
  public Dataset<Row> fixedEffects() {
    Glm model = solved.model;
    Layout layout = model.layout();
    if (layout == null) {
      throw Predictions.noEffects();
    }
    Parameters at = solved.maximum.at();
    Parameters slopesOnly = new Parameters(at.slopes(), new double[layout.size()]);
    Sample remainders =
        frame
            .sample()
            .map(
                block -> {
                  double[] rest = model.index(block, at);
                  Vectors.addTo(rest, -1, model.linearPart(block, slopesOnly));
                  Vectors.addTo(rest, -1, Frame.offset(block));
                  return block.withValues(new double[][] {rest});
                });
    Absorber absorber = new Absorber(layout, new double[][] {at.effects()});
    return Predictions.effects(remainders, absorber.combined(new double[] {1}));
  }
}
