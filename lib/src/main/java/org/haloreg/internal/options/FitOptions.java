package org.haloreg.internal.options;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Family;
import org.haloreg.Intercept;
import org.haloreg.Regression;
import org.haloreg.WeightType;
import org.haloreg.internal.io.Periods;

/** From a formula and options to a {@link Regression}. */
public final class FitOptions {
  static final Option DIAGNOSTICS =
      new Option(
          "diagnostics",
          "",
          "Add the cutoff curve, the residuals' covariogram, Moran's I and autocorrelation");

  private static final List<Option> PANEL =
      List.of(
          new Option("unit", "COL", "The panel's units; without it each row is one"),
          new Option("time", "COL", "The panel's periods; without it all rows share one"));

  private static final List<Option> MODEL =
      List.of(
          new Option("family", "NAME", "gaussian (default), poisson, logit, probit"),
          new Option(
              "offset",
              "EXPR",
              "A column or an expression, such as log(pop), whose coefficient is 1"),
          new Option("weights", "COL", "Weights of the rows"),
          new Option("weight-type", "TYPE", "probability (default), analytic, frequency"),
          new Option(
              "drop-singletons", "", "Drop rows that are alone in a level of a fixed effect"),
          new Option(
              "intercept",
              "KIND",
              "Beside fixed effects: none (default), mean (as xtreg), zero (as acreg)"),
          new Option(
              "max-iterations",
              "N",
              "For fixed effects that are solved iteratively, and likelihoods (default 10000)"),
          DIAGNOSTICS,
          new Option("nbclust", "G", "Scale the Kleibergen-Paap F as acreg does"),
          new Option("level", "PERCENT", "Of the confidence intervals (default 95)"));

  public static final List<Option> ALL =
      Stream.of(PANEL, Periods.OPTIONS, CovarianceOptions.ALL, MODEL)
          .flatMap(List::stream)
          .toList();

  private FitOptions() {}

  /**
   * @param tables see {@link CovarianceOptions#of(Options, Map)}
   */
  public static Regression of(String formula, Options options, Map<String, Dataset<Row>> tables) {
    Regression model = Regression.of(formula).withCovariance(CovarianceOptions.of(options, tables));
    if (!options.has("time")) {
      options.forbid("needs --time", "time-unit", "date-order");
    }
    if (options.has("weights")) {
      model =
          model.withWeights(
              options.text("weights").orElseThrow(),
              options.choice("weight-type", WeightType.class).orElse(WeightType.PROBABILITY));
    } else {
      options.forbid("needs --weights", "weight-type");
    }
    model = options.choice("family", Family.class).map(model::withFamily).orElse(model);
    model = options.text("offset").map(model::withOffset).orElse(model);
    model = options.text("unit").map(model::withUnit).orElse(model);
    model = options.text("time").map(model::withTime).orElse(model);
    model = options.text("time-unit").map(model::withTimeUnit).orElse(model);
    model = options.text("date-order").map(model::withDateOrder).orElse(model);
    model = options.choice("intercept", Intercept.class).map(model::withIntercept).orElse(model);
    model = options.integer("max-iterations").map(model::withMaxIterations).orElse(model);
    model = options.integer("nbclust").map(model::withNbclust).orElse(model);
    model = options.isOn("diagnostics") ? model.withDiagnostics() : model;
    model = options.number("level").map(model::withLevel).orElse(model);
    return model.withDropSingletons(options.isOn("drop-singletons"));
  }
}
