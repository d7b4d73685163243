package org.haloreg.internal.weights;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntConsumer;

/** A k-d tree for the neighbours of its own points. The middle of each range is its node. */
final class PointTree {
  private static final int LEAF = 8;

  private final double[][] axes;
  private final int[] order;
  private final byte[] splitAxis;

  /** Point i lies at {@code axes[0][i], axes[1][i], ...}. */
  PointTree(double[][] axes) {
    this.axes = axes;
    order = new int[axes[0].length];
    Arrays.setAll(order, i -> i);
    splitAxis = new byte[order.length];
    split(0, order.length, new Random(0));
  }

  double distance(int i, int j) {
    double sum = 0;
    for (double[] axis : axes) {
      sum += (axis[i] - axis[j]) * (axis[i] - axis[j]);
    }
    return Math.sqrt(sum);
  }

  /** Visits the other points at most {@code radius} away. */
  void within(int point, double radius, IntConsumer visitor) {
    new Search(point, radius) {
      @Override
      void found(int other, double distance) {
        visitor.accept(other);
      }
    }.descend(0, order.length);
  }

  /** The distance to the k-th nearest other point. */
  double reach(int point, int k) {
    double[] nearest = new double[k];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    new Search(point, Double.POSITIVE_INFINITY) {
      @Override
      void found(int other, double distance) {
        int at = k - 1;
        for (; at > 0 && nearest[at - 1] > distance; at--) {
          nearest[at] = nearest[at - 1];
        }
        nearest[at] = distance;
        radius = Math.nextDown(nearest[k - 1]);
      }
    }.descend(0, order.length);
    return nearest[k - 1];
  }

  private abstract class Search {
    private final int point;
    double radius;

    Search(int point, double radius) {
      this.point = point;
      this.radius = radius;
    }

    abstract void found(int other, double distance);

    void descend(int from, int to) {
      if (to - from <= LEAF) {
        for (int at = from; at < to; at++) {
          test(order[at]);
        }
        return;
      }
      int middle = (from + to) >>> 1;
      double[] axis = axes[splitAxis[middle]];
      double beyond = axis[point] - axis[order[middle]];
      descend(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to);
      if (Math.abs(beyond) <= radius) {
        test(order[middle]);
        descend(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle);
      }
    }

    private void test(int other) {
      double distance = distance(point, other);
      if (other != point && distance <= radius) {
        found(other, distance);
      }
    }
  }

  private void split(int from, int to, Random random) {
    if (to - from <= LEAF) {
      return;
    }
    int middle = (from + to) >>> 1;
    double widest = -1;
    for (int a = 0; a < axes.length; a++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int at = from; at < to; at++) {
        least = Math.min(least, axes[a][order[at]]);
        most = Math.max(most, axes[a][order[at]]);
      }
      if (most - least > widest) {
        widest = most - least;
        splitAxis[middle] = (byte) a;
      }
    }
    select(axes[splitAxis[middle]], from, to - 1, middle, random);
    split(from, middle, random);
    split(middle + 1, to, random);
  }

  /** Hoare's selection: nothing before {@code rank} is larger, and nothing after it smaller. */
  private void select(double[] axis, int first, int last, int rank, Random random) {
    while (first < last) {
      double pivot = axis[order[first + random.nextInt(last - first + 1)]];
      int i = first;
      int j = last;
      while (i <= j) {
        while (axis[order[i]] < pivot) {
          i++;
        }
        while (axis[order[j]] > pivot) {
          j--;
        }
        if (i <= j) {
          int swapped = order[i];
          order[i++] = order[j];
          order[j--] = swapped;
        }
      }
      first = j < rank ? i : first;
      last = rank < i ? j : last;
    }
  }
}
