package org.haloreg.bridge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.Format;
import org.haloreg.InputException;
import org.haloreg.Predictor;
import org.haloreg.RegressionResult;
import org.haloreg.Result;
import org.haloreg.SpatialResult;
import org.haloreg.internal.io.LateFailures;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.FitOptions;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.options.SpatialOptions;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.predict.SavedModel;
import org.haloreg.internal.report.HtmlReport;
import org.haloreg.internal.report.JsonReport;
import org.haloreg.internal.report.Reports;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.result.Wald;
import org.haloreg.internal.util.Names;

/**
 * The one call that Python makes: JSON in, JSON out, and DataFrames as temporary views. So it is
 * the same through Py4J and through Spark Connect.
 */
public final class Bridge {
  /** Rises, here and in the Python package, when either would misread the other. */
  private static final int PROTOCOL = 1;

  private static final ObjectMapper JSON = new ObjectMapper();

  private Bridge() {}

  /** The reply has {@code value}, or {@code error} if the input is wrong. */
  public static String call(SparkSession spark, String request) {
    try {
      return JSON.writeValueAsString(reply(new Request(spark, JSON.readTree(request))));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private static Map<String, Object> reply(Request request) {
    try {
      if (request.json().path("protocol").asInt() != PROTOCOL) {
        throw new InputException(
            "The haloreg jar on this Spark is of another release than the Python package. Attach the one at haloreg.jar().");
      }
      request.texts("free").forEach(Held::free);
      return Map.of("value", Failures.unwrapping(() -> answer(request)));
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      Optional<InputException> wrong =
          e instanceof InputException input ? Optional.of(input) : LateFailures.explain(e);
      if (wrong.isEmpty()) {
        throw e;
      }
      return Map.of("error", String.valueOf(wrong.get().getMessage()));
    }
  }

  private static Object answer(Request request) {
    return switch (request.text("do")) {
      case "nothing" -> true;
      case "options" -> known(request.text("command"));
      case "read" -> view(request.data(request.options(Tables.OPTIONS)));
      case "fit", "spatial" -> described(fit(request));
      case "stata" -> StataRun.models(request).stream().map(Bridge::described).toList();
      case "table" ->
          Reports.sideBySide(
              request.texts("of").stream().map(handle -> Held.of(handle).summary()).toList(),
              format(request));
      case "apply" ->
          view(
              SavedModel.parse(request.text("saved"))
                  .equation()
                  .appendTo(request.data(), request.text("column")));
      default -> answer(request, Held.of(request.text("of")));
    };
  }

  private static Object answer(Request request, Held model) {
    return switch (request.text("do")) {
      case "format" -> Reports.one(model.summary(), format(request));
      case "report" -> model.report();
      case "test" -> Wald.test(model.summary(), request.texts("restrictions"));
      case "covariance" -> described(Covariances.change(model, request));
      case "stored" -> view(model.table(request.text("name")));
      case "save" ->
          SavedModel.of(model.as(Result.class).internalEquation(), model.summary()).text();
      case "predict" ->
          view(
              model
                  .as(Result.class)
                  .internalEquation()
                  .appendTo(request.data(), request.text("column")));
      case "predictions" -> view(model.as(RegressionResult.class).predictions());
      case "fixed_effects" -> view(model.as(RegressionResult.class).fixedEffects());
      case "pattern" -> view(model.as(RegressionResult.class).pattern());
      case "distances" -> view(model.as(RegressionResult.class).distances());
      default -> answer(request, model.as(SpatialResult.class));
    };
  }

  private static Object answer(Request request, SpatialResult model) {
    return switch (request.text("do")) {
      case "impacts" -> model.impacts();
      case "margins" -> model.margins(request.texts("columns").toArray(String[]::new));
      case "scores" -> view(model.scores());
      case "likelihood_ratio" ->
          model.likelihoodRatio(Held.of(request.text("restricted")).as(SpatialResult.class));
      case "spatial_predictions" -> {
        Predictor kind = Names.choice("--predictor", request.text("predictor"), Predictor.class);
        yield view(
            request.json().path("unit_effects").asBoolean()
                ? model.predict(kind)
                : model.predictWithoutUnitEffects(kind));
      }
      default -> throw new IllegalArgumentException("Unknown request " + request.text("do"));
    };
  }

  private static List<Option> known(String command) {
    return Request.withReading(command.equals("fit") ? FitOptions.ALL : SpatialOptions.ALL);
  }

  private static Held fit(Request request) {
    String formula = request.text("formula");
    Options options = request.options(known(request.text("do")));
    Map<String, Dataset<Row>> tables = request.tables();
    Result result =
        request.text("do").equals("fit")
            ? FitOptions.of(formula, options, tables).fit(request.data(options))
            : SpatialOptions.of(formula, options, tables).fit(request.data(options));
    return Held.of(result, request.given(), tables);
  }

  /** A model with all that Python shows without asking again. */
  record Described(String handle, JsonNode report, String text, String html) {}

  private static Described described(Held model) {
    Summary summary = model.summary();
    return new Described(
        model.keep(),
        JsonReport.of(summary),
        Reports.one(summary, Format.TABLE),
        HtmlReport.fragment(summary));
  }

  private static Format format(Request request) {
    return Names.choice("--format", request.text("format"), Format.class);
  }

  private static String view(Dataset<Row> table) {
    String name = "haloreg_" + UUID.randomUUID().toString().replace("-", "");
    table.createOrReplaceTempView(name);
    return name;
  }
}
