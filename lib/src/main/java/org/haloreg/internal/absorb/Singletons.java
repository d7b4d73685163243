package org.haloreg.internal.absorb;

import java.util.Arrays;
import java.util.BitSet;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Progress;

/**
 * Drops rows that are alone in a level of a fixed effect, and those left alone by that, in turn.
 */
public final class Singletons {
  private Singletons() {}

  /** The sample must be grouped by the layout's primary effect. One job a round. */
  public static Sample drop(Sample sample, Layout layout) {
    Progress.begin("dropping singletons");
    boolean frequencies = sample.spec().hasFrequencyWeights();
    BitSet gone = new BitSet();
    for (int before = -1; layout.size() > 0 && gone.cardinality() > before; ) {
      before = gone.cardinality();
      double[] counts =
          sample
              .blocks()
              .map(
                  block -> {
                    Within within = within(layout, block, frequencies);
                    return within.gather(survivors(within, gone));
                  })
              .reduce(
                  (a, b) -> {
                    Vectors.addTo(a, 1, b);
                    return a;
                  });
      for (int level = 0; level < counts.length; level++) {
        if (counts[level] == 1) {
          gone.set(level);
        }
      }
    }
    return sample.without(
        "singletons",
        block -> {
          double[] survives = survivors(within(layout, block, frequencies), gone);
          return block.filter(i -> survives[i] == 1);
        });
  }

  /** Its weights count observations. */
  private static Within within(Layout layout, Block block, boolean frequencies) {
    return new Within(
        layout,
        frequencies ? block : block.withNumbers(Block.WEIGHT, Vectors.filled(block.size(), 1)));
  }

  /** 1 for each row that stays, else 0. */
  private static double[] survivors(Within within, BitSet gone) {
    double[] stays = new double[within.group.length];
    Arrays.setAll(
        stays, i -> Arrays.stream(within.codes).anyMatch(effect -> gone.get(effect[i])) ? 0 : 1);
    double[] sizes =
        Vectors.sumBy(Vectors.product(stays, within.weights), within.group, within.groups);
    Arrays.setAll(stays, i -> sizes[within.group[i]] > 1 ? stays[i] : 0);
    return stays;
  }
}
