package org.haloreg.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;

/**
 * One call from Python. Under {@code views} it names the temporary views that hold its DataFrames:
 * the data, and those given to options.
 */
record Request(SparkSession spark, JsonNode json) {
  private static final String DATA = "data";
  private static final Option WHERE =
      new Option("where", "SQL", "Use only the rows for which this holds");

  String text(String key) {
    return json.required(key).asText();
  }

  List<String> texts(String key) {
    List<String> texts = new ArrayList<>();
    json.path(key).forEach(text -> texts.add(text.asText()));
    return texts;
  }

  Map<String, String> entries(String key) {
    Map<String, String> entries = new LinkedHashMap<>();
    json.path(key).properties().forEach(e -> entries.put(e.getKey(), e.getValue().asText()));
    return entries;
  }

  /** The options as text, under the command line's names. */
  Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    entries("options").forEach((key, text) -> given.put(key.replace('_', '-'), text));
    return given;
  }

  Options options(List<Option> known) {
    return Options.of(given(), known);
  }

  /** A model's own options, and those that say which rows to read and how. */
  static List<Option> withReading(List<Option> own) {
    return Stream.of(own, List.of(WHERE), Tables.OPTIONS).flatMap(List::stream).toList();
  }

  /** The DataFrames, by the names that the options give them. */
  Map<String, Dataset<Row>> tables() {
    Map<String, Dataset<Row>> tables = new HashMap<>();
    entries("views").forEach((name, view) -> tables.put(name, spark.table(view)));
    return tables;
  }

  Dataset<Row> data() {
    return data(Options.of(Map.of(), List.of()));
  }

  /** The DataFrame that was sent, or else the file that was named. */
  Dataset<Row> data(Options options) {
    String view = entries("views").get(DATA);
    if (view != null) {
      options.forbid(
          "applies to a file, not to a DataFrame",
          Tables.OPTIONS.stream().map(Option::name).toArray(String[]::new));
    }
    Dataset<Row> table = view == null ? Tables.read(spark, text(DATA), options) : spark.table(view);
    return options.text("where").map(sql -> Tables.where(table, sql)).orElse(table);
  }
}
