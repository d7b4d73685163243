package org.haloreg.internal.sparse;

import java.io.Serializable;
import java.util.Arrays;
import org.haloreg.internal.linalg.Vectors;

/**
 * An immutable square matrix in compressed rows. Row i is the entries {@code start(i) <= at <
 * end(i)}, by rising column. The pattern of a result depends on the patterns of the operands alone,
 * so an entry may hold zero.
 */
public final class SparseMatrix implements Serializable {
  private static final long serialVersionUID = 1L;

  final int[] starts;
  final int[] columns;
  final double[] values;

  SparseMatrix(int[] starts, int[] columns, double[] values) {
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  /** Gives an entry its new value. */
  @FunctionalInterface
  public interface EntryFunction {
    double apply(int row, int column, double value);
  }

  public static Builder builder(int size) {
    return new Builder(size);
  }

  public static SparseMatrix identity(int size) {
    return diagonal(Vectors.filled(size, 1));
  }

  public static SparseMatrix diagonal(double[] values) {
    int[] starts = new int[values.length + 1];
    Arrays.setAll(starts, i -> i);
    return new SparseMatrix(starts, Arrays.copyOf(starts, values.length), values.clone());
  }

  public static SparseMatrix of(double[][] rows) {
    Builder builder = builder(rows.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        builder.add(i, j, rows[i][j]);
      }
    }
    return builder.build();
  }

  public int size() {
    return starts.length - 1;
  }

  /** How many entries are stored. */
  public int entries() {
    return starts[size()];
  }

  public int start(int row) {
    return starts[row];
  }

  public int end(int row) {
    return starts[row + 1];
  }

  public int column(int at) {
    return columns[at];
  }

  public double value(int at) {
    return values[at];
  }

  /** Where an entry is stored; negative if it is not. */
  public int find(int row, int column) {
    return Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
  }

  public double get(int row, int column) {
    int at = find(row, column);
    return at < 0 ? 0 : values[at];
  }

  public double[] times(double[] x) {
    double[] y = new double[size()];
    for (int i = 0; i < y.length; i++) {
      double sum = 0;
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        sum += values[at] * x[columns[at]];
      }
      y[i] = sum;
    }
    return y;
  }

  public SparseMatrix times(SparseMatrix other) {
    requireSameSize(other);
    Rows product = new Rows(size(), Math.max(entries(), other.entries()));
    for (int i = 0; i < size(); i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        product.add(values[at], other, columns[at]);
      }
      product.endRow();
    }
    return product.matrix();
  }

  public double[] transposeTimes(double[] x) {
    double[] y = new double[size()];
    for (int i = 0; i < y.length; i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        y[columns[at]] += values[at] * x[i];
      }
    }
    return y;
  }

  public SparseMatrix transpose() {
    int[] newStarts = new int[starts.length];
    for (int column : columns) {
      newStarts[column + 1]++;
    }
    for (int i = 0; i < size(); i++) {
      newStarts[i + 1] += newStarts[i];
    }
    int[] next = newStarts.clone();
    int[] newColumns = new int[entries()];
    double[] newValues = new double[entries()];
    for (int i = 0; i < size(); i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        int to = next[columns[at]]++;
        newColumns[to] = i;
        newValues[to] = values[at];
      }
    }
    return new SparseMatrix(newStarts, newColumns, newValues);
  }

  /** a A + b B, on the union of the two patterns. */
  public static SparseMatrix combination(
      double a, SparseMatrix first, double b, SparseMatrix second) {
    first.requireSameSize(second);
    if (Arrays.equals(first.starts, second.starts)
        && Arrays.equals(first.columns, second.columns)) {
      double[] sums = new double[first.entries()];
      Arrays.setAll(sums, at -> a * first.values[at] + b * second.values[at]);
      return new SparseMatrix(first.starts, first.columns, sums);
    }
    int[] starts = new int[first.starts.length];
    int[] columns = new int[Math.addExact(first.entries(), second.entries())];
    double[] values = new double[columns.length];
    int count = 0;
    for (int i = 0, p = 0, q = 0; i < first.size(); i++) {
      while (p < first.end(i) || q < second.end(i)) {
        int left = p < first.end(i) ? first.columns[p] : Integer.MAX_VALUE;
        int right = q < second.end(i) ? second.columns[q] : Integer.MAX_VALUE;
        columns[count] = Math.min(left, right);
        values[count++] =
            (left <= right ? a * first.values[p++] : 0)
                + (right <= left ? b * second.values[q++] : 0);
      }
      starts[i + 1] = count;
    }
    return new SparseMatrix(starts, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
  }

  /** I - rho A. */
  public SparseMatrix identityMinus(double rho) {
    return combination(1, identity(size()), -rho, this);
  }

  public SparseMatrix map(EntryFunction function) {
    double[] mapped = new double[entries()];
    for (int i = 0; i < size(); i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        mapped[at] = function.apply(i, columns[at], values[at]);
      }
    }
    return new SparseMatrix(starts, columns, mapped);
  }

  /** Moves row and column i to {@code places[i]}, or leaves them out where that is negative. */
  public SparseMatrix moved(int[] places, int newSize) {
    Builder builder = builder(newSize);
    for (int i = 0; i < size(); i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        if (places[i] >= 0 && places[columns[at]] >= 0) {
          builder.add(places[i], places[columns[at]], values[at]);
        }
      }
    }
    return builder.build();
  }

  public double[] rowSums() {
    return times(Vectors.filled(size(), 1));
  }

  public double[] columnSums() {
    return transposeTimes(Vectors.filled(size(), 1));
  }

  /** The largest sum of absolute values in a row. */
  public double norm() {
    return Arrays.stream(map((i, j, value) -> Math.abs(value)).rowSums()).max().orElse(0);
  }

  public double trace() {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      sum += get(i, i);
    }
    return sum;
  }

  /** tr(A B), without forming the product. */
  public double traceOfProduct(SparseMatrix other) {
    requireSameSize(other);
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        sum += values[at] * other.get(columns[at], i);
      }
    }
    return sum;
  }

  /** Whether every entry is within {@code tolerance} of its mirror image, relatively. */
  public boolean isSymmetric(double tolerance) {
    for (int i = 0; i < size(); i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        if (Math.abs(values[at] - get(columns[at], i)) > tolerance * Math.abs(values[at])) {
          return false;
        }
      }
    }
    return true;
  }

  public double[][] toDense() {
    double[][] dense = new double[size()][size()];
    for (int i = 0; i < size(); i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        dense[i][columns[at]] = values[at];
      }
    }
    return dense;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SparseMatrix that
        && Arrays.equals(starts, that.starts)
        && Arrays.equals(columns, that.columns)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(columns) + Arrays.hashCode(values);
  }

  private void requireSameSize(SparseMatrix other) {
    if (other.size() != size()) {
      throw new IllegalArgumentException("Sizes differ: " + size() + " and " + other.size());
    }
  }

  /** Collects triplets in any order. Zeros are left out, and repeated entries are added up. */
  public static final class Builder {
    private int size;
    private int count;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];

    private Builder(int size) {
      this.size = size;
    }

    /** The matrix grows to hold the entry. */
    public Builder add(int row, int column, double value) {
      size = Math.max(size, Math.max(row, column) + 1);
      if (value == 0) {
        return this;
      }
      if (count == rows.length) {
        rows = Arrays.copyOf(rows, count + count / 2);
        columns = Arrays.copyOf(columns, rows.length);
        values = Arrays.copyOf(values, rows.length);
      }
      rows[count] = row;
      columns[count] = column;
      values[count++] = value;
      return this;
    }

    public SparseMatrix build() {
      int[] starts = new int[size + 1];
      for (int k = 0; k < count; k++) {
        starts[rows[k] + 1]++;
      }
      for (int i = 0; i < size; i++) {
        starts[i + 1] += starts[i];
      }
      int[] next = starts.clone();
      int[] byRow = new int[count];
      for (int k = 0; k < count; k++) {
        byRow[next[rows[k]]++] = k;
      }
      Rows matrix = new Rows(size, count);
      for (int i = 0; i < size; i++) {
        for (int at = starts[i]; at < starts[i + 1]; at++) {
          matrix.add(columns[byRow[at]], values[byRow[at]]);
        }
        matrix.endRow();
      }
      return matrix.matrix();
    }
  }
}
