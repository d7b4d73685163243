package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.Intercept;
import org.haloreg.internal.absorb.Absorber;
import org.haloreg.internal.absorb.Absorption;
import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Design;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Moments;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Progress;
import org.jspecify.annotations.Nullable;

/** Weighted OLS and 2SLS: a pass for the fixed effects, and one for the R of what they leave. */
public final class LinearFit implements Fit {
  private final ModelSpec spec;
  private final Frame frame;
  private final Demeaning demeaning;
  private final LeastSquares solution;
  private final long fingerprint;
  private final Estimate estimate;

  private LinearFit(
      ModelSpec spec,
      Frame frame,
      Demeaning demeaning,
      LeastSquares solution,
      long fingerprint,
      Estimate estimate) {
    this.spec = spec;
    this.frame = frame;
    this.demeaning = demeaning;
    this.solution = solution;
    this.fingerprint = fingerprint;
    this.estimate = estimate;
  }

  /** From the design's columns to those that least squares sees. */
  private record Demeaning(@Nullable Absorber absorber, boolean addsIntercept)
      implements Serializable {
    Block withIntercept(Block block) {
      if (!addsIntercept) {
        return block;
      }
      List<double[]> columns = new ArrayList<>(List.of(block.values()));
      columns.add(0, Vectors.filled(block.size(), 1));
      return block.withValues(columns.toArray(double[][]::new));
    }

    Block apply(Block block) {
      return withIntercept(absorber == null ? block : absorber.apply(block));
    }
  }

  private record Sums(TallQr qr, Moments raw, long fingerprint) implements Serializable {
    Sums merge(Sums other) {
      return new Sums(qr.merge(other.qr), raw.merge(other.raw), fingerprint + other.fingerprint);
    }
  }

  public static LinearFit of(Dataset<Row> table, ModelSpec spec, Lease lease) {
    try (Lease reading = new Lease()) {
      Frame frame = Frame.of(table, spec, null, reading, lease);
      Layout layout = frame.layout();
      if (layout == null) {
        return solve(spec, frame, new Demeaning(null, false), EffectCount.NONE);
      }
      Absorption absorption =
          Absorption.solve(layout, frame.sample().blocks(), spec.maxIterations());
      return solve(
          spec,
          frame,
          new Demeaning(absorption.absorber(), spec.intercept() != Intercept.NONE),
          absorption.count());
    }
  }

  private static LinearFit solve(
      ModelSpec spec, Frame frame, Demeaning demeaning, EffectCount effects) {
    Sums sums = sums(frame.sample(), demeaning);
    Design design = frame.design();
    List<String> names =
        new ArrayList<>(demeaning.addsIntercept ? List.of(Formula.INTERCEPT) : List.of());
    design.columns().stream().map(DesignColumn::name).forEach(names::add);
    requireFinite(names, sums.raw);
    names.remove(names.size() - 1);
    int added = demeaning.addsIntercept ? 1 : 0;
    ColumnChoice choice =
        ColumnChoice.of(
            names,
            added + design.exogenous().size(),
            design.endogenous().size(),
            sums.qr,
            sums.raw,
            frame.layout() != null);
    LeastSquares solution = new LeastSquares(names, choice, sums.qr);
    boolean intercept = demeaning.addsIntercept || design.hasIntercept();
    int parameters = solution.terms(intercept).size() - added;
    long n = frame.sample().n();
    requireDegrees(n, parameters + effects.rank());
    double[][] products = solution.residualProducts();
    double[][] classical =
        Matrices.kronecker(
            Matrices.scaled(products, 1.0 / n), Matrices.identity(solution.basis().length));
    Scores scores =
        new Scores(
            scores(frame, demeaning, solution),
            classical.length,
            classical,
            effects,
            residuals(frame, demeaning, solution));
    Map<String, Double> stats =
        new LinkedHashMap<>(
            FitStatistics.of(
                products[0][0], sums.qr, sums.raw, n, parameters, effects, design.hasIntercept()));
    Estimate.FirstStages firstStages = solution.firstStages();
    Estimate estimate =
        new Estimate(
            firstStages == null ? "OLS" : "2SLS",
            solution.terms(intercept),
            solution.estimates(intercept),
            solution.bread(intercept),
            scores,
            parameters,
            stats,
            choice.dropped(),
            firstStages,
            Remarks.of(spec));
    if (demeaning.addsIntercept && spec.intercept() == Intercept.MEAN) {
      estimate = withMeansAddedBack(estimate, names, sums.raw.means());
      if (effects.names().size() == 1) {
        stats.putAll(
            FitStatistics.ofPanel(
                frame.sample(), effects.names().get(0), slopeRecipe(solution, true), stats));
      }
    }
    return new LinearFit(spec, frame, demeaning, solution, sums.fingerprint, estimate);
  }

  private static Sums sums(Sample sample, Demeaning demeaning) {
    Progress.begin("solving the regression");
    Fingerprint fingerprint = Fingerprint.of(sample.spec());
    return sample
        .blocks()
        .map(
            block -> {
              double[] roots = Arrays.stream(block.weights()).map(Math::sqrt).toArray();
              return new Sums(
                  TallQr.of(Vectors.scaleRows(demeaning.apply(block).values(), roots)),
                  Moments.of(demeaning.withIntercept(block).values(), block.weights()),
                  fingerprint.sum(block));
            })
        .reduce(Sums::merge);
  }

  static void requireDegrees(long n, long parameters) {
    if (n <= parameters) {
      throw new InputException(
          "The model has "
              + Labels.count(parameters, "parameter")
              + ", fixed effects included, for "
              + Labels.count(n, "observation")
              + ", so nothing is left to estimate errors from. Use more rows or fewer terms.");
    }
  }

  static void requireFinite(List<String> names, Moments raw) {
    for (int c = 0; c < names.size(); c++) {
      if (!Double.isFinite(raw.uncentredSquares(c))) {
        throw new InputException(
            "The values of "
                + names.get(c)
                + " are too large to square. Rescale it, or look for a code such as 1e300 that stands for missing.");
      }
    }
  }

  /** The intercept becomes that of the demeaned data, which is 0, plus ȳ - x̄'b. */
  private static Estimate withMeansAddedBack(Estimate zero, List<String> names, double[] means) {
    double[][] shift = Matrices.identity(zero.terms().size());
    for (int j = 1; j < shift.length; j++) {
      shift[0][j] = -means[names.indexOf(zero.terms().get(j))];
    }
    double[] values = Matrices.times(shift, zero.values());
    values[0] += means[means.length - 1];
    Bread bread = new Bread(Matrices.times(shift, zero.bread().root()), zero.bread().projection());
    return zero.with(values, bread, zero.scores());
  }

  /** g_i = w_i q_i e_i, for the main residual and then for each first stage's. */
  private static Sample scores(Frame frame, Demeaning demeaning, LeastSquares solution) {
    double[][] basis = solution.basis();
    double[][] residuals = solution.residuals();
    return frame
        .sample()
        .map(
            block -> {
              double[][] columns = demeaning.apply(block).values();
              double[][] instruments = Vectors.combine(columns, basis, block.size());
              double[][] errors =
                  Vectors.scaleRows(
                      Vectors.combine(columns, residuals, block.size()), block.weights());
              return block.withValues(
                  Arrays.stream(errors)
                      .flatMap(error -> Arrays.stream(Vectors.scaleRows(instruments, error)))
                      .toArray(double[][]::new));
            });
  }

  private static Sample residuals(Frame frame, Demeaning demeaning, LeastSquares solution) {
    double[][] recipe = {solution.residuals()[0]};
    return frame
        .sample()
        .map(
            block ->
                block.withValues(
                    Vectors.combine(demeaning.apply(block).values(), recipe, block.size())));
  }

  /** y - Xb as a combination of the design's own columns. */
  private static double[] slopeRecipe(LeastSquares solution, boolean addsIntercept) {
    double[] recipe = solution.residuals()[0];
    return Arrays.copyOfRange(recipe, addsIntercept ? 1 : 0, recipe.length);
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
      Frame again = frame.again(table, widerSpec, reading, lease);
      Fingerprint.of(wider).requireSame(again.sample(), frame.sample(), fingerprint);
      Scores old = estimate.scores();
      Scores scores =
          new Scores(
              scores(again, demeaning, solution),
              old.width(),
              old.classicalMeat(),
              old.effects(),
              residuals(again, demeaning, solution));
      return new LinearFit(
          widerSpec,
          again,
          demeaning,
          solution,
          fingerprint,
          estimate.with(estimate.values(), estimate.bread(), scores));
    }
  }

  @Override
  public Dataset<Row> predictions(Dataset<Row> table) {
    Demeaning transform = demeaning;
    double[][] residual = {solution.residuals()[0]};
    return Predictions.appendTo(
        table,
        frame
            .sample()
            .map(
                block -> {
                  double[] errors =
                      Vectors.combine(transform.apply(block).values(), residual, block.size())[0];
                  double[] fitted = block.values()[block.values().length - 1].clone();
                  Vectors.addTo(fitted, -1, errors);
                  Vectors.addTo(fitted, 1, Frame.offset(block));
                  return block.withValues(new double[][] {fitted, errors});
                }));
  }

  @Override
  public Dataset<Row> fixedEffects() {
    if (demeaning.absorber == null) {
      throw Predictions.noEffects();
    }
    double[][] recipe = {slopeRecipe(solution, demeaning.addsIntercept)};
    Sample remainders =
        frame
            .sample()
            .map(block -> block.withValues(Vectors.combine(block.values(), recipe, block.size())));
    return Predictions.effects(remainders, demeaning.absorber.combined(recipe[0]));
  }
}
