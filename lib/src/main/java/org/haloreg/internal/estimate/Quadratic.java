package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.haloreg.internal.absorb.Absorption;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.estimate.Glm.Derivatives;
import org.haloreg.internal.estimate.Glm.Parameters;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.TallQr;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.pass.Pieces;
import org.jspecify.annotations.Nullable;

/**
 * The second-order expansion of a likelihood at a point, from one pass. The regressors are demeaned
 * with the loadings of the pass before, and the driver corrects for the little that this misses.
 *
 * @param loadings see {@link Glm#demeaned}; they need not be right for this point
 * @param expected whether to take the expected curvature
 */
record Quadratic(Glm model, Parameters at, double[][] loadings, boolean expected)
    implements Serializable {

  record Sums(double deviance, TallQr qr, double[] gradient, Absorption.@Nullable Sums effects)
      implements Serializable {
    Sums merge(Sums other) {
      Vectors.addTo(gradient, 1, other.gradient);
      return new Sums(
          deviance + other.deviance,
          qr.merge(other.qr),
          gradient,
          effects == null || other.effects == null ? null : effects.merge(other.effects));
    }
  }

  /**
   * @param step to the maximum of the expansion
   * @param root R⁻¹, where R'R is the information on the slopes
   * @param loadings right for this point
   */
  record Solution(Parameters step, double[][] root, double[][] loadings) implements Serializable {}

  Sums sums(Block block) {
    double[] index = model.index(block, at);
    Derivatives derivatives = model.derivatives(block, index, expected);
    Block demeaned = model.demeaned(block, derivatives, loadings);
    double[] roots = Arrays.stream(derivatives.curvatures()).map(Math::sqrt).toArray();
    Layout layout = model.layout();
    return new Sums(
        model.deviance(block, index),
        TallQr.of(Vectors.scaleRows(demeaned.values(), roots)),
        Matrices.times(demeaned.values(), derivatives.scores()),
        layout == null || layout.others().isEmpty()
            ? null
            : Absorption.Sums.of(layout, withResiduals(demeaned, derivatives)));
  }

  private static Block withResiduals(Block demeaned, Derivatives derivatives) {
    return demeaned.withValues(ArrayUtils.add(demeaned.values(), derivatives.workingResiduals()));
  }

  private Block weighted(Block block) {
    Derivatives derivatives = model.derivatives(block, model.index(block, at), expected);
    return block.withValues(new double[0][]).withNumbers(Block.WEIGHT, derivatives.curvatures());
  }

  /** None if the information is singular. */
  Optional<Solution> solve(Sums sums, Pieces<Block> blocks, int iterations) {
    int k = loadings.length;
    Layout layout = model.layout();
    double[][] corrections = new double[k + 1][0];
    double[][] explained = new double[k + 1][k + 1];
    if (layout != null && sums.effects != null) {
      try (Lease lease = new Lease()) {
        Pieces<Block> weighted =
            sums.effects.needsPasses() ? lease.persist(blocks.map(this::weighted)) : blocks;
        corrections = sums.effects.solve(layout, weighted, iterations).absorber().effects();
      }
      explained = sums.effects.explainedBy(corrections);
    }
    double[][] newLoadings = Matrices.addTo(Matrices.scaled(loadings, 1), corrections);
    double[] gradient = sums.gradient.clone();
    Vectors.addTo(gradient, -1, explained[k]);
    double[] ofResiduals = corrections[k];
    return root(sums.qr, explained)
        .map(
            root -> {
              double[] slopes =
                  Matrices.times(root, Matrices.times(Matrices.transpose(root), gradient));
              return new Solution(parameters(slopes, ofResiduals, newLoadings), root, newLoadings);
            });
  }

  /** Slopes, with the effects that go with them: the outcome's own less the regressors'. */
  static Parameters parameters(double[] slopes, double[] ofOutcome, double[][] loadings) {
    double[] effects = ofOutcome.clone();
    for (int j = 0; j < slopes.length; j++) {
      Vectors.addTo(effects, -slopes[j], loadings[j]);
    }
    return new Parameters(slopes, effects);
  }

  /** Of R'R less what the effects explain, subtracted where R'R is the identity. */
  private static Optional<double[][]> root(TallQr qr, double[][] explained) {
    double[][] rough = Matrices.invertUpper(qr.upper());
    int[] slopes = IntStream.range(0, rough.length).toArray();
    double[][] share =
        Matrices.sandwich(Matrices.transpose(rough), Matrices.select(explained, slopes, slopes));
    return Matrices.cholesky(Matrices.addTo(Matrices.identity(rough.length), -1, share))
        .map(upper -> Matrices.times(rough, Matrices.invertUpper(upper)));
  }
}
