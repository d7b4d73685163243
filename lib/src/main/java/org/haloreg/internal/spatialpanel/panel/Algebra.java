package org.haloreg.internal.spatialpanel.panel;

import java.util.Arrays;

/** Arithmetic on columns of units. Only the methods named add change an argument. */
public final class Algebra {
  private Algebra() {}

  public static double[] filled(int size, double value) {
    double[] x = new double[size];
    Arrays.fill(x, value);
    return x;
  }

  public static double mean(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum / x.length;
  }

  public static double dot(double[] x, double[] y) {
    // Two sums, so that an addition need not wait for the one before it.
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < x.length; i += 2) {
      even += x[i] * y[i];
      odd += x[i + 1] * y[i + 1];
    }
    return even + odd + (i < x.length ? x[i] * y[i] : 0);
  }

  /** The products of each column with x. */
  public static double[] dots(double[][] columns, double[] x) {
    return Arrays.stream(columns).mapToDouble(column -> dot(column, x)).toArray();
  }

  /** x + factor y. */
  public static double[] plus(double[] x, double factor, double[] y) {
    return add(x.clone(), factor, y);
  }

  /** Adds factor y to x, and returns x. */
  public static double[] add(double[] x, double factor, double[] y) {
    for (int i = 0; i < x.length; i++) {
      x[i] += factor * y[i];
    }
    return x;
  }

  /** Adds factor y to x, and returns x. */
  public static double[][] add(double[][] x, double factor, double[][] y) {
    for (int j = 0; j < x.length; j++) {
      add(x[j], factor, y[j]);
    }
    return x;
  }

  public static double[] scaled(double factor, double[] x) {
    return add(new double[x.length], factor, x);
  }

  public static double[][] scaled(double factor, double[][] x) {
    return Arrays.stream(x).map(column -> scaled(factor, column)).toArray(double[][]::new);
  }

  public static double[] shifted(double[] x, double by) {
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      y[i] = x[i] + by;
    }
    return y;
  }

  public static double[] centred(double[] x) {
    return shifted(x, -mean(x));
  }

  /** Element by element. */
  public static double[] product(double[] x, double[] y) {
    double[] z = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      z[i] = x[i] * y[i];
    }
    return z;
  }

  /** The sum of the columns, each times its factor. */
  public static double[] combination(double[][] columns, double[] factors) {
    double[] sum = new double[columns[0].length];
    for (int j = 0; j < columns.length; j++) {
      add(sum, factors[j], columns[j]);
    }
    return sum;
  }

  /** The weighted cross-products of the columns. */
  public static double[][] gram(double[][] columns, double[] weights) {
    double[][] gram = new double[columns.length][columns.length];
    for (int j = 0; j < columns.length; j++) {
      double[] weighted = product(columns[j], weights);
      for (int l = 0; l <= j; l++) {
        gram[j][l] = dot(weighted, columns[l]);
        gram[l][j] = gram[j][l];
      }
    }
    return gram;
  }

  public static double[] select(double[] x, int[] kept) {
    return Arrays.stream(kept).mapToDouble(j -> x[j]).toArray();
  }

  /** The rows and columns {@code kept} of a square matrix. */
  public static double[][] select(double[][] matrix, int[] kept) {
    return Arrays.stream(kept).mapToObj(j -> select(matrix[j], kept)).toArray(double[][]::new);
  }
}
