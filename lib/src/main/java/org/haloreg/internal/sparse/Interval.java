package org.haloreg.internal.sparse;

/**
 * An open interval of rho around zero, and the variable t = ln((1 - rho / lower) / (1 - rho /
 * upper)) that stretches it over the whole line. In t, no singularity of (I - rho W)^-1 is nearer
 * to the real axis than pi / 2, so polynomials converge equally fast everywhere.
 */
record Interval(double lower, double upper) {

  /** For a matrix whose eigenvalues are at most {@code radius} in modulus. */
  static Interval within(double radius) {
    return radius > 0 ? new Interval(-1 / radius, 1 / radius) : new Interval(-1, 1);
  }

  boolean contains(double rho) {
    return lower < rho && rho < upper;
  }

  double stretch(double rho) {
    return Math.log((1 - rho / lower) / (1 - rho / upper));
  }

  double stretchSlope(double rho) {
    return 1 / (rho - lower) + 1 / (upper - rho);
  }

  double stretchCurvature(double rho) {
    return stretchSlope(rho) * (1 / (upper - rho) - 1 / (rho - lower));
  }

  double rho(double t) {
    return Math.expm1(t) / (Math.exp(t) / upper - 1 / lower);
  }
}
