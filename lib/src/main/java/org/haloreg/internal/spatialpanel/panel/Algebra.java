package org.haloreg.internal.spatialpanel.panel;

import java.util.Arrays;
import org.haloreg.internal.linalg.Vectors;

/** Arithmetic on columns, beyond {@link Vectors}. Only {@link #add} changes an argument. */
public final class Algebra {
  private Algebra() {}

  public static double mean(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum / x.length;
  }

  /** x + factor y. */
  public static double[] plus(double[] x, double factor, double[] y) {
    return add(x.clone(), factor, y);
  }

  /** Adds factor y to x, and returns x. */
  public static double[] add(double[] x, double factor, double[] y) {
    Vectors.addTo(x, factor, y);
    return x;
  }

  public static double[] scaled(double factor, double[] x) {
    return add(new double[x.length], factor, x);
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
      double[] weighted = Vectors.product(columns[j], weights);
      for (int l = 0; l <= j; l++) {
        gram[j][l] = Vectors.dot(weighted, columns[l]);
        gram[l][j] = gram[j][l];
      }
    }
    return gram;
  }

  /** The rows and columns {@code kept} of a square matrix. */
  public static double[][] select(double[][] matrix, int[] kept) {
    return Arrays.stream(kept)
        .mapToObj(j -> Vectors.take(matrix[j], kept))
        .toArray(double[][]::new);
  }
}
