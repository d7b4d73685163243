package org.haloreg.internal.estimate;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * The tail of the normal distribution through Mills' ratio, which does not underflow. Commons Math
 * iterates for each value, too slowly for every row of every pass, so it only fills a table.
 */
final class NormalTail {
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
  private static final int KNOTS_A_UNIT = 32;
  private static final int TABLE_END = 8;
  private static final int TAYLOR_TERMS = 8;
  private static final int FRACTION_DEPTH = 20;
  private static final double[] TABLE =
      IntStream.rangeClosed(0, TABLE_END * KNOTS_A_UNIT)
          .mapToDouble(knot -> (double) knot / KNOTS_A_UNIT)
          .map(x -> Erf.erfc(x / Math.sqrt(2)) / 2 / density(x))
          .toArray();

  private NormalTail() {}

  private static double density(double x) {
    return Math.exp(-x * x / 2 - LOG_ROOT_TWO_PI);
  }

  /** Φ(-x) / φ(x) for x ≥ 0: a Taylor series from M' = xM - 1, or Laplace's continued fraction. */
  private static double mills(double x) {
    if (!(x < TABLE_END)) {
      double fraction = x;
      for (int depth = FRACTION_DEPTH; depth > 0; depth--) {
        fraction = x + depth / fraction;
      }
      return 1 / fraction;
    }
    int nearest = (int) (x * KNOTS_A_UNIT + 0.5);
    double knot = (double) nearest / KNOTS_A_UNIT;
    double gap = x - knot;
    double before = TABLE[nearest];
    double term = (knot * before - 1) * gap;
    double sum = before + term;
    for (int order = 2; order < TAYLOR_TERMS; order++) {
      double next = (knot * term + gap * before) * (gap / order);
      before = term;
      term = next;
      sum += term;
    }
    return sum;
  }

  /** Φ(x). */
  static double cdf(double x) {
    double tail = density(x) * mills(Math.abs(x));
    return x < 0 ? tail : 1 - tail;
  }

  static double logCdf(double x) {
    return x < 0 ? Math.log(mills(-x)) - x * x / 2 - LOG_ROOT_TWO_PI : Math.log1p(-cdf(-x));
  }

  /** φ(x) / Φ(x). */
  static double hazard(double x) {
    if (x < 0) {
      return 1 / mills(-x);
    }
    double density = density(x);
    return density / (1 - density * mills(x));
  }
}
