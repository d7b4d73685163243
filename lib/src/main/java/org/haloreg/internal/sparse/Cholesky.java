package org.haloreg.internal.sparse;

import java.util.Optional;
import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;

/**
 * The factorisation of a sparse symmetric positive definite matrix K. Analyse a pattern once, then
 * factor any number of matrices within it, from any number of threads.
 */
public final class Cholesky {
  /** About a minute of arithmetic. */
  private static final double MOST_WORK = 1e12;

  private final Elimination elimination;

  private Cholesky(Elimination elimination) {
    this.elimination = elimination;
  }

  /** Orders the rows and plans the work. The values of {@code pattern} do not matter. */
  public static Analysis analyse(SparseMatrix pattern) {
    return new Analysis(
        Fronts.plan(pattern, MOST_WORK)
            .orElseThrow(
                () ->
                    new InputException(
                        "This needs a sparse factorisation, and that of these weights on "
                            + Labels.count(pattern.size(), "unit")
                            + " fills in too much: their links are many, or not local. Use weights"
                            + " with fewer or shorter links, a fixed-effects model, or more driver"
                            + " memory.")));
  }

  /**
   * Empty if it would take more operations than {@code mostWork}, or K is not positive definite.
   */
  public static Optional<Cholesky> attempt(SparseMatrix k, double mostWork) {
    return Fronts.plan(k, mostWork)
        .map(fronts -> new Analysis(fronts).factor(k))
        .filter(factor -> !Double.isNaN(factor.logDet()));
  }

  public static Cholesky of(SparseMatrix k) {
    return analyse(k).factor(k);
  }

  /** ln|K|, or NaN if K is not positive definite; all other results are then meaningless. */
  public double logDet() {
    return elimination.logDet();
  }

  /** K^-1 b. */
  public double[] solve(double[] b) {
    return elimination.solve(b);
  }

  /**
   * The exact entries of K^-1 on the analysed pattern and the diagonal, at about three times the
   * cost of the factorisation. For S within that pattern, tr(K^-1 S) is {@code
   * S.traceOfProduct(selectedInverse())}.
   */
  public SparseMatrix selectedInverse() {
    return elimination.selectedInverse();
  }

  /** What all matrices within one symmetric pattern share. */
  public static final class Analysis {
    private final Fronts fronts;

    private Analysis(Fronts fronts) {
      this.fronts = fronts;
    }

    /** K holds both of its triangles. It is fastest if K has exactly the analysed pattern. */
    public Cholesky factor(SparseMatrix k) {
      return new Cholesky(Elimination.of(fronts, fronts.valuesOf(k), true));
    }

    /** {@code factor(k).logDet()} without the memory for the factor. */
    public double logDet(SparseMatrix k) {
      return Elimination.logDet(fronts, fronts.valuesOf(k), true);
    }
  }
}
