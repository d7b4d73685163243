package org.haloreg.cli.stata;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;
import org.haloreg.RegressionResult;
import org.haloreg.internal.result.Summary;

/** Stata's xtreg, fe. */
final class Xtreg implements Estimator {
  @Override
  public String name() {
    return "xtreg";
  }

  @Override
  public Estimation fit(Statement statement, Context context) {
    StataOptions options =
        statement.modelOptions(
            "fe",
            "re",
            "be",
            "mle",
            "pa",
            "vce()",
            "Robust",
            "CLuster()",
            "dfadj",
            "nonest",
            "i()",
            "Level()");
    options.forbid("is not available: of xtreg's models there is only fe", "re", "be", "mle", "pa");
    if (!options.has("fe")) {
      throw new InputException(
          "Without the option fe, xtreg fits random effects, which are not available. Add fe.");
    }
    Memory memory = context.memory();
    String unit =
        options
            .text("i")
            .map(memory::variable)
            .or(() -> memory.xtset().map(Xtset::unit))
            .orElseThrow(
                () ->
                    new InputException(
                        "xtreg needs the panel's units. Add --xtset UNIT or --xtset UNIT,TIME."));
    Vce vce = Vce.of(statement, options, "conventional", memory);
    Translation model = new Translation(statement, context, List.of());
    model.requireNoInstruments();
    model.readWeight("aweight", "fweight", "pweight");
    model.readLevel(options);
    model.absorb(unit);
    model.set("intercept", "mean");
    String cluster = vce.clusters().isEmpty() ? unit : vce.clusters().get(0);
    if (vce.robust()) {
      model.set("cluster", cluster).set("small-sample", options.has("dfadj") ? "full" : "nested");
    } else {
      options.forbid("needs vce(cluster) or vce(robust)", "dfadj", "nonest");
      model.set("vcov", "iid");
    }
    Row groups = groups(model, memory, unit, cluster);
    if (!groups.isNullAt(0)
        && groups.getBoolean(0)
        && !(options.has("nonest") && options.has("dfadj"))) {
      throw new InputException(
          "The panels of "
              + unit
              + " are not nested within the clusters of "
              + cluster
              + ". Add nonest dfadj, which counts every effect in K.");
    }
    Summary summary = model.restyle(model.fit().internalSummary(), "xtreg, fe");
    Map<String, Double> stats = summary.stats();
    Statistics.useWithin(summary);
    stats.keySet().removeAll(List.of("tss_uncentered", "r2_uncentered"));
    List<String> keys = List.of("n_groups", "group_min", "group_avg", "group_max");
    keys.forEach(key -> stats.put(key, ((Number) groups.get(1 + keys.indexOf(key))).doubleValue()));
    Statistics.addModelTest(summary);
    if (!vce.robust()) {
      addEffectsTest(summary, model);
    }
    return model.estimation(summary, LinearEstimation.Kind.XTREG);
  }

  /** Whether a unit lies in several clusters; the number of units; their least, mean, most rows. */
  private static Row groups(Translation model, Memory memory, String unit, String cluster) {
    Map<String, String> options = model.options();
    Column rows =
        "frequency".equals(options.get("weight-type"))
            ? memory.column(options.getOrDefault("weights", "")).cast("double")
            : functions.lit(1);
    Column of = memory.column(cluster);
    return model
        .sample()
        .groupBy(memory.column(unit).as("unit"))
        .agg(
            functions.sum(rows).as("size"),
            functions.min(of).notEqual(functions.max(of)).as("split"))
        .selectExpr("max(split)", "count(*)", "min(size)", "avg(size)", "max(size)")
        .first();
  }

  /** The F test that all u_i are 0, against the pooled regression. */
  private static void addEffectsTest(Summary summary, Translation model) {
    Map<String, String> options = model.options();
    options.remove("intercept");
    options.put("unit", model.effects().get(0)); // Keeps the sample the same.
    try (RegressionResult result = model.fit(model.formula(false), options)) {
      Summary pooled = result.internalSummary();
      double degrees = Statistics.get(summary, "df_residual");
      int restrictions = (int) (Statistics.get(pooled, "df_residual") - degrees);
      double chi2 = (Statistics.get(pooled, "rss") / Statistics.get(summary, "rss") - 1) * degrees;
      if (restrictions > 0) {
        summary.stats().put("f_effects", chi2 / restrictions);
        summary.stats().put("f_effects_p", summary.inference().wald(chi2, restrictions));
      }
    }
  }
}
