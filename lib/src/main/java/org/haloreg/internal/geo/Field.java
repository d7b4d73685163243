package org.haloreg.internal.geo;

import org.haloreg.internal.util.Groups;
import org.haloreg.internal.util.LongIndex;

/** Places in a tree, each with one row of scores for a run of periods: a slab. */
final class Field {
  /** Periods {@code from} up to {@code to} of {@code times}, smoothed over a window. */
  record Slab(double[] times, int from, int to, Window window) {
    int length() {
      return to - from;
    }
  }

  /** A matrix with a row for each place in tree order, and one with the sum below each node. */
  record Rows(double[] places, double[] nodes, int width) {
    static Rows zero(KdTree tree, int columns) {
      int width = (columns + TileMath.PANEL - 1) / TileMath.PANEL * TileMath.PANEL;
      return new Rows(
          new double[Math.multiplyExact(tree.size(), width)],
          new double[tree.nodes() * width],
          width);
    }

    void sumNodes(KdTree tree) {
      for (int node = tree.nodes() - 1; node >= 0; node--) {
        if (tree.second[node] > 0) {
          add(nodes, node + 1, nodes, node);
          add(nodes, tree.second[node], nodes, node);
        } else {
          for (int i = tree.from[node]; i < tree.to[node]; i++) {
            add(places, i, nodes, node);
          }
        }
      }
    }

    /** Adds a row of one matrix of this width to a row of another. */
    void add(double[] source, int row, double[] target, int targetRow) {
      for (int c = 0; c < width; c++) {
        target[targetRow * width + c] += source[row * width + c];
      }
    }
  }

  final KdTree tree;

  /** The scores of the first period, then those of the second, ... */
  final Rows scores;

  /** For each period, the rows of the data that the scores are summed over. */
  final Rows counts;

  Field(Cloud cloud, Groups byPeriod, Slab slab) {
    double[] times = slab.times();
    Window window = slab.window();
    int firstCell = byPeriod.starts()[window.first(times, slab.from())];
    int endCell = byPeriod.starts()[window.end(times, slab.to() - 1)];
    LongIndex present = new LongIndex();
    int[] placeOfCell = new int[endCell - firstCell];
    for (int at = firstCell; at < endCell; at++) {
      placeOfCell[at - firstCell] = present.add(cloud.place()[byPeriod.items()[at]]);
    }
    tree = new KdTree(cloud.pointsOf(present));
    int[] rank = new int[tree.size()];
    for (int i = 0; i < rank.length; i++) {
      rank[tree.order[i]] = i;
    }
    scores = Rows.zero(tree, slab.length() * cloud.width());
    counts = Rows.zero(tree, slab.length());
    for (int t = slab.from(); t < slab.to(); t++) {
      for (int s = window.first(times, t), end = window.end(times, t); s < end; s++) {
        double weight = window.weight(times[t] - times[s]);
        for (int at = byPeriod.starts()[s]; at < byPeriod.starts()[s + 1]; at++) {
          addCell(
              cloud,
              byPeriod.items()[at],
              weight,
              rank[placeOfCell[at - firstCell]],
              t - slab.from());
        }
      }
    }
    scores.sumNodes(tree);
    counts.sumNodes(tree);
  }

  private void addCell(Cloud cloud, int cell, double weight, int row, int period) {
    int source = cell * cloud.stride();
    int target = row * scores.width + period * cloud.width();
    for (int c = 0; c < cloud.width(); c++) {
      scores.places[target + c] += weight * cloud.cells()[source + c];
    }
    counts.places[row * counts.width + period] += cloud.cells()[source + cloud.width()];
  }
}
