package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.formula.Term;
import org.haloreg.internal.pass.Failures;

/**
 * The columns of a model, with factors expanded into dummies.
 *
 * @param exogenous begins with the intercept, if the model has one
 */
public record Design(
    DesignColumn outcome,
    List<DesignColumn> exogenous,
    List<DesignColumn> endogenous,
    List<DesignColumn> instruments,
    RowNumbers rowNumbers)
    implements Serializable {

  /** The design of the sample's formula, in which fixed effects replace the intercept. */
  public static Design of(Sample sample) {
    return of(sample, !sample.spec().formula().effects().isEmpty());
  }

  /** With {@code absorbed}, the constant is spanned by something outside the design. */
  public static Design of(Sample sample, boolean absorbed) {
    Formula formula = sample.spec().formula();
    Contrasts contrasts = new Contrasts(sample, absorbed || formula.intercept());
    List<DesignColumn> exogenous = new ArrayList<>();
    if (formula.intercept() && !absorbed) {
      exogenous.add(DesignColumn.INTERCEPT);
    }
    List<Term> shared = formula.exogenous();
    exogenous.addAll(contrasts.expand(shared, List.of()));
    List<Term> excluded =
        formula.instruments().stream().filter(term -> !shared.contains(term)).toList();
    return new Design(
        new DesignColumn(List.of(formula.outcome())),
        List.copyOf(exogenous),
        contrasts.expand(formula.endogenous(), shared),
        contrasts.expand(excluded, shared),
        sample.rowNumbers());
  }

  /** In the order of a block's values: exogenous, endogenous, instruments, outcome. */
  public List<DesignColumn> columns() {
    return Stream.of(exogenous, endogenous, instruments, List.of(outcome))
        .flatMap(List::stream)
        .toList();
  }

  public int width() {
    return exogenous.size() + endogenous.size() + instruments.size() + 1;
  }

  public boolean hasIntercept() {
    return exogenous.contains(DesignColumn.INTERCEPT);
  }

  /** The block with {@link #columns} as its values. */
  public Block expand(Block block) {
    return block.withValues(
        columns().stream().map(column -> finite(column, block)).toArray(double[][]::new));
  }

  /** The values of any column, which are refused unless all are finite. */
  public double[] finite(DesignColumn column, Block block) {
    double[] values = column.evaluate(block);
    for (int i = column.isComputed() ? 0 : values.length; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw Failures.inTask(
            column.name()
                + " is "
                + (Double.isNaN(values[i]) ? "undefined" : "infinite")
                + " in row "
                + rowNumbers.number(block.rowIds()[i])
                + " of the data. Change the term, or leave such rows out with --where.");
      }
    }
    return values;
  }
}
