package org.haloreg.internal.spatialpanel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.haloreg.Family;
import org.haloreg.Predictor;
import org.haloreg.internal.design.DesignColumn;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.pass.Pieces.Step;
import org.haloreg.internal.predict.Equation;
import org.haloreg.internal.predict.LinearIndex;
import org.haloreg.internal.predict.Spillovers;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.spatialpanel.panel.Regressor;
import org.haloreg.internal.spatialpanel.panel.Regressor.Role;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.internal.spatialpanel.post.Predictions;
import org.haloreg.internal.spatialpanel.spark.StackedPanel;

/** The reduced form of a fitted spatial model, for new rows. */
final class SpatialEquations {
  /** New rows bring last period's outcome themselves, in a column named as its term. */
  private static final DesignColumn PAST =
      new DesignColumn(List.of(Atom.of(Regressor.OWN_PAST, new Expr.Variable(Regressor.OWN_PAST))));

  private SpatialEquations() {}

  static Equation of(StackedPanel data, Fit fit) {
    Predictions.require(fit, Predictor.RFORM, true);
    String unit = requireNonNull(data.sample().spec().panel().unit());
    String time = data.sample().spec().panel().time();
    LinearIndex own = index(data, fit, Role.PLAIN, Role.INTERCEPT, Role.OWN_PAST);
    if (fit.model().hasUnitEffects()) {
      Map<String, Double> effects = LinearIndex.byName(data.units(), Predictions.unitEffects(fit));
      own = own.plus(new LinearIndex.Effect(List.of(unit), effects));
    }
    if (fit.model().periodEffects() && time != null) {
      own = own.plus(new LinearIndex.Effect(List.of(time), periodEffects(data, fit, time)));
    }
    if (!fit.model().hasLag()) {
      return new Equation(Family.GAUSSIAN, own, null);
    }
    ModelColumns columns = fit.problem().columns();
    LinearIndex durbin = index(data, fit, Role.DURBIN);
    return new Equation(
        Family.GAUSSIAN,
        own,
        new Spillovers(
            unit,
            time,
            data.units(),
            fit.coefficients()[columns.terms().size()],
            Spillovers.Links.of(columns.w()),
            index(data, fit, Role.NEIGHBOURS_PAST),
            durbin.products().isEmpty() ? Spillovers.Links.NONE : Spillovers.Links.of(columns.d()),
            durbin));
  }

  /** The regressors in these roles, before any matrix multiplies them. */
  private static LinearIndex index(StackedPanel data, Fit fit, Role... roles) {
    List<Regressor> terms = fit.problem().columns().terms();
    Map<String, DesignColumn> variables = new HashMap<>();
    data.variables().design().exogenous().forEach(column -> variables.put(column.name(), column));
    Map<DesignColumn, Double> coefficients = new LinkedHashMap<>();
    for (int j = 0; j < terms.size(); j++) {
      Regressor term = terms.get(j);
      if (List.of(roles).contains(term.role())) {
        DesignColumn column =
            switch (term.role()) {
              case OWN_PAST, NEIGHBOURS_PAST -> PAST;
              case INTERCEPT -> DesignColumn.INTERCEPT;
              case PLAIN, DURBIN -> requireNonNull(variables.get(term.regressor()));
            };
        coefficients.put(column, fit.coefficients()[j]);
      }
    }
    return LinearIndex.of(data.sample(), coefficients);
  }

  /** What the predictor xb adds to X b in each period. */
  private static Map<String, Double> periodEffects(StackedPanel data, Fit fit, String time) {
    Step<Period, double[]> mean = Predictions.of(fit, Predictor.XB, false);
    ModelColumns columns = fit.problem().columns();
    double[] b = fit.coefficients();
    Sample added =
        data.withValues(
            period ->
                new double[][] {
                  Algebra.plus(mean.apply(period), -1, columns.linear(period.variables(), 1, b))
                });
    Map<String, Double> effects = new TreeMap<>();
    added
        .blocks()
        .map(
            block -> {
              Map<String, Double> some = new HashMap<>();
              for (int i = 0; i < block.size(); i++) {
                some.putIfAbsent(block.keys(time).label(i), block.values()[0][i]);
              }
              return some;
            })
        .collect()
        .forEach(effects::putAll);
    return effects;
  }
}
