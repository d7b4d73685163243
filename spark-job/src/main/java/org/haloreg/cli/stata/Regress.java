package org.haloreg.cli.stata;

import java.util.List;
import org.haloreg.internal.result.Summary;

/** Stata's regress. */
final class Regress implements Estimator {
  @Override
  public String name() {
    return "REGress";
  }

  @Override
  public Estimation fit(Statement statement, Context context) {
    StataOptions options =
        statement.modelOptions("vce()", "Robust", "CLuster()", "NOConstant", "Level()");
    Vce vce = Vce.of(statement, options, "ols", context.memory());
    Translation model = new Translation(statement, context, List.of());
    model.requireNoInstruments();
    model.readWeight("aweight", "fweight", "pweight");
    model.readLevel(options);
    if (options.has("noconstant")) {
      model.omitConstant();
    }
    if (vce.clusters().isEmpty()) {
      model.set("vcov", vce.robust() ? "robust" : "iid");
    } else {
      model.set("cluster", vce.clusters().get(0));
    }
    Summary summary = model.restyle(model.fit().internalSummary(), "regress");
    summary.stats().put("mss", Statistics.get(summary, "tss") - Statistics.get(summary, "rss"));
    Statistics.addModelTest(summary);
    return model.estimation(summary, LinearEstimation.Kind.REGRESS);
  }
}
