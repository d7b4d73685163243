package org.haloreg.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.haloreg.SmallSample;
import org.haloreg.internal.covariance.Classical;
import org.haloreg.internal.covariance.Correction;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Meat;
import org.haloreg.internal.covariance.Sandwich;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.estimate.Bread;
import org.haloreg.internal.estimate.Estimate;
import org.haloreg.internal.estimate.Remarks;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.util.Names;

/** Puts an estimate and a covariance together. */
public final class Summaries {
  private Summaries() {}

  /**
   * @param acregClusters see {@link InstrumentTests}
   */
  public static Summary of(
      Estimate estimate, CovarianceSpec covariance, double level, int acregClusters) {
    Scores scores = estimate.scores();
    Sample sample = scores.sample();
    Meat meat = covariance.meat(scores);
    Remarks remarks = estimate.remarks();
    Correction correction =
        Correction.of(
            covariance.ruleFor(remarks.family()),
            meat,
            sample.n(),
            estimate.parameters(),
            scores.effects());
    Sandwich sandwich =
        Sandwich.of(
            estimate.bread(),
            meat.matrix(),
            correction.factor(),
            covariance.repair(),
            estimate.terms());
    Summary summary =
        Summary.of(
            estimate.title(),
            sample.spec().formula().outcome().label(),
            sample.n(),
            estimate.terms(),
            estimate.values(),
            sandwich.vcov(),
            new Inference(correction.degrees(), level));
    summary.stats().putAll(estimate.stats());
    describeSample(summary, scores);
    summary.about().putAll(remarks.about());
    summary.notes().addAll(remarks.notes());
    summary.warnings().addAll(remarks.warnings());
    describeMeat(summary, meat);
    summary.about().put("small_sample", correction.explanation());
    summary.stats().put("small_sample_c", correction.factor());
    summary.stats().put("small_sample_k", (double) correction.parameters());
    Sandwich.vanishing(meat.matrix(), scores.classicalMeat()).ifPresent(summary.warnings()::add);
    summary.warnings().addAll(sandwich.warnings());
    summary.droppedTerms().addAll(estimate.dropped().keySet());
    estimate.dropped().entrySet().stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getValue,
                LinkedHashMap::new,
                Collectors.mapping(Map.Entry::getKey, Collectors.toList())))
        .forEach(
            (reason, terms) ->
                summary.notes().add("Dropped " + Names.list(terms) + ": " + reason + "."));
    addComparison(summary, estimate, meat, correction.factor());
    addCurve(summary, estimate.bread(), meat, correction.factor(), covariance.repair());
    Estimate.FirstStages stages = estimate.firstStages();
    if (stages != null) {
      int parameters = estimate.parameters() - stages.endogenous().size() + stages.excluded();
      new InstrumentTests(
              stages,
              meat,
              Correction.of(covariance.rule(), meat, sample.n(), parameters, scores.effects()),
              acregClusters)
          .addTo(summary);
    }
    return summary;
  }

  private static void describeSample(Summary summary, Scores scores) {
    Sample sample = scores.sample();
    List<String> effects = sample.spec().formula().effectNames();
    if (!effects.isEmpty()) {
      summary
          .about()
          .put(
              "fixed_effects",
              effects.stream()
                  .map(name -> name + " (" + scores.effects().levels(name) + ")")
                  .collect(Collectors.joining(", ")));
      summary
          .sections()
          .add(
              new Section(
                  Section.ABSORBED,
                  "",
                  effects.stream()
                      .map(
                          name ->
                              Section.row("effect", name, "levels", scores.effects().levels(name)))
                      .toList()));
    }
    SampleSpec.Weights weights = sample.spec().weights();
    if (weights != null) {
      summary.about().put("weights", weights.column() + " (" + Names.word(weights.type()) + ")");
    }
    describeDropped(summary, sample);
  }

  public static void describeDropped(Summary summary, Sample sample) {
    summary.droppedRows().put(Summary.ALL_ROWS, sample.rowNumbers().total() - sample.rows());
    summary.droppedRows().putAll(sample.dropped());
  }

  public static void describeMeat(Summary summary, Meat meat) {
    summary.about().put("covariance", meat.description());
    summary.stats().putAll(meat.stats());
    summary.notes().addAll(meat.notes());
    summary.warnings().addAll(meat.warnings());
  }

  /** iid, spatial and spatial-HAC errors side by side, as Christensen and Fetzer show them. */
  private static void addComparison(Summary summary, Estimate estimate, Meat meat, double factor) {
    if (meat.alongside().isEmpty()) {
      return;
    }
    Scores scores = estimate.scores();
    SmallSample rule = CovarianceSpec.usual(new Classical()).ruleFor(estimate.remarks().family());
    double classical =
        Correction.of(rule, meat, summary.n(), estimate.parameters(), scores.effects()).factor();
    Map<String, double[][]> covariances = new LinkedHashMap<>();
    covariances.put(
        "iid", Matrices.scaled(estimate.bread().covariance(scores.classicalMeat()), classical));
    meat.alongside()
        .forEach(
            (kind, other) ->
                covariances.put(
                    kind,
                    other == meat.matrix()
                        ? summary.vcov()
                        : Matrices.scaled(estimate.bread().covariance(other), factor)));
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int j = 0; j < summary.terms().size(); j++) {
      Map<String, Object> row = Section.row("term", summary.terms().get(j));
      for (Map.Entry<String, double[][]> kind : covariances.entrySet()) {
        row.put(kind.getKey(), Math.sqrt(kind.getValue()[j][j]));
      }
      rows.add(row);
    }
    summary.sections().add(new Section("std_errors_compared", "Standard errors compared", rows));
  }

  public static void addCurve(
      Summary summary, Bread bread, Meat meat, double factor, boolean repair) {
    List<Map<String, Object>> rows = new ArrayList<>();
    meat.curve()
        .forEach(
            (cutoff, other) -> {
              double[][] vcov = Sandwich.of(bread, other, factor, repair, summary.terms()).vcov();
              for (int j = 0; j < vcov.length; j++) {
                rows.add(
                    Section.row(
                        "cutoff",
                        cutoff,
                        "term",
                        summary.terms().get(j),
                        "std_error",
                        Math.sqrt(vcov[j][j])));
              }
            });
    if (!rows.isEmpty()) {
      summary.sections().add(new Section("cutoff_curve", "Standard errors by cutoff", rows));
    }
  }
}
