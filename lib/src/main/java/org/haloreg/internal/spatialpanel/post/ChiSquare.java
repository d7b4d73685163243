package org.haloreg.internal.spatialpanel.post;

import java.util.Optional;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.spatialpanel.likelihood.Dense;

/** A test statistic with its degrees of freedom. */
public record ChiSquare(double value, int degrees) {
  /** d'V^-1 d; empty if there is nothing to test or V is not positive definite. */
  public static Optional<ChiSquare> of(double[] differences, double[][] covariance) {
    return Optional.ofNullable(differences.length == 0 ? null : Dense.inverse(covariance))
        .map(inverse -> new ChiSquare(Dense.form(inverse, differences), differences.length));
  }

  public double pValue() {
    return Inference.chiSquareTail(value, degrees);
  }
}
