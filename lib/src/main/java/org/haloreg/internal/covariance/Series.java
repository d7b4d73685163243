package org.haloreg.internal.covariance;

import java.util.Arrays;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;

/**
 * Scores of several time series, one after the other, each with its periods rising.
 *
 * @param series which series each entry belongs to
 * @param scores columns
 */
record Series(int[] series, double[] times, double[][] scores) {
  /** Σ_t Σ_s K(t - s) g_t g_s' within each series (Newey and West 1987). */
  double[][] meat(Window window) {
    if (window.lag() == 0) {
      return Vectors.cross(scores, scores);
    }
    double[][] half =
        Vectors.cross(scores, window.isUnbounded() ? runningSums() : earlierSums(window));
    return Matrices.addTo(Matrices.transpose(half), half);
  }

  /** For each entry, the weighted sum of those before it, and half of itself. */
  private double[][] earlierSums(Window window) {
    double[][] sums = Matrices.scaled(scores, 0.5);
    for (int t = 0; t < times.length; t++) {
      for (int s = t - 1;
          s >= 0 && series[s] == series[t] && window.covers(times[t] - times[s]);
          s--) {
        double weight = window.weight(times[t] - times[s]);
        for (int c = 0; c < scores.length; c++) {
          sums[c][t] += weight * scores[c][s];
        }
      }
    }
    return sums;
  }

  private double[][] runningSums() {
    return Arrays.stream(scores)
        .map(
            column -> {
              double[] sums = new double[column.length];
              double before = 0;
              for (int t = 0; t < column.length; t++) {
                before = t > 0 && series[t - 1] == series[t] ? before + column[t - 1] : 0;
                sums[t] = before + column[t] / 2;
              }
              return sums;
            })
        .toArray(double[][]::new);
  }
}
