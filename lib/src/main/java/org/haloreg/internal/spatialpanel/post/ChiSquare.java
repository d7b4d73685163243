package org.haloreg.internal.spatialpanel.post;

import java.util.Optional;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.spatialpanel.likelihood.Dense;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;

/** A test statistic with its degrees of freedom. */
public record ChiSquare(double value, int degrees) {
  /** d'V^-1 d; empty if there is nothing to test or V is not positive definite. */
  public static Optional<ChiSquare> of(double[] differences, double[][] covariance) {
    return Optional.ofNullable(differences.length == 0 ? null : Dense.inverse(covariance))
        .map(inverse -> new ChiSquare(Dense.form(inverse, differences), differences.length));
  }

  /** The likelihood ratio of nested models. */
  public static ChiSquare ofRatio(Estimate larger, Estimate smaller) {
    return new ChiSquare(
        Math.max(0, 2 * (larger.logLikelihood() - smaller.logLikelihood())),
        larger.freeParameters() - smaller.freeParameters());
  }

  public double pValue() {
    return Inference.chiSquareTail(value, degrees);
  }
}
