package org.haloreg.cli.stata;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.RegressionResult;
import org.haloreg.internal.result.Summary;

/** acreg, as in Colella, Lalive, Sakalli and Thoenig (2023), Stata Journal 23(1), section 3. */
final class Acreg implements Estimator {
  private static final String[] OPTIONS = {
    "id()",
    "time()",
    "spatial",
    "network",
    "LATitude()",
    "LONgitude()",
    "dist_mat()",
    "links_mat()",
    "DISTcutoff()",
    "dist_cutoff()",
    "LAGcutoff()",
    "LAGDISTcutoff()",
    "cluster()",
    "weights()",
    "hac",
    "bartlett",
    "nbclust()",
    "pfe1()",
    "pfe2()",
    "correctr2",
    "dropsingletons",
    "storeweights",
    "storedistances",
    "Level()"
  };

  private static final int DEFAULT_NBCLUST = 100;

  @Override
  public String name() {
    return "acreg";
  }

  @Override
  public Estimation fit(Statement statement, Context context) {
    StataOptions options = statement.options(OPTIONS);
    check(options);
    Memory memory = context.memory();
    List<String> panel =
        Stream.of("id", "time")
            .flatMap(name -> options.text(name).stream())
            .map(memory::variable)
            .toList();
    Translation model = new Translation(statement, context, panel);
    model.readWeight("fweight", "pweight");
    if (statement.weight() != null && !statement.weight().type().equals("pweight")) {
      options.forbid("is not allowed with fweights", "correctr2");
    }
    Stream.of("pfe1", "pfe2")
        .flatMap(name -> options.text(name).stream())
        .map(memory::variable)
        .distinct()
        .forEach(model::absorb);
    if (!panel.isEmpty()) {
      model.set("unit", panel.get(0)).set("time", panel.get(1));
    }
    new AcregPattern(options, model, context).translate();
    model.set("small-sample", "none").inherit("psd");
    if (options.has("pfe1")) {
      model.set("intercept", "zero");
    }
    if (options.has("pfe1") && options.has("dropsingletons")) {
      model.set("drop-singletons", true);
    }
    int clusters = options.integer("nbclust").orElse(DEFAULT_NBCLUST);
    if (model.isInstrumented()) {
      model.set("nbclust", clusters);
    } else if (options.has("nbclust")) {
      model.note("nbclust() scales only the Kleibergen-Paap F, and this model has no instruments.");
    }
    model.readLevel(options);
    warn(options, model);
    RegressionResult result = model.fit();
    Summary summary = model.restyle(result.internalSummary(), "acreg");
    sumsOfSquares(summary, options, model);
    FlatDistance.advise(summary, model);
    if (options.has("storeweights")) {
      context.stored().put("weightsmat", result.pattern());
      summary
          .notes()
          .add("storeweights: --store-pattern FILE writes weightsmat, as pairs of rows.");
    }
    if (options.has("storedistances")) {
      context.stored().put("distancesmat", result.distances());
      summary
          .notes()
          .add(
              "storedistances: --store-distances FILE writes distancesmat, as the pairs within the cutoff.");
    }
    return model.estimation(summary, LinearEstimation.Kind.OTHER);
  }

  /** Of what acreg lets pass in silence, and of the one case where its S is not ours. */
  private static void warn(StataOptions options, Translation model) {
    if (options.has("bartlett") && !options.has("spatial") && !options.has("network")) {
      model.warn(
          "bartlett has no effect without spatial or network. For weights that fall with the lag, add hac.");
    }
    Stream.of("correctr2", "dropsingletons")
        .filter(option -> options.has(option) && !options.has("pfe1"))
        .forEach(option -> model.warn(option + " has no effect without pfe1()."));
    if (options.has("id") && options.has("latitude") && model.placesDifferWithin("unit")) {
      model.warn(
          "Some units change their coordinates. Each row is at its own here, whereas acreg measures from a unit's first place, so its standard errors differ.");
    }
  }

  private static void check(StataOptions options) {
    if (options.has("id") != options.has("time")) {
      throw new InputException("id() and time() go together: give both for a panel, or neither.");
    }
    if (!options.has("id")) {
      options.forbid("needs id() and time()", "hac");
      for (String lag : List.of("lagcutoff", "lagdistcutoff")) {
        if (options.integer(lag).orElse(0) > 0) {
          options.forbid("needs id() and time()", lag);
        }
      }
    }
    if (!options.has("lagcutoff")) {
      options.forbid("needs lagcutoff()", "hac");
    }
    if (!options.has("pfe1")) {
      options.forbid("needs pfe1()", "pfe2");
    }
    if (Stream.of("spatial", "network", "cluster", "weights").filter(options::has).count() > 1) {
      throw new InputException("Choose one of spatial, network, cluster() and weights().");
    }
    if (options.has("distcutoff")) {
      options.forbid("is another spelling of distcutoff(). Keep one", "dist_cutoff");
    }
    if (!options.has("spatial")) {
      options.forbid("needs the option spatial", "latitude", "longitude");
    }
    if (!options.has("network")) {
      options.forbid("needs the option network", "links_mat");
    }
    if (!options.has("spatial") && !options.has("network")) {
      options.forbid(
          "needs the option spatial or network",
          "dist_mat",
          "distcutoff",
          "dist_cutoff",
          "lagdistcutoff",
          "storedistances");
      if (!options.has("cluster") && !options.has("id")) {
        options.forbid("needs spatial, network, cluster() or id()", "storeweights");
      }
    }
    if (options.has("dist_mat")) {
      options.forbid(
          "cannot go with dist_mat()", "latitude", "longitude", "links_mat", "storedistances");
    }
    if (options.has("id")) {
      options.forbid("cannot go with id() and time()", "cluster", "weights");
    }
  }

  /** Within the effects, unless correctr2 asks for those of the raw outcome in all rows. */
  private static void sumsOfSquares(Summary summary, StataOptions options, Translation model) {
    Map<String, Double> stats = summary.stats();
    if (options.has("pfe1") && !options.has("correctr2")) {
      Statistics.useWithin(summary);
    } else if (options.has("pfe1") && options.has("dropsingletons")) {
      Map<String, String> plain = model.options();
      plain.keySet().retainAll(List.of("unit", "time", "weights", "weight-type", "intercept"));
      try (RegressionResult all = model.fit(model.formula(true), plain)) {
        Summary withSingletons = all.internalSummary();
        List.of("tss", "tss_uncentered", "r2", "r2_uncentered")
            .forEach(key -> stats.put(key, Statistics.get(withSingletons, key)));
      }
    }
    stats.keySet().removeAll(List.of("r2_adjusted", "rmse", "df_residual"));
    stats.put("mss", Statistics.get(summary, "tss") - Statistics.get(summary, "rss"));
    stats.put(
        "mss_uncentered",
        Statistics.get(summary, "tss_uncentered") - Statistics.get(summary, "rss"));
  }
}
