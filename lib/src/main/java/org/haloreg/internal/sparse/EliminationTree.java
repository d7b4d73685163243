package org.haloreg.internal.sparse;

import java.util.Arrays;

/**
 * Which step of an elimination waits for which (Liu 1990).
 *
 * @param order the row eliminated at each step; the steps of a subtree are consecutive
 * @param step the inverse of {@code order}
 * @param parent the first later step that a step updates, or -1
 * @param counts the entries of each step's column of the factor, with the diagonal
 */
record EliminationTree(int[] order, int[] step, int[] parent, int[] counts) {

  /** The tree of an order that has the same fill as {@code proposed}. */
  static EliminationTree of(SparseMatrix graph, int[] proposed) {
    int[] order = postorder(proposed, parents(graph, proposed));
    int[] step = inverse(order);
    int[] parent = parents(graph, order);
    int[] counts = new int[order.length];
    int[] visitor = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      visitor[k] = k;
      counts[k] = 1;
      for (int at = graph.start(order[k]); at < graph.end(order[k]); at++) {
        for (int j = step[graph.columns[at]]; j < k && visitor[j] != k; j = parent[j]) {
          visitor[j] = k;
          counts[j]++;
        }
      }
    }
    return new EliminationTree(order, step, parent, counts);
  }

  /** The floating-point operations of a symmetric factorisation. */
  double work() {
    return Arrays.stream(counts).mapToDouble(count -> (double) count * count).sum();
  }

  private static int[] parents(SparseMatrix graph, int[] order) {
    int[] step = inverse(order);
    int[] parent = new int[order.length];
    int[] shortcut = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      parent[k] = -1;
      shortcut[k] = k;
      for (int at = graph.start(order[k]); at < graph.end(order[k]); at++) {
        int j = step[graph.columns[at]];
        while (j < k) {
          int above = shortcut[j];
          shortcut[j] = k;
          if (above == j) {
            parent[j] = k;
            break;
          }
          j = above;
        }
      }
    }
    return parent;
  }

  private static int[] postorder(int[] order, int[] parent) {
    int n = order.length;
    int[] size = new int[n];
    for (int k = 0; k < n; k++) {
      size[k]++;
      if (parent[k] >= 0) {
        size[parent[k]] += size[k];
      }
    }
    // Each subtree takes the last free places of its parent's range; the roots share range n.
    int[] free = new int[n + 1];
    free[n] = n;
    int[] result = new int[n];
    for (int k = n - 1; k >= 0; k--) {
      int above = parent[k] < 0 ? n : parent[k];
      free[k] = free[above] - 1;
      free[above] -= size[k];
      result[free[k]] = order[k];
    }
    return result;
  }

  private static int[] inverse(int[] order) {
    int[] step = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      step[order[k]] = k;
    }
    return step;
  }
}
