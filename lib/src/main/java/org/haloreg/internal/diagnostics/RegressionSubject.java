package org.haloreg.internal.diagnostics;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import org.haloreg.internal.covariance.Classical;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Dependence;
import org.haloreg.internal.covariance.Robust;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Estimate;
import org.haloreg.internal.result.Summaries;
import org.haloreg.internal.result.Summary;

/** A linear or generalised linear model under diagnosis. */
public record RegressionSubject(Estimate estimate) implements Subject {
  @Override
  public Sample residuals() {
    return requireNonNull(estimate.scores().residuals());
  }

  /** As --vcov gives them. */
  @Override
  public Map<String, double[][]> baselines() {
    Map<String, double[][]> kinds = new LinkedHashMap<>();
    kinds.put("iid", vcov(new Classical()));
    kinds.put("robust", vcov(new Robust()));
    return kinds;
  }

  private double[][] vcov(Dependence dependence) {
    return Summaries.of(estimate, CovarianceSpec.usual(dependence), 95, 0).vcov();
  }

  @Override
  public void addCurve(Summary summary, CovarianceSpec covariance) {
    Summaries.addCurve(
        summary,
        estimate.bread(),
        covariance.meat(estimate.scores()),
        summary.stats().getOrDefault("small_sample_c", 1.0),
        covariance.repair());
  }
}
