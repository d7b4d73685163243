package org.haloreg.internal.estimate;

import org.haloreg.internal.linalg.Matrices;

/**
 * Turns a meat M into a covariance, in two steps: V = R (P M P') R'. P M P' is the covariance of
 * coefficients on orthonormal regressors, so it is well conditioned and free of their units.
 *
 * @param root R
 * @param projection P, a row for each coefficient and a column for each score
 */
public record Bread(double[][] root, double[][] projection) {
  public double[][] whiten(double[][] meat) {
    return Matrices.symmetrised(Matrices.sandwich(projection, meat));
  }

  public double[][] unwhiten(double[][] whitened) {
    return Matrices.symmetrised(Matrices.sandwich(root, whitened));
  }

  public double[][] covariance(double[][] meat) {
    return unwhiten(whiten(meat));
  }
}
