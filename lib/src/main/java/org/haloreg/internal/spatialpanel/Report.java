package org.haloreg.internal.spatialpanel;

import static org.haloreg.internal.result.Section.row;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.haloreg.Impact;
import org.haloreg.ImpactErrors;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summaries;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.spatialpanel.Analysis.Replicate;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.internal.spatialpanel.post.Goodness;
import org.haloreg.internal.spatialpanel.post.Impacts;
import org.haloreg.internal.spatialpanel.post.Rubin;
import org.haloreg.internal.util.Names;

/** Puts findings into the summary that all reports read. */
public final class Report {
  private Report() {}

  public static Summary of(Findings findings) {
    SpatialSpec spec = findings.spec();
    List<Replicate> replicates = findings.analysis().replicates();
    Summary summary = replicates.size() == 1 ? single(findings) : pooled(findings);
    describe(summary, findings);
    findings.diagnosis().addChoice(summary);
    if (spec.diagnostics) {
      findings.diagnosis().addAll(summary);
    }
    if (spec.impacts) {
      addImpacts(summary, findings);
    }
    if (spec.margins != null) {
      summary.sections().add(margins(findings.margins(spec.margins)));
    }
    ModelChoice.addTo(summary, spec, replicates.get(0));
    removeRepeats(summary.notes());
    removeRepeats(summary.warnings());
    return summary;
  }

  /** Adds what a report draws, where the user did not ask for it already. */
  public static Summary illustrated(Summary summary, Findings findings) {
    SpatialSpec spec = findings.spec();
    if (!spec.diagnostics && !spec.isImputed()) {
      findings.diagnosis().addAll(summary);
    }
    if (!spec.impacts) {
      addImpacts(summary, findings);
    }
    return summary;
  }

  private static void addImpacts(Summary summary, Findings findings) {
    Impacts.Method method = findings.spec().method;
    summary.sections().add(effects("impacts", "Impacts", findings.impacts(summary.warnings())));
    summary
        .about()
        .put(
            "impacts_se",
            Names.word(method.errors())
                + (method.errors() == ImpactErrors.SIMULATE
                    ? ", " + method.draws() + " draws, seed " + method.seed()
                    : ""));
  }

  private static Summary start(
      Replicate first, double[] estimates, double[][] vcov, Inference inference) {
    Fit fit = first.fit();
    return Summary.of(
        title(fit.model()),
        first.data().variables().outcome(),
        fit.problem().observations(),
        fit.names(),
        estimates,
        vcov,
        inference);
  }

  private static String title(Model model) {
    String effects =
        switch (model.effects()) {
          case UNIT -> " with unit effects";
          case TIME -> " with period effects";
          case BOTH -> " with unit and period effects";
          case RANDOM ->
              model.kind() == SpatialModel.GSPRE
                  ? ", error " + model.error()
                  : " with random effects";
          case NONE -> "";
        };
    return (model.dynamic() == null ? "" : "Dynamic ")
        + model.kind()
        + effects
        + (model.leeYu() ? " (Lee-Yu)" : "");
  }

  private static Summary single(Findings findings) {
    Replicate only = findings.analysis().replicates().get(0);
    Variance variance = findings.variances().get(0);
    Fit fit = only.fit();
    Summary summary =
        start(only, fit.coefficients(), variance.matrix(), Inference.normal(findings.spec().level));
    summary.stats().putAll(Goodness.ofLikelihood(fit.estimate()));
    summary.stats().putAll(Goodness.ofPredictions(fit));
    summary.stats().put("iterations", (double) fit.estimate().maximum().iterations());
    List<String> terms = fit.names();
    if (fit.model().dynamic() != null) {
      double[] raw = fit.estimate().values();
      List<Map<String, Object>> rows =
          IntStream.range(0, raw.length)
              .mapToObj(j -> row("term", terms.get(j), "estimate", raw[j]))
              .toList();
      summary.sections().add(new Section("uncorrected", "Before the bias correction", rows));
    }
    variance.addCurve().accept(summary);
    return summary;
  }

  private static Summary pooled(Findings findings) {
    List<Replicate> replicates = findings.analysis().replicates();
    Rubin rubin =
        Rubin.of(
            replicates.stream().map(replicate -> replicate.fit().coefficients()).toList(),
            findings.variances().stream().map(Variance::matrix).toList());
    List<String> terms = replicates.get(0).fit().names();
    List<Map<String, Object>> rows = new ArrayList<>();
    double degrees = Double.POSITIVE_INFINITY;
    for (int j = 0; j < terms.size(); j++) {
      degrees = Math.min(degrees, rubin.degrees(j));
      rows.add(
          row(
              "term",
              terms.get(j),
              "variance_increase",
              rubin.varianceIncrease(j),
              "missing_information",
              rubin.missingInformation(j),
              "df",
              rubin.degrees(j)));
    }
    Inference inference =
        new Inference(
            degrees > Rubin.AS_GOOD_AS_NORMAL ? Double.POSITIVE_INFINITY : degrees,
            findings.spec().level);
    Summary summary = start(replicates.get(0), rubin.estimates(), rubin.covariance(), inference);
    summary.stats().put("imputations", (double) replicates.size());
    summary.sections().add(new Section("imputation", "What the missing values cost", rows));
    summary
        .notes()
        .add(
            "Imputations are pooled by Rubin's rules; tests use the least of the terms' degrees of freedom.");
    return summary;
  }

  private static void describe(Summary summary, Findings findings) {
    Analysis analysis = findings.analysis();
    Replicate first = analysis.replicates().get(0);
    Estimate estimate = first.fit().estimate();
    Variance variance = findings.variances().get(0);
    boolean converged = true;
    boolean onBoundary = false;
    for (Replicate replicate : analysis.replicates()) {
      converged &= replicate.fit().estimate().maximum().converged();
      onBoundary |= replicate.fit().estimate().maximum().onBoundary();
      summary.warnings().addAll(replicate.fit().warnings());
    }
    summary.stats().put("n_units", (double) estimate.problem().panel().units());
    summary.stats().put("n_periods", (double) estimate.problem().panel().length());
    summary.stats().put("converged", converged ? 1.0 : 0.0);
    summary.stats().put("on_boundary", onBoundary ? 1.0 : 0.0);
    summary.stats().putAll(variance.stats());
    summary.about().putAll(variance.about());
    summary.about().putAll(analysis.neighbours().about());
    summary.about().put("log_determinant", estimate.determinantMethod());
    if (!findings.spec().constraints.isEmpty()) {
      summary.about().put("constraints", String.join("; ", findings.spec().constraints));
    }
    if (findings.spec().weightColumn != null) {
      summary.about().put("weights", findings.spec().weightColumn + " (analytic)");
    }
    Summaries.describeDropped(summary, first.data().sample());
    if (!estimate.problem().dropped().isEmpty()) {
      summary
          .notes()
          .add(
              "Dropped "
                  + Names.list(estimate.problem().dropped())
                  + ": explained by the effects or by earlier terms.");
    }
    summary.droppedTerms().addAll(estimate.problem().dropped());
    summary.notes().addAll(analysis.notes());
    summary.notes().addAll(analysis.neighbours().notes());
    summary.notes().addAll(first.fit().notes());
    summary.notes().addAll(variance.notes());
    summary.warnings().addAll(analysis.neighbours().warnings());
    findings.variances().forEach(each -> summary.warnings().addAll(each.warnings()));
    if (estimate.model().leeYu()
        && findings.spec().xsmle
        && estimate.model().effects() != PanelEffects.UNIT) {
      summary
          .warnings()
          .add(
              "Under leeyu xsmle drops the period effects. They are kept here, by Lee and Yu's own transformation, so the numbers differ from xsmle's.");
    }
  }

  public static Section margins(List<Impact> margins) {
    return effects("margins", "Average marginal effects", margins);
  }

  private static Section effects(String key, String title, List<Impact> impacts) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Impact impact : impacts) {
      Map<String, Object> row =
          row(
              "term",
              impact.term(),
              "horizon",
              impact.horizon(),
              "kind",
              impact.kind(),
              "estimate",
              impact.estimate());
      double z = impact.estimate() / impact.stdError();
      row.put("std_error", impact.stdError());
      row.put("p_value", impact.stdError() > 0 ? Inference.chiSquareTail(z * z, 1) : Double.NaN);
      rows.add(row);
    }
    return new Section(key, title, rows);
  }

  public static Section hessian(List<String> terms, double[][] hessian) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int j = 0; j < hessian.length; j++) {
      for (int l = 0; l <= j; l++) {
        rows.add(row("row", terms.get(j), "column", terms.get(l), "value", hessian[j][l]));
      }
    }
    return new Section("hessian", "Hessian", rows);
  }

  private static void removeRepeats(List<String> lines) {
    Set<String> seen = new LinkedHashSet<>();
    lines.removeIf(line -> !seen.add(line));
  }
}
