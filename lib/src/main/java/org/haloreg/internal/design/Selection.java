package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.haloreg.InputException;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.io.Columns;
import org.jspecify.annotations.Nullable;

/**
 * The columns to read from a table, and as what.
 *
 * @param textColumns the regressors that are factors because they hold text
 * @param combined the fixed effects that are made of several keys
 */
record Selection(
    List<String> numbers,
    List<String> keys,
    List<String> textColumns,
    List<List<String>> combined,
    @Nullable String weight)
    implements Serializable {

  static Selection of(Dataset<Row> table, SampleSpec spec) {
    Formula formula = spec.formula();
    Set<String> numbers = new LinkedHashSet<>();
    Set<String> keys = new LinkedHashSet<>();
    Set<String> textColumns = new LinkedHashSet<>();
    List<Expr> expressions = new ArrayList<>(List.of(formula.outcome().expr()));
    for (Atom atom : formula.atoms()) {
      if (atom.factor()) {
        keys.add(atom.label());
      } else if (atom.isColumn() && Columns.type(table, atom.label()) instanceof StringType) {
        textColumns.add(atom.label());
      } else {
        expressions.add(atom.expr());
      }
    }
    for (Expr expr : expressions) {
      numbers.addAll(expr.variables());
      keys.addAll(expr.textVariables());
    }
    numbers.addAll(spec.numbers());
    String weight = spec.weights() == null ? null : spec.weights().column();
    if (weight != null) {
      numbers.add(weight);
    }
    keys.addAll(textColumns);
    formula.effects().forEach(keys::addAll);
    keys.addAll(spec.panel().columns());
    keys.addAll(spec.keys());
    List<List<String>> combined =
        formula.effects().stream().filter(effect -> effect.size() > 1).toList();
    return new Selection(
        List.copyOf(numbers), List.copyOf(keys), List.copyOf(textColumns), combined, weight);
  }

  /** The numbers, then the keys, then the row's id. */
  Dataset<Row> from(Dataset<Row> table) {
    List<Column> columns = new ArrayList<>();
    numbers.forEach(name -> columns.add(asNumber(table, name).as("c" + columns.size())));
    keys.forEach(name -> columns.add(asKey(table, name).as("c" + columns.size())));
    columns.add(functions.monotonically_increasing_id().as("id"));
    return table.select(columns.toArray(Column[]::new));
  }

  /** Text stays text here: a cast would turn a stray cell into a missing value. */
  private static Column asNumber(Dataset<Row> table, String name) {
    DataType type = Columns.type(table, name);
    if (type instanceof StringType) {
      return Columns.of(table, name);
    }
    if (type instanceof NumericType
        || type instanceof BooleanType
        || type.equals(DataTypes.NullType)) {
      return Columns.of(table, name).cast(DataTypes.DoubleType);
    }
    throw new InputException(
        "Column "
            + name
            + " is of type "
            + type.simpleString()
            + ", and a number is needed. Convert it, or write i("
            + name
            + ") for a dummy for each value.");
  }

  private static Column asKey(Dataset<Row> table, String name) {
    DataType type = Columns.type(table, name);
    Column column = Columns.of(table, name);
    if (type instanceof NumericType || type instanceof StringType) {
      return column;
    }
    return type instanceof BinaryType ? functions.hex(column) : column.cast(DataTypes.StringType);
  }
}
