package org.haloreg.cli.stata;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.haloreg.InputException;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.io.Tables;
import org.jspecify.annotations.Nullable;

/**
 * The data in memory, which commands read and change. Beside its variables the table may have
 * hidden columns, such as lags. Nothing is computed until a command needs it.
 */
final class Memory {
  /** The hidden column that numbers the rows; see {@link #rowNumber}. */
  private static final String NUMBER = "_n";

  /** The hidden column that remembers the rows' order. */
  private static final String ORDER = "row order";

  private static final Pattern RANGE =
      Pattern.compile("(-?\\d{1,15}|[fFlL])(?: */ *(-?\\d{1,15}|[fFlL]))?");

  private Dataset<Row> table;
  private final List<String> variables;
  private final Set<String> made = new LinkedHashSet<>();
  private final List<String> filters = new ArrayList<>();
  private final List<String> sortedBy = new ArrayList<>();
  private final Set<String> madeInFilters = new LinkedHashSet<>();
  private final Set<String> madeInUse = new LinkedHashSet<>();
  private @Nullable Xtset xtset;
  private @Nullable String sample;
  private boolean periodsChecked;
  private int values;

  Memory(Dataset<Row> table) {
    this.table = table;
    variables = new ArrayList<>(List.of(table.columns()));
  }

  /** With the hidden columns, in no particular order of rows. */
  Dataset<Row> table() {
    return table;
  }

  /** The variables, with the rows in their first order. */
  Dataset<Row> visible() {
    Dataset<Row> rows = rows(List.of());
    return rows.select(
        variables.stream().map(name -> Columns.of(rows, name)).toArray(Column[]::new));
  }

  List<String> variables() {
    return List.copyOf(variables);
  }

  /** The variable that has this name, or is the only one to begin with it. */
  String variable(String typed) {
    return use(new Abbreviations(variables).one(typed));
  }

  /** As {@link #variable}, for one that must not hold text. */
  String numeric(String typed) {
    return requireNumeric(variable(typed));
  }

  String requireNumeric(String name) {
    if (isText(name)) {
      throw new InputException(
          name
              + " holds text where numbers are needed. For a dummy for each value, write i."
              + name
              + ".");
    }
    return name;
  }

  /** The variables of a plain list of names, wildcards and ranges. */
  List<String> variables(String varlist) {
    return new Abbreviations(variables).many(varlist).stream().map(this::use).toList();
  }

  Column column(String name) {
    return Columns.of(table, name);
  }

  /** SQL from {@link Expression}, as a column. */
  Column evaluate(String sql) {
    return Columns.minding(
        table,
        sql,
        () -> {
          String name = "value " + ++values;
          table = table.select(col("*"), functions.expr(sql).as(name));
          return table.col(name);
        });
  }

  DataType type(String name) {
    return Columns.type(table, name);
  }

  boolean isText(String name) {
    return type(name) instanceof StringType;
  }

  /** Where none of these columns is missing. */
  Column complete(List<String> names) {
    List<Column> missing = new ArrayList<>(List.of(lit(false)));
    for (String name : names) {
      Column value = column(name);
      missing.add(
          type(name) instanceof NumericType
              ? value.isNull().or(value.isNaN())
              : isText(name) ? value.isNull().or(value.equalTo("")) : value.isNull());
    }
    return functions.not(
        functions.array_contains(functions.array(missing.toArray(Column[]::new)), true));
  }

  /** Adds a variable, whose name must be new. */
  void generate(String name, Column values) {
    generate(List.of(name), List.of(values));
  }

  void generate(List<String> names, List<Column> values) {
    List<Column> columns = new ArrayList<>(List.of(col("*")));
    for (String name : names) {
      if (!name.matches(Syntax.NAME) || name.matches("_n|_N|_cons|_all|_b|_pi")) {
        throw new InputException("'" + name + "' cannot be the name of a variable.");
      }
      if (variables.contains(name)) {
        throw new InputException("The variable " + name + " exists already. Choose another name.");
      }
      columns.add(values.get(columns.size() - 1).as(name));
    }
    table = table.select(columns.toArray(Column[]::new));
    variables.addAll(names);
    made.addAll(names);
  }

  /** Sets a hidden column or a variable, and returns its name. */
  String set(String name, Column values) {
    Stream<Column> others =
        Stream.of(table.columns()).filter(other -> !other.equals(name)).map(this::column);
    table = table.select(Stream.concat(others, Stream.of(values.as(name))).toArray(Column[]::new));
    made.add(name);
    periodsChecked &= xtset == null || !xtset.columns().contains(name);
    return use(name);
  }

  void drop(List<String> names) {
    if (xtset != null && xtset.columns().stream().anyMatch(names::contains)) {
      xtset = null;
    }
    if (names.containsAll(variables)) {
      throw new InputException("No variable would be left.");
    }
    table =
        table.select(
            Stream.of(table.columns())
                .filter(name -> !names.contains(name))
                .map(this::column)
                .toArray(Column[]::new));
    variables.removeAll(names);
  }

  /** Keeps the rows for which this SQL holds. */
  void keep(String condition) {
    table = Tables.where(table, condition);
    filters.add(condition);
    madeInFilters.addAll(madeInUse);
  }

  /** The SQL of a command's if and in, in which the rows count as if sorted by {@code order}. */
  List<String> conditions(Statement statement, List<String> order) {
    List<String> conditions = new ArrayList<>();
    if (!statement.condition().isEmpty()) {
      conditions.add(Expression.condition(statement.condition(), this));
    }
    if (!statement.range().isEmpty()) {
      Matcher range = RANGE.matcher(statement.range());
      if (!range.matches()) {
        throw new InputException("Write a range of rows such as in 1/100, in 5/l or in -10/-1.");
      }
      long rows = table.count();
      long first = place(range.group(1), rows);
      long last = range.group(2) == null ? first : place(range.group(2), rows);
      if (first < 1 || first > last || last > rows) {
        throw new InputException(
            "in " + statement.range() + " is out of range: the data has " + rows + " rows.");
      }
      conditions.add("`" + set("in range", number(order).between(first, last)) + "`");
    }
    return conditions;
  }

  /** True where a command's if and in hold. */
  Column selected(Statement statement) {
    List<String> conditions = conditions(statement, List.of());
    return conditions.isEmpty() ? lit(true) : evaluate(String.join(" AND ", conditions));
  }

  private static long place(String text, long rows) {
    long place =
        text.equalsIgnoreCase("f") ? 1 : text.equalsIgnoreCase("l") ? -1 : Long.parseLong(text);
    return place < 0 ? rows + 1 + place : place;
  }

  /** The rows for which all of this SQL holds, in their first order. */
  Dataset<Row> rows(List<String> conditions) {
    Dataset<Row> rows =
        conditions.isEmpty() ? table : Tables.where(table, String.join(" AND ", conditions));
    return made.contains(ORDER) ? rows.orderBy(ORDER) : rows;
  }

  /** Call it before anything that moves rows, such as a window. */
  void rememberOrder() {
    if (made.add(ORDER)) {
      table = table.select(col("*"), functions.monotonically_increasing_id().as(ORDER));
    }
  }

  /** The name of a column that holds Stata's _n. */
  String rowNumber() {
    return set(NUMBER, number(List.of()));
  }

  private Column number(List<String> order) {
    rememberOrder();
    Column[] keys =
        Stream.of(order, sortedBy, List.of(ORDER))
            .flatMap(List::stream)
            .map(key -> column(key).asc_nulls_last())
            .toArray(Column[]::new);
    return functions.row_number().over(Window.orderBy(keys));
  }

  /** Changes how _n and in count the rows. Ties keep their order. */
  void sort(List<String> keys) {
    sortedBy.addAll(0, keys.stream().map(key -> hide("sorted by", column(key))).toList());
  }

  void xtset(Xtset declared) {
    xtset = declared;
    periodsChecked = false;
    if (declared.time() != null) {
      sort(declared.columns());
    }
  }

  Optional<Xtset> xtset() {
    if (xtset != null) {
      xtset.columns().forEach(this::use);
    }
    return Optional.ofNullable(xtset);
  }

  /** The value so many periods earlier in the same unit; missing across a gap. */
  Column lagged(String name, int periods) {
    Xtset panel = xtset().orElse(null);
    if (panel == null || panel.time() == null) {
      throw new InputException(
          "Time-series operators need the panel's units and periods. Add --xtset UNIT,TIME.");
    }
    if (!periodsChecked) {
      panel.requireRegular(this);
      periodsChecked = true;
    }
    rememberOrder();
    return panel.lagged(name, periods, this);
  }

  /** Keeps values as they are now in a new hidden column, and returns the column's name. */
  String hide(String purpose, Column column) {
    String name = purpose + " " + ++values;
    table = table.select(col("*"), column.as(name));
    return name;
  }

  /**
   * The last column of another table, whose first ones match these keys; missing without a match.
   */
  Column lookUp(List<String> keys, Dataset<Row> other) {
    rememberOrder();
    String[] names =
        Stream.of(other.columns()).map(name -> "looked up " + ++values).toArray(String[]::new);
    Column match = lit(true);
    for (int at = 0; at < keys.size(); at++) {
      match = match.and(column(keys.get(at)).equalTo(col(names[at])));
    }
    table = table.join(other.toDF(names), match, "left");
    return column(names[keys.size()]);
  }

  void rename(String old, String name) {
    int place = variables.indexOf(old);
    generate(name, column(old));
    xtset = xtset == null ? null : xtset.renamed(old, name);
    drop(List.of(old));
    variables.add(place, variables.remove(variables.size() - 1));
  }

  /** Names the hidden column that e(sample) reads; null where the model has none. */
  void sample(@Nullable String name) {
    sample = name;
  }

  String sample() {
    if (sample == null) {
      throw new InputException(
          "e(sample) is not available here: it follows a static model that drops no singletons.");
    }
    madeInUse.add(sample);
    return sample;
  }

  /** The SQL of the keep and drop commands so far. */
  List<String> filters() {
    return List.copyOf(filters);
  }

  /** The columns that the current command depends on, and that the data did not come with. */
  Set<String> madeInUse() {
    return new LinkedHashSet<>(madeInUse);
  }

  void beginCommand() {
    madeInUse.clear();
    madeInUse.addAll(madeInFilters);
  }

  private String use(String name) {
    if (made.contains(name)) {
      madeInUse.add(name);
    }
    return name;
  }
}
