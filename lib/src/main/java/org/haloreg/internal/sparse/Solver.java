package org.haloreg.internal.sparse;

/** Solves with one matrix A for many right-hand sides, from any number of threads. */
public interface Solver {
  /** A^-1 b. */
  double[] solve(double[] b);

  /** A'^-1 b. */
  double[] solveTransposed(double[] b);
}
