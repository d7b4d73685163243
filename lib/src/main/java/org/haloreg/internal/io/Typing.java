package org.haloreg.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** Gives the columns of a grid their names and types. */
final class Typing {
  /** The values of --decimal. */
  private enum Mark {
    POINT,
    COMMA
  }

  private Typing() {}

  /** The grid as a table below its header. */
  static Dataset<Row> table(Grid grid, Options options) {
    Header header = Header.find(grid, options);
    if (!options.has("skip") && header.cells().stream().allMatch(Numerals::isNumber)) {
      throw new InputException(
          grid.style().name()
              + " begins with numbers. Add a first row with the names of the columns.");
    }
    return table(grid, header.index() + 1, header.cells(), options);
  }

  /** The rows after the first {@code skip}, under these names. */
  static Dataset<Row> table(Grid grid, int skip, List<String> header, Options options) {
    List<String> names = names(header);
    List<CellParser> parsers = parsers(grid, skip, names, options);
    Column[] columns = new Column[names.size()];
    Arrays.setAll(columns, i -> parsers.get(i).apply(functions.col("value"), i).as(names.get(i)));
    return grid.rows(skip, names.size()).select(columns);
  }

  /** A column without a name is called after its place. */
  static List<String> names(List<String> header) {
    return IntStream.range(0, header.size())
        .mapToObj(i -> header.get(i).isEmpty() ? "column" + (i + 1) : header.get(i))
        .toList();
  }

  /** Looks through the grid and returns a parser for each column. */
  static List<CellParser> parsers(Grid grid, int skip, List<String> names, Options options) {
    Grid.Style style = grid.style();
    Missing missing = Missing.of(grid, options);
    Profile[] profiles = new Profile[names.size()];
    Arrays.setAll(profiles, i -> new Profile(style, missing));
    Totals totals = new Totals(style);
    boolean complete =
        grid.scan(
            skip,
            row -> {
              totals.see(row);
              Header.requireWidth(row, profiles.length, style);
              for (int cell = 0; cell < profiles.length; cell++) {
                if (!profiles[cell].isSettled()) {
                  profiles[cell].add(row, cell);
                }
              }
            });
    Set<String> text = named(options, "text", names);
    Set<String> numeric = named(options, "numeric", names);
    if (complete && !text.contains(names.get(0))) {
      totals.refuseLast(names.get(0));
    }
    char usual = usualMark(profiles);
    Character given = givenMark(options);
    List<CellParser> parsers = new ArrayList<>();
    for (int i = 0; i < profiles.length; i++) {
      String name = names.get(i);
      CellParser.Kind kind =
          numeric.contains(name) ? CellParser.Kind.NUMBER : profiles[i].kind(complete);
      char mark = given != null ? given : profiles[i].mark(usual);
      parsers.add(
          new CellParser(
              style, missing, name, text.contains(name) ? CellParser.Kind.TEXT : kind, mark));
    }
    return parsers;
  }

  /** One parser for all the cells of a matrix, which begin in column {@code from}. */
  static CellParser matrixParser(Grid grid, int skip, int from, Options options) {
    Grid.Style style = grid.style();
    Missing missing = Missing.of(grid, options);
    Profile profile = new Profile(style, missing);
    for (Cells row : grid.head().subList(skip, grid.head().size())) {
      for (int cell = from; cell < row.count() && !profile.isSettled(); cell++) {
        profile.add(row, cell);
      }
    }
    Character given = givenMark(options);
    char mark = given != null ? given : profile.mark(usualMark(profile));
    return new CellParser(style, missing, "", CellParser.Kind.NUMBER, mark);
  }

  /** The columns that an option lists. */
  static Set<String> named(Options options, String option, List<String> names) {
    return options.list(option).stream()
        .map(name -> Names.resolve("column", name, names))
        .collect(Collectors.toSet());
  }

  private static @Nullable Character givenMark(Options options) {
    return options
        .text("decimal")
        .map(word -> word.equals(".") ? "point" : word.equals(",") ? "comma" : word)
        .map(word -> Names.choice("--decimal", word, Mark.class) == Mark.POINT ? '.' : ',')
        .orElse(null);
  }

  /** The mark that most columns need. */
  private static char usualMark(Profile... profiles) {
    long votes = Arrays.stream(profiles).mapToLong(Profile::pointOverComma).sum();
    if (votes > 0) {
      return '.';
    }
    // A single comma may be a slip, and must not turn each 1.234 into a thousand.
    return votes < -1 ? ',' : CellParser.UNKNOWN_MARK;
  }
}
