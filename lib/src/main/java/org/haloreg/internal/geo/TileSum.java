package org.haloreg.internal.geo;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.haloreg.internal.geo.Field.Slab;
import org.haloreg.internal.util.Groups;

/** One task's share of the spatial meat: its own cells against themselves and against its halo. */
public final class TileSum {
  /** Cells sent to a task. */
  public record Parcel(boolean own, Cloud cloud) implements Serializable {}

  /** What a pair's weight costs, in columns of scores. */
  private static final int WEIGHT_COST = 20;

  private final Reach reach;
  private final TileMath math;

  public TileSum(Reach reach) {
    this(reach, TileMath.BEST);
  }

  TileSum(Reach reach, TileMath math) {
    this.reach = reach;
    this.math = math;
  }

  /** As {@link #sum}, for all pairs of one cloud. */
  public List<PairSum> sumAll(Cloud cloud) {
    return sum(new Tiling.Task(0, reach.times().length, true), List.of(new Parcel(true, cloud)));
  }

  /** A sum for each cutoff. It counts a row's link to itself. */
  public List<PairSum> sum(Tiling.Task task, List<Parcel> parcels) {
    int width = parcels.get(0).cloud().width();
    List<PairSum> sums = reach.metrics().stream().map(metric -> PairSum.zero(width)).toList();
    List<Cloud> ownParts = parcels.stream().filter(Parcel::own).map(Parcel::cloud).toList();
    if (ownParts.isEmpty()) {
      return sums;
    }
    boolean ownAsHalo = reach.isDirected() && task.pairsOwnCells();
    List<Cloud> haloParts = new ArrayList<>(List.of(ownParts.get(0).take(new int[0])));
    parcels.stream()
        .filter(parcel -> ownAsHalo || !parcel.own())
        .forEach(parcel -> haloParts.add(parcel.cloud()));
    Cloud own = Cloud.concat(ownParts);
    Cloud halo = Cloud.concat(haloParts);
    Groups ownPeriods = Groups.of(own.period(), reach.times().length);
    Groups haloPeriods = Groups.of(halo.period(), reach.times().length);
    int length = slabLength(own, task.endPeriod() - task.firstPeriod());
    for (int from = task.firstPeriod(); from < task.endPeriod(); from += length) {
      int to = Math.min(task.endPeriod(), from + length);
      Window none = new Window(0, reach.window().kernel());
      if (ownPeriods.starts()[from] == ownPeriods.starts()[to]) {
        continue;
      }
      Field centres = new Field(own, ownPeriods, new Slab(reach.times(), from, to, none));
      Field others =
          new Field(halo, haloPeriods, new Slab(reach.times(), from, to, reach.window()));
      List<PairSum> slab = sweep(centres, others, to - from, width);
      if (!reach.isDirected() && task.pairsOwnCells()) {
        slab = PairSum.plus(slab, sweep(centres, centres, to - from, width));
      }
      sums =
          PairSum.plus(
              sums, reach.isDirected() ? slab : slab.stream().map(PairSum::mirrored).toList());
    }
    return sums;
  }

  private List<PairSum> sweep(Field centres, Field others, int periods, int width) {
    if (reach.metrics().size() > 1) {
      return new RingSweep(reach, math, centres, others, periods, width).run();
    }
    return List.of(
        new Sweep(reach.widest(), reach.taper(), math, centres, others).run(periods, width));
  }

  /** Periods share their weights, unless places recur so seldom that the slab would be zeros. */
  private static int slabLength(Cloud own, int periods) {
    int slabs = (periods + Reach.slabLength(own.width()) - 1) / Reach.slabLength(own.width());
    int length = (periods + slabs - 1) / slabs;
    double fill = Math.min(1, own.size() / ((double) own.points()[0].length * periods));
    double together = length * own.width() + WEIGHT_COST;
    double apart = length * fill * fill * (own.width() + WEIGHT_COST);
    return together <= apart ? length : 1;
  }
}
