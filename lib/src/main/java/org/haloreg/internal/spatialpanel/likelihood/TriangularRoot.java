package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.spatialpanel.panel.Algebra;

/**
 * xsmle's scores for SEM with random effects, which whiten the units' means with the upper Cholesky
 * factor of Omega^-1. That factor is dense and depends a little on the order of the units.
 */
final class TriangularRoot {
  static final int MOST_UNITS = 1500;

  private TriangularRoot() {}

  static UnitScores scores(
      Omega.Family family, double[] shape, double[][] regressors, double[] u, double[] weights) {
    double[][] root = root(family.at(shape), weights);
    double[][] falls = new double[regressors.length + SHAPES][u.length];
    for (int j = 0; j < regressors.length; j++) {
      falls[j] = Matrices.times(root, regressors[j]);
    }
    double[] steps = family.steps(shape);
    for (int z = 0; z < SHAPES; z++) {
      for (int sign = -1; sign <= 1 && steps[z] > 0; sign += 2) {
        double[] moved = shape.clone();
        moved[z] += sign * steps[z];
        double[] whitened = Matrices.times(root(family.at(moved), weights), u);
        Algebra.add(falls[regressors.length + z], -sign / (2 * steps[z]), whitened);
      }
    }
    return new UnitScores.Whitened(Matrices.times(root, u), falls);
  }

  private static double[][] root(Omega omega, double[] weights) {
    double[][] inverse = Matrices.identity(weights.length);
    Arrays.setAll(inverse, i -> omega.solve(inverse[i]));
    double[][] root =
        new CholeskyDecomposition(
                new Array2DRowRealMatrix(Matrices.symmetrised(inverse), false), 1, 0)
            .getLT()
            .getData();
    Arrays.setAll(root, i -> Algebra.scaled(1 / Math.sqrt(weights[i]), root[i]));
    return root;
  }
}
