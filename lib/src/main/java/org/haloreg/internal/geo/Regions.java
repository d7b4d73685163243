package org.haloreg.internal.geo;

import static org.haloreg.internal.geo.KdTree.BOX;
import static org.haloreg.internal.geo.Metric.AXES;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Vectors;

/** Cuts all of space into boxes of about equal work, numbered from 0. Cities get small ones. */
final class Regions implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int count;

  /** A binary tree: the node for regions [first, end) has those before the middle to its left. */
  private final double[] boxes;

  /** By the middle region of a node: where it is cut. */
  private final int[] axes;

  private final double[] cuts;

  Regions(double[][] sample, double[] work, int count) {
    this.count = count;
    boxes = new double[(2 * count - 1) * BOX];
    axes = new int[count];
    cuts = new double[count];
    Arrays.fill(boxes, 0, AXES, Double.NEGATIVE_INFINITY);
    Arrays.fill(boxes, AXES, BOX, Double.POSITIVE_INFINITY);
    cut(0, 0, count, sample, work);
  }

  int count() {
    return count;
  }

  private void cut(int node, int first, int end, double[][] sample, double[] work) {
    if (end - first == 1) {
      return;
    }
    int middle = (first + end) / 2;
    int axis = KdTree.bound(sample, 0, work.length, new double[BOX], 0);
    int[] order =
        IntStream.range(0, work.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> sample[axis][i]))
            .mapToInt(i -> i)
            .toArray();
    double wanted = Arrays.stream(work).sum() * (middle - first) / (end - first);
    int split = 0;
    for (double done = 0;
        split < order.length - 1 && done + work[order[split]] / 2 < wanted;
        split++) {
      done += work[order[split]];
    }
    axes[middle] = axis;
    double anywhere =
        Math.max(boxes[node * BOX + axis], Math.min(0, boxes[node * BOX + AXES + axis]));
    cuts[middle] = order.length > 0 ? sample[axis][order[split]] : anywhere;
    int right = rightOf(node, first, middle);
    System.arraycopy(boxes, node * BOX, boxes, (node + 1) * BOX, BOX);
    System.arraycopy(boxes, node * BOX, boxes, right * BOX, BOX);
    boxes[(node + 1) * BOX + AXES + axis] = cuts[middle];
    boxes[right * BOX + axis] = cuts[middle];
    int[] low = Arrays.copyOfRange(order, 0, split);
    int[] high = Arrays.copyOfRange(order, split, order.length);
    cut(node + 1, first, middle, Vectors.takeRows(sample, low), Vectors.take(work, low));
    cut(right, middle, end, Vectors.takeRows(sample, high), Vectors.take(work, high));
  }

  private static int rightOf(int node, int first, int middle) {
    return node + 2 * (middle - first);
  }

  /** The region that a point lies in. */
  int home(double[][] points, int i) {
    int first = 0;
    int end = count;
    while (end - first > 1) {
      int middle = (first + end) / 2;
      if (points[axes[middle]][i] < cuts[middle]) {
        end = middle;
      } else {
        first = middle;
      }
    }
    return first;
  }

  /** Visits each region that has room for a point within the cutoff of the box. */
  void forEachNear(Metric metric, double[] box, IntConsumer visitor) {
    visit(0, 0, count, metric, box, visitor);
  }

  private void visit(
      int node, int first, int end, Metric metric, double[] box, IntConsumer visitor) {
    if (metric.nearest(box, 0, boxes, node * BOX) > metric.limit()) {
      return;
    }
    if (end - first == 1) {
      visitor.accept(first);
      return;
    }
    int middle = (first + end) / 2;
    visit(node + 1, first, middle, metric, box, visitor);
    visit(rightOf(node, first, middle), middle, end, metric, box, visitor);
  }
}
