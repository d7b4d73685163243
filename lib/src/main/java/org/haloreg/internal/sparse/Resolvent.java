package org.haloreg.internal.sparse;

import java.util.Optional;

/**
 * What likelihoods and impacts need of A = I - rho W, with G = W A^-1. All functions of rho are
 * smooth and cost microseconds, apart from a first call in a new stretch of the interval: for large
 * W that takes some factorisations, so do not scan the interval without need.
 *
 * <p>Outside the interval they are NaN, except that with {@link #eigenvalues} they hold for any
 * rho.
 */
public interface Resolvent {
  /** The most that an approximation should move an estimate of rho, in standard errors. */
  double TOLERANCE = 0.02;

  /** Eigenvalues for small W; else exact factorisations if W allows them; else a seeded series. */
  static Resolvent of(SparseMatrix w) {
    if (Spectrum.isCheap(w)) {
      return new SpectralResolvent(w);
    }
    return FactoredResolvent.ifCheap(w).orElseGet(() -> SeriesResolvent.of(w));
  }

  /** From eigenvalues, whatever the size: n^2 memory and n^3 time. */
  static Resolvent spectral(SparseMatrix w) {
    return new SpectralResolvent(w);
  }

  /** 1 / w_min, or for large W a bound between that and zero. */
  double lower();

  /** 1 / w_max, or for large W a bound between zero and that. */
  double upper();

  /** ln|A|. */
  double logDet(double rho);

  /** The first derivative of ln|A|, which is -tr G. */
  double logDetSlope(double rho);

  /** The second derivative of ln|A|, which is -tr G^2. */
  double logDetCurvature(double rho);

  /** tr(A^-1 D). Keep the curve: it holds the work. For D = I and D = W there is none. */
  Curve trace(SparseMatrix d);

  /** 1' A^-1 D 1. Keep the curve: it holds the work. */
  Curve total(SparseMatrix d);

  /** Solves with A. Keep the solver: it holds the factorisation. */
  Solver solver(double rho);

  /** The eigenvalues of W, if they were computed. */
  default Optional<Spectrum> eigenvalues() {
    return Optional.empty();
  }

  /** How ln|A| is found, in words for the output. */
  String method();

  /**
   * A bound on how far the error in tr G moves an estimate near {@code rho} from a panel of that
   * many periods, in its standard errors. Zero when ln|A| is exact. Warn above {@link #TOLERANCE}.
   */
  default double error(double rho, int periods) {
    return 0;
  }

  /**
   * This resolvent if its {@link #error} is within {@link #TOLERANCE}, else one that has worked
   * harder. Call it at the estimate, and maximise once more if the result is another object.
   */
  default Resolvent accurateAt(double rho, int periods) {
    return this;
  }
}
