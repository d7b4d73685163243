package org.haloreg.internal.options;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.DynamicLags;
import org.haloreg.IdMatch;
import org.haloreg.ImpactErrors;
import org.haloreg.Information;
import org.haloreg.InputException;
import org.haloreg.Normalization;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.haloreg.SpatialRegression;
import org.haloreg.SpatialWeights;
import org.haloreg.internal.io.Periods;

/** From a formula and options to a {@link SpatialRegression}. */
public final class SpatialOptions {
  private static final List<Option> MODEL =
      List.of(
          new Option("unit", "COL", "The units; without it the rows are the units 1 to n"),
          new Option("time", "COL", "The periods; without it the data are a cross-section"),
          new Option("model", "KIND", "sar (default), sdm, sem, sac, gspre"),
          new Option(
              "error",
              "1..4",
              "Of gspre: 1 (default) frees phi and lambda; 2 has lambda = 0, 3 phi = 0, 4 phi = lambda"),
          new Option(
              "effects", "KIND", "unit (default; random for gspre), time, both, random, none"),
          new Option("lee-yu", "", "Remove fixed effects by the transformation of Lee and Yu"),
          new Option(
              "dynamic", "LAGS", "Last period's outcome: time (own), space (neighbours'), both"),
          new Option("durbin", "TERM,...", "The regressors that an sdm lags (default all)"),
          new Option("w", "WEIGHTS", "Of the outcome: " + WeightsOptions.FORMS),
          new Option("m", "WEIGHTS", "Of the errors (default --w)"),
          new Option("d", "WEIGHTS", "Of the lagged regressors (default --w)"));

  private static final List<Option> INFERENCE =
      List.of(
          new Option("weights", "COL", "Analytic weights, constant within a unit"),
          new Option(
              "constraints",
              "'A;B'",
              "Linear equations in the terms, such as 'x1 + x2 = 1; Wx:x3 = 0'"),
          new Option("impacts", "", "Report direct, indirect and total effects"),
          new Option("impacts-se", "HOW", "delta (default), simulate, none"),
          new Option("draws", "N", "For --impacts-se simulate (default 500)"),
          new Option("margins", "COL,...", "Average marginal effects through all terms, or all"),
          FitOptions.DIAGNOSTICS,
          new Option("hausman", "", "The robust test of fixed against random effects"),
          new Option(
              "compare", "", "Also fit sar, sem, sac and sdm: AIC, BIC and likelihood ratios"),
          new Option(
              "impute", "'X~Z;...'", "Fill in missing values by regression, and pool the fits"),
          new Option("imputations", "M", "For --impute (default 20)"),
          new Option(
              "imputation-id", "COL", "Numbers the complete copies of the panel that DATA holds"),
          new Option("seed", "N", "Of simulated impacts and of imputations"),
          new Option("start", "TERM=V,...", "Starting values"),
          new Option("tolerance", "T", "Squared standard errors from the maximum (default 1e-10)"),
          new Option("max-iterations", "N", "Of Newton's method (default 100)"),
          new Option("xsmle-rules", "", "Follow xsmle where it departs from the exact likelihood"),
          new Option("level", "PERCENT", "Of the confidence intervals (default 95)"),
          new Option(
              "vcov", "KIND", "oim (default), opg, robust (clustered by unit), driscoll-kraay"));

  private static final List<String> MATRICES = List.of("w", "m", "d");
  private static final List<String> PLACES = List.of("lat", "lon", "x", "y", "geometry");

  /** Of options that share a name, such as --lat, the first stands. */
  public static final List<Option> ALL =
      distinct(
          Stream.of(
                  MODEL, WeightsOptions.OPTIONS, INFERENCE, CovarianceOptions.ALL, Periods.OPTIONS)
              .flatMap(List::stream)
              .filter(option -> !option.name().equals("small-sample")));

  private enum Named {
    OIM,
    OPG,
    ROBUST,
    DRISCOLL_KRAAY,
    NEWEY_WEST
  }

  private SpatialOptions() {}

  private static List<Option> distinct(Stream<Option> options) {
    Map<String, Option> byName = new LinkedHashMap<>();
    options.forEach(option -> byName.putIfAbsent(option.name(), option));
    return List.copyOf(byName.values());
  }

  /**
   * @param tables DataFrames that the values of --w, --m, --d, --network and the like may name
   */
  public static SpatialRegression of(
      String formula, Options options, Map<String, Dataset<Row>> tables) {
    if (!options.has("time")) {
      options.forbid("needs --time", "time-unit", "date-order");
    }
    SpatialRegression model = SpatialRegression.of(formula);
    model = options.text("unit").map(model::withUnit).orElse(model);
    model = options.text("time").map(model::withTime).orElse(model);
    model = options.text("time-unit").map(model::withTimeUnit).orElse(model);
    model = options.text("date-order").map(model::withDateOrder).orElse(model);
    model = options.choice("model", SpatialModel.class).map(model::withModel).orElse(model);
    model = options.integer("error").map(model::withError).orElse(model);
    model = options.choice("effects", PanelEffects.class).map(model::withEffects).orElse(model);
    model = options.choice("dynamic", DynamicLags.class).map(model::withDynamic).orElse(model);
    model = weights("w", options, tables).map(model::withW).orElse(model);
    model = weights("m", options, tables).map(model::withM).orElse(model);
    model = weights("d", options, tables).map(model::withD).orElse(model);
    model = options.text("weights").map(model::withWeights).orElse(model);
    model = options.number("level").map(model::withLevel).orElse(model);
    model = options.number("tolerance").map(model::withTolerance).orElse(model);
    model = options.integer("max-iterations").map(model::withMaxIterations).orElse(model);
    model =
        model
            .withLeeYu(options.isOn("lee-yu"))
            .withXsmleRules(options.isOn("xsmle-rules"))
            .withDurbin(split(options, "durbin", ','))
            .withConstraints(split(options, "constraints", ';'))
            .withStart(start(options));
    return withCovariance(withImputation(withReports(model, options), options), options, tables);
  }

  private static Optional<SpatialWeights> weights(
      String name, Options options, Map<String, Dataset<Row>> tables) {
    return options
        .text(name)
        .map(
            text -> {
              Dataset<Row> table = tables.get(text);
              return table == null
                  ? WeightsOptions.parse(name, options)
                  : SpatialWeights.fromPairs(table)
                      .withNormalization(
                          options
                              .choice("normalize", Normalization.class)
                              .orElse(Normalization.ROW))
                      .withMatch(options.choice("match", IdMatch.class).orElse(IdMatch.EXACT));
            });
  }

  private static SpatialRegression withReports(SpatialRegression start, Options options) {
    SpatialRegression model =
        start.withHausman(options.isOn("hausman")).withCompare(options.isOn("compare"));
    ImpactErrors errors =
        options.choice("impacts-se", ImpactErrors.class).orElse(ImpactErrors.DELTA);
    if (options.isOn("impacts") || options.has("impacts-se")) {
      model = model.withImpacts(errors);
    }
    model = options.isOn("diagnostics") ? model.withDiagnostics() : model;
    if (errors != ImpactErrors.SIMULATE) {
      options.forbid("needs --impacts-se simulate", "draws");
    }
    if (options.has("margins")) {
      boolean all = options.list("margins").equals(List.of("all"));
      model = all ? model.withMargins() : model.withMargins(split(options, "margins", ','));
    }
    model = options.integer("seed").map(model::withSeed).orElse(model);
    return options.integer("draws").map(model::withDraws).orElse(model);
  }

  private static SpatialRegression withImputation(SpatialRegression start, Options options) {
    if (!options.has("impute")) {
      options.forbid("needs --impute", "imputations");
    }
    SpatialRegression model = start.withImpute(split(options, "impute", ';'));
    model = options.integer("imputations").map(model::withImputations).orElse(model);
    return options.text("imputation-id").map(model::withImputationId).orElse(model);
  }

  /** Coordinates serve the weights, and with --cutoff the covariance too. */
  private static SpatialRegression withCovariance(
      SpatialRegression model, Options options, Map<String, Dataset<Row>> tables) {
    Map<String, String> given = new HashMap<>();
    CovarianceOptions.ALL.forEach(
        o -> options.text(o.name()).ifPresent(value -> given.put(o.name(), value)));
    boolean placed =
        MATRICES.stream()
            .flatMap(name -> options.text(name).stream())
            .anyMatch(WeightsOptions::isRule);
    if (placed && (!options.has("cutoff") || options.has("distances"))) {
      given.keySet().removeAll(PLACES);
    } else if (placed && (options.has("lat") || options.has("x"))) {
      given.remove("geometry");
    }
    Named named =
        options.choice("vcov", Named.class).orElse(given.isEmpty() ? Named.OIM : Named.ROBUST);
    if (named == Named.OIM || named == Named.OPG) {
      given.remove("vcov");
      options.forbid(
          "cannot go with --vcov " + named.name().toLowerCase(Locale.ROOT),
          given.keySet().toArray(String[]::new));
      return model.withCovariance(named == Named.OIM ? Information.OIM : Information.OPG);
    }
    if (named == Named.ROBUST && given.containsKey("cluster")) {
      given.remove("vcov");
    }
    return model.withCovariance(
        CovarianceOptions.of(Options.of(given, CovarianceOptions.ALL), tables));
  }

  private static Map<String, Double> start(Options options) {
    Map<String, Double> values = new HashMap<>();
    for (String pair : split(options, "start", ',')) {
      int equals = pair.lastIndexOf('=');
      if (equals < 1) {
        throw new InputException("--start takes pairs such as rho=0.5, not '" + pair + "'.");
      }
      values.put(
          pair.substring(0, equals).strip(),
          Options.parseNumber("start", pair.substring(equals + 1)));
    }
    return values;
  }

  /** Splits a list at its separators, but not within brackets or backticks. */
  private static String[] split(Options options, String name, char separator) {
    char[] text = options.text(name).orElse("").toCharArray();
    int depth = 0;
    boolean quoted = false;
    for (int at = 0; at < text.length; at++) {
      quoted ^= text[at] == '`';
      depth += quoted ? 0 : text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
      text[at] = text[at] == separator && depth == 0 && !quoted ? '\0' : text[at];
    }
    String[] items =
        Arrays.stream(new String(text).split("\0", -1))
            .map(String::strip)
            .filter(item -> !item.isEmpty())
            .toArray(String[]::new);
    if (items.length == 0 && options.has(name)) {
      throw new InputException("--" + name + " is empty.");
    }
    return items;
  }
}
