package org.haloreg.cli.stata;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.haloreg.cli.stata.Regressors.Cell;
import org.haloreg.internal.result.Summary;
import org.jspecify.annotations.Nullable;

/**
 * A linear model, with predict, margins and estat ic.
 *
 * @param effects the absorbed variables
 * @param marker the hidden column that is true in the sample
 */
record LinearEstimation(
    Summary summary,
    Kind kind,
    String outcome,
    List<Cell> cells,
    List<String> effects,
    @Nullable String weights,
    @Nullable String marker)
    implements Estimation {

  enum Kind {
    REGRESS,
    XTREG,
    OTHER
  }

  @Override
  public Optional<String> sample() {
    return Optional.ofNullable(marker);
  }

  @Override
  public boolean follow(Statement statement, Context context) {
    if (statement.is("predict")) {
      predict(statement, context.memory());
    } else if (statement.is("margins")) {
      LinearMargins.report(this, statement, context.memory());
    } else if (statement.is("estat") && kind != Kind.OTHER) {
      Statistics.requireIc(statement);
      Statistics.addCriteria(summary);
    } else {
      return false;
    }
    return true;
  }

  private void predict(Statement statement, Memory memory) {
    List<String> known =
        kind == Kind.XTREG
            ? List.of("xb", "ue", "xbu", "u", "e")
            : effects.isEmpty() ? List.of("xb", "Residuals") : List.of("xb");
    Prediction asked = Prediction.of(statement, memory, known);
    Column index = index(memory);
    Column values =
        switch (asked.statistic()) {
          case "xb" -> index;
          case "u" -> unitEffect(index, memory);
          case "xbu" -> index.plus(unitEffect(index, memory));
          case "e" -> remainder(index, memory).minus(unitEffect(index, memory));
          default -> remainder(index, memory);
        };
    asked.store(values, memory, summary);
  }

  private Column remainder(Column index, Memory memory) {
    return memory.column(outcome).cast("double").minus(index);
  }

  /** The mean of y - xb over a unit's rows in the sample. */
  private Column unitEffect(Column index, Memory memory) {
    memory.rememberOrder();
    Column used = memory.column(sample().orElseThrow());
    Column weight = when(used, weights == null ? lit(1.0) : memory.column(weights).cast("double"));
    WindowSpec unit = Window.partitionBy(memory.column(effects.get(0)));
    return when(
        used,
        sum(weight.multiply(remainder(index, memory))).over(unit).divide(sum(weight).over(unit)));
  }

  /** x'b, in and out of the sample. */
  private Column index(Memory memory) {
    List<Column> products = new ArrayList<>();
    for (int j = 0; j < summary.terms().size(); j++) {
      Column value = cell(summary.terms().get(j)).map(cell -> value(cell, memory)).orElse(lit(1.0));
      products.add(value.multiply(summary.estimates()[j]));
    }
    return total(products);
  }

  /** Empty for the constant. */
  Optional<Cell> cell(String term) {
    return cells.stream().filter(cell -> cell.stataName().equals(term)).findFirst();
  }

  /** By halves, since Spark walks an expression recursively. */
  private static Column total(List<Column> terms) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.get(0)
        : total(terms.subList(0, half)).plus(total(terms.subList(half, terms.size())));
  }

  private static Column value(Cell cell, Memory memory) {
    return Stream.concat(
            cell.levels().entrySet().stream()
                .map(dummy -> Levels.dummy(dummy.getKey(), dummy.getValue(), memory)),
            cell.continuous().stream().map(memory::column))
        .map(factor -> factor.cast("double"))
        .reduce(Column::multiply)
        .orElseThrow();
  }
}
