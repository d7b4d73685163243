package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.Result;
import org.haloreg.cli.Words;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Names;

/** What the commands of one run share. */
final class Context {
  private final Memory memory;
  private final Map<String, String> matrices = new LinkedHashMap<>();
  private final Map<String, Dataset<Row>> tables = new LinkedHashMap<>();
  private final Map<String, Dataset<Row>> stored = new LinkedHashMap<>();
  private final Map<String, String> common = new LinkedHashMap<>();
  private final List<Result> results = new ArrayList<>();
  private final Map<String, String> settings = new LinkedHashMap<>();
  private final Set<String> unusedSettings = new LinkedHashSet<>();
  private final Declarations declarations = new Declarations();
  private String source = "DATA";

  Context(Dataset<Row> data) {
    memory = new Memory(data);
  }

  Memory memory() {
    return memory;
  }

  /** The matrices by name: each is a file, or a key of {@link #tables}. */
  Map<String, String> matrices() {
    return matrices;
  }

  /** The DataFrames that an option may name in place of a file. */
  Map<String, Dataset<Row>> tables() {
    return tables;
  }

  /** What storeweights, storedistances and postscore left: weightsmat, distancesmat and scores. */
  Map<String, Dataset<Row>> stored() {
    return stored;
  }

  /** The options of the call that hold for every model: level, where and those for reading. */
  Map<String, String> common() {
    return common;
  }

  /** Sets an option of the call that Stata has no word for, such as psd. */
  void setting(String name, String value) {
    settings.put(name, value);
    unusedSettings.add(name);
  }

  Optional<String> useSetting(String name) {
    unusedSettings.remove(name);
    return Optional.ofNullable(settings.get(name));
  }

  Set<String> unusedSettings() {
    return unusedSettings;
  }

  Declarations declarations() {
    return declarations;
  }

  /** The file or table that an option such as wmatrix() names. */
  String matrix(String name) {
    String found = matrices.get(name);
    if (found == null) {
      throw new InputException("There is no matrix " + name + ". Add --matrix " + name + "=FILE.");
    }
    return found;
  }

  void source(String name) {
    source = name;
  }

  /** Keeps a result open until the run is closed. */
  <T extends Result> T holding(T result) {
    results.add(result);
    return result;
  }

  void close() {
    results.forEach(Result::close);
  }

  /**
   * The command line that fits the same model.
   *
   * @param command {@code fit} or {@code spatial}
   * @param options by name, with "true" for a switch
   * @param conditions from {@link Memory#conditions}
   */
  String line(
      String command, String formula, Map<String, String> options, List<String> conditions) {
    Map<String, String> all = new LinkedHashMap<>(options);
    common.forEach(all::putIfAbsent);
    List<String> where =
        Stream.of(
                Stream.ofNullable(common.get("where")).map(sql -> "(" + sql + ")"),
                memory.filters().stream(),
                conditions.stream())
            .flatMap(stream -> stream)
            .toList();
    if (!where.isEmpty()) {
      all.put("where", String.join(" AND ", where));
    }
    List<String> words = new ArrayList<>(List.of("haloreg", command, source, formula));
    all.forEach(
        (name, value) ->
            words.addAll(
                value.equals("true") ? List.of("--" + name) : List.of("--" + name, value)));
    return Words.line(words);
  }

  /** Puts the command and its {@link #line} in the report, and says what the line still lacks. */
  void describe(Summary model, Statement statement, String line) {
    model.about().put("command", statement.text());
    model.about().put("equivalent", line);
    Set<String> made = memory.madeInUse();
    if (!made.isEmpty()) {
      model
          .notes()
          .add(
              "The equivalent line runs once the data has what was made here: "
                  + Names.list(made)
                  + ".");
    }
  }
}
