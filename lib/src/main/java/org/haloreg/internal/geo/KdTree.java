package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.Metric.AXES;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.haloreg.internal.util.Hashes;

/**
 * Points sorted into compact leaves, with a box around every node. Each leaf but the last has
 * exactly {@link #LEAF} points. The root is node 0, and a node's first child follows it.
 */
public final class KdTree {
  static final int LEAF = 32;
  static final int BOX = 2 * AXES;

  /** The points in tree order. */
  final double[][] points;

  /** For each place in tree order, the point's original number. */
  final int[] order;

  final double[] boxes;
  final int[] from;
  final int[] to;

  /** A node's second child; 0 for a leaf. */
  final int[] second;

  private int nodes;

  public KdTree(double[][] unsorted) {
    int size = unsorted[0].length;
    points = Arrays.stream(unsorted).map(double[]::clone).toArray(double[][]::new);
    order = IntStream.range(0, size).toArray();
    int count = Math.max(1, 2 * ((size + LEAF - 1) / LEAF) - 1);
    boxes = new double[count * BOX];
    from = new int[count];
    to = new int[count];
    second = new int[count];
    build(0, size);
  }

  int size() {
    return order.length;
  }

  int nodes() {
    return nodes;
  }

  /** Makes {@code box} the box around one point. */
  static void enclose(double[][] points, int i, double[] box) {
    for (int axis = 0; axis < AXES; axis++) {
      box[axis] = points[axis][i];
      box[AXES + axis] = points[axis][i];
    }
  }

  /** Visits the original number of each point within the cutoff of one centre. */
  public void forEachNear(Metric metric, double[][] centres, int i, IntConsumer visitor) {
    double[] box = new double[BOX];
    enclose(centres, i, box);
    int node = 0;
    while (node < nodes && size() > 0) {
      if (metric.nearest(box, 0, boxes, node * BOX) > metric.limit()) {
        node = after(node);
        continue;
      }
      for (int j = from[node]; second[node] == 0 && j < to[node]; j++) {
        if (metric.gap(centres, i, points, j) <= metric.limit()) {
          visitor.accept(order[j]);
        }
      }
      node++;
    }
  }

  /** The next node that is not below this one. */
  int after(int node) {
    return node + 2 * ((to[node] - from[node] + LEAF - 1) / LEAF) - 1;
  }

  private int build(int start, int end) {
    int node = nodes++;
    from[node] = start;
    to[node] = end;
    int widest = bound(points, start, end, boxes, node * BOX);
    if (end - start > LEAF) {
      int middle = start + (end - start + LEAF - 1) / LEAF / 2 * LEAF;
      select(points[widest], start, end - 1, middle);
      build(start, middle);
      second[node] = build(middle, end);
    }
    return node;
  }

  /** Writes the box around some points, and returns its longest axis. */
  static int bound(double[][] points, int start, int end, double[] boxes, int at) {
    int widest = 0;
    for (int axis = 0; axis < AXES; axis++) {
      double[] column = points[axis];
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = start; i < end; i++) {
        low = column[i] < low ? column[i] : low;
        high = column[i] > high ? column[i] : high;
      }
      boxes[at + axis] = low;
      boxes[at + AXES + axis] = high;
      if (high - low > boxes[at + AXES + widest] - boxes[at + widest]) {
        widest = axis;
      }
    }
    return widest;
  }

  /** Hoare's selection: no point before {@code target} is above it, and none after is below. */
  private void select(double[] key, int first, int last, int target) {
    int low = first;
    int high = last;
    while (low < high) {
      // A scattered pivot, since rasters arrive in just the orders that defeat a fixed one.
      double pivot = key[low + Math.floorMod(Hashes.mix(31L * low + high), high - low + 1)];
      int i = low;
      int j = high;
      while (i <= j) {
        while (key[i] < pivot) {
          i++;
        }
        while (key[j] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      low = j < target ? i : low;
      high = target < i ? j : high;
    }
  }

  private void swap(int i, int j) {
    for (double[] column : points) {
      double value = column[i];
      column[i] = column[j];
      column[j] = value;
    }
    int number = order[i];
    order[i] = order[j];
    order[j] = number;
  }
}
