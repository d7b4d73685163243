package org.haloreg.internal.spatialpanel;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.Impact;
import org.haloreg.internal.covariance.Classical;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.diagnostics.Diagnosis;
import org.haloreg.internal.spatialpanel.Analysis.Replicate;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.internal.spatialpanel.post.Impacts;
import org.haloreg.internal.spatialpanel.post.Margins;
import org.haloreg.internal.spatialpanel.post.Rubin;
import org.haloreg.internal.spatialpanel.spark.Variables;
import org.haloreg.internal.util.Progress;

/** An analysis under one covariance, and the effects that follow from the two. */
public final class Findings {
  private final SpatialSpec spec;
  private final Analysis analysis;
  private final Diagnosis diagnosis;
  private final List<Variance> variances;

  public Findings(SpatialSpec spec, Analysis analysis) {
    Progress.begin("estimating the covariance");
    this.spec = spec;
    this.analysis = analysis;
    this.diagnosis =
        Diagnosis.of(
            new SpatialSubject(spec, analysis.replicates().get(0)),
            requireNonNullElse(spec.covariance, CovarianceSpec.usual(new Classical())));
    SpatialSpec settled =
        spec.covariance == null ? spec : spec.withCovariance(diagnosis.covariance(), false);
    this.variances =
        analysis.replicates().stream().map(each -> Variance.of(settled, each)).toList();
  }

  Diagnosis diagnosis() {
    return diagnosis;
  }

  public SpatialSpec spec() {
    return spec;
  }

  public Analysis analysis() {
    return analysis;
  }

  /** One for each replicate. */
  List<Variance> variances() {
    return variances;
  }

  /** The effects that exist; what is doubtful about them is added to {@code warnings}. */
  public List<Impact> impacts(List<String> warnings) {
    Progress.begin("computing the impacts");
    List<Replicate> replicates = analysis.replicates();
    Impacts impacts = Impacts.of(replicates.get(0).fit());
    List<List<Impact>> all = new ArrayList<>();
    for (int m = 0; m < replicates.size(); m++) {
      Fit fit = replicates.get(m).fit();
      all.add(impacts.at(fit.coefficients(), variances.get(m).matrix(), spec.method, warnings));
    }
    if (!replicates.get(0).data().variables().areSeparate()) {
      warnings.add(
          "Impacts are by term, as if the other terms stayed fixed, which squares and interactions do"
              + " not. Margins give the total effect of a column through all its terms.");
    }
    List<Impact> pooled = pooled(all);
    if (pooled.stream().anyMatch(impact -> !Double.isFinite(impact.estimate()))) {
      warnings.add("Effects that do not exist for an unstable process are left out.");
    }
    return pooled.stream().filter(impact -> Double.isFinite(impact.estimate())).toList();
  }

  /** The average marginal effects of some columns; with none named, of all numeric ones. */
  public List<Impact> margins(List<String> columns) {
    Variables variables = analysis.replicates().get(0).data().variables();
    List<String> names =
        (columns.isEmpty() ? variables.numericColumns() : columns)
            .stream().map(variables::smooth).toList();
    return pooled(IntStream.range(0, variances.size()).mapToObj(m -> margins(m, names)).toList());
  }

  private List<Impact> margins(int m, List<String> columns) {
    Replicate replicate = analysis.replicates().get(m);
    double[][] vcov = variances.get(m).matrix();
    return columns.stream()
        .map(column -> Margins.of(replicate.fit(), vcov, column, replicate.data().rises(column)))
        .toList();
  }

  private static List<Impact> pooled(List<List<Impact>> all) {
    return all.size() == 1 ? all.get(0) : Rubin.pool(all);
  }
}
