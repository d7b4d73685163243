package org.haloreg.internal.predict;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.haloreg.Family;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Likelihood;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/**
 * x'b plus fixed effects, for any row.
 *
 * @param levels those that the sample had of each factor among the regressors
 */
public record LinearIndex(
    List<Product> products, Map<String, Set<String>> levels, List<Effect> effects)
    implements Serializable {

  /** A coefficient times expressions; with none it is the intercept. */
  public record Product(double coefficient, List<Expr> factors) implements Serializable {}

  /** The estimates of a fixed effect. The levels of several columns are joined by ^. */
  public record Effect(List<String> columns, Map<String, Double> estimates)
      implements Serializable {}

  /** Of columns of the sample's design. */
  public static LinearIndex of(Sample sample, Map<DesignColumn, Double> coefficients) {
    List<Product> products = new ArrayList<>();
    Map<String, Set<String>> levels = new TreeMap<>();
    for (Map.Entry<DesignColumn, Double> term : coefficients.entrySet()) {
      DesignColumn column = term.getKey();
      List<Expr> factors = column.factors().stream().map(Atom::expr).toList();
      products.add(new Product(term.getValue(), factors));
      for (Atom atom : column.factors()) {
        if (atom.expr() instanceof Expr.IsText dummy
            && atom.label().equals(dummy.name() + "::" + dummy.text())) {
          levels.computeIfAbsent(dummy.name(), name -> new TreeSet<>(sample.levels(name).labels()));
        }
      }
    }
    return new LinearIndex(products, levels, List.of());
  }

  public LinearIndex plus(Product product) {
    return new LinearIndex(
        Stream.concat(products.stream(), Stream.of(product)).toList(), levels, effects);
  }

  public LinearIndex plus(Effect effect) {
    return new LinearIndex(
        products, levels, Stream.concat(effects.stream(), Stream.of(effect)).toList());
  }

  /** Null where a value is missing or a term undefined, and for a level that the sample lacked. */
  Column on(Dataset<Row> table) {
    return mean(table, Family.GAUSSIAN);
  }

  /** The expected outcome at this index. */
  Column mean(Dataset<Row> table, Family family) {
    Map<String, Integer> numbers = new HashMap<>();
    Map<String, Integer> keys = new HashMap<>();
    List<Column> cells = new ArrayList<>(List.of(functions.lit(0)));
    for (String name : expressions().flatMap(e -> e.variables().stream()).distinct().toList()) {
      numbers.put(name, cells.size());
      Column column = Columns.of(table, name);
      boolean text = Columns.type(table, name) instanceof StringType;
      cells.add(text ? column : column.cast(DataTypes.DoubleType));
    }
    for (String name : keys()) {
      keys.put(name, cells.size());
      cells.add(label(table, name));
    }
    UDF1<Row, @Nullable Double> mean =
        row -> {
          double index = at(new Cells(row, numbers, keys));
          return Double.isFinite(index) ? Likelihood.mean(family, index) : null;
        };
    return functions.udf(mean, DataTypes.DoubleType).apply(struct(cells));
  }

  static Column label(Dataset<Row> table, String name) {
    return Columns.label(Columns.of(table, name), Columns.type(table, name));
  }

  private static Column struct(List<Column> cells) {
    Column[] named = new Column[cells.size()];
    for (int c = 0; c < named.length; c++) {
      named[c] = cells.get(c).as("c" + c);
    }
    return functions.struct(named);
  }

  private Stream<Expr> expressions() {
    return products.stream().flatMap(product -> product.factors.stream());
  }

  private List<String> keys() {
    return Stream.of(
            expressions().flatMap(expression -> expression.textVariables().stream()),
            levels.keySet().stream(),
            effects.stream().flatMap(effect -> effect.columns.stream()))
        .flatMap(names -> names)
        .distinct()
        .toList();
  }

  private double at(Cells row) {
    for (Map.Entry<String, Set<String>> factor : levels.entrySet()) {
      if (!factor.getValue().contains(row.label(factor.getKey()))) {
        return Double.NaN;
      }
    }
    double sum = 0;
    for (Product product : products) {
      double value = product.coefficient;
      for (Expr factor : product.factors) {
        value *= factor.evaluate(row)[0];
      }
      sum += value;
    }
    for (Effect effect : effects) {
      String level = effect.columns.stream().map(row::label).collect(Collectors.joining("^"));
      sum += effect.estimates.getOrDefault(level, Double.NaN);
    }
    return sum;
  }

  /** One row, with the places of its columns. */
  private record Cells(Row row, Map<String, Integer> numberAt, Map<String, Integer> keyAt)
      implements Expr.Source {
    String label(String name) {
      int at = requireNonNull(keyAt.get(name));
      return row.isNullAt(at) ? "" : row.getString(at);
    }

    @Override
    public int size() {
      return 1;
    }

    @Override
    public double[] numbers(String name) {
      Object cell = row.get(requireNonNull(numberAt.get(name)));
      if (cell instanceof String text && Labels.isNumber(text.strip())) {
        return new double[] {Double.parseDouble(text)};
      }
      return new double[] {cell instanceof Double number ? number : Double.NaN};
    }

    @Override
    public double[] matches(String name, String text) {
      String label = label(name);
      return new double[] {label.isBlank() ? Double.NaN : label.equals(text) ? 1 : 0};
    }
  }

  /** Pairs each name with its value. */
  public static Map<String, Double> byName(List<String> names, double[] values) {
    Map<String, Double> byName = new LinkedHashMap<>();
    for (int at = 0; at < values.length; at++) {
      byName.put(names.get(at), values[at]);
    }
    return byName;
  }
}
