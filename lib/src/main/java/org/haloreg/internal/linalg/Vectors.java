package org.haloreg.internal.linalg;

import java.util.Arrays;

/** Vectors, and tall matrices as arrays of equally long columns. */
public final class Vectors {
  /** Rows handled at a time, so that a strip of every column stays in the cache. */
  private static final int STRIP = 1024;

  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  /** Four sums, so that the additions need not wait for each other. */
  static double dot(double[] a, double[] b, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static void addTo(double[] sum, double factor, double[] x) {
    addTo(sum, factor, x, 0, sum.length);
  }

  static void addTo(double[] sum, double factor, double[] x, int from, int to) {
    if (factor != 0) {
      for (int i = from; i < to; i++) {
        sum[i] += factor * x[i];
      }
    }
  }

  public static double sum(double[] x) {
    return Arrays.stream(x).sum();
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  /** Multiplies x in place. */
  public static void scale(double[] x, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  public static double[] product(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  /** Each column times {@code factors}, row by row. */
  public static double[][] scaleRows(double[][] columns, double[] factors) {
    return Arrays.stream(columns).map(column -> product(column, factors)).toArray(double[][]::new);
  }

  public static double[] filled(int size, double value) {
    double[] result = new double[size];
    Arrays.fill(result, value);
    return result;
  }

  public static double[] take(double[] column, int[] rows) {
    double[] result = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      result[i] = column[rows[i]];
    }
    return result;
  }

  public static double[][] takeRows(double[][] columns, int[] rows) {
    return Arrays.stream(columns).map(column -> take(column, rows)).toArray(double[][]::new);
  }

  /** The sum of a column within each of {@code groups} groups. */
  public static double[] sumBy(double[] column, int[] group, int groups) {
    double[] sums = new double[groups];
    for (int i = 0; i < column.length; i++) {
      sums[group[i]] += column[i];
    }
    return sums;
  }

  /** New columns of {@code size} rows: number j is Σ_c {@code recipes[j][c]} × column c. */
  public static double[][] combine(double[][] columns, double[][] recipes, int size) {
    double[][] result = new double[recipes.length][size];
    for (int from = 0; from < size; from += STRIP) {
      for (int j = 0; j < recipes.length; j++) {
        for (int c = 0; c < columns.length; c++) {
          addTo(result[j], recipes[j][c], columns[c], from, Math.min(size, from + STRIP));
        }
      }
    }
    return result;
  }

  /** L'R. */
  public static double[][] cross(double[][] left, double[][] right) {
    double[][] result = new double[left.length][right.length];
    int size = left.length == 0 ? 0 : left[0].length;
    for (int from = 0; from < size; from += STRIP) {
      for (int a = 0; a < left.length; a++) {
        for (int b = 0; b < right.length; b++) {
          result[a][b] += dot(left[a], right[b], from, Math.min(size, from + STRIP));
        }
      }
    }
    return result;
  }
}
