package org.haloreg.bridge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.cli.StataCommand;
import org.haloreg.cli.stata.Stata;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.result.Summary;

/** Runs the Stata commands of a request. */
final class StataRun {
  private static final List<Option> KNOWN =
      Request.withReading(
          new StataCommand()
              .options().stream()
                  .filter(option -> !option.namesOutput() && !option.name().equals("matrix"))
                  .toList());

  private StataRun() {}

  /** Each model comes with the tables that the last command left. */
  static List<Held> models(Request request) {
    Options options = request.options(KNOWN);
    String source = request.json().path("data").asText("DATA");
    try (Stata stata = StataCommand.open(request.data(options), source, options)) {
      Map<String, Dataset<Row>> given = request.tables();
      for (Map.Entry<String, String> matrix : request.entries("matrices").entrySet()) {
        Dataset<Row> table = given.get(matrix.getValue());
        if (table == null) {
          stata.matrix(matrix.getKey(), matrix.getValue());
        } else {
          stata.matrix(matrix.getKey(), table);
        }
      }
      List<Summary> models = StataCommand.models(stata, request.texts("commands"));
      Map<String, Dataset<Row>> left = new HashMap<>(stata.stored());
      left.put("data", stata.data());
      return models.stream().map(model -> new Held(model, null, Map.of(), left)).toList();
    }
  }
}
