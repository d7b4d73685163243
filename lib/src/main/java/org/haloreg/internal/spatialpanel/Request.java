package org.haloreg.internal.spatialpanel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StringType;
import org.haloreg.InputException;
import org.haloreg.WeightType;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.formula.Term;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.spatialpanel.spark.Imputer;
import org.haloreg.internal.spatialpanel.spark.Variables;

/**
 * What to read for a model.
 *
 * @param table the user's, with the columns that are derived from it
 * @param durbin the terms that an SDM lags
 * @param imputed each column to impute, on its predictors
 */
record Request(Dataset<Row> table, SampleSpec sample, List<Term> durbin, List<Formula> imputed) {

  static Request of(SpatialSpec spec, Dataset<Row> data) {
    Dataset<Row> table = data;
    SampleSpec.Panel panel = spec.panel;
    if (panel.unit() == null) {
      String unit = unusedName(data, "row");
      Column number =
          functions.row_number().over(Window.orderBy(functions.monotonically_increasing_id()));
      table = table.withColumn(unit, number);
      panel = new SampleSpec.Panel(unit, null, null, null);
    }
    List<Term> durbin = durbinTerms(spec, data);
    List<Term> all = union(spec.formula.exogenous(), durbin);
    SampleSpec sample =
        new SampleSpec(
            Variables.withTerms(spec.formula, all, true),
            panel,
            spec.weightColumn == null
                ? null
                : new SampleSpec.Weights(spec.weightColumn, WeightType.ANALYTIC),
            List.of(),
            List.of());
    if (spec.covariance != null) {
      table = spec.covariance.dependence().prepare(table);
      sample =
          sample.carrying(
              spec.covariance.dependence().numbers(), spec.covariance.dependence().keys());
    }
    for (Formula imputation : spec.imputed) {
      String column = imputation.outcome().label();
      checkImputation(imputation, spec, sample.formula());
      table = Imputer.marked(table, column);
      sample =
          carryingPredictors(sample, imputation, data)
              .carrying(List.of(Imputer.marker(column)), List.of());
    }
    return new Request(table, sample, durbin, spec.imputed);
  }

  private static String unusedName(Dataset<Row> data, String name) {
    boolean taken = Arrays.stream(data.columns()).anyMatch(name::equalsIgnoreCase);
    return taken ? unusedName(data, name + "_") : name;
  }

  /** Each is a term of the formula by its name, a column, or a term in the formula's language. */
  private static List<Term> durbinTerms(SpatialSpec spec, Dataset<Row> data) {
    if (spec.durbin.isEmpty()) {
      return spec.formula.exogenous();
    }
    List<Term> terms = new ArrayList<>();
    for (String name : spec.durbin) {
      List<Term> own =
          spec.formula.exogenous().stream().filter(t -> t.label().equals(name)).toList();
      String text = List.of(data.columns()).contains(name) ? "`" + name + "`" : name;
      terms.addAll(own.isEmpty() ? Formula.parse("0 ~ " + text).exogenous() : own);
    }
    if (terms.stream().anyMatch(term -> term.label().equals(spec.formula.outcome().label()))) {
      throw new InputException("--durbin lags regressors. The outcome's spatial lag is rho's.");
    }
    return union(terms, List.of());
  }

  private static List<Term> union(List<Term> some, List<Term> others) {
    Map<Set<Atom>, Term> terms = new LinkedHashMap<>();
    Stream.concat(some.stream(), others.stream())
        .forEach(term -> terms.putIfAbsent(term.identity(), term));
    return List.copyOf(terms.values());
  }

  private static void checkImputation(Formula imputation, SpatialSpec spec, Formula model) {
    String column = imputation.outcome().label();
    boolean used =
        Stream.concat(Stream.of(model.outcome()), model.atoms().stream())
            .anyMatch(atom -> !atom.factor() && atom.expr().variables().contains(column));
    boolean factor =
        model.atoms().stream().anyMatch(atom -> atom.factor() && atom.label().equals(column));
    if (!used || factor || !imputation.effects().isEmpty() || !imputation.endogenous().isEmpty()) {
      throw new InputException(
          "--impute reads column ~ predictors, for a column that the model uses as a number; "
              + column
              + " is none.");
    }
    List<String> imputed = spec.imputed.stream().map(formula -> formula.outcome().label()).toList();
    if (imputed.indexOf(column) != imputed.lastIndexOf(column)
        || imputation.atoms().stream()
            .flatMap(a -> a.expr().variables().stream())
            .anyMatch(imputed::contains)) {
      throw new InputException(
          "Each column is imputed once, from complete predictors, and "
              + column
              + " is not. For chained"
              + " imputation, impute elsewhere and use --imputation-id.");
    }
  }

  private static SampleSpec carryingPredictors(
      SampleSpec sample, Formula imputation, Dataset<Row> data) {
    SampleSpec wider = sample;
    for (Atom atom : imputation.atoms()) {
      if (!atom.factor()
          && atom.isColumn()
          && Columns.type(data, atom.label()) instanceof StringType) {
        throw new InputException(
            "To predict from the text column " + atom.label() + ", write it in i().");
      }
      wider =
          atom.factor()
              ? wider.carrying(List.of(), List.of(atom.label()))
              : wider.carrying(atom.expr().variables(), atom.expr().textVariables());
    }
    return wider;
  }
}
