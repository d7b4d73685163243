package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;

/**
 * An independent part of the log likelihood, logDeterminant - a'Q a / (2 var(e)), at given lambda,
 * phi and kappa: the deviations within units, or the units' means.
 */
interface Component {
  double logDeterminant();

  /** Q. */
  double[][] products();

  /** Adds this part's derivatives in lambda, phi and kappa. */
  void differentiate(double[] a, Derivatives sum);

  /**
   * Derivatives in lambda, phi and kappa.
   *
   * @param products the first derivatives of Q a
   * @param squares the second derivatives of a'Q a
   */
  record Derivatives(
      double[] logDeterminant,
      double[][] logDeterminantCurvature,
      double[][] products,
      double[][] squares) {

    static Derivatives zero(int columns) {
      return new Derivatives(
          new double[SHAPES],
          new double[SHAPES][SHAPES],
          new double[SHAPES][columns],
          new double[SHAPES][SHAPES]);
    }
  }
}
