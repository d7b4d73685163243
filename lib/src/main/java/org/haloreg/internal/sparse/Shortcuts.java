package org.haloreg.internal.sparse;

import java.util.Optional;
import org.haloreg.internal.linalg.Vectors;

/** The common cases in which traces and totals need no work of their own. */
final class Shortcuts {
  private static final double ROUNDING = 1e-13;

  private Shortcuts() {}

  /** tr(A^-1 W) = tr G, and tr(A^-1) = n + rho tr G. */
  static Optional<Curve> trace(Resolvent resolvent, SparseMatrix w, SparseMatrix d) {
    if (d.equals(w)) {
      return Optional.of(
          Curve.of(rho -> -resolvent.logDetSlope(rho), rho -> -resolvent.logDetCurvature(rho)));
    }
    if (d.equals(SparseMatrix.identity(w.size()))) {
      return Optional.of(
          Curve.of(
              rho -> w.size() - rho * resolvent.logDetSlope(rho),
              rho -> -resolvent.logDetSlope(rho) - rho * resolvent.logDetCurvature(rho)));
    }
    return Optional.empty();
  }

  /**
   * If u = W v has W u = c u, then 1' A^-1 v = 1'v + 1'u rho / (1 - c rho). That covers rows with
   * equal sums, with or without islands.
   */
  static Optional<Curve> total(SparseMatrix w, double[] v) {
    double[] u = w.times(v);
    double[] residual = w.times(u);
    double c = Vectors.norm(u) == 0 ? 0 : ratioAtLargest(residual, u);
    Vectors.addTo(residual, -c, u);
    if (Vectors.norm(residual) > ROUNDING * Math.abs(c) * Vectors.norm(u)) {
      return Optional.empty();
    }
    double first = Vectors.sum(v);
    double second = Vectors.sum(u);
    return Optional.of(
        Curve.of(
            rho -> first + second * rho / (1 - c * rho),
            rho -> second / ((1 - c * rho) * (1 - c * rho))));
  }

  private static double ratioAtLargest(double[] x, double[] y) {
    int at = 0;
    for (int i = 0; i < y.length; i++) {
      at = Math.abs(y[i]) > Math.abs(y[at]) ? i : at;
    }
    return x[at] / y[at];
  }
}
