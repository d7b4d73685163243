package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.haloreg.internal.linalg.Vectors;

/** The ends of the spectrum of a large matrix, from products with vectors. */
public final class Extremes {
  private static final long SEED = 1975;
  private static final double SETTLED = 1e-13;
  private static final int MOST_STEPS = 20_000;

  /** Multiplications that the power method may spend. */
  private static final double BOUND_WORK = 5e8;

  private static final double RADIUS_WORK = 2e10;

  /**
   * So many Lanczos steps miss an end by more than this share of the spectrum's width with a chance
   * below 1e-6, for up to a million rows (Kuczynski and Wozniakowski 1992).
   */
  private static final int ROUGH_STEPS = 200;

  private static final double ROUGH_ERROR = 0.003;

  private Extremes() {}

  /** The largest modulus of an eigenvalue; empty if it cannot be found to about ten digits. */
  public static OptionalDouble radius(SparseMatrix w) {
    if (Spectrum.isCheap(w)) {
      return OptionalDouble.of(Spectrum.of(w).radius());
    }
    Optional<SparseMatrix> symmetric = Symmetrised.of(w);
    if (symmetric.isPresent()) {
      double top = largest(symmetric.get(), MOST_STEPS);
      return OptionalDouble.of(
          isNonNegative(w) ? top : Math.max(top, largest(negated(symmetric.get()), MOST_STEPS)));
    }
    Bound bound = perronBound(w, RADIUS_WORK);
    return bound.settled() && isNonNegative(w)
        ? OptionalDouble.of(bound.value())
        : OptionalDouble.empty();
  }

  /** At least the largest modulus of an eigenvalue of |W|, and so of W. */
  static double radiusBound(SparseMatrix w) {
    double bound = perronBound(w, BOUND_WORK).value();
    // Links without cycles have only zero eigenvalues; their norm gives rho a usable scale.
    return bound < 1e-4 * w.norm() ? w.norm() : bound;
  }

  /** Where I - rho W can be eliminated without row exchanges. */
  static Interval safeInterval(SparseMatrix w, Optional<SparseMatrix> symmetric) {
    if (symmetric.isEmpty()) {
      return Interval.within(radiusBound(w));
    }
    DoubleSummaryStatistics sums =
        Arrays.stream(w.rowSums()).filter(s -> s != 0).summaryStatistics();
    boolean evenRows = isNonNegative(w) && sums.getMax() - sums.getMin() <= 1e-9 * sums.getMax();
    double top = evenRows ? sums.getMax() : largest(symmetric.get(), MOST_STEPS);
    double depth = largest(negated(symmetric.get()), ROUGH_STEPS);
    if (top <= 0 || depth <= 0) {
      return Interval.within(radiusBound(w));
    }
    depth += ROUGH_ERROR * (top + depth);
    return new Interval(-1 / (isNonNegative(w) ? Math.min(depth, top) : depth), 1 / top);
  }

  private record Bound(double value, boolean settled) {}

  /** For any positive x, max (|W| x)_i / x_i is a bound (Collatz); the power method tightens it. */
  private static Bound perronBound(SparseMatrix w, double work) {
    SparseMatrix absolute = w.map((i, j, value) -> Math.abs(value));
    double[] x = new double[w.size()];
    Arrays.fill(x, 1);
    double bound = Double.POSITIVE_INFINITY;
    double steps = Math.min(MOST_STEPS, Math.max(50, work / (w.entries() + 4.0 * x.length)));
    for (int step = 0; step < steps; step++) {
      double[] y = absolute.times(x);
      double ratio = 0;
      for (int i = 0; i < x.length; i++) {
        ratio = Math.max(ratio, y[i] / x[i]);
      }
      bound = Math.min(bound, ratio);
      double top = 0;
      double residual = 0;
      for (int i = 0; i < x.length; i++) {
        top = Math.max(top, x[i]);
        residual = Math.max(residual, Math.abs(y[i] - bound * x[i]));
      }
      if (residual <= 1e-11 * bound * top) {
        return new Bound(bound, true);
      }
      // The shift damps cycles; the floor keeps x positive.
      for (int i = 0; i < x.length; i++) {
        x[i] = Math.max(1e-250, (0.8 * y[i] / bound + 0.2 * x[i]) / top);
      }
    }
    return new Bound(bound, false);
  }

  /** The largest eigenvalue of a symmetric matrix by Lanczos' method, which rises towards it. */
  private static double largest(SparseMatrix s, int mostSteps) {
    double[] v = new Random(SEED).doubles(s.size(), -0.5, 1).toArray();
    Vectors.scale(v, 1 / Vectors.norm(v));
    double[] previous = new double[v.length];
    double[] diagonal = new double[mostSteps];
    double[] beside = new double[mostSteps + 1];
    double estimate = Double.NaN;
    for (int k = 0; k < mostSteps; k++) {
      double[] next = s.times(v);
      Vectors.addTo(next, -beside[k], previous);
      diagonal[k] = Vectors.dot(next, v);
      Vectors.addTo(next, -diagonal[k], v);
      beside[k + 1] = Vectors.norm(next);
      boolean exhausted = beside[k + 1] <= SETTLED * (Math.abs(diagonal[k]) + beside[k]);
      if (exhausted || (k + 1) % 25 == 0) {
        double before = estimate;
        estimate = largestOfTridiagonal(diagonal, beside, k + 1);
        if (exhausted || Math.abs(estimate - before) <= SETTLED * Math.abs(estimate)) {
          break;
        }
      }
      Vectors.scale(next, 1 / beside[k + 1]);
      previous = v;
      v = next;
    }
    return estimate;
  }

  /** By bisection: x lies above all eigenvalues when the pivots of x I - T are positive. */
  private static double largestOfTridiagonal(double[] diagonal, double[] beside, int size) {
    double high = 0;
    for (int k = 0; k < size; k++) {
      high = Math.max(high, Math.abs(diagonal[k]) + beside[k] + beside[k + 1]);
    }
    double low = -high;
    for (int halving = 0; halving < 60; halving++) {
      double x = (low + high) / 2;
      double pivot = 1;
      for (int k = 0; k < size && pivot > 0; k++) {
        pivot = x - diagonal[k] - beside[k] * beside[k] / pivot;
      }
      if (pivot > 0) {
        high = x;
      } else {
        low = x;
      }
    }
    return high;
  }

  private static boolean isNonNegative(SparseMatrix w) {
    return Arrays.stream(w.values).allMatch(value -> value >= 0);
  }

  private static SparseMatrix negated(SparseMatrix w) {
    return w.map((i, j, value) -> -value);
  }
}
