package org.haloreg.internal.weights;

import java.util.Arrays;
import org.haloreg.InputException;
import org.haloreg.Normalization;
import org.haloreg.internal.sparse.Extremes;
import org.haloreg.internal.sparse.SparseMatrix;

/** Scales weights. The rows of islands stay zero. */
public final class Normalizer {
  private Normalizer() {}

  public static Weights apply(Weights weights, Normalization normalization) {
    SparseMatrix w = weights.matrix();
    if (w.entries() == 0) {
      throw new InputException(
          "The weights link no two units. Check the file, or for polygons with gaps raise --snap.");
    }
    if (!Arrays.stream(w.rowSums()).allMatch(Double::isFinite)) {
      throw new InputException("Some weights are too large to add up. Rescale them.");
    }
    return weights.withMatrix(
        switch (normalization) {
          case NONE -> w;
          case ROW -> byRow(weights);
          case MINMAX -> divided(w, Math.min(w.norm(), w.transpose().norm()));
          case SPECTRAL -> divided(w, radius(w));
        });
  }

  private static SparseMatrix byRow(Weights weights) {
    double[] sums = weights.matrix().rowSums();
    return weights
        .matrix()
        .map(
            (i, j, value) -> {
              if (!(sums[i] > 1e-12 * Math.abs(value))) {
                throw new InputException(
                    "The weights of unit "
                        + weights.ids().get(i)
                        + " do not add up to a positive"
                        + " number, so its row cannot be normalised. Use --normalize spectral,"
                        + " minmax or none.");
              }
              return value / sums[i];
            });
  }

  private static double radius(SparseMatrix w) {
    double radius = Extremes.radius(w).orElse(0);
    if (radius == 0) {
      throw new InputException(
          "The largest eigenvalue of these weights is zero or cannot be found precisely. Use"
              + " --normalize minmax or row.");
    }
    return radius;
  }

  private static SparseMatrix divided(SparseMatrix w, double divisor) {
    return w.map((i, j, value) -> value / divisor);
  }
}
