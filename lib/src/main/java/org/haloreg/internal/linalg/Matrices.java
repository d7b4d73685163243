package org.haloreg.internal.linalg;

import java.util.Arrays;
import java.util.Optional;

/** Small dense matrices, as arrays of rows. Arguments are not changed unless a name says so. */
public final class Matrices {
  /** A pivot this small, relative to its diagonal entry, is rounding error. */
  private static final double SINGULAR = 1e-11;

  private Matrices() {}

  public static double[][] identity(int size) {
    double[][] result = new double[size][size];
    for (int i = 0; i < size; i++) {
      result[i][i] = 1;
    }
    return result;
  }

  public static double[][] times(double[][] a, double[][] b) {
    return Vectors.combine(b, a, b.length == 0 ? 0 : b[0].length);
  }

  public static double[] times(double[][] a, double[] x) {
    return Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, x)).toArray();
  }

  /** A M A'. */
  public static double[][] sandwich(double[][] a, double[][] m) {
    return times(times(a, m), transpose(a));
  }

  public static double[][] transpose(double[][] a) {
    double[][] result = new double[a.length == 0 ? 0 : a[0].length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = a[i][j];
      }
    }
    return result;
  }

  public static double[][] scaled(double[][] a, double factor) {
    return Arrays.stream(a)
        .map(row -> Arrays.stream(row).map(x -> x * factor).toArray())
        .toArray(double[][]::new);
  }

  /** Adds {@code factor} times {@code b} to {@code sum}, and returns {@code sum}. */
  public static double[][] addTo(double[][] sum, double factor, double[][] b) {
    for (int i = 0; i < sum.length; i++) {
      Vectors.addTo(sum[i], factor, b[i]);
    }
    return sum;
  }

  public static double[][] addTo(double[][] sum, double[][] b) {
    return addTo(sum, 1, b);
  }

  /** (A + A') / 2. */
  public static double[][] symmetrised(double[][] a) {
    return addTo(scaled(a, 0.5), 0.5, transpose(a));
  }

  public static double[][] select(double[][] a, int[] rows, int[] columns) {
    return Arrays.stream(rows).mapToObj(i -> Vectors.take(a[i], columns)).toArray(double[][]::new);
  }

  /** Each entry of {@code a} times all of {@code b}. */
  public static double[][] kronecker(double[][] a, double[][] b) {
    int rows = b.length;
    int columns = b[0].length;
    double[][] result = new double[a.length * rows][a[0].length * columns];
    for (int i = 0; i < result.length; i++) {
      for (int j = 0; j < result[i].length; j++) {
        result[i][j] = a[i / rows][j / columns] * b[i % rows][j % columns];
      }
    }
    return result;
  }

  public static double[][] invertUpper(double[][] upper) {
    int size = upper.length;
    double[][] inverse = identity(size);
    for (int i = size - 1; i >= 0; i--) {
      for (int j = i + 1; j < size; j++) {
        Vectors.addTo(inverse[i], -upper[i][j], inverse[j]);
      }
      for (int j = i; j < size; j++) {
        inverse[i][j] /= upper[i][i];
      }
    }
    return inverse;
  }

  /** The upper R with R'R = A; none unless the symmetric A is positive definite. */
  public static Optional<double[][]> cholesky(double[][] a) {
    double[][] upper = semidefiniteCholesky(a, diagonal(a), SINGULAR);
    return Arrays.stream(diagonal(upper)).allMatch(pivot -> pivot > 0)
        ? Optional.of(upper)
        : Optional.empty();
  }

  /** As {@link #cholesky}, with a row of zeros where a pivot is below its tolerance × scale. */
  public static double[][] semidefiniteCholesky(double[][] a, double[] scale, double tolerance) {
    double[][] upper = scaled(a, 1);
    for (int i = 0; i < a.length; i++) {
      double[] row = upper[i];
      for (int above = 0; above < i; above++) {
        Vectors.addTo(row, -upper[above][i], upper[above], i, row.length);
      }
      double factor = row[i] > tolerance * Math.abs(scale[i]) ? 1 / Math.sqrt(row[i]) : 0;
      for (int j = 0; j < row.length; j++) {
        row[j] = j < i ? 0 : row[j] * factor;
      }
    }
    return upper;
  }

  /** x'A⁻¹x; NaN unless the symmetric A is positive definite. */
  public static double inverseForm(double[][] a, double[] x) {
    return cholesky(a)
        .map(upper -> times(transpose(invertUpper(upper)), x))
        .map(whitened -> Vectors.dot(whitened, whitened))
        .orElse(Double.NaN);
  }

  public static double[] diagonal(double[][] a) {
    double[] diagonal = new double[a.length];
    Arrays.setAll(diagonal, i -> a[i][i]);
    return diagonal;
  }
}
