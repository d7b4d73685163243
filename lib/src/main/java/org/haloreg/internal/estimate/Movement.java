package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.estimate.Glm.Parameters;
import org.haloreg.internal.linalg.Vectors;

/**
 * How far a step moves the rows' indexes. Newton's steps shrink to nothing only if the maximum
 * exists. Otherwise they settle on a direction that harms no row and predicts some ever better,
 * which is the certificate of separation of Correia, Guimarães and Zylkin (2019).
 *
 * @param gain the longest move of a row towards the bound at which its outcome lies
 * @param harm the longest of all other moves
 */
record Movement(double gain, double harm) implements Serializable {
  /** The step after one this short is of about its square. */
  private static final double SETTLED = 1e-5;

  private static final double HARMLESS = 1e-7;

  /** Separated rows gain about 1 a step; in a probit, 1 over their index. */
  private static final double ESCAPING = 1e-2;

  static Movement of(Glm model, Block block, Parameters step) {
    double[] y = Glm.outcome(block);
    double[] moves = moves(model, block, step);
    double gain = 0;
    double harm = 0;
    for (int i = 0; i < moves.length; i++) {
      if (model.likelihood().side(y[i]) * moves[i] > 0) {
        gain = Math.max(gain, Math.abs(moves[i]));
      } else {
        harm = Math.max(harm, Math.abs(moves[i]));
      }
    }
    return new Movement(gain, harm);
  }

  /** The block without the rows that a step which {@link #separates} carries off. */
  static Block unseparated(Glm model, Block block, Parameters step) {
    double[] moves = moves(model, block, step);
    return block.filter(i -> Math.abs(moves[i]) < ESCAPING / 2);
  }

  /** Each primary effect takes the step that does the least harm in its group. */
  private static double[] moves(Glm model, Block block, Parameters step) {
    double[] moves = model.linearPart(block, step);
    Layout layout = model.layout();
    if (layout == null) {
      return moves;
    }
    Keys keys = block.keys(layout.primary());
    int[] group = keys.codes();
    double[] y = Glm.outcome(block);
    double[] worstRise = Vectors.filled(keys.levels(), Double.NEGATIVE_INFINITY);
    double[] worstFall = Vectors.filled(keys.levels(), Double.POSITIVE_INFINITY);
    for (int i = 0; i < moves.length; i++) {
      int side = model.likelihood().side(y[i]);
      if (side <= 0) {
        worstRise[group[i]] = Math.max(worstRise[group[i]], moves[i]);
      }
      if (side >= 0) {
        worstFall[group[i]] = Math.min(worstFall[group[i]], moves[i]);
      }
    }
    Arrays.setAll(moves, i -> moves[i] - (worstRise[group[i]] + worstFall[group[i]]) / 2);
    return moves;
  }

  Movement merge(Movement other) {
    return new Movement(Math.max(gain, other.gain), Math.max(harm, other.harm));
  }

  double longest() {
    return Math.max(gain, harm);
  }

  boolean isSettled() {
    return longest() < SETTLED;
  }

  boolean separates() {
    return harm < HARMLESS && gain > ESCAPING;
  }
}
