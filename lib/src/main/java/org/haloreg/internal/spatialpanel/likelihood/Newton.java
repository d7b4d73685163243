package org.haloreg.internal.spatialpanel.likelihood;

import java.util.Arrays;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method with step halving. Convergence means a negative definite Hessian H and a small
 * decrement g'(-H)^-1 g, the squared distance to the maximum in standard errors.
 */
final class Newton {
  private static final int MOST_HALVINGS = 40;

  /** Below this decrement, rounding in the likelihood can exceed the gain of a step. */
  private static final double TRUSTED = 1e-3;

  private final Likelihood likelihood;
  private final Restrictions restrictions;
  private final Controls controls;

  /** Where a climb ended. */
  record End(Point point, int iterations, boolean converged) {}

  Newton(Likelihood likelihood, Restrictions restrictions, Controls controls) {
    this.likelihood = likelihood;
    this.restrictions = restrictions;
    this.controls = controls;
  }

  End maximise(double[] start) {
    return run(start, false);
  }

  /** The root of xsmle's scores, which under period effects are no likelihood's gradient. */
  End solveOwnScores(double[] start) {
    return run(start, true);
  }

  private End run(double[] start, boolean ownScores) {
    Point point = likelihood.at(start, ownScores);
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; ; iteration++) {
      double[] gradient = restrictions.reduce(point.gradient());
      double[][] information = restrictions.reduce(Matrices.scaled(point.hessian(), -1));
      if (!Arrays.stream(information).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
        return new End(point, iteration, false);
      }
      double[][] inverse = Dense.inverse(information);
      boolean concave = inverse != null;
      double[] step =
          Matrices.times(inverse != null ? inverse : Dense.absoluteInverse(information), gradient);
      double decrement = Vectors.dot(step, gradient);
      boolean close = concave && decrement < controls.tolerance();
      // One step beyond the tolerance doubles the digits, unless they are there already.
      boolean done = close && (previous < controls.tolerance() || decrement < 1e-16);
      if (done || iteration >= controls.iterations() || vanishes(point)) {
        return new End(point, iteration, close);
      }
      if (ownScores && concave) {
        step = Dense.solve(information, gradient);
      }
      boolean trusted = ownScores || (concave && decrement < TRUSTED);
      double[] next = advance(point, restrictions.expand(step), trusted, !ownScores);
      if (next == null) {
        return new End(point, iteration, close);
      }
      point = likelihood.at(next, ownScores);
      previous = decrement;
    }
  }

  /** Whether the unit effects' variance is free and has run to zero, its boundary. */
  private boolean vanishes(Point point) {
    return likelihood.lacksUnitVariance(point.parameters())
        && !restrictions.fixes(point.parameters().length - 2);
  }

  private double @Nullable [] advance(
      Point from, double[] step, boolean trusted, boolean mayConcentrate) {
    double length = likelihood.safeLength(step);
    for (int halving = 0; halving < MOST_HALVINGS; halving++, length /= 2) {
      double[] trial = Algebra.plus(from.parameters(), length, step);
      boolean concentrate = mayConcentrate && restrictions.isEmpty();
      if (concentrate && likelihood.admitsShape(trial)) {
        trial = likelihood.concentrate(trial);
      }
      if (likelihood.admits(trial) && (trusted || likelihood.value(trial) > from.value())) {
        return trial;
      }
    }
    return null;
  }
}
