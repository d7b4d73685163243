package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import org.haloreg.internal.absorb.Absorber;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A generalised linear model on the blocks of a {@link Frame}. A row's index always follows from
 * the parameters, so no pass leaves anything behind in the blocks.
 *
 * @param columns the places of the estimable regressors among a block's values
 */
record Glm(Likelihood likelihood, @Nullable Layout layout, int[] columns) implements Serializable {
  /** Far in a tail the curvature underflows, and a group needs some weight to have a mean. */
  private static final double LEAST_CURVATURE = 1e-200;

  /** Of score over curvature: one hopeless row must not set the scale of every tolerance. */
  private static final double LARGEST_RESIDUAL = 1e10;

  /**
   * A point, or a step between two.
   *
   * @param effects the levels of all fixed effects but the primary
   */
  record Parameters(double[] slopes, double[] effects) implements Serializable {
    Parameters plus(double factor, Parameters step) {
      Parameters sum = new Parameters(slopes.clone(), effects.clone());
      Vectors.addTo(sum.slopes, factor, step.slopes);
      Vectors.addTo(sum.effects, factor, step.effects);
      return sum;
    }
  }

  /** Each row's derivatives in its index, weights included. */
  record Derivatives(double[] scores, double[] curvatures) {
    /** The outcome of the least-squares problem that is Newton's step. */
    double[] workingResiduals() {
      double[] residuals = new double[scores.length];
      Arrays.setAll(residuals, i -> scores[i] / curvatures[i]);
      return residuals;
    }
  }

  static double[] outcome(Block block) {
    return block.values()[block.values().length - 1];
  }

  double[][] regressors(Block block) {
    return Arrays.stream(columns).mapToObj(c -> block.values()[c]).toArray(double[][]::new);
  }

  /** Xb + Dα: the index without the offset and the primary effect. */
  double[] linearPart(Block block, Parameters at) {
    double[] sum = Vectors.combine(regressors(block), new double[][] {at.slopes}, block.size())[0];
    if (layout != null) {
      for (int[] levels : layout.codes(block)) {
        Vectors.addTo(sum, 1, Vectors.take(at.effects, levels));
      }
    }
    return sum;
  }

  /** η, with the primary effect at its best. */
  double[] index(Block block, Parameters at) {
    double[] index = linearPart(block, at);
    Vectors.addTo(index, 1, Frame.offset(block));
    if (layout != null) {
      Keys groups = block.keys(layout.primary());
      double[] intercepts =
          new GroupIntercepts(likelihood, outcome(block), block.weights(), index).of(groups);
      Vectors.addTo(index, 1, Vectors.take(intercepts, groups.codes()));
    }
    return index;
  }

  double deviance(Block block, double[] index) {
    double[] y = outcome(block);
    double[] deviances = new double[y.length];
    Arrays.setAll(deviances, i -> likelihood.deviance(y[i], index[i]));
    return Vectors.dot(deviances, block.weights());
  }

  Derivatives derivatives(Block block, double[] index, boolean expected) {
    double[] y = outcome(block);
    double[] weights = block.weights();
    double[] scores = new double[y.length];
    double[] curvatures = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      Likelihood.Slope slope =
          expected ? likelihood.expectedSlope(y[i], index[i]) : likelihood.slope(y[i], index[i]);
      double least = LEAST_CURVATURE + Math.abs(slope.score()) / LARGEST_RESIDUAL;
      scores[i] = weights[i] * slope.score();
      curvatures[i] = weights[i] * Math.max(least, slope.curvature());
    }
    return new Derivatives(scores, curvatures);
  }

  /**
   * The regressors less the fixed effects, with the curvatures as weights.
   *
   * @param loadings for each regressor, its coefficients on the other effects' dummies
   */
  Block demeaned(Block block, Derivatives derivatives, double[][] loadings) {
    Block weighted =
        block.withValues(regressors(block)).withNumbers(Block.WEIGHT, derivatives.curvatures);
    return layout == null ? weighted : new Absorber(layout, loadings).apply(weighted);
  }
}
