package org.haloreg.internal.sparse;

import java.util.Arrays;

/**
 * A = L U by the multifrontal method, without row exchanges. That is stable for positive definite
 * matrices, for those with a dominant diagonal, and for their diagonal scalings.
 */
final class Elimination implements Solver {
  private final Fronts fronts;
  private final boolean symmetric;

  /** For each front, its rows of U and its columns of L D, each as long as the front. */
  private final double[][] upper;

  private final double[][] lower;
  private final double logDet;

  private Elimination(Fronts fronts, double[] values, boolean symmetric, boolean keep) {
    this.fronts = fronts;
    this.symmetric = symmetric;
    upper = new double[keep ? fronts.count() : 0][];
    lower = symmetric ? upper : new double[upper.length][];
    double[][] front = new double[fronts.largest][fronts.largest];
    Stack handedOn = new Stack();
    double sum = 0;
    double lost = 0; // Kahan's summation: differences of log-determinants serve as derivatives.
    for (int f = 0; f < fronts.count(); f++) {
      int size = fronts.rows[f].length;
      int width = fronts.width(f);
      assemble(f, front, values, handedOn);
      DenseFront.eliminate(front, size, width, symmetric);
      for (int k = 0; k < width; k++) {
        double term = Math.log(front[k][k]) - lost;
        double next = sum + term;
        lost = (next - sum) - term;
        sum = next;
      }
      if (keep) {
        store(f, front);
      }
      for (int i = width; i < size; i++) {
        handedOn.push(front[i], symmetric ? i : width, size);
      }
    }
    logDet = Double.isFinite(sum) ? sum : Double.NaN;
  }

  /** Factors the matrix that has {@code values} on the pattern of the fronts. */
  static Elimination of(Fronts fronts, double[] values, boolean symmetric) {
    return new Elimination(fronts, values, symmetric, true);
  }

  /** The same without keeping the factors. */
  static double logDet(Fronts fronts, double[] values, boolean symmetric) {
    return new Elimination(fronts, values, symmetric, false).logDet;
  }

  /** NaN unless every pivot is positive. */
  double logDet() {
    return logDet;
  }

  private void assemble(int f, double[][] front, double[] values, Stack handedOn) {
    int size = fronts.rows[f].length;
    for (int i = 0; i < size; i++) {
      Arrays.fill(front[i], symmetric ? i : 0, size, 0);
    }
    for (int e = fronts.firstEntry[f]; e < fronts.firstEntry[f + 1]; e++) {
      front[fronts.entryRow[e]][fronts.entryColumn[e]] = values[fronts.entry[e]];
    }
    for (int child = fronts.firstChild[f]; child >= 0; child = fronts.nextSibling[child]) {
      int[] places = fronts.placesInParent[child];
      int count = places.length;
      handedOn.top -= symmetric ? count * (count + 1) / 2 : count * count;
      double[] cells = handedOn.cells;
      int at = handedOn.top;
      for (int i = 0; i < count; i++) {
        double[] row = front[places[i]];
        for (int j = symmetric ? i : 0; j < count; j++) {
          row[places[j]] += cells[at++];
        }
      }
    }
  }

  private void store(int f, double[][] front) {
    int size = fronts.rows[f].length;
    int width = fronts.width(f);
    upper[f] = new double[width * size];
    for (int k = 0; k < width; k++) {
      System.arraycopy(front[k], k, upper[f], k * size + k, size - k);
    }
    if (!symmetric) {
      lower[f] = new double[width * size];
      for (int k = 0; k < width; k++) {
        lower[f][k * size + k] = front[k][k];
        for (int i = k + 1; i < size; i++) {
          lower[f][k * size + i] = front[i][k] * front[k][k];
        }
      }
    }
  }

  @Override
  public double[] solve(double[] b) {
    return substitute(lower, upper, b);
  }

  @Override
  public double[] solveTransposed(double[] b) {
    return substitute(upper, lower, b);
  }

  private double[] substitute(double[][] forward, double[][] backward, double[] b) {
    double[] x = new double[b.length];
    Arrays.setAll(x, k -> b[fronts.order[k]]);
    for (int f = 0; f < fronts.count(); f++) {
      int[] rows = fronts.rows[f];
      double[] cells = forward[f];
      for (int k = 0, at = 0; at < cells.length; k++, at += rows.length) {
        double factor = x[rows[k]] / cells[at + k];
        for (int i = k + 1; i < rows.length; i++) {
          x[rows[i]] -= factor * cells[at + i];
        }
      }
    }
    double[] solution = new double[b.length];
    for (int f = fronts.count() - 1; f >= 0; f--) {
      int[] rows = fronts.rows[f];
      double[] cells = backward[f];
      for (int k = fronts.width(f) - 1; k >= 0; k--) {
        int at = k * rows.length;
        double sum = x[rows[k]];
        for (int j = k + 1; j < rows.length; j++) {
          sum -= cells[at + j] * x[rows[j]];
        }
        x[rows[k]] = sum / cells[at + k];
        solution[fronts.order[rows[k]]] = x[rows[k]];
      }
    }
    return solution;
  }

  /** The inverse of a symmetric matrix on the pattern, from the last front down to the first. */
  SparseMatrix selectedInverse() {
    double[] values = new double[fronts.entry.length];
    double[][] z = new double[fronts.largest][fronts.largest];
    double[][] handedDown = new double[fronts.count()][];
    double[] spent = {};
    for (int f = fronts.count() - 1; f >= 0; f--) {
      int size = fronts.rows[f].length;
      int width = fronts.width(f);
      for (int i = width; i < size; i++) {
        System.arraycopy(handedDown[f], (i - width) * (size - width), z[i], width, size - width);
      }
      handedDown[f] = spent;
      DenseFront.invert(z, size, width, upper[f]);
      for (int e = fronts.firstEntry[f]; e < fronts.firstEntry[f + 1]; e++) {
        values[fronts.entry[e]] = z[fronts.entryRow[e]][fronts.entryColumn[e]];
      }
      for (int child = fronts.firstChild[f]; child >= 0; child = fronts.nextSibling[child]) {
        handedDown[child] = gather(z, fronts.placesInParent[child]);
      }
    }
    return new SparseMatrix(fronts.pattern.starts, fronts.pattern.columns, values);
  }

  private static double[] gather(double[][] z, int[] places) {
    double[] cells = new double[places.length * places.length];
    int at = 0;
    for (int i : places) {
      for (int j : places) {
        cells[at++] = z[i][j];
      }
    }
    return cells;
  }

  /** What finished fronts have handed on and their parents have not yet taken. */
  private static final class Stack {
    double[] cells = new double[1024];
    int top;

    void push(double[] row, int from, int to) {
      if (top + to - from > cells.length) {
        cells = Arrays.copyOf(cells, cells.length + cells.length / 2 + to - from);
      }
      System.arraycopy(row, from, cells, top, to - from);
      top += to - from;
    }
  }
}
