package org.haloreg.internal.spatialpanel.post;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Regressor;

/**
 * Fixed against random effects, with the covariance of the difference taken from both fits' scores,
 * clustered by unit (White 1982).
 */
public final class Hausman {
  private Hausman() {}

  /** Compares what the fits share, apart from the intercept and the variances. */
  public static Optional<ChiSquare> robust(Estimate one, Estimate other) {
    List<String> shared =
        one.names().subList(0, one.likelihood().parameters().beforeVariances()).stream()
            .filter(name -> other.names().contains(name) && !name.equals(Regressor.INTERCEPT))
            .toList();
    double[][] gaps = Matrices.addTo(influences(one, shared), -1, influences(other, shared));
    Arrays.setAll(gaps, j -> Algebra.centred(gaps[j]));
    int n = one.problem().panel().units();
    return ChiSquare.of(
        Algebra.plus(values(one, shared), -1, values(other, shared)),
        Algebra.gram(gaps, Vectors.filled(n, n / (n - 1.0))));
  }

  private static int[] places(Estimate estimate, List<String> names) {
    return names.stream().mapToInt(estimate.names()::indexOf).toArray();
  }

  private static double[] values(Estimate estimate, List<String> names) {
    return Vectors.take(estimate.values(), places(estimate, names));
  }

  /** How far each unit moves each estimate. */
  private static double[][] influences(Estimate estimate, List<String> names) {
    double[][] scores = estimate.unitScores();
    return Arrays.stream(places(estimate, names))
        .mapToObj(j -> Algebra.combination(scores, estimate.maximum().covariance()[j]))
        .toArray(double[][]::new);
  }
}
