package org.haloreg.internal.sparse;

import java.util.Random;
import java.util.stream.IntStream;
import org.haloreg.internal.linalg.Vectors;

/** The first traces tr(W^k D), exactly: for each unit, walks out of it meet walks into it. */
final class ExactMoments {
  static final int MOST = 24;
  private static final int SAMPLED_UNITS = 64;

  /** Fixed, so that the sums do not depend on the number of cores. */
  private static final int CHUNKS = 16;

  private final SparseMatrix w;
  private final SparseMatrix wTransposed;
  private final SparseMatrix dTransposed;

  ExactMoments(SparseMatrix w, SparseMatrix d) {
    this.w = w;
    wTransposed = w.transpose();
    dTransposed = d.equals(w) ? wTransposed : d.transpose();
  }

  /** For k = 0, 1, and as far on as about {@code work} multiplications reach. */
  double[] within(double work) {
    int count = 2;
    while (count < MOST && estimatedWork(count + 1) <= work) {
      count++;
    }
    return first(count);
  }

  double[] first(int count) {
    double[] total = new double[count];
    IntStream.range(0, CHUNKS)
        .parallel()
        .mapToObj(
            chunk -> {
              Walker walker = new Walker(count);
              long n = w.size();
              for (long unit = n * chunk / CHUNKS; unit < n * (chunk + 1) / CHUNKS; unit++) {
                walker.visit((int) unit);
              }
              return walker.sums;
            })
        .forEachOrdered(sums -> Vectors.addTo(total, 1, sums));
    return total;
  }

  double estimatedWork(int count) {
    Walker walker = new Walker(count);
    new Random(count).ints(SAMPLED_UNITS, 0, w.size()).forEach(walker::visit);
    return walker.work * w.size() / SAMPLED_UNITS;
  }

  private final class Walker {
    final double[] sums;
    double work;
    private Walk row = new Walk(w.size());
    private Walk column = new Walk(w.size());
    private Walk spare = new Walk(w.size());

    Walker(int count) {
      sums = new double[count];
    }

    /** Adds (row i of W^a) (column i of W^b D) to moment a + b, raising a and b in turn. */
    void visit(int unit) {
      row.clear();
      row.add(unit, 1);
      column.clear();
      column.add(unit, 1);
      int last = sums.length - 1;
      for (int k = 0; k < last; k++) {
        if (k % 2 == 1) {
          row = step(row, w);
        } else {
          column = step(column, k == 0 ? dTransposed : wTransposed);
        }
        sums[k] += row.count < column.count ? row.dot(column) : column.dot(row);
      }
      sums[last] += last % 2 == 1 ? meet(row, w, column) : meet(column, wTransposed, row);
    }

    /** The last step is the longest, and need not be stored. */
    private double meet(Walk from, SparseMatrix matrix, Walk other) {
      double sum = 0;
      for (int m = 0; m < from.count; m++) {
        int unit = from.units[m];
        for (int at = matrix.starts[unit]; at < matrix.starts[unit + 1]; at++) {
          sum += from.values[unit] * matrix.values[at] * other.values[matrix.columns[at]];
        }
        work += matrix.end(unit) - matrix.start(unit);
      }
      return sum;
    }

    private Walk step(Walk from, SparseMatrix matrix) {
      Walk to = spare;
      to.clear();
      for (int m = 0; m < from.count; m++) {
        int unit = from.units[m];
        double share = from.values[unit];
        for (int at = matrix.starts[unit]; at < matrix.starts[unit + 1]; at++) {
          to.add(matrix.columns[at], share * matrix.values[at]);
        }
        work += matrix.end(unit) - matrix.start(unit);
      }
      spare = from;
      return to;
    }
  }

  /** A sparse vector, spread out for random access. */
  private static final class Walk {
    final int[] units;
    final double[] values;
    final boolean[] present;
    int count;

    Walk(int size) {
      units = new int[size];
      values = new double[size];
      present = new boolean[size];
    }

    void add(int unit, double value) {
      if (!present[unit]) {
        present[unit] = true;
        units[count++] = unit;
      }
      values[unit] += value;
    }

    double dot(Walk other) {
      double sum = 0;
      for (int m = 0; m < count; m++) {
        sum += values[units[m]] * other.values[units[m]];
      }
      return sum;
    }

    void clear() {
      for (int m = 0; m < count; m++) {
        values[units[m]] = 0;
        present[units[m]] = false;
      }
      count = 0;
    }
  }
}
