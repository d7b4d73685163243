package org.haloreg.internal.geo;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.haloreg.internal.util.Groups;

/**
 * Shares the pairs out among tasks, so that each is met once. A task has the cells of one region in
 * one run of periods, and a halo of cells from the regions around. A halo too large for one task is
 * dealt into shards, each of which meets all of the region's own cells.
 */
public final class Tiling implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * @param pairsOwnCells true for one shard of a region
   */
  public record Task(int firstPeriod, int endPeriod, boolean pairsOwnCells) {}

  /** Cells that one task needs. */
  public record Route(int task, boolean own, int[] cells) {}

  private final Reach reach;
  private final Metric widest;
  private final boolean directed;
  private final Regions regions;
  private final int runLength;
  private final int runs;

  /** For each region, its first shard; last, the count of shards. */
  private final int[] firstShard;

  /**
   * @param haloLoads for each sampled place, the share of a task's room that it stands for
   */
  Tiling(Reach reach, Regions regions, int runLength, double[][] sample, double[] haloLoads) {
    this.reach = reach;
    widest = reach.widest();
    directed = reach.isDirected();
    this.regions = regions;
    this.runLength = runLength;
    runs = (reach.times().length + runLength - 1) / runLength;
    double[] load = new double[regions.count()];
    for (int i = 0; i < haloLoads.length; i++) {
      double share = haloLoads[i];
      forEachHalo(sample, i, regions.home(sample, i), region -> load[region] += share);
    }
    firstShard = new int[regions.count() + 1];
    for (int region = 0; region < regions.count(); region++) {
      firstShard[region + 1] = firstShard[region] + Math.max(1, (int) Math.ceil(load[region]));
    }
  }

  public int tasks() {
    return firstShard[regions.count()] * runs;
  }

  public Task task(int number) {
    int first = number % runs * runLength;
    boolean isFirstShard = Arrays.binarySearch(firstShard, number / runs) >= 0;
    return new Task(first, Math.min(reach.times().length, first + runLength), isFirstShard);
  }

  /** Where to send cells, each of which is at one of the {@code points} in one period. */
  public List<Route> route(double[][] points, int[] place, int[] period) {
    double[] times = reach.times();
    int[] firstRun = new int[times.length];
    int[] lastRun = new int[times.length];
    Arrays.setAll(firstRun, t -> reach.window().first(times, t) / runLength);
    Arrays.setAll(lastRun, t -> (reach.window().end(times, t) - 1) / runLength);
    Groups byPlace = Groups.of(place, points[0].length);
    IntStream.Builder[] lists = new IntStream.Builder[2 * tasks()];
    for (int i = 0; i < byPlace.count(); i++) {
      int[] cells = byPlace.members(i);
      forEachShard(
          points,
          i,
          (shard, own) -> {
            for (int cell : cells) {
              for (int run = firstRun[period[cell]]; run <= lastRun[period[cell]]; run++) {
                int list = 2 * (shard * runs + run) + (own ? 1 : 0);
                if (lists[list] == null) {
                  lists[list] = IntStream.builder();
                }
                lists[list].add(cell);
              }
            }
          });
    }
    return IntStream.range(0, lists.length)
        .filter(list -> lists[list] != null)
        .mapToObj(list -> new Route(list / 2, list % 2 == 1, lists[list].build().toArray()))
        .toList();
  }

  private interface ShardVisitor {
    void accept(int shard, boolean own);
  }

  private void forEachShard(double[][] points, int i, ShardVisitor visitor) {
    int home = regions.home(points, i);
    for (int shard = firstShard[home]; shard < firstShard[home + 1]; shard++) {
      visitor.accept(shard, true);
    }
    forEachHalo(
        points,
        i,
        home,
        region -> {
          int shards = firstShard[region + 1] - firstShard[region];
          visitor.accept(firstShard[region] + Math.floorMod(Places.hash(points, i), shards), false);
        });
  }

  /** Of two regions one takes the pairs across their border; parity shares that work evenly. */
  private void forEachHalo(double[][] points, int i, int home, IntConsumer visitor) {
    double[] box = new double[KdTree.BOX];
    KdTree.enclose(points, i, box);
    regions.forEachNear(
        widest,
        box,
        region -> {
          boolean takes = (region < home) == ((region + home) % 2 == 0);
          if (region != home && (takes || directed)) {
            visitor.accept(region);
          }
        });
  }
}
