package org.haloreg.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Progress;

/** The Spark application and the tables of one run. */
final class Session implements Workspace, AutoCloseable {
  private final Map<List<String>, Dataset<Row>> tables = new HashMap<>();
  private final Set<String> shared = new HashSet<>();
  private final List<Dataset<Row>> cached = new ArrayList<>();
  private final PrintStream out;
  private Consumer<String> printer;
  private double secondsReading;

  Session(PrintStream out) {
    this.out = out;
    printer = out::print;
  }

  PrintStream out() {
    return out;
  }

  void printTo(Consumer<String> other) {
    printer = other;
  }

  /** Several commands will read this source, so it is worth keeping in memory. */
  void share(String source) {
    shared.add(source);
  }

  List<Summary> run(Invocation invocation) {
    secondsReading = 0;
    List<Summary> models =
        Failures.unwrapping(
            () -> invocation.command().run(invocation.arguments(), invocation.options(), this));
    models.forEach(model -> model.seconds().put("read", secondsReading));
    return models;
  }

  @Override
  public SparkSession spark() {
    if (SparkSession.getDefaultSession().isDefined()) {
      return SparkSession.active();
    }
    if (Host.ownsSpark()) {
      return SparkSession.builder().getOrCreate();
    }
    Progress.begin("starting Spark");
    if (System.getenv("HALOREG_LOG") == null) {
      Configurator.setRootLevel(Level.OFF);
    }
    SparkSession.Builder builder =
        SparkSession.builder().appName(System.getProperty("spark.app.name", "haloreg"));
    if (Host.isRemote()) {
      SparkSession remote = builder.getOrCreate();
      Host.sendJar(remote);
      return remote;
    }
    if (System.getProperty("spark.master") == null) {
      builder =
          builder
              .master("local[*]")
              .config("spark.driver.host", "127.0.0.1")
              .config("spark.driver.bindAddress", "127.0.0.1")
              .config("spark.ui.enabled", "false");
    }
    return builder.getOrCreate();
  }

  @Override
  public Dataset<Row> data(String source, Options options) {
    SparkSession spark = spark();
    Progress.begin("reading " + source);
    long start = System.nanoTime();
    List<String> key = new ArrayList<>(List.of(source));
    Tables.OPTIONS.forEach(option -> key.add(options.text(option.name()).toString()));
    Dataset<Row> table =
        tables.computeIfAbsent(
            key,
            unseen -> {
              Dataset<Row> read = Tables.read(spark, source, options);
              return shared.contains(source) ? keep(read) : read;
            });
    secondsReading += (System.nanoTime() - start) / 1e9;
    return options.text("where").map(sql -> Tables.where(table, sql)).orElse(table);
  }

  private Dataset<Row> keep(Dataset<Row> table) {
    try {
      cached.add(table.persist());
      table.count();
    } catch (Exception e) {
      // No cache, or a bad cell in some column: then only the commands that use it should fail.
      if (cached.remove(table)) {
        table.unpersist();
      }
    }
    return table;
  }

  @Override
  public void print(String text) {
    printer.accept(text);
  }

  @Override
  public void close() {
    cached.forEach(Dataset::unpersist);
  }
}
