package org.haloreg.internal.io;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** Tables that carry their own types and that Spark reads. */
final class SparkTables {
  private SparkTables() {}

  static Dataset<Row> catalog(SparkSession spark, String name, Options options) {
    Dataset<Row> table;
    try {
      table = spark.table(name);
      Limits.requireColumns(table.columns().length);
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      if (String.valueOf(e.getMessage()).contains("NOT_FOUND")) {
        throw new InputException("There is no table '" + name + "' in Spark's catalog.");
      }
      throw Source.unreadable("the table '" + name + "'", e);
    }
    return tidy(table, Tables.CATALOG + name, options);
  }

  static Dataset<Row> files(Source source, Format format, Options options) throws IOException {
    Dataset<Row> table;
    try {
      table = load(source, format);
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      if (!source.isLocal() || !Nanoseconds.explain(e)) {
        throw Source.unreadable(source.name() + " as " + Names.word(format), e);
      }
      table = Nanoseconds.read(source, () -> load(source, format));
    }
    return tidy(table, source.name(), options);
  }

  private static Dataset<Row> load(Source source, Format format) {
    Supplier<DataFrameReader> reader = () -> source.spark().read().format(Names.word(format));
    Dataset<Row> whole = reader.get().load(source.root());
    boolean plainFolder =
        source.files().size() > 1 && format != Format.DELTA && !source.isPartitioned();
    return plainFolder
        ? source.inOrder(paths -> reader.get().schema(whole.schema()).load(paths))
        : whole;
  }

  /** Applies the options that also concern typed columns, to a table that has no NaN. */
  static Dataset<Row> adjust(Dataset<Row> table, String source, Options options) {
    return Stream.of("text", "numeric", "missing").anyMatch(options::has)
        ? tidy(table, source, options)
        : table;
  }

  /** Turns NaN into null, and applies the options that also concern typed columns. */
  private static Dataset<Row> tidy(Dataset<Row> table, String source, Options options) {
    List<String> names = List.of(table.columns());
    Set<String> text = Typing.named(options, "text", names);
    Set<String> numeric = Typing.named(options, "numeric", names);
    Dataset<Row> numbered = Columns.numbered(table);
    StructField[] fields = table.schema().fields();
    Column[] columns = new Column[fields.length];
    for (int i = 0; i < fields.length; i++) {
      StructField field = fields[i];
      Column column = functions.col("c" + i);
      if (field.dataType() instanceof DoubleType || field.dataType() instanceof FloatType) {
        column = functions.when(functions.not(column.isNaN()), column);
      }
      if (options.has("missing")) {
        Column marked =
            Columns.label(column, field.dataType()).isin(options.list("missing").toArray());
        column = functions.when(functions.not(marked), column);
      }
      if (text.contains(field.name())) {
        column = Columns.label(column, field.dataType());
      } else if (numeric.contains(field.name()) && field.dataType() instanceof StringType) {
        column = number(column, field.name(), source);
      }
      columns[i] = column.as(field.name(), field.metadata());
    }
    return numbered.select(columns);
  }

  /** A column of text as numbers; other text than a missing value is an error. */
  static Column number(Column text, String name, String source) {

    UDF1<@Nullable String, @Nullable Double> parse =
        cell -> {
          if (cell == null || Missing.USUAL.inNumbers(Numerals.strip(cell))) {
            return null;
          }
          double value = Numerals.parse(Numerals.strip(cell), '.');
          if (Double.isNaN(value) || cell.contains(",")) {
            throw Failures.inTask(
                "'" + cell + "' in column '" + name + "' of " + source + " is not a number.");
          }
          return value;
        };
    return functions.udf(parse, DataTypes.DoubleType).apply(text);
  }
}
