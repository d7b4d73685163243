package org.haloreg.internal.absorb;

import java.io.Serializable;
import java.util.Arrays;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.util.Groups;
import org.haloreg.internal.util.LongIndex;
import org.jspecify.annotations.Nullable;

/**
 * The normal equations (D'WMD) α = D'WM x of the other effects, once the primary is demeaned.
 *
 * @param matrix D'WMD, unless it is too large for the driver
 * @param weights the diagonal of D'WD
 * @param rightSides one for each column x
 * @param squares x'WMx for each column
 */
record Equations(
    @Nullable SparseMatrix matrix,
    double[] diagonal,
    double[] weights,
    double[][] rightSides,
    double[] squares)
    implements Serializable {

  /** Up to this many levels the matrix is factorised as a dense one. */
  static final int FEW_LEVELS = 1_500;

  /** The most entries of a matrix that the driver takes. */
  static final int MOST_ENTRIES = 5_000_000;

  static Equations of(Within within, Block block, int mostEntries) {
    int width = block.values().length;
    double[][] rightSides = new double[width][];
    double[] squares = new double[width];
    for (int c = 0; c < width; c++) {
      double[] demeaned = within.demean(block.values()[c]);
      rightSides[c] = within.gather(demeaned);
      squares[c] = Vectors.dot(demeaned, Vectors.product(demeaned, within.weights));
    }
    Cells cells = Cells.of(within);
    double[] weights = Vectors.sumBy(cells.weight, cells.level, within.levels);
    double[] diagonal = weights.clone();
    for (int cell = 0; cell < cells.level.length; cell++) {
      diagonal[cells.level[cell]] -= cells.weight[cell] * cells.share(within, cell);
    }
    return new Equations(
        assemble(within, cells, mostEntries), diagonal, weights, rightSides, squares);
  }

  /** The weight of each level within each group of the primary effect, sorted by group. */
  private record Cells(int[] group, int[] level, double[] weight, int[] starts) {
    static Cells of(Within within) {
      LongIndex index = new LongIndex();
      double[] weight = new double[within.group.length * within.codes.length];
      for (int i : Groups.of(within.group, within.groups).items()) {
        for (int[] effect : within.codes) {
          weight[index.add(within.group[i], effect[i])] += within.weights[i];
        }
      }
      int[] group = new int[index.size()];
      int[] level = new int[index.size()];
      Arrays.setAll(group, index::high);
      Arrays.setAll(level, index::low);
      return new Cells(
          group,
          level,
          Arrays.copyOf(weight, index.size()),
          Groups.of(group, within.groups).starts());
    }

    double share(Within within, int cell) {
      return weight[cell] / within.groupWeights[group[cell]];
    }
  }

  /** D'WD - Σ_g c_g c_g' / w_g, a row at a time (Gustavson 1978). */
  private static @Nullable SparseMatrix assemble(Within within, Cells cells, int mostEntries) {
    int rows = within.group.length;
    Groups cellsOf = Groups.of(cells.level, within.levels);
    Groups rowsOf =
        Groups.of(
            Arrays.stream(within.codes).flatMapToInt(Arrays::stream).toArray(), within.levels);
    SparseMatrix.Builder matrix = SparseMatrix.builder(within.levels);
    Row row = new Row(within.levels);
    long entries = 0;
    for (int level = 0; level < within.levels; level++) {
      for (int item : rowsOf.members(level)) {
        for (int[] effect : within.codes) {
          row.add(effect[item % rows], within.weights[item % rows]);
        }
      }
      for (int cell : cellsOf.members(level)) {
        double share = cells.share(within, cell);
        int group = cells.group[cell];
        for (int other = cells.starts[group]; other < cells.starts[group + 1]; other++) {
          row.add(cells.level[other], -share * cells.weight[other]);
        }
      }
      entries += row.moveTo(matrix, level);
      if (entries > mostEntries) {
        return null;
      }
    }
    return matrix.build();
  }

  /** A sparse row that is being added up. */
  private static final class Row {
    private final double[] values;
    private final boolean[] touched;
    private final int[] columns;
    private int count;

    Row(int size) {
      values = new double[size];
      touched = new boolean[size];
      columns = new int[size];
    }

    void add(int column, double value) {
      if (!touched[column]) {
        touched[column] = true;
        columns[count++] = column;
      }
      values[column] += value;
    }

    int moveTo(SparseMatrix.Builder matrix, int row) {
      int moved = count;
      for (; count > 0; count--) {
        int column = columns[count - 1];
        matrix.add(row, column, values[column]);
        values[column] = 0;
        touched[column] = false;
      }
      return moved;
    }
  }

  Equations merge(Equations other, int mostEntries) {
    SparseMatrix sum =
        matrix == null || other.matrix == null
            ? null
            : SparseMatrix.combination(1, matrix, 1, other.matrix);
    Vectors.addTo(diagonal, 1, other.diagonal);
    Vectors.addTo(weights, 1, other.weights);
    Vectors.addTo(squares, 1, other.squares);
    Matrices.addTo(rightSides, other.rightSides);
    return new Equations(
        sum != null && sum.entries() <= mostEntries ? sum : null,
        diagonal,
        weights,
        rightSides,
        squares);
  }
}
