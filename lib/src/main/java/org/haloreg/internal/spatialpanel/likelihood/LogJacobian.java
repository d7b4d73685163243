package org.haloreg.internal.spatialpanel.likelihood;

import java.util.Arrays;
import org.haloreg.internal.sparse.Resolvent;
import org.haloreg.internal.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * copies x ln|I - x W|, and the range of x.
 *
 * @param w null where the model has no such parameter, which is then 0
 * @param lessOne whether the eigenvalue 1 is left out, as Lee and Yu's removal of periods does
 */
record LogJacobian(@Nullable Resolvent w, SparseMatrix matrix, int copies, boolean lessOne) {

  static LogJacobian of(boolean present, Lag lag, int copies, boolean lessOne) {
    return present
        ? new LogJacobian(lag.resolvent(), lag.matrix(), copies, lessOne)
        : new LogJacobian(null, SparseMatrix.builder(lag.matrix().size()).build(), 0, false);
  }

  double value(double x) {
    return w == null ? 0 : copies * (w.logDet(x) - (lessOne ? Math.log1p(-x) : 0));
  }

  double slope(double x) {
    return w == null ? 0 : copies * (w.logDetSlope(x) + (lessOne ? 1 / (1 - x) : 0));
  }

  double curvature(double x) {
    return w == null ? 0 : copies * (w.logDetCurvature(x) + (lessOne ? Math.pow(1 - x, -2) : 0));
  }

  double lower() {
    return w == null ? 0 : w.lower();
  }

  double upper() {
    return w == null ? 0 : w.upper();
  }

  boolean admits(double x) {
    return w == null || room(x) > 0;
  }

  /** The distance to the nearer bound. */
  double room(double x) {
    return Math.min(x - lower(), upper() - x);
  }

  /** The values that lie these shares of the way from zero to a bound. */
  double[] along(double[] shares) {
    return w == null
        ? new double[] {0}
        : Arrays.stream(shares).map(share -> share * (share < 0 ? -lower() : upper())).toArray();
  }
}
