package org.haloreg.internal.spatialpanel.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.spatialpanel.panel.Period;

/**
 * Consecutive periods of a panel, each with all units in their order.
 *
 * @param first the index of the first period that is fitted
 * @param lags how many periods come before it, only to supply their outcome
 * @param flaws where the panel is not balanced; the block is then useless
 */
record Stack(Block block, int units, int first, int lags, List<Flaw> flaws)
    implements Serializable {

  /** A unit and period with no row, or with several. */
  record Flaw(int period, int unit, boolean repeated) implements Serializable {}

  Stack withBlock(Block other) {
    return new Stack(other, units, first, lags, flaws);
  }

  int length() {
    return block.size() / units - lags;
  }

  /** The rows that are fitted. */
  Block fitted() {
    return lags == 0 ? block : block.take(IntStream.range(lags * units, block.size()).toArray());
  }

  /** Period t of this stack, from its columns; a dynamic one ends with the previous outcome. */
  Period period(double[][] columns, int t) {
    double[][] variables = new double[columns.length + lags][];
    Arrays.setAll(
        variables, v -> v < columns.length ? slice(columns[v], t + lags) : slice(columns[0], t));
    return new Period(first + t, variables);
  }

  double[] slice(double[] column, int place) {
    return Arrays.copyOfRange(column, place * units, (place + 1) * units);
  }
}
