package org.haloreg.internal.covariance;

import java.util.Arrays;
import org.haloreg.TimeKernel;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Groups;

/**
 * A block's scores summed by unit and period, in that order.
 *
 * @param ofRow each row's cell
 * @param period each cell's place on the timeline
 * @param rows each cell's count of rows
 */
record UnitCells(int[] ofRow, int[] period, double[] rows, Series series) {
  static UnitCells of(Block block, Keys units, Timeline timeline) {
    int[] periods = timeline.indexes(block);
    int[] byPeriod = Groups.of(periods, timeline.count()).items();
    int[] sorted =
        Groups.of(Arrays.stream(byPeriod).map(row -> units.codes()[row]).toArray(), units.levels())
            .items();
    int[] ofRow = new int[block.size()];
    int[] unit = new int[block.size()];
    int[] period = new int[block.size()];
    int cells = 0;
    for (int at : sorted) {
      int row = byPeriod[at];
      if (cells == 0
          || unit[cells - 1] != units.codes()[row]
          || period[cells - 1] != periods[row]) {
        unit[cells] = units.codes()[row];
        period[cells++] = periods[row];
      }
      ofRow[row] = cells - 1;
    }
    int count = cells;
    int[] cellPeriods = Arrays.copyOf(period, count);
    double[][] scores =
        Arrays.stream(block.values())
            .map(column -> Vectors.sumBy(column, ofRow, count))
            .toArray(double[][]::new);
    Series series =
        new Series(
            Arrays.copyOf(unit, count), Vectors.take(timeline.values(), cellPeriods), scores);
    return new UnitCells(
        ofRow, cellPeriods, Vectors.sumBy(Vectors.filled(block.size(), 1), ofRow, count), series);
  }

  /** The pairs of rows of one unit that are within a window. */
  PairSum pairs(Window window) {
    Series counts = new Series(series.series(), series.times(), new double[][] {rows});
    return new PairSum(
        series.meat(window), counts.meat(new Window(window.lag(), TimeKernel.UNIFORM))[0][0]);
  }
}
