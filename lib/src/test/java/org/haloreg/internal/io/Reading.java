package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.testing.TestSpark;

/** What the tests of readers share. */
final class Reading {
  private Reading() {}

  /** Options from names and values in turn. */
  static Options options(String... namesAndValues) {
    Map<String, String> given = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      given.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return Options.of(given, Tables.OPTIONS);
  }

  static Path write(Path file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  static Path write(Path file, byte[] bytes) {
    try {
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Dataset<Row> read(Path file, String... options) {
    return Tables.read(TestSpark.get(), file.toString(), options(options));
  }

  /** The rows, each as its cells between bars. */
  static List<String> rows(Dataset<Row> table) {
    return Failures.unwrapping(table::collectAsList).stream()
        .map(row -> row.mkString("|"))
        .toList();
  }
}
