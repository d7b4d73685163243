package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.haloreg.internal.absorb.Layout;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.util.Progress;

/**
 * Drops the levels of fixed effects whose outcomes are all 0, or in a binary model all 1, and in
 * turn those left so by that. Their effects are infinite, and they say nothing of the slopes.
 *
 * @param gone the dropped levels of the effects other than the primary
 */
record Variation(Likelihood likelihood, Expr outcome, Layout layout, BitSet gone)
    implements Serializable {
  static final String REASON = "no variation in the outcome";

  /** A level has a finite effect if some row resists its rise, and some row its fall. */
  private record Resistance(BitSet toRise, BitSet toFall, long droppedRows)
      implements Serializable {
    Resistance(long droppedRows) {
      this(new BitSet(), new BitSet(), droppedRows);
    }

    void add(int level, int side) {
      if (side <= 0) {
        toRise.set(level);
      }
      if (side >= 0) {
        toFall.set(level);
      }
    }

    boolean holds(int level) {
      return toRise.get(level) && toFall.get(level);
    }

    Resistance merge(Resistance other) {
      toRise.or(other.toRise);
      toFall.or(other.toFall);
      return new Resistance(toRise, toFall, droppedRows + other.droppedRows);
    }
  }

  /** The sample must be grouped by the layout's primary effect. One job a round. */
  static Sample drop(Sample sample, Layout layout, Likelihood likelihood) {
    Progress.begin("dropping groups without variation");
    Expr outcome = sample.spec().formula().outcome().expr();
    Variation variation = new Variation(likelihood, outcome, layout, new BitSet());
    while (true) {
      Resistance found = sample.blocks().map(variation::resistance).reduce(Resistance::merge);
      BitSet gone = new BitSet();
      for (int level = 0; level < layout.size(); level++) {
        gone.set(level, !found.holds(level));
      }
      if (gone.equals(variation.gone)) {
        return found.droppedRows == 0 ? sample : sample.without(REASON, variation::survivors);
      }
      variation = new Variation(likelihood, outcome, layout, gone);
    }
  }

  private Resistance resistance(Block block) {
    Block kept = survivors(block);
    double[] y = outcome.evaluate(kept);
    Resistance resistance = new Resistance(block.size() - kept.size());
    for (int[] levels : layout.codes(kept)) {
      for (int i = 0; i < y.length; i++) {
        resistance.add(levels[i], likelihood.side(y[i]));
      }
    }
    return resistance;
  }

  private Block survivors(Block block) {
    int[][] codes = gone.isEmpty() ? new int[0][] : layout.codes(block);
    Block kept =
        codes.length == 0
            ? block
            : block.filter(i -> Arrays.stream(codes).noneMatch(levels -> gone.get(levels[i])));
    Keys groups = kept.keys(layout.primary());
    double[] y = outcome.evaluate(kept);
    Resistance resistance = new Resistance(0);
    for (int i = 0; i < y.length; i++) {
      resistance.add(groups.codes()[i], likelihood.side(y[i]));
    }
    return kept.filter(i -> resistance.holds(groups.codes()[i]));
  }
}
