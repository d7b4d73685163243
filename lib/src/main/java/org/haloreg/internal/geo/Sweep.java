package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.KdTree.BOX;
import static org.haloreg.internal.geo.KdTree.LEAF;

import java.util.Arrays;
import org.haloreg.internal.geo.Field.Rows;
import org.haloreg.internal.linalg.Vectors;

/**
 * The pair kernel: Σ_i g_i (Σ_j S_ij g_j)', one leaf of centres i at a time.
 *
 * <p>Points j that are within the cutoff of the whole leaf need no test, and under the uniform
 * kernel only their nodes' sums. Those on the rim are tested pair by pair.
 */
final class Sweep {
  /** Other points in a tile: with the leaf's 32 that is 16 kB, which stays in the fastest cache. */
  private static final int DEPTH = 64;

  private final Metric metric;
  private final Taper taper;
  private final TileMath math;
  private final double limit;
  private final double[] series;
  private final Field centres;
  private final Field others;

  private final double[][] leaf;
  private final double[] pointBox = new double[BOX];
  private final double[] tile = new double[DEPTH * LEAF];
  private final double[] inside = new double[DEPTH * LEAF];
  private final int[] inner = new int[DEPTH];
  private final int[] rim = new int[DEPTH];
  private int innerCount;
  private int rimCount;
  private final Sums scores;
  private final Sums counts;

  /** What the leaf's neighbours add up to: for each centre apart, and for all of them alike. */
  private record Sums(Rows source, double[] each, double[] common) {
    Sums(Rows source) {
      this(source, new double[source.width() * LEAF], new double[source.width()]);
    }

    void clear() {
      Arrays.fill(each, 0);
      Arrays.fill(common, 0);
    }

    void halve() {
      Arrays.setAll(each, at -> each[at] / 2);
    }

    double at(int column, int i) {
      return each[column * LEAF + i] + common[column];
    }
  }

  /**
   * Where {@code others} is {@code centres}, each pair counts once, and a point with itself half.
   */
  Sweep(Metric metric, Taper taper, TileMath math, Field centres, Field others) {
    this.metric = metric;
    this.taper = taper;
    this.math = math;
    this.centres = centres;
    this.others = others;
    limit = metric.limit();
    series = metric.series();
    leaf = new double[centres.tree.points.length][LEAF];
    scores = new Sums(others.scores);
    counts = new Sums(others.counts);
  }

  PairSum run(int periods, int width) {
    KdTree tree = centres.tree;
    double[][] meat = new double[width][width];
    double links = 0;
    for (int node = 0; node < tree.nodes() && tree.size() > 0 && others.tree.size() > 0; node++) {
      if (tree.second[node] == 0 && gather(node)) {
        links += spread(node, periods, meat);
      }
    }
    return new PairSum(meat, links);
  }

  /** Sums the neighbours of one leaf; false if it has none. */
  private boolean gather(int own) {
    KdTree tree = centres.tree;
    for (int axis = 0; axis < leaf.length; axis++) { // A short leaf repeats its last point.
      for (int i = 0; i < LEAF; i++) {
        leaf[axis][i] = tree.points[axis][Math.min(tree.from[own] + i, tree.to[own] - 1)];
      }
    }
    scores.clear();
    counts.clear();
    if (others != centres) {
      return visit(own, 0);
    }
    for (int j = tree.from[own]; j < tree.to[own]; j++) {
      rim[rimCount++] = j;
    }
    flushRim();
    scores.halve();
    counts.halve();
    visit(own, own + 1);
    return true;
  }

  private boolean visit(int own, int firstNode) {
    KdTree tree = others.tree;
    double[] boxes = centres.tree.boxes;
    boolean any = false;
    int node = firstNode;
    while (node < tree.nodes()) {
      if (metric.nearest(boxes, own * BOX, tree.boxes, node * BOX) > limit) {
        node = tree.after(node);
        continue;
      }
      any = true;
      if (metric.farthest(boxes, own * BOX, tree.boxes, node * BOX) <= limit) {
        addInner(node);
        node = tree.after(node);
      } else if (tree.second[node++] == 0) {
        sortOut(own, node - 1);
      }
    }
    flushInner();
    flushRim();
    return any;
  }

  private void addInner(int node) {
    counts.source.add(counts.source.nodes(), node, counts.common, 0);
    if (taper.isFlat()) {
      scores.source.add(scores.source.nodes(), node, scores.common, 0);
      return;
    }
    for (int j = others.tree.from[node]; j < others.tree.to[node]; j++) {
      inner[innerCount++] = j;
      if (innerCount == DEPTH) {
        flushInner();
      }
    }
  }

  /** Lists the points of a leaf on the rim that are near enough to some of the centres. */
  private void sortOut(int own, int node) {
    KdTree tree = others.tree;
    for (int j = tree.from[node]; j < tree.to[node]; j++) {
      KdTree.enclose(tree.points, j, pointBox);
      rim[rimCount] = j;
      rimCount += metric.nearest(centres.tree.boxes, own * BOX, pointBox, 0) <= limit ? 1 : 0;
      if (rimCount == DEPTH) {
        flushRim();
      }
    }
  }

  private void flushInner() {
    measure(inner, innerCount);
    weigh(innerCount);
    multiply(tile, inner, innerCount, scores);
    innerCount = 0;
  }

  private void flushRim() {
    measure(rim, rimCount);
    math.inside(tile, rimCount, limit, inside);
    multiply(inside, rim, rimCount, counts);
    if (!taper.isFlat()) {
      weigh(rimCount);
      math.mask(tile, rimCount, inside);
    }
    multiply(taper.isFlat() ? inside : tile, rim, rimCount, scores);
    rimCount = 0;
  }

  private void measure(int[] listed, int count) {
    if (metric instanceof Euclidean) {
      math.gaps(leaf, others.tree.points, listed, count, tile);
      return;
    }
    for (int at = 0; at < count * LEAF; at++) {
      tile[at] = metric.gap(leaf, at % LEAF, others.tree.points, listed[at / LEAF]);
    }
  }

  private void weigh(int count) {
    if (series.length > 0) {
      math.taper(tile, count, series, taper);
      return;
    }
    for (int at = 0; at < count * LEAF; at++) {
      tile[at] = metric.weight(taper, tile[at]);
    }
  }

  private void multiply(double[] weights, int[] listed, int count, Sums sums) {
    if (count > 0) {
      math.multiply(weights, listed, count, sums.source.places(), sums.source.width(), sums.each);
    }
  }

  /** Adds g_i (Σ_j S_ij g_j)' for each centre and period of the leaf; returns the links. */
  private double spread(int own, int periods, double[][] meat) {
    int width = meat.length;
    double[] around = new double[width];
    double links = 0;
    for (int i = 0, row = centres.tree.from[own]; row < centres.tree.to[own]; i++, row++) {
      for (int t = 0; t < periods; t++) {
        links += centres.counts.places()[row * centres.counts.width() + t] * counts.at(t, i);
        for (int b = 0; b < width; b++) {
          around[b] = scores.at(t * width + b, i);
        }
        for (int a = 0; a < width; a++) {
          double score = centres.scores.places()[row * centres.scores.width() + t * width + a];
          Vectors.addTo(meat[a], score, around);
        }
      }
    }
    return links;
  }
}
