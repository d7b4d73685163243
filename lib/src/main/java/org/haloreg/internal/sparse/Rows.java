package org.haloreg.internal.sparse;

import java.util.Arrays;

/** Assembles a matrix row after row, adding up what falls on the same column. */
final class Rows {
  private final int[] starts;
  private final double[] sums;
  private final boolean[] present;
  private int[] columns;
  private double[] values;
  private int row;
  private int count;

  Rows(int size, int capacity) {
    starts = new int[size + 1];
    sums = new double[size];
    present = new boolean[size];
    columns = new int[capacity];
    values = new double[capacity];
  }

  void add(int column, double value) {
    if (!present[column]) {
      if (count == columns.length) {
        columns = Arrays.copyOf(columns, Math.addExact(count, count / 2 + 16));
        values = Arrays.copyOf(values, columns.length);
      }
      present[column] = true;
      columns[count++] = column;
    }
    sums[column] += value;
  }

  /** Adds a multiple of a row of another matrix. */
  void add(double factor, SparseMatrix matrix, int from) {
    for (int at = matrix.starts[from]; at < matrix.starts[from + 1]; at++) {
      add(matrix.columns[at], factor * matrix.values[at]);
    }
  }

  void endRow() {
    Arrays.sort(columns, starts[row], count);
    for (int at = starts[row]; at < count; at++) {
      values[at] = sums[columns[at]];
      sums[columns[at]] = 0;
      present[columns[at]] = false;
    }
    starts[++row] = count;
  }

  SparseMatrix matrix() {
    return count == columns.length
        ? new SparseMatrix(starts, columns, values)
        : new SparseMatrix(starts, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
  }
}
