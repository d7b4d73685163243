package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.KAPPA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;

import java.util.Arrays;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.spatialpanel.panel.Algebra;

/**
 * Unit means without spatial correlation, as in SAR and SDM: they count theta^2 = 1/(1 + kappa).
 */
final class IndependentMeans implements Between {
  private final double[][] means;
  private final double[][] gram;
  private final int units;

  IndependentMeans(double[][] means, double[] weights, int periods) {
    this.means = means;
    this.gram = Matrices.scaled(Algebra.gram(means, weights), periods);
    this.units = weights.length;
  }

  @Override
  public At at(double[] shape) {
    double share = 1 / (1 + shape[KAPPA]);
    return new At() {
      @Override
      public double logDeterminant() {
        return units * Math.log(share) / 2;
      }

      @Override
      public double[][] products() {
        return Matrices.scaled(gram, share);
      }

      @Override
      public void differentiate(double[] a, Derivatives sum) {
        sum.logDeterminant()[KAPPA] -= units * share / 2;
        sum.logDeterminantCurvature()[KAPPA][KAPPA] += units * share * share / 2;
        Algebra.add(sum.products()[KAPPA], -share * share, Matrices.times(gram, a));
        sum.squares()[KAPPA][KAPPA] += 2 * share * share * share * Dense.form(gram, a);
      }

      @Override
      public UnitScores scores(double[] a, int slopes, double variance) {
        double theta = Math.sqrt(share);
        double[] residual = Algebra.combination(means, a);
        double[][] falls = new double[slopes + SHAPES][];
        Arrays.setAll(falls, j -> j < slopes ? Algebra.scaled(theta, means[j]) : new double[units]);
        falls[slopes + KAPPA] = Algebra.scaled(theta * share / 2, residual);
        return new UnitScores.Whitened(Algebra.scaled(theta, residual), falls);
      }
    };
  }
}
