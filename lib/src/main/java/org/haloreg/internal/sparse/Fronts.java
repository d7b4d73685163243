package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.Optional;

/**
 * The plan of a multifrontal elimination (Duff and Reid 1983), which depends on the pattern alone.
 * A front is a small dense matrix that eliminates a run of steps and hands the rest to its parent.
 * Children come before their parent, and the fronts of a subtree are consecutive.
 */
final class Fronts {
  private static final int NEGLIGIBLE_ZEROS = 12;
  private static final double SHARE_OF_ZEROS = 0.08;

  /** The analysed pattern with its diagonal. */
  final SparseMatrix pattern;

  /** The row eliminated at each step. */
  final int[] order;

  /** Front f eliminates the steps from {@code firstStep[f]} to {@code firstStep[f + 1]}. */
  final int[] firstStep;

  /** The steps that are a front's rows, rising; its own come first. */
  final int[][] rows;

  /** Where the rows that a front hands on lie in its parent. */
  final int[][] placesInParent;

  final int[] firstChild;
  final int[] nextSibling;

  /** The pattern's entries by front: their index, and their row and column inside the front. */
  final int[] firstEntry;

  final int[] entry;
  final int[] entryRow;
  final int[] entryColumn;
  final int largest;

  /** The floating-point operations of a symmetric factorisation. */
  final double work;

  private Fronts(SparseMatrix pattern, SparseMatrix graph, EliminationTree tree) {
    this.pattern = pattern;
    order = tree.order();
    work = tree.work();
    firstStep = runs(tree);
    int count = firstStep.length - 1;
    int[] frontOf = new int[order.length];
    for (int f = 0; f < count; f++) {
      Arrays.fill(frontOf, firstStep[f], firstStep[f + 1], f);
    }
    rows = new int[count][];
    placesInParent = new int[count][];
    firstChild = new int[count];
    nextSibling = new int[count];
    Arrays.fill(firstChild, -1);
    firstEntry = new int[count + 1];
    entry = new int[pattern.entries()];
    entryRow = new int[entry.length];
    entryColumn = new int[entry.length];
    sortEntries(tree.step(), frontOf);
    int[] place = new int[order.length];
    int[] seenBy = new int[order.length];
    Arrays.fill(seenBy, -1);
    for (int f = 0; f < count; f++) {
      rows[f] = rowsOf(f, graph, tree, seenBy);
      localise(f, place);
      if (rows[f].length > width(f)) {
        int parent = frontOf[rows[f][width(f)]];
        nextSibling[f] = firstChild[parent];
        firstChild[parent] = f;
      }
    }
    largest = Arrays.stream(rows).mapToInt(front -> front.length).max().orElse(0);
  }

  /** Empty if a factorisation would take more than {@code mostWork}, or half of the heap. */
  static Optional<Fronts> plan(SparseMatrix matrix, double mostWork) {
    SparseMatrix pattern = matrix.identityMinus(0);
    SparseMatrix graph = SparseMatrix.combination(0, pattern, 0, pattern.transpose());
    return MinimumDegree.order(graph, mostWork)
        .map(order -> EliminationTree.of(graph, order))
        .filter(tree -> tree.work() <= mostWork)
        .map(tree -> new Fronts(pattern, graph, tree))
        .filter(fronts -> fronts.bytes() < Runtime.getRuntime().maxMemory() / 2.0);
  }

  int count() {
    return rows.length;
  }

  int width(int front) {
    return firstStep[front + 1] - firstStep[front];
  }

  /** About the memory that an elimination takes while it runs. */
  double workingBytes() {
    return Double.BYTES * (2.0 * largest * largest + entry.length);
  }

  /** The same with the factor that it leaves. */
  double bytes() {
    double cells = 0;
    for (int f = 0; f < count(); f++) {
      cells += (double) width(f) * rows[f].length;
    }
    return workingBytes() + Double.BYTES * cells;
  }

  /** The values of a matrix, laid out as the pattern's entries. */
  double[] valuesOf(SparseMatrix matrix) {
    if (Arrays.equals(matrix.starts, pattern.starts)
        && Arrays.equals(matrix.columns, pattern.columns)) {
      return matrix.values;
    }
    SparseMatrix padded = SparseMatrix.combination(0, pattern, 1, matrix);
    if (padded.entries() != pattern.entries()) {
      throw new IllegalArgumentException("The matrix has entries outside the analysed pattern");
    }
    return padded.values;
  }

  /** A step joins the run of its last child while that stores few zeros. */
  private static int[] runs(EliminationTree tree) {
    int n = tree.order().length;
    int[] first = new int[n + 1];
    int count = 0;
    double needed = 0;
    for (int k = 0; k < n; k++) {
      needed += tree.counts()[k];
      if (k > 0 && tree.parent()[k - 1] == k) {
        double width = k - first[count - 1] + 1;
        double stored = width * (width - 1) / 2 + width * tree.counts()[k];
        boolean addsNone = tree.counts()[k] == tree.counts()[k - 1] - 1;
        if (addsNone || stored - needed <= NEGLIGIBLE_ZEROS + SHARE_OF_ZEROS * stored) {
          continue;
        }
      }
      first[count++] = k;
      needed = tree.counts()[k];
    }
    first[count] = n;
    return Arrays.copyOf(first, count + 1);
  }

  /** An entry enters at the earlier of the steps of its row and its column. */
  private void sortEntries(int[] step, int[] frontOf) {
    for (int i = 0; i < order.length; i++) {
      for (int at = pattern.start(i); at < pattern.end(i); at++) {
        firstEntry[frontOf[Math.min(step[i], step[pattern.columns[at]])] + 1]++;
      }
    }
    for (int f = 0; f < count(); f++) {
      firstEntry[f + 1] += firstEntry[f];
    }
    int[] next = firstEntry.clone();
    for (int i = 0; i < order.length; i++) {
      for (int at = pattern.start(i); at < pattern.end(i); at++) {
        int column = step[pattern.columns[at]];
        int to = next[frontOf[Math.min(step[i], column)]]++;
        entry[to] = at;
        entryRow[to] = step[i];
        entryColumn[to] = column;
      }
    }
  }

  private int[] rowsOf(int f, SparseMatrix graph, EliminationTree tree, int[] seenBy) {
    int end = firstStep[f + 1];
    int[] own = new int[width(f) + tree.counts()[end - 1] - 1];
    int count = 0;
    for (int k = firstStep[f]; k < end; k++) {
      own[count++] = k;
    }
    for (int k = firstStep[f]; k < end; k++) {
      for (int at = graph.start(order[k]); at < graph.end(order[k]); at++) {
        int row = tree.step()[graph.columns[at]];
        if (row >= end && seenBy[row] != f) {
          seenBy[row] = f;
          own[count++] = row;
        }
      }
    }
    for (int child = firstChild[f]; child >= 0; child = nextSibling[child]) {
      for (int row : rows[child]) {
        if (row >= end && seenBy[row] != f) {
          seenBy[row] = f;
          own[count++] = row;
        }
      }
    }
    Arrays.sort(own);
    return own;
  }

  /** Turns the steps that enter a front into places in it. */
  private void localise(int f, int[] place) {
    for (int k = 0; k < rows[f].length; k++) {
      place[rows[f][k]] = k;
    }
    for (int e = firstEntry[f]; e < firstEntry[f + 1]; e++) {
      entryRow[e] = place[entryRow[e]];
      entryColumn[e] = place[entryColumn[e]];
    }
    for (int child = firstChild[f]; child >= 0; child = nextSibling[child]) {
      int[] places = Arrays.copyOfRange(rows[child], width(child), rows[child].length);
      Arrays.setAll(places, k -> place[places[k]]);
      placesInParent[child] = places;
    }
  }
}
