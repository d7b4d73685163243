package org.haloreg.internal.spatialpanel;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.BiCgStab;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.Algebra;

/** Panels from the designs of Belotti, Hughes and Piano Mortari (2017), equations 2 to 6. */
final class Simulation {
  private static final int BURN_IN = 20;

  double[] b = {0.5, -0.3, -0.2};
  double[] durbin = {0, 0, 0};
  double rho;
  double lambda;
  double phi;
  double tau;
  double psi;
  double effectDeviation = 1;
  double effectInRegressors = 0.4;

  /** The unit effects of the last panel drawn. */
  double[] effects = {};

  LocalPanel draw(WeightSet matrices, int periods, long seed) {
    Random random = new Random(seed);
    SparseMatrix w = matrices.w().matrix();
    int n = w.size();
    double[] standard = normals(random, n);
    effects = Algebra.scaled(effectDeviation, new BiCgStab(w, phi).solve(standard));
    double[][][] values = new double[periods][][];
    double[] y = new double[n];
    for (int t = tau == 0 && psi == 0 ? 0 : -BURN_IN; t < periods; t++) {
      double[][] variables = new double[b.length + 1][];
      double[] sum = new BiCgStab(matrices.m().matrix(), lambda).solve(normals(random, n));
      Algebra.add(Algebra.add(Algebra.add(sum, 1, effects), tau, y), psi, w.times(y));
      for (int k = 0; k < b.length; k++) {
        double own = Math.sqrt(1 - effectInRegressors * effectInRegressors);
        double[] x =
            Algebra.plus(Algebra.scaled(own, normals(random, n)), effectInRegressors, standard);
        Algebra.add(Algebra.add(sum, b[k], x), durbin[k], matrices.d().times(x));
        variables[k + 1] = x;
      }
      y = new BiCgStab(w, rho).solve(sum);
      variables[0] = y;
      values[Math.max(t, 0)] = variables;
    }
    List<String> names = List.of("y", "x1", "x2", "x3").subList(0, b.length + 1);
    return new LocalPanel(names, values, Vectors.filled(n, 1), matrices);
  }

  private static double[] normals(Random random, int n) {
    double[] x = new double[n];
    Arrays.setAll(x, i -> random.nextGaussian());
    return x;
  }

  /** Units on a circle, each linked to those so many places ahead and behind; rows sum to one. */
  static WeightSet circle(int n, int... places) {
    SparseMatrix.Builder builder = SparseMatrix.builder(n);
    for (int i = 0; i < n; i++) {
      for (int place : places) {
        builder.add(i, (i + place) % n, 0.5 / places.length);
        builder.add(i, (i + n - place) % n, 0.5 / places.length);
      }
    }
    SparseMatrix w = builder.build();
    return WeightSet.of(w, w, w);
  }

  /** Three different matrices, none symmetric or standardised, in which unit 0 is an island. */
  static WeightSet irregular(int n) {
    return WeightSet.of(irregular(n, 1), irregular(n, 2), irregular(n, 3));
  }

  private static SparseMatrix irregular(int n, long seed) {
    Random random = new Random(seed);
    SparseMatrix.Builder builder = SparseMatrix.builder(n);
    for (int i = 1; i < n; i++) {
      for (int offset : new int[] {1, n - 1, 2 + random.nextInt(5)}) {
        builder.add(i, (i + offset) % n, 0.1 + 0.4 * random.nextDouble());
      }
    }
    return builder.build();
  }
}
