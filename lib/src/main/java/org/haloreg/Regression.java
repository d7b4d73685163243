package org.haloreg;

import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.absorb.Absorption;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.design.SampleSpec.Panel;
import org.haloreg.internal.estimate.Fit;
import org.haloreg.internal.estimate.GlmFit;
import org.haloreg.internal.estimate.LinearFit;
import org.haloreg.internal.estimate.ModelSpec;
import org.haloreg.internal.formula.Atom;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.pass.Lease;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * A regression to be fitted. It is immutable: a {@code with} method returns a copy.
 *
 * <pre>{@code
 * RegressionResult fit = Regression.of("hrate ~ age | county + year | ln_income ~ unemployment")
 *     .withPanel("county", "year")
 *     .withCovariance(Conley.latLon("lat", "lon").withCutoffKm(100).withLag(30))
 *     .fit(counties);
 * }</pre>
 */
public final class Regression {
  /** Changed only while a copy is being made. */
  private static final class Settings implements Cloneable {
    Panel panel = Panel.NONE;
    SampleSpec.@Nullable Weights weights;
    Covariance covariance = Covariance.robust();
    boolean dropSingletons;
    Intercept intercept = Intercept.NONE;
    int maxIterations = Absorption.DEFAULT_ITERATIONS;
    double level = 95;
    int acregClusters;
    boolean diagnostics;
    Family family = Family.GAUSSIAN;
    @Nullable String offset;

    Settings copy() {
      try {
        return (Settings) clone();
      } catch (CloneNotSupportedException impossible) {
        throw new AssertionError(impossible);
      }
    }
  }

  private final Formula formula;
  private final Settings settings;

  private Regression(Formula formula, Settings settings) {
    this.formula = formula;
    this.settings = settings;
  }

  /** {@code y ~ exogenous | fixed effects | endogenous ~ instruments}, as in fixest. */
  public static Regression of(String formula) {
    return new Regression(Formula.parse(formula), new Settings());
  }

  private Regression with(Consumer<Settings> change) {
    Settings copy = settings.copy();
    change.accept(copy);
    return new Regression(formula, copy);
  }

  public Regression withPanel(String unit, String time) {
    return withUnit(unit).withTime(time);
  }

  /** Without it, each row is a unit. */
  public Regression withUnit(String column) {
    return with(
        s -> s.panel = new Panel(column, s.panel.time(), s.panel.timeUnit(), s.panel.dateOrder()));
  }

  /** Without it, all rows share one period. */
  public Regression withTime(String column) {
    return with(
        s -> s.panel = new Panel(s.panel.unit(), column, s.panel.timeUnit(), s.panel.dateOrder()));
  }

  /** What a lag counts when periods are dates or timestamps, such as {@code month}. */
  public Regression withTimeUnit(String unit) {
    return with(
        s -> s.panel = new Panel(s.panel.unit(), s.panel.time(), unit, s.panel.dateOrder()));
  }

  /** {@code dmy} or {@code mdy}, for periods that are text such as 03/04/2001. */
  public Regression withDateOrder(String order) {
    return with(
        s -> s.panel = new Panel(s.panel.unit(), s.panel.time(), s.panel.timeUnit(), order));
  }

  /** {@link Covariance#robust} unless given. */
  public Regression withCovariance(Covariance covariance) {
    return with(s -> s.covariance = covariance);
  }

  /** Probability weights. Rows of weight 0 are dropped. */
  public Regression withWeights(String column) {
    return withWeights(column, WeightType.PROBABILITY);
  }

  public Regression withWeights(String column, WeightType type) {
    return with(s -> s.weights = new SampleSpec.Weights(column, type));
  }

  /** {@link Family#GAUSSIAN} unless given. Only that one takes instruments. */
  public Regression withFamily(Family family) {
    if (family != Family.GAUSSIAN && !formula.endogenous().isEmpty()) {
      throw new InputException(
          "Instruments are not available with --family "
              + Names.word(family)
              + ". Leave out the formula's last part, or fit a linear model by 2SLS.");
    }
    return with(s -> s.family = family);
  }

  /** A column, or an expression such as {@code log(pop)}, whose coefficient is held at 1. */
  public Regression withOffset(String offset) {
    if (offset.isBlank()) {
      throw new InputException("--offset needs a column, or an expression such as log(pop).");
    }
    return with(s -> s.offset = offset);
  }

  /** Drops rows that are alone in a level of a fixed effect, until none is. */
  public Regression withDropSingletons(boolean drop) {
    return with(s -> s.dropSingletons = drop);
  }

  /** An intercept beside the fixed effects. With one effect, MEAN adds the statistics of xtreg. */
  public Regression withIntercept(Intercept intercept) {
    if (formula.effects().isEmpty()) {
      throw new InputException(
          "--intercept applies beside fixed effects. Without them there is one, unless the formula says 0 + or - 1.");
    }
    return with(s -> s.intercept = intercept);
  }

  /** For fixed effects that are solved iteratively, 10,000 unless given, and for a likelihood. */
  public Regression withMaxIterations(int iterations) {
    if (iterations < 1) {
      throw new InputException("--max-iterations must be 1 or more.");
    }
    return with(s -> s.maxIterations = iterations);
  }

  /** Of the confidence intervals, in per cent; 95 unless given. */
  public Regression withLevel(double level) {
    return with(s -> s.level = Inference.requireLevel(level));
  }

  /** Scales the Kleibergen-Paap F as acreg does with this nbclust, instead of as textbooks do. */
  public Regression withNbclust(int clusters) {
    if (clusters < 2) {
      throw new InputException("--nbclust must be 2 or more.");
    }
    return with(s -> s.acregClusters = clusters);
  }

  private ModelSpec model(SampleSpec sample, Dataset<Row> table) {
    if (settings.family != Family.GAUSSIAN
        && (settings.intercept != Intercept.NONE || settings.acregClusters > 0)) {
      throw new InputException(
          (settings.acregClusters > 0 ? "--nbclust" : "--intercept")
              + " applies to linear models, not to --family "
              + Names.word(settings.family)
              + ".");
    }
    Atom offset = settings.offset == null ? null : columnOrExpression(settings.offset, table);
    return new ModelSpec(
        offset == null
            ? sample
            : sample.carrying(offset.expr().variables(), offset.expr().textVariables()),
        settings.dropSingletons,
        settings.intercept,
        settings.maxIterations,
        settings.family,
        offset);
  }

  /** As in other options, a column's name needs no backticks. */
  private static Atom columnOrExpression(String text, Dataset<Row> table) {
    return List.of(table.columns()).contains(text)
        ? Atom.of(text, new Expr.Variable(text))
        : Formula.parseExpression(text);
  }

  /**
   * Adds evidence on the errors' correlation to the result: iid and robust standard errors, the
   * residuals' autocorrelation and, with {@link Conley} or {@link Network}, their covariogram,
   * Moran's I and the standard errors at other cutoffs.
   */
  public Regression withDiagnostics() {
    return with(s -> s.diagnostics = true);
  }

  /** Evaluates the table once. */
  public RegressionResult fit(Dataset<Row> table) {
    CovarianceSpec covariance = settings.covariance.spec();
    SampleSpec sample =
        new SampleSpec(formula, settings.panel, settings.weights, List.of(), List.of())
            .carrying(covariance.dependence().numbers(), covariance.dependence().keys());
    ModelSpec model = model(sample, table);
    Lease lease = new Lease();
    return lease.closingOnFailure(
        () -> {
          long start = System.nanoTime();
          Dataset<Row> prepared = covariance.dependence().prepare(table);
          Fit fit =
              settings.family == Family.GAUSSIAN
                  ? LinearFit.of(prepared, model, lease)
                  : GlmFit.of(prepared, model, lease);
          RegressionResult.Fitted fitted =
              new RegressionResult.Fitted(
                  table,
                  prepared,
                  fit,
                  lease,
                  settings.level,
                  settings.acregClusters,
                  RegressionResult.secondsSince(start));
          return RegressionResult.of(fitted, covariance, settings.diagnostics, System.nanoTime());
        });
  }
}
