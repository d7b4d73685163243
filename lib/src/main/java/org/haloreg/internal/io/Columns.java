package org.haloreg.internal.io;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** Finds the columns that users name, whatever characters the names have. */
public final class Columns {
  private static final String CASE_SENSITIVE = "spark.sql.caseSensitive";

  private Columns() {}

  /** The table's own spelling of a name, which may differ in case and outer spaces. */
  public static String resolve(Dataset<Row> table, String name) {
    List<String> names = List.of(table.columns());

    String spelled =
        names.contains(name)
            ? name
            : names.stream()
                .filter(n -> Ids.composed(n).equals(Ids.composed(name)))
                .findFirst()
                .orElse(name);
    return Names.resolve("column", spelled, names);
  }

  public static Column of(Dataset<Row> table, String name) {
    String exact = resolve(table, name);
    String quoted = "`" + exact.replace("`", "``") + "`";
    return minding(table, exact, () -> table.col(quoted));
  }

  public static DataType type(Dataset<Row> table, String name) {
    return table.schema().apply(resolve(table, name)).dataType();
  }

  /** A column of ids or periods as text, spelled as {@link Labels#of} does. */
  public static Column label(Column column, DataType type) {
    if (type instanceof DoubleType || type instanceof FloatType || type instanceof DecimalType) {
      UDF1<@Nullable Object, @Nullable String> label =
          cell ->
              cell == null || Double.isNaN(((Number) cell).doubleValue()) ? null : Labels.of(cell);
      return functions.udf(label, DataTypes.StringType).apply(column);
    }
    return column.cast(DataTypes.StringType);
  }

  /** The table with its columns named c0, c1 and so on. */
  static Dataset<Row> numbered(Dataset<Row> table) {
    return table.toDF(
        IntStream.range(0, table.columns().length).mapToObj(i -> "c" + i).toArray(String[]::new));
  }

  /** Resolves names with regard to case if {@code text} has one that only its case tells apart. */
  public static <T> T minding(Dataset<Row> table, String text, Supplier<T> resolution) {
    Set<String> seen = new HashSet<>();
    String lower = text.toLowerCase(Locale.ROOT);
    boolean twins =
        Arrays.stream(table.columns())
            .map(name -> name.toLowerCase(Locale.ROOT))
            .filter(name -> !seen.add(name))
            .anyMatch(
                name ->
                    Pattern.compile("(?<!\\w)" + Pattern.quote(name) + "(?!\\w)")
                        .matcher(lower)
                        .find());
    if (!twins) {
      return resolution.get();
    }
    synchronized (Columns.class) {
      String before = table.sparkSession().conf().get(CASE_SENSITIVE);
      table.sparkSession().conf().set(CASE_SENSITIVE, "true");
      try {
        return resolution.get();
      } finally {
        table.sparkSession().conf().set(CASE_SENSITIVE, before);
      }
    }
  }
}
