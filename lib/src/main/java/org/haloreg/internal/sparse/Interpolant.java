package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A costly function of rho, replaced by Chebyshev polynomials in the stretched variable of an
 * {@link Interval}. A piece is fitted when it is first needed, and does not depend on the others,
 * so no result depends on the order of the calls.
 */
final class Interpolant {
  /**
   * For the interval (-1, 1) the middle piece runs from -0.46 to 0.905 and the next to 0.998. The
   * last edges are 6e-7 from the ends; beyond them the function is continued as a line in t.
   */
  private static final double[] EDGES = {-15, -5, -1, 3, 7, 15};

  private static final int FIRST_DEGREE = 16;
  private static final int LAST_DEGREE = 64;

  private final Interval interval;
  private final DoubleUnaryOperator function;
  private final Effort effort;

  /** For each piece, the coefficients of the function and of two derivatives in t. */
  private final double[][][] pieces = new double[EDGES.length - 1][][];

  /**
   * @param tolerance on the last coefficients, relative to the largest value in the piece
   * @param threads how many values may be computed at once
   */
  record Effort(double tolerance, int threads) {}

  Interpolant(Interval interval, DoubleUnaryOperator function, Effort effort) {
    this.interval = interval;
    this.function = function;
    this.effort = effort;
  }

  /** For a function with simple poles at the ends, which are divided out before fitting. */
  static Curve withPoles(Interval interval, DoubleUnaryOperator function, Effort effort) {
    Interpolant bounded =
        new Interpolant(
            interval, rho -> function.applyAsDouble(rho) / interval.stretchSlope(rho), effort);
    return Curve.of(
        rho -> bounded.value(rho) * interval.stretchSlope(rho),
        rho ->
            bounded.slope(rho) * interval.stretchSlope(rho)
                + bounded.value(rho) * interval.stretchCurvature(rho));
  }

  double value(double rho) {
    return derivativeInT(rho, 0);
  }

  double slope(double rho) {
    return derivativeInT(rho, 1) * interval.stretchSlope(rho);
  }

  double curvature(double rho) {
    double stretch = interval.stretchSlope(rho);
    return derivativeInT(rho, 2) * stretch * stretch
        + derivativeInT(rho, 1) * interval.stretchCurvature(rho);
  }

  /** About how far {@link #slope} is off, from the size of the last coefficients. */
  double slopeError(double rho) {
    if (!interval.contains(rho)) {
      return Double.NaN;
    }
    double[] c = piece(pieceOf(interval.stretch(rho)))[0];
    return tail(c) * c.length * c.length / 2 * interval.stretchSlope(rho);
  }

  private double derivativeInT(double rho, int order) {
    if (!interval.contains(rho)) {
      return Double.NaN;
    }
    double t = interval.stretch(rho);
    int p = pieceOf(t);
    double inside = Math.max(EDGES[p], Math.min(EDGES[p + 1], t));
    double x = 2 * (inside - EDGES[p]) / (EDGES[p + 1] - EDGES[p]) - 1;
    double[][] c = piece(p);
    if (t == inside) {
      return clenshaw(c[order], x);
    }
    return order == 2
        ? 0
        : clenshaw(c[order], x) + (order == 0 ? (t - inside) * clenshaw(c[1], x) : 0);
  }

  private static int pieceOf(double t) {
    int p = 0;
    while (p + 2 < EDGES.length && t > EDGES[p + 1]) {
      p++;
    }
    return p;
  }

  private synchronized double[][] piece(int p) {
    if (pieces[p] == null) {
      double half = (EDGES[p + 1] - EDGES[p]) / 2;
      double[] c = fit(EDGES[p] + half, half);
      double[] first = derivative(c, half);
      pieces[p] = new double[][] {c, first, derivative(first, half)};
    }
    return pieces[p];
  }

  /** Doubles the degree until the coefficients have died away. Each set of nodes holds the last. */
  private double[] fit(double middle, double half) {
    double[] values = new double[LAST_DEGREE + 1];
    for (int degree = FIRST_DEGREE; ; degree *= 2) {
      int stride = LAST_DEGREE / degree;
      boolean all = degree == FIRST_DEGREE;
      int[] nodes =
          IntStream.rangeClosed(0, degree)
              .filter(j -> all || j % 2 == 1)
              .map(j -> j * stride)
              .toArray();
      IntStream.range(0, effort.threads())
          .parallel()
          .forEach(
              thread -> {
                for (int k = thread; k < nodes.length; k += effort.threads()) {
                  double t = middle + half * Math.cos(Math.PI * nodes[k] / LAST_DEGREE);
                  values[nodes[k]] = function.applyAsDouble(interval.rho(t));
                }
              });
      double[] c = coefficients(values, degree);
      double scale = Arrays.stream(values).map(Math::abs).max().orElse(0);
      if (degree == LAST_DEGREE || !(tail(c) > effort.tolerance() * scale)) {
        return c;
      }
    }
  }

  private static double[] coefficients(double[] values, int degree) {
    double[] c = new double[degree + 1];
    for (int k = 0; k <= degree; k++) {
      for (int j = 0; j <= degree; j++) {
        double share = j % degree == 0 ? 0.5 : 1;
        c[k] +=
            share
                * values[j * (LAST_DEGREE / degree)]
                * Math.cos(Math.PI * (j * k % (2 * degree)) / degree);
      }
      c[k] *= (k % degree == 0 ? 1.0 : 2.0) / degree;
    }
    return c;
  }

  private static double tail(double[] c) {
    return Math.abs(c[c.length - 1]) + Math.abs(c[c.length - 2]);
  }

  private static double[] derivative(double[] c, double half) {
    double[] d = new double[c.length + 1];
    for (int k = c.length - 1; k > 0; k--) {
      d[k - 1] = d[k + 1] + 2 * k * c[k] / half;
    }
    d[0] /= 2;
    return Arrays.copyOf(d, c.length - 1);
  }

  private static double clenshaw(double[] c, double x) {
    double next = 0;
    double afterNext = 0;
    for (int k = c.length - 1; k > 0; k--) {
      double current = c[k] + 2 * x * next - afterNext;
      afterNext = next;
      next = current;
    }
    return c[0] + x * next - afterNext;
  }
}
