package org.haloreg.internal.estimate;

import java.io.Serializable;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.estimate.Glm.Parameters;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Progress;

/**
 * Maximises a likelihood by Newton's method, one pass a step.
 *
 * @param iterations the user's limit, for the steps and for fixed effects that need iterating
 */
record Newton(Glm model, Pieces<Block> blocks, int iterations) {
  private static final int MOST_STEPS = 200;

  /** No Newton step this short can overshoot, so rounding in the deviance must not reject it. */
  private static final double SAFE = 0.1;

  /** A step that moves an index this far the wrong way needs more than halving. */
  private static final double WILD = 20;

  sealed interface Outcome {}

  /** See {@link Quadratic.Solution}; the information is the expected one. */
  record Maximum(Parameters at, double deviance, double[][] root, double[][] loadings, int steps)
      implements Outcome, Serializable {}

  /** There is no maximum: the likelihood rises for ever along the direction. */
  record Escape(Parameters direction) implements Outcome {}

  private record Trial(Quadratic.Sums sums, Movement movement) implements Serializable {
    Trial merge(Trial other) {
      return new Trial(sums.merge(other.sums), movement.merge(other.movement));
    }
  }

  Outcome run(Parameters start, double[][] loadings) {
    Quadratic here = new Quadratic(model, start, loadings, false);
    Quadratic.Sums sums = sums(here);
    Quadratic.Solution solution = solve(here, sums);
    double length = 1;
    for (int steps = 1; steps <= Math.min(iterations, MOST_STEPS); steps++) {
      Progress.begin("maximising the likelihood, step " + steps);
      Parameters step = solution.step();
      Quadratic next =
          new Quadratic(model, here.at().plus(length, step), solution.loadings(), false);
      Trial trial = trial(next, step);
      if (trial.movement.separates()) {
        return new Escape(step);
      }
      if (trial.sums.deviance() <= sums.deviance() || length * trial.movement.longest() < SAFE) {
        here = next;
        sums = trial.sums;
        solution = solve(here, sums);
        length = 1;
        if (trial.movement.isSettled()) {
          return maximum(here.at(), sums.deviance(), solution, steps);
        }
      } else {
        length /= length * trial.movement.harm() > WILD ? 10 : 2;
      }
    }
    throw failure("in " + Labels.count(Math.min(iterations, MOST_STEPS), "step"));
  }

  private Maximum maximum(Parameters near, double deviance, Quadratic.Solution last, int steps) {
    Parameters at = near.plus(1, last.step());
    Quadratic.Solution information = last;
    if (model.likelihood() == Likelihood.PROBIT) {
      Quadratic expected = new Quadratic(model, at, last.loadings(), true);
      information = solve(expected, sums(expected));
    }
    return new Maximum(at, deviance, information.root(), information.loadings(), steps);
  }

  private Quadratic.Sums sums(Quadratic point) {
    return blocks.map(point::sums).reduce(Quadratic.Sums::merge);
  }

  private Trial trial(Quadratic point, Parameters step) {
    return blocks
        .map(block -> new Trial(point.sums(block), Movement.of(point.model(), block, step)))
        .reduce(Trial::merge);
  }

  private Quadratic.Solution solve(Quadratic point, Quadratic.Sums sums) {
    return point.solve(sums, blocks, iterations).orElseThrow(() -> flat(model.likelihood()));
  }

  static InputException flat(Likelihood likelihood) {
    return failure(likelihood, "because it became flat in some direction");
  }

  private InputException failure(String how) {
    return failure(model.likelihood(), how);
  }

  private static InputException failure(Likelihood likelihood, String how) {
    return new InputException(
        likelihood.title()
            + ": the likelihood did not converge "
            + how
            + ". The usual causes are separation (regressors that predict some outcomes perfectly), extreme values, an offset that is not in logarithms, and a low --max-iterations.");
  }
}
