package org.haloreg.internal.sparse;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.haloreg.internal.linalg.Vectors;

/**
 * For small W: ln|A| is the sum of ln|1 - rho w| over the eigenvalues w (Ord 1975). The rest comes
 * from sparse factorisations where those are stable, and from dense ones with row exchanges beyond.
 */
final class SpectralResolvent implements Resolvent {
  private final SparseMatrix w;
  private final Spectrum spectrum;
  private final Interval interval;
  private final FactoredResolvent factored;

  SpectralResolvent(SparseMatrix w) {
    this.w = w;
    spectrum = Spectrum.of(w);
    factored = FactoredResolvent.within(w, Double.POSITIVE_INFINITY).orElseThrow();
    interval = spectrum.interval(1 / factored.upper());
  }

  @Override
  public double lower() {
    return interval.lower();
  }

  @Override
  public double upper() {
    return interval.upper();
  }

  @Override
  public double logDet(double rho) {
    double sum = 0;
    for (int i = 0; i < w.size(); i++) {
      double real = 1 - rho * spectrum.real()[i];
      double imaginary = rho * spectrum.imaginary()[i];
      sum += Math.log(real * real + imaginary * imaginary) / 2;
    }
    return sum;
  }

  @Override
  public double logDetSlope(double rho) {
    return -traceOfG(rho, false);
  }

  @Override
  public double logDetCurvature(double rho) {
    return -traceOfG(rho, true);
  }

  private double traceOfG(double rho, boolean squared) {
    double sum = 0;
    for (int i = 0; i < w.size(); i++) {
      double a = spectrum.real()[i];
      double b = spectrum.imaginary()[i];
      double modulus = (1 - rho * a) * (1 - rho * a) + rho * b * rho * b;
      double real = (a * (1 - rho * a) - rho * b * b) / modulus;
      double imaginary = b / modulus;
      sum += squared ? real * real - imaginary * imaginary : real;
    }
    return sum;
  }

  @Override
  public Curve trace(SparseMatrix d) {
    return Shortcuts.trace(this, w, d)
        .orElseGet(
            () ->
                extended(
                    factored.trace(d),
                    rho -> d.traceOfProduct(SparseMatrix.of(inverse(rho).getData()))));
  }

  @Override
  public Curve total(SparseMatrix d) {
    double[] v = d.rowSums();
    return Shortcuts.total(w, v)
        .orElseGet(() -> extended(factored.total(d), rho -> Vectors.sum(solver(rho).solve(v))));
  }

  private Curve extended(Curve inside, DoubleUnaryOperator outside) {
    double step = 1e-7 * upper();
    return Curve.of(
        rho -> isSafe(rho) ? inside.value(rho) : outside.applyAsDouble(rho),
        rho ->
            isSafe(rho)
                ? inside.slope(rho)
                : (outside.applyAsDouble(rho + step) - outside.applyAsDouble(rho - step))
                    / (2 * step));
  }

  @Override
  public Solver solver(double rho) {
    if (isSafe(rho)) {
      return factored.solver(rho);
    }
    RealMatrix inverse = inverse(rho);
    return new Solver() {
      @Override
      public double[] solve(double[] b) {
        return inverse.operate(b);
      }

      @Override
      public double[] solveTransposed(double[] b) {
        return inverse.preMultiply(b);
      }
    };
  }

  private boolean isSafe(double rho) {
    return factored.lower() < rho && rho < factored.upper();
  }

  /** NaN throughout at a pole. */
  private RealMatrix inverse(double rho) {
    RealMatrix a = MatrixUtils.createRealMatrix(w.identityMinus(rho).toDense());
    DecompositionSolver solver = new LUDecomposition(a).getSolver();
    return solver.isNonSingular() ? solver.getInverse() : a.scalarMultiply(Double.NaN);
  }

  @Override
  public Optional<Spectrum> eigenvalues() {
    return Optional.of(spectrum);
  }

  @Override
  public String method() {
    return "exact, from eigenvalues";
  }
}
