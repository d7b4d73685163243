package org.haloreg.internal.spatialpanel.likelihood;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.jspecify.annotations.Nullable;

/** Small matrices, as arrays of rows. They are scaled to a unit diagonal before any factoring. */
public final class Dense {
  private static final double LEAST_PIVOT = 1e-13;
  private static final double LEAST_EIGENVALUE = 1e-8;

  private Dense() {}

  /** The inverse of the symmetric part, or null if that is not positive definite. */
  public static double @Nullable [][] inverse(double[][] a) {
    if (a.length == 0) {
      return a;
    }
    if (!Arrays.stream(a).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return null;
    }
    double[] scale = scale(a);
    try {
      RealMatrix unit = matrix(scaled(Matrices.symmetrised(a), scale));
      RealMatrix inverse = new CholeskyDecomposition(unit, 1, LEAST_PIVOT).getSolver().getInverse();
      return Matrices.symmetrised(scaled(inverse.getData(), scale));
    } catch (NonPositiveDefiniteMatrixException e) {
      return null;
    }
  }

  /** The inverse with every eigenvalue made positive, which turns Newton's step uphill. */
  static double[][] absoluteInverse(double[][] a) {
    double[] scale = scale(a);
    return scaled(
        mapEigenvalues(a, scale, x -> 1 / Math.max(Math.abs(x), LEAST_EIGENVALUE)), scale);
  }

  /** R with R R' = v, for a covariance matrix that may be singular. */
  public static double[][] root(double[][] v) {
    double[] scale = scale(v);
    double[][] root = mapEigenvalues(v, scale, x -> Math.sqrt(Math.max(x, 0)));
    Arrays.setAll(root, i -> Algebra.scaled(v[i][i] > 0 ? 1 / scale[i] : 0, root[i]));
    return root;
  }

  private static double[][] mapEigenvalues(double[][] a, double[] scale, DoubleUnaryOperator map) {
    EigenDecomposition eigen =
        new EigenDecomposition(matrix(scaled(Matrices.symmetrised(a), scale)));
    double[] values = Arrays.stream(eigen.getRealEigenvalues()).map(map).toArray();
    return Matrices.sandwich(
        eigen.getV().getData(), MatrixUtils.createRealDiagonalMatrix(values).getData());
  }

  /** Solves a system that need not be symmetric. */
  static double[] solve(double[][] a, double[] b) {
    double[] scale = scale(a);
    return Vectors.product(
        scale,
        new LUDecomposition(matrix(scaled(a, scale)), 0)
            .getSolver()
            .solve(MatrixUtils.createRealVector(Vectors.product(scale, b)))
            .toArray());
  }

  /** x' a x. */
  public static double form(double[][] a, double[] x) {
    return Vectors.dot(x, Matrices.times(a, x));
  }

  private static double[] scale(double[][] a) {
    double[] scale = new double[a.length];
    Arrays.setAll(scale, j -> a[j][j] == 0 ? 1 : 1 / Math.sqrt(Math.abs(a[j][j])));
    return scale;
  }

  private static double[][] scaled(double[][] a, double[] scale) {
    double[][] scaled = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        scaled[i][j] = a[i][j] * (scale[i] * scale[j]);
      }
    }
    return scaled;
  }

  private static RealMatrix matrix(double[][] rows) {
    return new Array2DRowRealMatrix(rows, false);
  }
}
