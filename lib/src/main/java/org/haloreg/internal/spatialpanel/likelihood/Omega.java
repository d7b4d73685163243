package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.linalg.Vectors.dot;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.KAPPA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.LAMBDA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.PHI;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;
import static org.haloreg.internal.spatialpanel.panel.Algebra.plus;
import static org.haloreg.internal.spatialpanel.panel.Algebra.scaled;

import java.util.Arrays;
import org.haloreg.internal.sparse.Cholesky;
import org.haloreg.internal.sparse.SparseMatrix;

/**
 * Omega = kappa F^-1 + G^-1, with F = P'P for the unit effects and G = B'B for the errors. It is
 * dense, but K = F + kappa G is sparse and Omega^-1 = G K^-1 F.
 */
final class Omega {
  /** The relative step of the differences of ln|K|, which are good to about eight digits. */
  private static final double STEP = 2e-4;

  private final Family family;
  private final double[] shape;
  private final SparseMatrix f;
  private final SparseMatrix g;
  private final Cholesky k;

  /** Derivatives in lambda, phi and kappa. */
  record Slopes(double[] first, double[][] second) {}

  /** The first derivatives of Omega^-1 u, and the second of u'Omega^-1 u. */
  record Response(double[][] first, double[][] formCurvature) {}

  private Omega(Family family, double[] shape) {
    this.family = family;
    this.shape = shape;
    this.f = family.ofEffects.at(shape[PHI]);
    this.g = family.ofErrors.at(shape[LAMBDA]);
    this.k = family.pattern.factor(SparseMatrix.combination(1, f, shape[KAPPA], g));
  }

  /** Less the weights' share, so that without spatial terms it is n ln(1 + kappa). */
  double logDeterminantOfK() {
    return k.logDet() - family.logWeights;
  }

  /** Omega^-1 u. */
  double[] solve(double[] u) {
    return g.times(k.solve(f.times(u)));
  }

  /** Splits u into its effect kappa r and its error s, for which Omega^-1 u = F r = G s. */
  Response respond(double[] u) {
    double kappa = shape[KAPPA];
    double[] r = k.solve(g.times(u));
    double[] s = k.solve(f.times(u));
    double[] v = g.times(s);
    double[] fr = family.ofEffects.slopeTimes(shape[PHI], r);
    double[] gs = family.ofErrors.slopeTimes(shape[LAMBDA], s);
    double[] rByPhi = scaled(-1, k.solve(fr));
    double[] rByKappa = scaled(-1, k.solve(g.times(r)));
    double[][] sBy = new double[SHAPES][];
    sBy[LAMBDA] = scaled(-kappa, k.solve(gs));
    sBy[PHI] = scaled(-kappa, rByPhi);
    sBy[KAPPA] = plus(scaled(-1, r), -kappa, rByKappa);

    double[][] first = Arrays.stream(sBy).map(g::times).toArray(double[][]::new);
    first[LAMBDA] = plus(first[LAMBDA], 1, gs);
    double[][] second = new double[SHAPES][SHAPES];
    for (int z = 0; z < SHAPES; z++) {
      second[LAMBDA][z] = 2 * dot(gs, sBy[z]);
      second[z][LAMBDA] = second[LAMBDA][z];
    }
    second[LAMBDA][LAMBDA] += 2 * dot(s, family.ofErrors.square().times(s));
    second[PHI][PHI] = 2 * kappa * (dot(fr, rByPhi) + dot(r, family.ofEffects.square().times(r)));
    second[PHI][KAPPA] = -dot(r, fr) - 2 * dot(v, rByPhi);
    second[KAPPA][PHI] = second[PHI][KAPPA];
    second[KAPPA][KAPPA] = -2 * dot(v, rByKappa);
    return new Response(first, second);
  }

  /** (I - x W)' diag(weights) (I - x W) = constant - x cross + x^2 square. */
  private record Precision(SparseMatrix constant, SparseMatrix cross, SparseMatrix square) {
    static Precision of(SparseMatrix w, double[] weights) {
      SparseMatrix weighted = w.map((row, column, value) -> weights[row] * value);
      SparseMatrix cross = SparseMatrix.combination(1, weighted, 1, weighted.transpose());
      return new Precision(SparseMatrix.diagonal(weights), cross, w.transpose().times(weighted))
          .padded();
    }

    /** On one pattern, the three add up without a merge. */
    private Precision padded() {
      SparseMatrix all = at(0);
      return new Precision(
          all,
          SparseMatrix.combination(0, all, 1, cross),
          SparseMatrix.combination(0, all, 1, square));
    }

    SparseMatrix at(double x) {
      return SparseMatrix.combination(
          1, SparseMatrix.combination(1, constant, -x, cross), x * x, square);
    }

    double[] slopeTimes(double x, double[] vector) {
      return plus(scaled(2 * x, square.times(vector)), -1, cross.times(vector));
    }
  }

  /** What all values of lambda, phi and kappa share, the ordering of K above all. */
  static final class Family {
    private final LogJacobian effects;
    private final LogJacobian errors;
    private final Precision ofEffects;
    private final Precision ofErrors;
    private final Cholesky.Analysis pattern;
    private final double logWeights;

    Family(LogJacobian effects, LogJacobian errors, double[] weights) {
      this.effects = effects;
      this.errors = errors;
      this.ofEffects = Precision.of(effects.matrix(), weights);
      this.ofErrors = Precision.of(errors.matrix(), weights);
      this.pattern =
          Cholesky.analyse(SparseMatrix.combination(1, ofEffects.at(0), 1, ofErrors.at(0)));
      this.logWeights = Arrays.stream(weights).map(Math::log).sum();
    }

    Omega at(double[] shape) {
      return new Omega(this, shape);
    }

    private double logDeterminantOfK(double[] shape) {
      SparseMatrix f = ofEffects.at(shape[PHI]);
      SparseMatrix g = ofErrors.at(shape[LAMBDA]);
      return pattern.logDet(SparseMatrix.combination(1, f, shape[KAPPA], g)) - logWeights;
    }

    /** Steps that stay well inside the region where K is positive definite; 0 where unused. */
    double[] steps(double[] shape) {
      double[] steps = new double[SHAPES];
      steps[LAMBDA] = STEP * errors.room(shape[LAMBDA]);
      steps[PHI] = STEP * effects.room(shape[PHI]);
      double share = steps[PHI] == 0 ? 1 : effects.room(shape[PHI]) / effects.room(0);
      steps[KAPPA] = STEP * (shape[KAPPA] + share * share);
      return steps;
    }

    /** By central differences: two factorisations for each parameter and for each pair. */
    Slopes differentiateLogDeterminant(Omega centre) {
      double[] steps = steps(centre.shape);
      double[] first = new double[SHAPES];
      double[][] bends = new double[SHAPES][SHAPES];
      double[][] second = new double[SHAPES][SHAPES];
      for (int z = 0; z < SHAPES; z++) {
        for (int y = z; y >= 0 && steps[z] > 0; y--) {
          if (steps[y] == 0) {
            continue;
          }
          double[] move = new double[SHAPES];
          move[z] = steps[z];
          move[y] = steps[y];
          double[] ends =
              Arrays.stream(new double[] {1, -1})
                  .parallel()
                  .map(sign -> logDeterminantOfK(plus(centre.shape, sign, move)))
                  .toArray();
          bends[z][y] = ends[0] + ends[1] - 2 * centre.logDeterminantOfK();
          if (y == z) {
            first[z] = (ends[0] - ends[1]) / (2 * steps[z]);
          }
          double bend = y == z ? bends[z][z] : (bends[z][y] - bends[z][z] - bends[y][y]) / 2;
          second[z][y] = bend / (steps[z] * steps[y]);
          second[y][z] = second[z][y];
        }
      }
      return new Slopes(first, second);
    }
  }
}
