package org.haloreg.bridge;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.Result;
import org.haloreg.internal.report.HtmlReport;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * A model that Python refers to by a handle, until it lets go.
 *
 * @param result absent after Stata's commands
 * @param options those that it was fitted with
 * @param tables by name: those that the options refer to, or those that Stata's commands left
 */
record Held(
    Summary summary,
    @Nullable Result result,
    Map<String, String> options,
    Map<String, Dataset<Row>> tables) {
  private static final Map<String, Held> ALL = new ConcurrentHashMap<>();

  static Held of(Result result, Map<String, String> options, Map<String, Dataset<Row>> tables) {
    return new Held(result.internalSummary(), result, options, tables);
  }

  String keep() {
    String handle = UUID.randomUUID().toString();
    ALL.put(handle, this);
    return handle;
  }

  static Held of(String handle) {
    Held held = ALL.get(handle);
    if (held == null) {
      throw new InputException(
          "This result was closed, or belongs to a Spark session that has ended. Fit it again.");
    }
    return held;
  }

  static void free(String handle) {
    Held held = ALL.remove(handle);
    if (held != null && held.result != null) {
      held.result.close();
    }
  }

  Dataset<Row> table(String name) {
    return requireNonNull(tables.get(Names.resolve("stored table", name, tables.keySet())));
  }

  String report() {
    return result == null ? HtmlReport.page(summary) : result.report();
  }

  <T extends Result> T as(Class<T> family) {
    if (!family.isInstance(result)) {
      throw new InputException("A result of " + summary.title() + " does not offer this.");
    }
    return family.cast(result);
  }
}
