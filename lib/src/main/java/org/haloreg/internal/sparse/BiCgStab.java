package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.haloreg.internal.linalg.Vectors;

/** Solves with I - rho W from products with W alone (van der Vorst 1992). */
public record BiCgStab(SparseMatrix w, double rho) implements Solver {
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_RESTARTS = 50;
  private static final int STEPS_A_RUN = 400;

  @Override
  public double[] solve(double[] b) {
    return solve(w::times, b);
  }

  @Override
  public double[] solveTransposed(double[] b) {
    return solve(w::transposeTimes, b);
  }

  /** Restarts from the true residual, which mends both a breakdown and a drift. */
  private double[] solve(UnaryOperator<double[]> timesW, double[] b) {
    UnaryOperator<double[]> timesA =
        x -> {
          double[] y = timesW.apply(x);
          Arrays.setAll(y, i -> x[i] - rho * y[i]);
          return y;
        };
    double[] x = new double[b.length];
    for (int restart = 0; restart < MOST_RESTARTS; restart++) {
      double[] residual = b.clone();
      Vectors.addTo(residual, -1, timesA.apply(x));
      double goal = TOLERANCE * (Vectors.norm(b) + Vectors.norm(x));
      if (Double.isNaN(Vectors.norm(residual))) {
        return residual;
      }
      if (Vectors.norm(residual) <= goal) {
        return x;
      }
      improve(timesA, x, residual, goal, new Random(restart).doubles(b.length).toArray());
    }
    throw new IllegalStateException("The solve with I - rho W did not converge at rho = " + rho);
  }

  private static void improve(
      UnaryOperator<double[]> timesA, double[] x, double[] r, double goal, double[] shadow) {
    double[] p = r.clone();
    double product = Vectors.dot(shadow, r);
    for (int step = 0; step < STEPS_A_RUN && Vectors.norm(r) > goal; step++) {
      double[] v = timesA.apply(p);
      double alpha = product / Vectors.dot(shadow, v);
      if (!Double.isFinite(alpha)) {
        return;
      }
      Vectors.addTo(x, alpha, p);
      Vectors.addTo(r, -alpha, v);
      double[] t = timesA.apply(r);
      double omega = Vectors.dot(t, r) / Vectors.dot(t, t);
      if (!Double.isFinite(omega)) {
        return;
      }
      Vectors.addTo(x, omega, r);
      Vectors.addTo(r, -omega, t);
      double before = product;
      product = Vectors.dot(shadow, r);
      Vectors.addTo(p, -omega, v);
      Vectors.scale(p, product / before * alpha / omega);
      Vectors.addTo(p, 1, r);
    }
  }
}
