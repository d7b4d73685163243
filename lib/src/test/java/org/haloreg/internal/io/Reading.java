package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  /** A few bytes changed, often near the ends where the structure is, and sometimes cut short. */
  static byte[] mutate(byte[] file, Random random) {
    byte[] mutated =
        Arrays.copyOf(file, random.nextInt(4) == 0 ? 1 + random.nextInt(file.length) : file.length);
    byte[] telling = {0, -1, 127, -128, '"', ',', ';', '\n', '.', '{'};
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int at =
          random.nextInt(random.nextBoolean() ? mutated.length : Math.min(300, mutated.length));
      mutated[random.nextBoolean() ? at : mutated.length - 1 - at] =
          random.nextBoolean() ? telling[random.nextInt(telling.length)] : (byte) random.nextInt();
    }
    return mutated;
  }

  /** The header and the rows of a text file or a workbook, parsed without a Spark job. */
  static List<String> onDriver(String source, String... namesAndValues) {
    Options options = options(namesAndValues);
    return Tables.open(
        TestSpark.get(), source, options, grid -> parse(grid, options), Reading::rows);
  }

  private static List<String> parse(Grid grid, Options options) {
    Header header = Header.find(grid, options);
    List<String> names = Typing.names(header.cells());
    List<CellParser> parsers = Typing.parsers(grid, header.index() + 1, names, options);
    List<String> rows = new ArrayList<>(List.of(String.join("|", names)));
    grid.scan(
        header.index() + 1,
        row ->
            rows.add(
                IntStream.range(0, names.size())
                    .mapToObj(i -> String.valueOf(parsers.get(i).value(row, i)))
                    .collect(Collectors.joining("|"))));
    return rows;
  }

  /** The rows, each as its cells between bars. */
  static List<String> rows(Dataset<Row> table) {
    return Failures.unwrapping(table::collectAsList).stream()
        .map(row -> row.mkString("|"))
        .toList();
  }
}
