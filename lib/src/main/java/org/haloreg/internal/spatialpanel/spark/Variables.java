package org.haloreg.internal.spatialpanel.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Design;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.formula.Operation;
import org.haloreg.internal.formula.Term;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Regressor;
import org.haloreg.internal.util.Names;

/**
 * The outcome and the regressors of a spatial model, before any lag, with factors expanded.
 *
 * @param plain the names of the regressors that enter as they are
 * @param durbin the names of those that an SDM lags
 */
public record Variables(Design design, List<String> plain, List<String> durbin, boolean intercept)
    implements Serializable {

  private static final Set<Operation> JUMPING =
      EnumSet.of(
          Operation.SIGN,
          Operation.FLOOR,
          Operation.CEILING,
          Operation.ROUND,
          Operation.MODULO,
          Operation.EQUAL,
          Operation.UNEQUAL,
          Operation.LESS,
          Operation.AT_MOST,
          Operation.GREATER,
          Operation.AT_LEAST,
          Operation.AND,
          Operation.OR,
          Operation.NOT);

  /** With {@code absorbed}, fixed effects take the place of the intercept. */
  public static Variables of(Sample sample, Formula formula, List<Term> durbin, boolean absorbed) {
    boolean intercept = absorbed || formula.intercept();
    Design own = design(sample, formula, formula.exogenous(), intercept);
    Design lagged = design(sample, formula, durbin, intercept);
    List<DesignColumn> all = new ArrayList<>(own.exogenous());
    lagged.exogenous().stream()
        .filter(column -> !names(own.exogenous()).contains(column.name()))
        .forEach(all::add);
    return new Variables(
        new Design(own.outcome(), List.copyOf(all), List.of(), List.of(), sample.rowNumbers()),
        names(own.exogenous()),
        names(lagged.exogenous()),
        intercept);
  }

  /** The formula's outcome on other terms. */
  public static Formula withTerms(Formula formula, List<Term> terms, boolean intercept) {
    return new Formula(formula.outcome(), intercept, terms, List.of(), List.of(), List.of());
  }

  /** The columns of some terms, without an intercept's own. */
  static Design design(Sample sample, Formula formula, List<Term> terms, boolean intercept) {
    SampleSpec spec = sample.spec();
    Sample narrowed =
        new Sample(
            sample.blocks(),
            sample.groupedBy(),
            new SampleSpec(
                withTerms(formula, terms, false),
                spec.panel(),
                spec.weights(),
                spec.numbers(),
                spec.keys()),
            sample.census(),
            sample.timeline(),
            sample.textColumns(),
            sample.rowNumbers(),
            sample.dropped());
    return Design.of(narrowed, intercept);
  }

  private static List<String> names(List<DesignColumn> columns) {
    return columns.stream().map(DesignColumn::name).toList();
  }

  public String outcome() {
    return design.outcome().name();
  }

  public List<Regressor> regressors(Model model) {
    List<String> all =
        Stream.concat(Stream.of(outcome()), names(design.exogenous()).stream()).toList();
    return Regressor.of(model, all, plain, durbin, intercept);
  }

  /** The numeric columns of the data that the regressors are made of. */
  public List<String> numericColumns() {
    return columnsByRegressor().flatMap(List::stream).distinct().toList();
  }

  /** The numeric column of that name, which must enter the regressors without jumps. */
  public String smooth(String name) {
    String column =
        Names.resolve("numeric column among the regressors called", name, numericColumns());
    boolean jumps =
        design.exogenous().stream()
            .flatMap(regressor -> regressor.factors().stream())
            .flatMap(atom -> atom.expr().parts())
            .anyMatch(
                part ->
                    part instanceof Expr.Call call
                        && JUMPING.contains(call.operation())
                        && call.variables().contains(column));
    if (jumps) {
      throw new InputException(
          column
              + " enters the model through a comparison or a rounding, so it has no marginal effect. See the impacts of those terms.");
    }
    return column;
  }

  /** Whether each regressor is a function of one column, which no other regressor uses. */
  public boolean areSeparate() {
    boolean products = design.exogenous().stream().anyMatch(column -> column.factors().size() > 1);
    return !products && columnsByRegressor().mapToInt(List::size).sum() == numericColumns().size();
  }

  private Stream<List<String>> columnsByRegressor() {
    return design.exogenous().stream()
        .map(c -> c.factors().stream().flatMap(atom -> atom.expr().variables().stream()).toList());
  }

  /** The outcome, then the regressors. */
  double[][] evaluate(Block block) {
    double[][] values = design.expand(block).values();
    double[][] ordered = new double[values.length][];
    ordered[0] = values[values.length - 1];
    System.arraycopy(values, 0, ordered, 1, values.length - 1);
    return ordered;
  }
}
