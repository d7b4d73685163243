package org.haloreg.internal.linalg;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The R of a QR decomposition, built from strips of rows by Householder reflections (tall-skinny
 * QR: Demmel, Grigori, Hoemmen and Langou 2012). Unlike X'X it does not square the condition
 * number.
 */
public final class TallQr implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int STRIP = 256;

  private final double[][] upper;

  private TallQr(int width) {
    upper = new double[width][width];
  }

  public static TallQr of(double[][] columns) {
    TallQr qr = new TallQr(columns.length);
    qr.add(columns);
    return qr;
  }

  /** R, as rows. Its diagonal is not negative. */
  public double[][] upper() {
    return upper;
  }

  public TallQr merge(TallQr other) {
    add(Matrices.transpose(other.upper));
    return this;
  }

  private void add(double[][] columns) {
    int size = columns.length == 0 ? 0 : columns[0].length;
    double[][] strip = new double[columns.length][Math.min(size, STRIP)];
    for (int from = 0; from < size; from += STRIP) {
      int rows = Math.min(STRIP, size - from);
      for (int c = 0; c < columns.length; c++) {
        System.arraycopy(columns[c], from, strip[c], 0, rows);
      }
      for (int j = 0; j < columns.length; j++) {
        reflect(strip, rows, j);
      }
    }
  }

  /** Folds column j of the strip into row j of R. */
  private void reflect(double[][] strip, int rows, int j) {
    double[] tail = strip[j];
    double squares = Vectors.dot(tail, tail, 0, rows);
    if (squares < Double.MIN_NORMAL) {
      return;
    }
    double[] row = upper[j];
    double norm = Math.sqrt(row[j] * row[j] + squares);
    double head = row[j] + norm;
    for (int c = j + 1; c < row.length; c++) {
      double step = (row[c] + Vectors.dot(tail, strip[c], 0, rows) / head) / norm;
      Vectors.addTo(strip[c], -step, tail, 0, rows);
      row[c] = step * head - row[c]; // Negated, which keeps the diagonal positive.
    }
    row[j] = norm;
  }

  /** The R of some of the columns, in the order given. */
  public TallQr select(int[] columns) {
    double[][] all = Matrices.transpose(upper);
    return of(Arrays.stream(columns).mapToObj(c -> all[c]).toArray(double[][]::new));
  }

  /**
   * The columns, from first to last, that keep a norm above their floor once those kept before them
   * are projected out.
   */
  public int[] independent(double[] floors) {
    double[][] columns = Matrices.transpose(upper);
    int[] kept = new int[floors.length];
    int rank = 0;
    for (int j = 0; j < floors.length; j++) {
      double[] column = columns[j];
      for (int sweep = 0; sweep < 2; sweep++) { // Gram-Schmidt twice is as good as Householder.
        for (int b = 0; b < rank; b++) {
          double[] basis = columns[kept[b]];
          Vectors.addTo(column, -Vectors.dot(column, basis, 0, kept[b] + 1), basis, 0, kept[b] + 1);
        }
      }
      double norm = Math.sqrt(Vectors.dot(column, column));
      if (norm > floors[j]) {
        Arrays.setAll(column, i -> column[i] / norm);
        kept[rank++] = j;
      }
    }
    return Arrays.copyOf(kept, rank);
  }
}
