package org.haloreg.internal.geo;

import java.util.Arrays;

/** Estimates from a survey how much work the pairs are, and where; then plans the tasks. */
public final class Workload {
  /** Numbers that a task holds comfortably, of its own and again of its halo: 48 MB. */
  private static final double ROOM = 6e6;

  /** Moving and sorting a cell costs as much as this many of its pairs. */
  private static final double CELL_COST = 1_000;

  /** Multiplications that are worth a task of their own. */
  private static final double TASK_WORK = 2e8;

  private final Reach reach;
  private final double[][] sample;
  private final double scale;

  /** For each sampled place: its cells, and those cells' pairs with other places. */
  private final double[] cells;

  private final double[] pairs;

  public Workload(Reach reach, Survey survey) {
    this.reach = reach;
    int periods = reach.times().length;
    Metric metric = reach.widest();
    scale = survey.scale();
    cells = Arrays.stream(survey.rows()).map(rows -> Math.min(rows, periods)).toArray();
    sample = metric.embed(survey.points()[0], survey.points()[1], new double[cells.length]);
    KdTree tree = new KdTree(sample);
    pairs = new double[cells.length];
    for (int i = 0; i < cells.length; i++) {
      double[] around = {-cells[i]};
      tree.forEachNear(metric, sample, i, j -> around[0] += cells[j]);
      pairs[i] = cells[i] * around[0] * scale / periods / 2;
    }
  }

  /** About how many pairs of places are within the cutoff, counted once for each period. */
  public double pairs() {
    return Arrays.stream(pairs).sum() * scale;
  }

  public Tiling plan(int width, int cores) {
    return plan(width, cores, ROOM, TASK_WORK);
  }

  Tiling plan(int width, int cores, double room, double taskWork) {
    double[] work = new double[cells.length];
    Arrays.setAll(work, i -> (pairs[i] + CELL_COST * cells[i]) * scale * width);
    double[] loads =
        Arrays.stream(cells).map(count -> count * scale * (width + 2) / room).toArray();
    double totalWork = Arrays.stream(work).sum();
    double totalLoad = Arrays.stream(loads).sum();
    int tasks =
        (int)
            Math.ceil(
                Math.max(1, Math.max(totalLoad, Math.min(2.0 * cores, totalWork / taskWork))));
    tasks = tasks > cores ? (tasks + cores - 1) / cores * cores : tasks;
    // Where memory sets the count, sparse regions must not grow beyond it to even out the work.
    double memoryShare = totalLoad > cores ? totalWork / totalLoad : 0;
    Arrays.setAll(work, i -> work[i] + loads[i] * memoryShare);
    // Runs of periods need no halo, so a long panel is cut in time first.
    int periods = reach.times().length;
    int runs = Math.max(1, Math.min(tasks, periods / Reach.slabLength(width)));
    Regions regions = new Regions(sample, work, (tasks + runs - 1) / runs);
    double[] haloLoads = Arrays.stream(loads).map(load -> load / runs).toArray();
    return new Tiling(reach, regions, (periods + runs - 1) / runs, sample, haloLoads);
  }
}
