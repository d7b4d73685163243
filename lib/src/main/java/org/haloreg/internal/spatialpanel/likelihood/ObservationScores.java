package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.LAMBDA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.NATURALS;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.VARIANCE;

import java.io.Serializable;
import java.util.Arrays;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Deviations;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.jspecify.annotations.Nullable;

/** The score of each observation. As in xsmle, the determinants' share is spread evenly. */
public final class ObservationScores implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Deviations deviations;
  private final @Nullable SparseMatrix m;
  private final double[] weights;
  private final Values at;
  private final UnitScores unitScores;

  /**
   * The point at which scores are taken.
   *
   * @param even each observation's share of the derivatives that do not involve the data
   */
  record Values(double[] a, double[] natural, double[] even, double[][] tailJacobian)
      implements Serializable {}

  ObservationScores(
      Deviations deviations,
      @Nullable SparseMatrix m,
      double[] weights,
      Values at,
      UnitScores unitScores) {
    this.deviations = deviations;
    this.m = m;
    this.weights = weights;
    this.at = at;
    this.unitScores = unitScores;
  }

  /** As [parameter][unit]. */
  public double[][] of(Period period) {
    int slopes = deviations.columns().slopes();
    double variance = at.natural()[VARIANCE];
    double[][] falls = new double[slopes + SHAPES][];
    double[] e = innovations(deviations.of(period), falls);
    unitScores.addToInnovations(e, falls);

    double[] pull = Algebra.scaled(1 / variance, Vectors.product(weights, e));
    double[][] scores = new double[slopes + NATURALS][];
    for (int j = 0; j < scores.length; j++) {
      double[] fall = j < falls.length ? falls[j] : Algebra.scaled(0.5 / variance, e);
      scores[j] = Algebra.shifted(Vectors.product(pull, fall), at.even()[j]);
    }
    double[] standardised = new double[e.length];
    Arrays.setAll(standardised, i -> e[i] * Math.sqrt(weights[i] / variance));
    unitScores.addToScores(scores, standardised);

    double[][] tail = Arrays.copyOfRange(scores, slopes, scores.length);
    double[][] reported = Arrays.copyOf(scores, slopes + at.tailJacobian().length);
    for (int j = slopes; j < reported.length; j++) {
      reported[j] = Algebra.combination(tail, at.tailJacobian()[j - slopes]);
    }
    return reported;
  }

  /** The innovations, by unit. */
  public double[] residuals(Period period) {
    double[][] falls = new double[deviations.columns().slopes() + SHAPES][];
    double[] e = innovations(deviations.of(period), falls);
    unitScores.addToInnovations(e, falls);
    return e;
  }

  /** Returns e = B u less the period's effect, and fills in its falls, -de/dp. */
  private double[] innovations(double[][] z, double[][] falls) {
    ModelColumns columns = deviations.columns();
    double[] one = filter(Vectors.filled(weights.length, 1));
    double[] direction = new double[weights.length];
    if (columns.model().hasExactPeriods()) {
      double[] weighted = Vectors.product(weights, one);
      Algebra.add(direction, 1 / Vectors.dot(weighted, one), weighted);
    }
    double[] u = Algebra.combination(z, at.a());
    u = Algebra.shifted(u, -Vectors.dot(direction, filter(u)));
    for (int j = 0; j < falls.length; j++) {
      double[] fall = new double[u.length];
      if (j < columns.slopes()) {
        fall = filter(z[columns.scoreColumn(j)]);
      } else if (j == columns.slopes() + LAMBDA && m != null) {
        fall = m.times(u);
      }
      falls[j] = Algebra.plus(fall, -Vectors.dot(direction, fall), one);
    }
    return filter(u);
  }

  private double[] filter(double[] x) {
    return m == null ? x : Algebra.plus(x, -at.natural()[LAMBDA], m.times(x));
  }
}
