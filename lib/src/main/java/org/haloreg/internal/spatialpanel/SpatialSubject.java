package org.haloreg.internal.spatialpanel;

import java.util.LinkedHashMap;
import java.util.Map;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Robust;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.diagnostics.Subject;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.spatialpanel.Analysis.Replicate;
import org.haloreg.internal.spatialpanel.likelihood.ObservationScores;

/** A spatial model under diagnosis. Its residuals are the innovations, taken to be independent. */
record SpatialSubject(SpatialSpec spec, Replicate replicate) implements Subject {
  @Override
  public Sample residuals() {
    ObservationScores scores = replicate.fit().estimate().scores();
    return replicate.data().withValues(period -> new double[][] {scores.residuals(period)});
  }

  @Override
  public Map<String, double[][]> baselines() {
    Map<String, double[][]> kinds = new LinkedHashMap<>();
    kinds.put(
        spec.outerProduct ? "opg" : "oim",
        Variance.of(spec.withCovariance(null, spec.outerProduct), replicate).matrix());
    kinds.put("robust", under(CovarianceSpec.usual(new Robust())).matrix());
    return kinds;
  }

  @Override
  public void addCurve(Summary summary, CovarianceSpec covariance) {
    under(covariance).addCurve().accept(summary);
  }

  private Variance under(CovarianceSpec covariance) {
    return Variance.of(spec.withCovariance(covariance, false), replicate);
  }
}
