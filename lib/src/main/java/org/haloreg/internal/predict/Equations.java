package org.haloreg.internal.predict;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.haloreg.internal.design.Design;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Estimate;
import org.haloreg.internal.estimate.Fit;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.pass.Failures;

/** The {@link Equation} of a regression. */
public final class Equations {
  private Equations() {}

  /** Collects the fixed effects, which hold the intercept too. */
  public static Equation of(Fit fit) {
    Estimate estimate = fit.estimate();
    Sample sample = estimate.scores().sample();
    Design design = Design.of(sample);
    Map<String, Double> estimated = LinearIndex.byName(estimate.terms(), estimate.values());
    Map<DesignColumn, Double> coefficients = new LinkedHashMap<>();
    Stream.concat(design.exogenous().stream(), design.endogenous().stream())
        .forEach(column -> coefficients.put(column, estimated.getOrDefault(column.name(), 0.0)));
    LinearIndex index = LinearIndex.of(sample, coefficients);
    List<List<String>> effects = sample.spec().formula().effects();
    List<Row> levels =
        effects.isEmpty() ? List.of() : Failures.unwrapping(fit.fixedEffects()::collectAsList);
    for (List<String> columns : effects) {
      String name = Formula.effectName(columns);
      Map<String, Double> estimates = new TreeMap<>();
      levels.stream()
          .filter(row -> row.getString(0).equals(name))
          .forEach(row -> estimates.put(row.getString(1), row.getDouble(2)));
      index = index.plus(new LinearIndex.Effect(columns, estimates));
    }
    Atom offset = fit.spec().offset();
    if (offset != null) {
      index = index.plus(new LinearIndex.Product(1, List.of(offset.expr())));
    }
    return new Equation(fit.spec().family(), index, null);
  }
}
