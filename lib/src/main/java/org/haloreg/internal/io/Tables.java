package org.haloreg.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.InputException;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Names;

/** Reads a table from any source, with typed columns and null for what is missing. */
public final class Tables {
  public static final List<Option> OPTIONS =
      List.of(
          new Option(
              "input-format",
              "NAME",
              "csv, parquet, orc, json, geojson, xlsx, dta or delta; by default from the file"),
          new Option(
              "separator",
              "CHAR",
              "comma, semicolon, tab, space or a character; by default detected"),
          new Option("decimal", "MARK", "point or comma; by default detected"),
          new Option("encoding", "NAME", "Of text other than UTF-8, UTF-16 and Windows-1252"),
          new Option(
              "skip", "N", "Rows above the header, not counting empty ones; by default detected"),
          new Option("missing", "A,B", "Cells that mark a missing value, such as -999"),
          new Option("text", "COLS", "Columns to read as text, though they look like numbers"),
          new Option(
              "numeric", "COLS", "Columns to read as numbers, though they look like text or ids"),
          new Option("multiline", "", "A very large text file has line breaks inside quotes"),
          new Option("sheet", "NAME", "The sheet of a workbook, by name or number"),
          new Option(
              "value-labels",
              "",
              "Read Stata's labelled values as their labels, not their numbers"));

  static final String CATALOG = "table:";

  private static final Pattern SHEET = Pattern.compile("(?i)(.+\\.xls[xm])#([^/]+)");

  private Tables() {}

  /** Reads a file, a folder, a URI or {@code table:NAME}, lazily and in the order of its rows. */
  public static Dataset<Row> read(SparkSession spark, String source, Options options) {
    return open(spark, source, options, grid -> Typing.table(grid, options), table -> table);
  }

  /** The bytes of one file that is no table, unzipped. */
  public static InputStream bytes(SparkSession spark, String name) throws IOException {
    Source source = Source.of(spark, name);
    return source.open(source.only());
  }

  /** Hands a source to {@code untyped} if it is text or a workbook, else to {@code typed}. */
  static <T> T open(
      SparkSession spark,
      String name,
      Options options,
      Function<Grid, T> untyped,
      Function<Dataset<Row>, T> typed) {
    if (name.startsWith(CATALOG)) {
      return typed.apply(SparkTables.catalog(spark, name.substring(CATALOG.length()), options));
    }
    Matcher inBook = SHEET.matcher(name);
    Optional<String> sheet =
        inBook.matches() ? Optional.of(inBook.group(2)) : options.text("sheet");
    Source source = Source.of(spark, file(name));
    return Failures.unwrapping(
        () -> {
          try {
            Format format = Format.of(source, options);
            return switch (format) {
              case CSV -> untyped.apply(TextGrid.delimited(source, options));
              case XLSX -> untyped.apply(Workbooks.read(source, sheet));
              case JSON, GEOJSON -> typed.apply(JsonTables.read(source, options));
              case DTA -> typed.apply(DtaTables.read(source, options));
              case PARQUET, ORC, DELTA -> typed.apply(SparkTables.files(source, format, options));
            };
          } catch (IOException | UncheckedIOException e) {
            throw Source.unreadable(name, e);
          }
        });
  }

  /** The file of a source, which may also name a sheet: {@code book.xlsx#links}. */
  static String file(String source) {
    return SHEET.matcher(source).replaceFirst("$1");
  }

  /** The rows for which a condition in Spark SQL holds. */
  public static Dataset<Row> where(Dataset<Row> table, String sql) {
    try {
      return Columns.minding(table, sql, () -> table.where(sql));
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      if (!(e instanceof AnalysisException)) {
        throw e;
      }
      String why = String.valueOf(e.getMessage()).strip();
      Matcher unknown = Pattern.compile("UNRESOLVED_COLUMN.*? name (`.*?`) cannot").matcher(why);
      if (unknown.find()) {
        String name = unknown.group(1).replace("`", "");
        throw new InputException(
            "There is no column '"
                + name
                + "', which --where uses. "
                + Names.hint(name, List.of(table.columns()))
                + " Put text in 'single quotes', and names with dots or spaces in `backticks`.");
      }
      throw new InputException(
          "--where \""
              + sql
              + "\" is not a condition in SQL, such as \"year >= 1990 AND state <> 'TX'\". "
              + why.lines()
                  .findFirst()
                  .orElse("")
                  .replaceFirst("^\\[[\\w.]+] ", "")
                  .replaceFirst(" ?SQLSTATE.*", ""));
    }
  }
}
