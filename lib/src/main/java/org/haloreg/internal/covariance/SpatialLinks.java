package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.geo.KdTree;
import org.haloreg.internal.geo.Metric;
import org.haloreg.internal.geo.Places;
import org.haloreg.internal.geo.Reach;
import org.haloreg.internal.geo.Tiling;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Part;

/** Lists the pairs of rows within the cutoff, on the tiles that also sum them. */
record SpatialLinks(Locator locator, Reach reach, Tiling tiling, PairRows.Namer namer)
    implements Serializable {
  private record Parcel(boolean own, Block rows) implements Serializable {}

  private record Inbox(int task, List<Parcel> parcels) implements Serializable {}

  /** See {@link PairRows#LINKS}. */
  static Dataset<Row> of(Sample sample, Locator locator, Reach reach, Tiling tiling) {
    SpatialLinks links = new SpatialLinks(locator, reach, tiling, PairRows.Namer.of(sample));
    return sample
        .blocks()
        .<Parcel, Inbox>exchange(
            tiling.tasks(),
            (index, block) -> links.parcels(block),
            (task, parcels) -> new Inbox(task.intValue(), parcels))
        .toTable(PairRows.LINKS, links::rows);
  }

  private List<Part<Parcel>> parcels(Block block) {
    Places places = locator.places(block);
    Block located = block.withValues(Vectors.takeRows(places.points(), places.ofRow()));
    return tiling.route(places.points(), places.ofRow(), locator.periods(block)).stream()
        .map(
            route -> new Part<>(route.task(), new Parcel(route.own(), located.take(route.cells()))))
        .toList();
  }

  private Iterator<Row> rows(Inbox inbox) {
    Tiling.Task task = tiling.task(inbox.task);
    int ownRows =
        inbox.parcels.stream().filter(Parcel::own).mapToInt(parcel -> parcel.rows.size()).sum();
    Block all =
        Block.concat(
            Stream.concat(
                    inbox.parcels.stream().filter(Parcel::own),
                    inbox.parcels.stream().filter(parcel -> !parcel.own))
                .map(Parcel::rows)
                .toList());
    int[] periods = locator.periods(all);
    double[] times = all.times();
    KdTree tree = new KdTree(all.values());
    Metric metric = reach.widest();
    return IntStream.range(0, ownRows)
        .filter(i -> periods[i] >= task.firstPeriod() && periods[i] < task.endPeriod())
        .boxed()
        .flatMap(
            i -> {
              List<Row> rows = new ArrayList<>();
              tree.forEachNear(
                  metric,
                  all.values(),
                  i,
                  j -> {
                    boolean inWindow =
                        reach
                            .window()
                            .covers(reach.times()[periods[i]] - reach.times()[periods[j]]);
                    if (inWindow
                        && (j >= ownRows || task.pairsOwnCells())
                        && !namer.unit(all, i).equals(namer.unit(all, j))) {
                      double distance =
                          Math.min(
                              metric.cutoff(),
                              metric.distance(metric.gap(all.values(), i, all.values(), j)));
                      rows.add(row(all, i, j, times, distance));
                      double back = metric.gap(all.values(), j, all.values(), i);
                      if (j >= ownRows && !reach.isDirected()) {
                        rows.add(row(all, j, i, times, distance));
                      } else if (!metric.isSymmetric() && back > metric.limit()) {
                        // Listed one way only, the pair would be read as going both ways.
                        rows.add(row(all, j, i, times, metric.distance(back)));
                      }
                    }
                  });
              return rows.stream();
            })
        .iterator();
  }

  private Row row(Block all, int i, int j, double[] times, double distance) {
    return RowFactory.create(
        namer.row(all, i),
        namer.row(all, j),
        namer.unit(all, i),
        namer.unit(all, j),
        namer.time(all, i),
        times[j] - times[i],
        distance);
  }
}
