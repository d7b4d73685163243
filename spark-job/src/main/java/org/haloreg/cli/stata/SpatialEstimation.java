package org.haloreg.cli.stata;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.Predictor;
import org.haloreg.SpatialResult;
import org.haloreg.cli.stata.Regressors.Cell;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.spatialpanel.Report;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * A model of xsmle, with predict, margins and estat ic.
 *
 * @param keys the columns of its units and periods
 * @param cells the regressors, lagged in space or not
 * @param marker the hidden column that is true in the sample
 */
record SpatialEstimation(
    Summary summary,
    SpatialResult result,
    Terms terms,
    List<String> keys,
    List<Cell> cells,
    boolean periodEffects,
    @Nullable String marker)
    implements Estimation {
  private static final List<String> PREDICTORS =
      List.of("RForm", "FUll", "LImited", "NAive", "xb", "a");

  static SpatialEstimation of(
      Summary summary, SpatialResult result, XsmleTerms terms, Translation model, Memory memory) {
    Map<String, String> options = model.options();
    return new SpatialEstimation(
        summary,
        result,
        terms.without(summary.droppedTerms()),
        Stream.of("unit", "time").map(role -> options.getOrDefault(role, "")).toList(),
        Stream.concat(model.cells().stream(), model.spatialLags().cells().stream()).toList(),
        options.getOrDefault("effects", "").matches("time|both"),
        options.containsKey("dynamic") ? null : memory.hide("e(sample)", model.inSample()));
  }

  @Override
  public Optional<String> sample() {
    return Optional.ofNullable(marker);
  }

  @Override
  public boolean follow(Statement statement, Context context) {
    if (statement.is("predict")) {
      predict(Prediction.of(statement, context.memory(), PREDICTORS, "noie"), context.memory());
    } else if (statement.is("margins")) {
      margins(statement.withoutQualifiers());
    } else if (statement.is("estat") && summary.stats().containsKey("aic")) {
      Statistics.requireIc(statement); // The report has them already.
    } else {
      return false;
    }
    return true;
  }

  private void predict(Prediction asked, Memory memory) {
    Predictor predictor = Names.choice("predict", asked.statistic(), Predictor.class);
    Dataset<Row> values =
        asked.options().has("noie")
            ? result.predictWithoutUnitEffects(predictor)
            : result.predict(predictor);
    asked.store(memory.lookUp(keys, values), memory, summary);
    if (periodEffects) {
      summary
          .warnings()
          .add(
              "As in xsmle, "
                  + asked.variable()
                  + " has no period effects. The predictions of haloreg spatial have them.");
    }
  }

  private void margins(Statement statement) {
    StataOptions options = statement.options("dydx()", "PRedict()");
    List<String> predictor = Syntax.words(options.text("predict").orElse("rform"));
    if (!options.has("dydx")
        || !statement.arguments().isEmpty()
        || !List.of("rform", "noie").containsAll(predictor)) {
      throw new InputException("After xsmle, write margins, dydx(VARIABLES) predict(rform noie).");
    }
    List<String> continuous =
        cells.stream().flatMap(cell -> cell.continuous().stream()).distinct().toList();
    if (continuous.isEmpty()) {
      throw new InputException(
          "The model has no continuous regressor. For factors, add the option effects to xsmle.");
    }
    String asked = options.required("dydx", "margins");
    String[] columns = new Abbreviations(continuous).many(asked).toArray(String[]::new);
    Section margins = Report.margins(result.margins(columns));
    margins.rows().forEach(row -> Addenda.add(summary, margins.key(), margins.title(), row));
    if (asked.matches("\\*|_all") && cells.stream().anyMatch(cell -> !cell.levels().isEmpty())) {
      summary
          .notes()
          .add("margins leaves out the factors. The option effects gives their effects.");
    }
  }
}
