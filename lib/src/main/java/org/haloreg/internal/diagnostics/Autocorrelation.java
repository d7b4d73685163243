package org.haloreg.internal.diagnostics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.util.LongIndex;

/**
 * The correlation of a unit's residuals by lag; without units, that of all rows. Lags are rounded
 * to multiples of the least distance between two periods.
 */
final class Autocorrelation {
  private static final int LAGS = 20;

  private Autocorrelation() {}

  static Section of(Residuals residuals) {
    Sample sample = residuals.sample();
    Timeline timeline = sample.timeline();
    String unit = sample.unit();
    double[][] sums =
        unit == null
            ? pooled(sample)
            : sample
                .groupedBy(unit, 6)
                .blocks()
                .map(block -> ofUnits(block, unit, timeline))
                .reduce(Matrices::addTo);
    double[] pairs = sums[sample.spec().hasFrequencyWeights() ? 1 : 2];
    return new Section(
        "autocorrelation",
        "Residual autocorrelation by lag",
        IntStream.rangeClosed(1, LAGS)
            .filter(lag -> pairs[lag] > 0)
            .mapToObj(
                lag ->
                    Section.row(
                        "lag",
                        lag * timeline.step(),
                        "pairs",
                        pairs[lag],
                        "correlation",
                        sums[0][lag] / sums[1][lag] / residuals.variance()))
            .toList());
  }

  private static double[][] pooled(Sample sample) {
    Timeline timeline = sample.timeline();
    LongIndex cells = new LongIndex();
    IntStream.range(0, timeline.count()).forEach(t -> cells.add(0, t));
    return products(
        cells,
        sample
            .blocks()
            .map(block -> summed(block, timeline.indexes(block), timeline.count()))
            .reduce(Matrices::addTo),
        timeline);
  }

  private static double[][] ofUnits(Block block, String unit, Timeline timeline) {
    int[] units = block.keys(unit).codes();
    int[] periods = timeline.indexes(block);
    LongIndex cells = new LongIndex();
    int[] cellOfRow = new int[block.size()];
    Arrays.setAll(cellOfRow, i -> cells.add(units[i], periods[i]));
    return products(cells, summed(block, cellOfRow, cells.size()), timeline);
  }

  /** Σ w e, Σ w and the count of rows in each cell. */
  private static double[][] summed(Block block, int[] cellOfRow, int cells) {
    return new double[][] {
      Vectors.sumBy(block.values()[0], cellOfRow, cells),
      Vectors.sumBy(block.values()[1], cellOfRow, cells),
      Vectors.sumBy(Vectors.filled(block.size(), 1), cellOfRow, cells)
    };
  }

  /** For each column and lag, the sum of products over cells of one unit. */
  private static double[][] products(LongIndex cells, double[][] columns, Timeline timeline) {
    double[] times = timeline.values();
    double step = timeline.step();
    double[][] sums = new double[columns.length][LAGS + 1];
    for (int cell = 0; cell < cells.size(); cell++) {
      int t = cells.low(cell);
      for (int s = t - 1; s >= 0 && Math.rint((times[t] - times[s]) / step) <= LAGS; s--) {
        int lag = (int) Math.rint((times[t] - times[s]) / step);
        int earlier = cells.find(cells.key(cell) - t + s);
        for (int c = 0; earlier >= 0 && c < columns.length; c++) {
          sums[c][lag] += columns[c][cell] * columns[c][earlier];
        }
      }
    }
    return sums;
  }
}
