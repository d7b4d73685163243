package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.KdTree.BOX;
import static org.haloreg.internal.geo.RingMath.GROUP;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** As {@link Sweep}, for several cutoffs at once: each pair is measured one time. */
final class RingSweep {
  private final List<Metric> metrics;
  private final List<Metric> rising;
  private final Metric widest;
  private final double[] series;
  private final boolean flat;
  private final RingMath math;
  private final Field centres;
  private final Field others;
  private final int periods;
  private final int width;
  private final Rings rings;

  private final double[][] group;
  private final double[] box = new double[BOX];
  private final double[] bounds = new double[2 * KdTree.LEAF];

  /** Where {@code others} is {@code centres}, each pair counts once, a point with itself half. */
  RingSweep(Reach reach, TileMath math, Field centres, Field others, int periods, int width) {
    metrics = reach.metrics();
    rising = metrics.stream().sorted(Comparator.comparingDouble(Metric::cutoff)).toList();
    widest = reach.widest();
    series = widest.series();
    flat = reach.taper().isFlat();
    this.math = RingMath.like(math);
    this.centres = centres;
    this.others = others;
    this.periods = periods;
    this.width = width;
    group = new double[centres.tree.points.length][GROUP];
    rings = new Rings(rising, reach.taper(), this.math, rows(), width * periods, columns());
  }

  /** The first score in each period, then the second, ...; last, the counts. */
  private int columns() {
    return (width + 1) * periods;
  }

  /** A row for each of the other places, and after those one for each node. */
  private double[] rows() {
    int places = others.tree.size();
    int nodes = flat ? others.tree.nodes() : 0;
    double[] rows = new double[Math.multiplyExact(places + nodes, columns()) + RingMath.OVERRUN];
    for (int row = 0; row < places + nodes; row++) {
      boolean isNode = row >= places;
      copy(others, isNode, isNode ? row - places : row, rows, row * columns(), 1);
    }
    return rows;
  }

  private void copy(Field field, boolean isNode, int row, double[] target, int at, int step) {
    double[] scores = isNode ? field.scores.nodes() : field.scores.places();
    double[] counts = isNode ? field.counts.nodes() : field.counts.places();
    for (int t = 0; t < periods; t++) {
      for (int c = 0; c < width; c++) {
        target[at + (c * periods + t) * step] = scores[row * field.scores.width() + t * width + c];
      }
      target[at + (width * periods + t) * step] = counts[row * field.counts.width() + t];
    }
  }

  /** A sum for each cutoff, in the order that they were given. */
  List<PairSum> run() {
    KdTree tree = centres.tree;
    double[][][] meats = new double[rings.count()][width][width];
    double[] links = new double[rings.count()];
    for (int leaf = 0; leaf < tree.nodes() && tree.size() > 0 && others.tree.size() > 0; leaf++) {
      int[] places = tree.second[leaf] == 0 ? alongLongestAxis(leaf) : new int[0];
      for (int from = 0; from < places.length; from += GROUP) {
        int[] members = Arrays.copyOfRange(places, from, Math.min(places.length, from + GROUP));
        if (gather(leaf, members)) {
          spread(members, meats, links);
        }
      }
    }
    return metrics.stream().map(rising::indexOf).map(m -> new PairSum(meats[m], links[m])).toList();
  }

  private int[] alongLongestAxis(int leaf) {
    KdTree tree = centres.tree;
    double[] key = tree.points[KdTree.bound(tree.points, tree.from[leaf], tree.to[leaf], box, 0)];
    return IntStream.range(tree.from[leaf], tree.to[leaf])
        .boxed()
        .sorted(Comparator.comparingDouble(place -> key[place]))
        .mapToInt(place -> place)
        .toArray();
  }

  /** Sums the neighbours of some places of one leaf; false if they have none. */
  private boolean gather(int leaf, int[] members) {
    for (int axis = 0; axis < group.length; axis++) { // A short group repeats its last point.
      for (int i = 0; i < GROUP; i++) {
        group[axis][i] = centres.tree.points[axis][members[Math.min(i, members.length - 1)]];
      }
    }
    KdTree.bound(group, 0, GROUP, box, 0);
    KdTree tree = others.tree;
    boolean any = others == centres;
    if (any) {
      addLeaf(leaf, true);
    }
    int node = any ? leaf + 1 : 0;
    while (node < tree.nodes()) {
      int ring = rings.of(widest.nearest(box, 0, tree.boxes, node * BOX));
      if (ring == rings.count()) {
        node = tree.after(node);
      } else if (flat && ring == rings.of(widest.farthest(box, 0, tree.boxes, node * BOX))) {
        rings.addCommon(ring, tree.size() + node, false);
        any = true;
        node = tree.after(node);
      } else if (tree.second[node++] == 0) {
        addLeaf(node - 1, false);
        any = true;
      }
    }
    return any;
  }

  private void addLeaf(int leaf, boolean halved) {
    int first = others.tree.from[leaf];
    int count = others.tree.to[leaf] - first;
    measure(first, count);
    math.bounds(rings.gaps, count, bounds);
    for (int j = 0; j < count; j++) {
      rings.add(j, first + j, bounds[2 * j], bounds[2 * j + 1], halved);
    }
  }

  private void measure(int first, int count) {
    if (widest instanceof Euclidean) {
      math.gaps(group, others.tree.points, first, count, rings.gaps);
    } else {
      for (int at = 0; at < count * GROUP; at++) {
        rings.gaps[at] = widest.gap(group, at % GROUP, others.tree.points, first + at / GROUP);
      }
    }
    if (!flat && series.length > 0) {
      math.distances(rings.gaps, count, series, rings.distances);
    } else if (!flat) {
      for (int at = 0; at < count * GROUP; at++) {
        rings.distances[at] = widest.distance(rings.gaps[at]) / widest.cutoff();
      }
    }
  }

  /** Adds g_i (Σ_j S_ij g_j)' for each of the centres and periods, at each cutoff. */
  private void spread(int[] members, double[][][] meats, double[] links) {
    double[] own = new double[columns() * GROUP];
    for (int i = 0; i < members.length; i++) {
      copy(centres, false, members[i], own, i, GROUP);
    }
    double[] around = new double[own.length];
    int length = periods * GROUP;
    for (int ring = 0; ring < rings.count(); ring++) {
      rings.take(ring, around);
      links[ring] += math.dot(own, width * length, around, width * length, length);
      for (int a = 0; a < width; a++) {
        for (int b = 0; b < width; b++) {
          meats[ring][a][b] += math.dot(own, a * length, around, b * length, length);
        }
      }
    }
  }
}
