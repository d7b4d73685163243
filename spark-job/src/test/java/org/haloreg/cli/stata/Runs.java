package org.haloreg.cli.stata;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.report.JsonReport;
import org.haloreg.testing.Shared;
import org.haloreg.testing.TestSpark;

/** Runs commands, and reads their reports as users get them. */
final class Runs {
  private static final Map<String, Dataset<Row>> READ = new HashMap<>();

  private Runs() {}

  /** A file of the shared references, parsed once. */
  static Dataset<Row> shared(String name) {
    String path = Shared.path(name).toString();
    return READ.computeIfAbsent(
        path,
        unread ->
            Tables.read(TestSpark.get(), path, Options.of(Map.of(), Tables.OPTIONS))
                .localCheckpoint());
  }

  /** The JSON of each model. */
  static List<JsonNode> all(Stata stata, String... commands) {
    try (stata) {
      return stata.run(List.of(commands)).stream().<JsonNode>map(JsonReport::of).toList();
    }
  }

  static JsonNode last(Stata stata, String... commands) {
    List<JsonNode> models = all(stata, commands);
    return models.get(models.size() - 1);
  }

  static Stream<JsonNode> each(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }

  /** A cell of the table of coefficients. */
  static double cell(JsonNode model, String term, String column) {
    return each(model.path("coefficients"))
        .filter(row -> row.path("term").asText().equals(term))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No term " + term))
        .path(column)
        .asDouble(Double.NaN);
  }

  static double stat(JsonNode model, String key) {
    return model.path("stats").path(key).asDouble(Double.NaN);
  }

  static List<String> terms(JsonNode model) {
    return each(model.path("coefficients")).map(row -> row.path("term").asText()).toList();
  }

  /** One column of a table of the report. */
  static double[] column(JsonNode table, String key) {
    return each(table).mapToDouble(row -> row.path(key).asDouble(Double.NaN)).toArray();
  }
}
