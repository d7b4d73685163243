package org.haloreg.internal.diagnostics;

import java.util.Map;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.result.Summary;

/** What a {@link Diagnosis} needs of a fitted model. */
public interface Subject {
  /** The fitted rows with one value each, the residual before weights. */
  Sample residuals();

  /** The covariances that any other is compared with, by name; the model-based one first. */
  Map<String, double[][]> baselines();

  /** Adds the standard errors at each of a covariance's cutoffs. */
  void addCurve(Summary summary, CovarianceSpec covariance);
}
