package org.haloreg.internal.sparse;

import java.util.Arrays;
import org.haloreg.internal.linalg.Vectors;

/**
 * The sum of m_k x^k over all k, for |x| below 1. The even and the odd moments are each continued
 * at their last known value, which gives the poles at 1 and -1 their due.
 *
 * @param moments an even number of them
 */
record PowerSeries(double[] moments) {

  /** The mean of the probes' moments, with the exact ones in place of the first. */
  static PowerSeries of(double[] exact, double[]... probes) {
    double[] mean = new double[probes[0].length];
    Arrays.stream(probes).forEach(probe -> Vectors.addTo(mean, 1.0 / probes.length, probe));
    System.arraycopy(exact, 0, mean, 0, exact.length);
    return new PowerSeries(mean);
  }

  double value(double x) {
    double sum = 0;
    for (int k = moments.length - 1; k >= 0; k--) {
      sum = sum * x + transientPart(k);
    }
    return inside(x, sum + steady() / (1 - x) + alternating() / (1 + x));
  }

  double slope(double x) {
    double sum = 0;
    for (int k = moments.length - 1; k > 0; k--) {
      sum = sum * x + k * transientPart(k);
    }
    return inside(x, sum + steady() / ((1 - x) * (1 - x)) - alternating() / ((1 + x) * (1 + x)));
  }

  /** From zero to x. */
  double integral(double x) {
    double sum = 0;
    for (int k = moments.length - 1; k >= 0; k--) {
      sum = sum * x + transientPart(k) / (k + 1);
    }
    return inside(x, sum * x - steady() * Math.log1p(-x) + alternating() * Math.log1p(x));
  }

  /** What the value would change by if the moments went on falling at their last pace. */
  double truncationError(double x) {
    int last = moments.length - 1;
    double pace =
        Math.max(
            Math.abs(moments[last] - moments[last - 2]),
            Math.abs(moments[last - 1] - moments[last - 3]));
    double room = 1 - Math.abs(x);
    return pace / 2 * Math.pow(Math.abs(x), moments.length) / (room * room);
  }

  private double transientPart(int k) {
    return moments[k] - moments[moments.length - 2 + k % 2];
  }

  private double steady() {
    return (moments[moments.length - 2] + moments[moments.length - 1]) / 2;
  }

  private double alternating() {
    return (moments[moments.length - 2] - moments[moments.length - 1]) / 2;
  }

  private static double inside(double x, double result) {
    return Math.abs(x) < 1 ? result : Double.NaN;
  }
}
