package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.absorb.Absorber;
import org.haloreg.internal.absorb.Absorption;
import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.estimate.Glm.Derivatives;
import org.haloreg.internal.estimate.Glm.Parameters;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Moments;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Pieces;
import org.jspecify.annotations.Nullable;

/**
 * Where Newton's method begins: least squares on a guess at each row's index. Its weights are
 * moderate, so it also settles which regressors and effects can be estimated.
 *
 * @param loadings see {@link Glm#demeaned}
 * @param upper the R of the demeaned regressors
 * @param weight the sum of the rows' weights in that R
 */
record Start(
    Glm model,
    List<String> terms,
    ColumnChoice choice,
    EffectCount effects,
    Parameters at,
    double[][] loadings,
    double[][] upper,
    double weight) {

  /** Of a variance at the maximum over the same here. Beyond it, the gradient is rounding error. */
  private static final double LARGEST_INFLATION = 1e13;

  /** The least typical move of the index by which a term counts as part of a direction. */
  private static final double INVOLVED = 1e-6;

  private record Sums(TallQr qr, Moments raw) implements Serializable {
    static Sums of(Block block, @Nullable Absorber absorber) {
      double[] roots = Arrays.stream(block.weights()).map(Math::sqrt).toArray();
      double[][] demeaned = (absorber == null ? block : absorber.apply(block)).values();
      return new Sums(
          TallQr.of(Vectors.scaleRows(demeaned, roots)),
          Moments.of(block.values(), block.weights()));
    }

    Sums merge(Sums other) {
      return new Sums(qr.merge(other.qr), raw.merge(other.raw));
    }
  }

  /**
   * @param mean of the outcome
   */
  static Start of(Frame frame, Likelihood likelihood, double mean, int iterations) {
    Layout layout = frame.layout();
    Glm empty = new Glm(likelihood, layout, new int[0]);
    Pieces<Block> blocks = frame.sample().blocks().map(block -> working(empty, block, mean));
    Absorption absorption = layout == null ? null : Absorption.solve(layout, blocks, iterations);
    Absorber absorber = absorption == null ? null : absorption.absorber();
    Sums sums = blocks.map(block -> Sums.of(block, absorber)).reduce(Sums::merge);
    List<String> all = frame.design().columns().stream().map(DesignColumn::name).toList();
    LinearFit.requireFinite(all, sums.raw);
    int k = all.size() - 1;
    List<String> names = all.subList(0, k);
    ColumnChoice choice = ColumnChoice.of(names, k, 0, sums.qr, sums.raw, layout != null);
    LeastSquares solution = new LeastSquares(names, choice, sums.qr);
    int[] kept = choice.exogenous();
    double[][] levels = absorber == null ? new double[k + 1][0] : absorber.effects();
    double[][] loadings = Arrays.stream(kept).mapToObj(c -> levels[c]).toArray(double[][]::new);
    return new Start(
        new Glm(likelihood, layout, kept),
        solution.terms(false),
        choice,
        absorption == null ? EffectCount.NONE : absorption.count(),
        Quadratic.parameters(solution.estimates(false), levels[k], loadings),
        loadings,
        sums.qr.select(kept).upper(),
        sums.raw.weight());
  }

  /** The block with the working outcome and weights of iteratively reweighted least squares. */
  private static Block working(Glm model, Block block, double mean) {
    double[] y = Glm.outcome(block);
    double[] typical = typical(model.layout(), block, mean);
    double[] index = new double[y.length];
    Arrays.setAll(index, i -> model.likelihood().start(y[i], typical[i]));
    Derivatives derivatives = model.derivatives(block, index, false);
    Vectors.addTo(index, 1, derivatives.workingResiduals());
    Vectors.addTo(index, -1, Frame.offset(block));
    double[][] columns = block.values().clone();
    columns[columns.length - 1] = index;
    return block.withValues(columns).withNumbers(Block.WEIGHT, derivatives.curvatures());
  }

  /** The mean outcome of each row's group. */
  private static double[] typical(@Nullable Layout layout, Block block, double mean) {
    if (layout == null) {
      return Vectors.filled(block.size(), mean);
    }
    Keys groups = block.keys(layout.primary());
    double[] means = Vectors.sumBy(Glm.outcome(block), groups.codes(), groups.levels());
    double[] sizes =
        Vectors.sumBy(Vectors.filled(block.size(), 1), groups.codes(), groups.levels());
    Arrays.setAll(means, group -> means[group] / sizes[group]);
    return Vectors.take(means, groups.codes());
  }

  /** Whether a direction has lost so much information since here that it only seems settled. */
  boolean hasFaded(Newton.Maximum maximum) {
    return !Arrays.stream(Matrices.times(upper, maximum.root()))
        .allMatch(row -> Vectors.dot(row, row) < LARGEST_INFLATION);
  }

  /** The terms that take part in a direction. */
  List<String> involvedIn(Parameters direction) {
    double[][] columns = Matrices.transpose(upper);
    return terms.stream()
        .filter(
            term -> {
              int j = terms.indexOf(term);
              double spread = Math.sqrt(Vectors.dot(columns[j], columns[j]) / weight);
              return Math.abs(direction.slopes()[j]) * spread > INVOLVED;
            })
        .toList();
  }
}
