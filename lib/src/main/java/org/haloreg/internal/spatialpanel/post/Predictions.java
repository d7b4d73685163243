package org.haloreg.internal.spatialpanel.post;

import java.util.Arrays;
import org.haloreg.InputException;
import org.haloreg.Predictor;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Pieces.Step;
import org.haloreg.internal.sparse.BiCgStab;
import org.haloreg.internal.sparse.Cholesky;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.util.Names;

/** The predictors of Kelejian and Prucha (2007), each as a function of a period. */
public final class Predictions {
  private Predictions() {}

  public static Step<Period, double[]> of(Fit fit, Predictor predictor, boolean withUnitEffects) {
    require(fit, predictor, withUnitEffects);
    double[] effects = unitEffects(fit);
    Step<Period, double[]> mean = mean(fit, effects, withUnitEffects);
    SparseMatrix w = fit.problem().columns().w();
    double rho = fit.rho();
    Step<Period, double[]> reduced =
        rho == 0 ? mean : period -> new BiCgStab(w, rho).solve(mean.apply(period));
    Step<Period, double[]> naive =
        period -> Algebra.plus(mean.apply(period), rho, w.times(period.variables()[0]));
    return switch (predictor) {
      case A -> period -> effects;
      case XB -> mean;
      case RFORM -> reduced;
      case NAIVE -> naive;
      case LIMITED -> {
        double[] gains = limitedGains(fit);
        yield period -> {
          double[] surprise = Algebra.plus(period.variables()[0], -1, reduced.apply(period));
          return Algebra.plus(naive.apply(period), 1, Vectors.product(gains, w.times(surprise)));
        };
      }
      case FULL -> full(fit, naive);
    };
  }

  public static void require(Fit fit, Predictor predictor, boolean withUnitEffects) {
    boolean conditional = predictor == Predictor.LIMITED || predictor == Predictor.FULL;
    if (conditional && fit.model().kind() != SpatialModel.SAC) {
      throw new InputException(
          "The " + Names.word(predictor) + " predictor belongs to SAC. Use rform, naive or xb.");
    }
    if (predictor == Predictor.A && !(fit.model().hasUnitEffects() && withUnitEffects)) {
      throw new InputException("The predictor a is the unit effect, which is left out here.");
    }
    if (predictor == Predictor.RFORM && !fit.hasReducedForm()) {
      throw new InputException("The corrected rho is out of its range: there is no reduced form.");
    }
  }

  /** Random effects are shrunk as if they were independent, as in xsmle. */
  public static double[] unitEffects(Fit fit) {
    double kappa = fit.parameters().kappa(fit.coefficients());
    boolean fixed = fit.model().hasFixedUnits() || (fit.model().xsmle() && fit.model().isFixed());
    return Algebra.scaled(fixed ? 1 : kappa / (1 + kappa), fit.meanResiduals());
  }

  /** X b, the unit effect and the period effect, which xsmle never adds. */
  private static Step<Period, double[]> mean(Fit fit, double[] effects, boolean withUnitEffects) {
    ModelColumns columns = fit.problem().columns();
    double[] p = fit.coefficients();
    double[] averaging = new double[effects.length];
    if (fit.model().periodEffects() && !fit.model().xsmle()) {
      SparseMatrix b = errorFilter(fit);
      double[] pull =
          b.transposeTimes(Vectors.product(fit.problem().panel().weights(), b.rowSums()));
      Algebra.add(averaging, 1 / Arrays.stream(pull).sum(), pull);
    }
    double rho = fit.rho();
    return period -> {
      double[] y = period.variables()[0];
      double[] xb = columns.linear(period.variables(), 1, p);
      double[] all = Algebra.plus(xb, 1, effects);
      double[] residual = Algebra.add(Algebra.plus(y, -rho, columns.w().times(y)), -1, all);
      return Algebra.shifted(withUnitEffects ? all : xb, Vectors.dot(averaging, residual));
    };
  }

  private static SparseMatrix errorFilter(Fit fit) {
    double lambda = fit.parameters().lambda(fit.coefficients());
    return fit.problem().matrices().m().matrix().identityMinus(lambda);
  }

  /** y_i less its row of the precision (BA)'BA times y - E(y), over that row's diagonal. */
  private static Step<Period, double[]> full(Fit fit, Step<Period, double[]> naive) {
    SparseMatrix b = errorFilter(fit);
    SparseMatrix both = b.times(fit.problem().columns().w().identityMinus(fit.rho()));
    double[] inverseDiagonal =
        Arrays.stream(both.map((i, j, value) -> value * value).columnSums())
            .map(x -> 1 / x)
            .toArray();
    return period -> {
      double[] y = period.variables()[0];
      double[] pull = both.transposeTimes(b.times(Algebra.plus(y, -1, naive.apply(period))));
      return Algebra.plus(y, -1, Vectors.product(inverseDiagonal, pull));
    };
  }

  /**
   * cov(v_i, w_i y) / var(w_i y), and 0 for an island. With v = A y and S = var(y), that is (S
   * w_i')_i / (w_i S w_i') - rho, which needs S only within the pattern of its sparse inverse.
   */
  private static double[] limitedGains(Fit fit) {
    SparseMatrix w = fit.problem().columns().w();
    SparseMatrix both = errorFilter(fit).times(w.identityMinus(fit.rho()));
    SparseMatrix s = Cholesky.of(both.transpose().times(both)).selectedInverse();
    double[] gains = new double[w.size()];
    double[] row = new double[w.size()];
    for (int i = 0; i < gains.length; i++) {
      for (int at = w.start(i); at < w.end(i); at++) {
        row[w.column(at)] = w.value(at);
      }
      double variance = 0;
      for (int at = w.start(i); at < w.end(i); at++) {
        variance += w.value(at) * rowTimes(s, w.column(at), row);
      }
      gains[i] = variance > 0 ? rowTimes(s, i, row) / variance - fit.rho() : 0;
      for (int at = w.start(i); at < w.end(i); at++) {
        row[w.column(at)] = 0;
      }
    }
    return gains;
  }

  private static double rowTimes(SparseMatrix matrix, int row, double[] x) {
    double sum = 0;
    for (int at = matrix.start(row); at < matrix.end(row); at++) {
      sum += matrix.value(at) * x[matrix.column(at)];
    }
    return sum;
  }
}
