package org.haloreg.internal.spatialpanel;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.haloreg.SpatialModel;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.spatialpanel.Analysis.Replicate;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.post.ChiSquare;
import org.haloreg.internal.spatialpanel.post.Goodness;
import org.haloreg.internal.spatialpanel.post.Hausman;
import org.haloreg.internal.spatialpanel.post.Simplifications;
import org.haloreg.internal.spatialpanel.spark.Variables;
import org.haloreg.internal.util.Progress;

/** Adds to a summary the tests by which a model is chosen. */
final class ModelChoice {
  private final SpatialSpec spec;
  private final Replicate replicate;
  private final Model model;
  private final Summary summary;
  private final List<Map<String, Object>> tests = new ArrayList<>();

  private ModelChoice(SpatialSpec spec, Replicate replicate, Summary summary) {
    this.spec = spec;
    this.replicate = replicate;
    this.model = replicate.fit().model();
    this.summary = summary;
  }

  static void addTo(Summary summary, SpatialSpec spec, Replicate replicate) {
    ModelChoice choice = new ModelChoice(spec, replicate, summary);
    if (spec.kind == SpatialModel.SDM) {
      choice.simplify();
    }
    if (spec.hausman) {
      choice.hausman();
    }
    if (spec.comparison) {
      choice.compare();
    }
    if (!choice.tests.isEmpty()) {
      summary
          .sections()
          .add(new Section("model_tests", "Tests of the model", List.copyOf(choice.tests)));
    }
  }

  private void simplify() {
    Simplifications.toSar(summary.terms(), summary.estimates(), summary.vcov())
        .ifPresent(test -> add("SDM is SAR (Wald)", test));
    if (model.dynamic() == null && lagsAllWithW()) {
      Simplifications.toSem(summary.terms(), summary.estimates(), summary.vcov())
          .ifPresent(test -> add("SDM is SEM (Wald)", test));
    }
  }

  private boolean lagsAllWithW() {
    Variables variables = replicate.data().variables();
    WeightSet matrices = replicate.fit().problem().matrices();
    return Set.copyOf(variables.durbin()).containsAll(variables.plain())
        && matrices.d().equals(matrices.w().matrix());
  }

  private void hausman() {
    Progress.begin("fitting the other side of the Hausman test");
    Estimate other = refit(model.counterpart(), "the Hausman test's other fit");
    if (model.periodEffects() && !other.model().periodEffects()) {
      summary
          .warnings()
          .add(
              "As in xsmle, the Hausman test's random-effects fit has no period effects, which alone can make it reject.");
    }
    Hausman.robust(replicate.fit().estimate(), other)
        .ifPresentOrElse(
            test -> {
              add("Random effects suffice (robust Hausman)", test);
              summary.stats().put("hausman_chi2", test.value());
              summary.stats().put("hausman_df", (double) test.degrees());
              summary.stats().put("hausman_p", test.pValue());
            },
            () ->
                summary
                    .warnings()
                    .add("No Hausman test: the covariance of the difference is singular."));
  }

  private void compare() {
    Progress.begin("fitting the rival models");
    Map<SpatialModel, Estimate> fits = new EnumMap<>(SpatialModel.class);
    List<Map<String, Object>> rows = new ArrayList<>();
    for (SpatialModel kind :
        List.of(SpatialModel.SAR, SpatialModel.SEM, SpatialModel.SAC, SpatialModel.SDM)) {
      if (kind != SpatialModel.SAC || !model.isRandom()) {
        Estimate fit =
            kind == model.kind()
                ? replicate.fit().estimate()
                : refit(model.withKind(kind), kind.name());
        fits.put(kind, fit);
        Map<String, Object> row = Section.row("model", kind.name());
        row.putAll(Goodness.ofLikelihood(fit));
        row.put("parameters", fit.freeParameters());
        rows.add(row);
      }
    }
    summary.sections().add(new Section("comparison", "Rival models", rows));
    WeightSet matrices = replicate.fit().problem().matrices();
    ratio(fits, SpatialModel.SDM, SpatialModel.SAR);
    // Only where the effects are not filtered with the errors does the SDM nest the SEM.
    if (lagsAllWithW() && matrices.m().equals(matrices.w()) && !model.isRandom()) {
      ratio(fits, SpatialModel.SDM, SpatialModel.SEM);
    }
    ratio(fits, SpatialModel.SAC, SpatialModel.SAR);
    ratio(fits, SpatialModel.SAC, SpatialModel.SEM);
  }

  private void ratio(Map<SpatialModel, Estimate> fits, SpatialModel general, SpatialModel special) {
    Estimate larger = fits.get(general);
    Estimate smaller = fits.get(special);
    if (larger != null && smaller != null && larger.freeParameters() > smaller.freeParameters()) {
      add(general + " is " + special + " (likelihood ratio)", ChiSquare.ofRatio(larger, smaller));
    }
  }

  private Estimate refit(Model other, String name) {
    Estimate estimate = replicate.refit(other, spec);
    estimate.warnings().forEach(warning -> summary.warnings().add("In " + name + ": " + warning));
    return estimate;
  }

  private void add(String hypothesis, ChiSquare test) {
    tests.add(
        Section.row(
            "hypothesis",
            hypothesis,
            "chi2",
            test.value(),
            "df",
            test.degrees(),
            "p_value",
            test.pValue()));
  }
}
