package org.haloreg.internal.spatialpanel.likelihood;

import java.io.Serializable;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.panel.Algebra;

/**
 * What the units' means add to the scores of each period. Columns follow the slopes and then the
 * natural tail.
 */
interface UnitScores extends Serializable {
  /** Adds to the innovations e, and to their falls -de/dp. */
  default void addToInnovations(double[] innovations, double[][] falls) {}

  /** Adds to the finished scores, given the innovations in standard deviations. */
  default void addToScores(double[][] scores, double[] standardised) {}

  /** Fixed effects. */
  record None() implements UnitScores {}

  /** Means that a square root of their precision has made part of the innovations. */
  record Whitened(double[] residual, double[][] falls) implements UnitScores {
    @Override
    public void addToInnovations(double[] innovations, double[][] periodFalls) {
      Algebra.add(innovations, 1, residual);
      Matrices.addTo(periodFalls, falls);
    }
  }

  /**
   * The derivatives of -ubar_i (Omega^-1 ubar)_i / (2 var(e)), which need no square root and so no
   * order of the units. Equal shares in every period would hold only 1/T of a unit's variance, and
   * mislead all estimators but those that add up whole units. So the shares swing with the unit's
   * own innovations, which sum to zero, as the cross terms of {@link Whitened} do.
   */
  record Shared(double[][] shares, int periods) implements UnitScores {
    @Override
    public void addToScores(double[][] scores, double[] standardised) {
      for (int j = 0; j < shares.length; j++) {
        Algebra.add(scores[j], 1, shares[j]);
        Algebra.add(
            scores[j],
            Math.sqrt(periods),
            Vectors.product(Algebra.centred(shares[j]), standardised));
      }
    }
  }
}
