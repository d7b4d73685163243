package org.haloreg;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.spatialpanel.SpatialSpec;
import org.haloreg.internal.spatialpanel.likelihood.Controls;
import org.haloreg.internal.spatialpanel.post.Impacts;

/**
 * A spatial panel model, fitted by quasi-maximum likelihood: the models of Stata's xsmle.
 *
 * <pre>{@code
 * SpatialResult fit = SpatialRegression.of("lngsp ~ lnpcap + unemp")
 *     .withPanel("id", "year")
 *     .withModel(SpatialModel.SDM)
 *     .withW(SpatialWeights.fromFile("contiguity.gal"))
 *     .withImpacts(ImpactErrors.DELTA)
 *     .fit(states);
 * }</pre>
 *
 * <p>The default is SAR with unit effects, or for a single period with an intercept.
 */
public final class SpatialRegression {
  private static final int MOST_IMPUTATIONS = 1000;
  private static final int MOST_DRAWS = 1_000_000;

  private final SpatialSpec spec;

  private SpatialRegression(SpatialSpec spec) {
    this.spec = spec;
  }

  /** From a formula {@code y ~ regressors}. */
  public static SpatialRegression of(String formula) {
    return new SpatialRegression(new SpatialSpec(Formula.parse(formula)));
  }

  private SpatialRegression with(Consumer<SpatialSpec> change) {
    return new SpatialRegression(spec.with(change));
  }

  /** The columns of a balanced panel. */
  public SpatialRegression withPanel(String unit, String time) {
    return withUnit(unit).withTime(time);
  }

  /** The ids of the units. Without them, the rows are the units 1 to n of a cross-section. */
  public SpatialRegression withUnit(String unit) {
    SampleSpec.Panel p = spec.panel;
    return with(s -> s.panel = new SampleSpec.Panel(unit, p.time(), p.timeUnit(), p.dateOrder()));
  }

  public SpatialRegression withTime(String time) {
    SampleSpec.Panel p = spec.panel;
    return with(s -> s.panel = new SampleSpec.Panel(p.unit(), time, p.timeUnit(), p.dateOrder()));
  }

  /** What a difference of 1 between dates is, as in {@link Regression}. */
  public SpatialRegression withTimeUnit(String timeUnit) {
    SampleSpec.Panel p = spec.panel;
    return with(s -> s.panel = new SampleSpec.Panel(p.unit(), p.time(), timeUnit, p.dateOrder()));
  }

  /** The order of day, month and year in dates held as text, as in {@link Regression}. */
  public SpatialRegression withDateOrder(String dateOrder) {
    SampleSpec.Panel p = spec.panel;
    return with(s -> s.panel = new SampleSpec.Panel(p.unit(), p.time(), p.timeUnit(), dateOrder));
  }

  public SpatialRegression withModel(SpatialModel model) {
    return with(s -> s.kind = model);
  }

  /** GSPRE's errors: 1 frees phi and lambda, 2 has lambda = 0, 3 phi = 0, and 4 phi = lambda. */
  public SpatialRegression withError(int error) {
    return with(s -> s.error = error);
  }

  public SpatialRegression withEffects(PanelEffects effects) {
    return with(s -> s.effects = effects);
  }

  /** Removes fixed effects by Lee and Yu's (2010) transformation, which leaves no bias. */
  public SpatialRegression withLeeYu(boolean leeYu) {
    return with(s -> s.leeYu = leeYu);
  }

  /** Adds last period's outcome, with the bias correction of Yu, de Jong and Lee (2008). */
  public SpatialRegression withDynamic(DynamicLags lags) {
    return with(s -> s.dynamic = lags);
  }

  /** The weights of the outcome, or in GSPRE of the unit effects; also the default of M and D. */
  public SpatialRegression withW(SpatialWeights weights) {
    return with(s -> s.w = source(weights));
  }

  /** The weights of the errors. */
  public SpatialRegression withM(SpatialWeights weights) {
    return with(s -> s.m = source(weights));
  }

  /** The weights of an SDM's lagged regressors. */
  public SpatialRegression withD(SpatialWeights weights) {
    return with(s -> s.d = source(weights));
  }

  private static SpatialSpec.Source source(SpatialWeights weights) {
    return new SpatialSpec.Source(weights, weights::resolve);
  }

  /** The terms that an SDM lags, in place of all. They need not be in the formula. */
  public SpatialRegression withDurbin(String... terms) {
    return with(s -> s.durbin = List.of(terms));
  }

  /** A column of analytic weights, which must not change within a unit. */
  public SpatialRegression withWeights(String column) {
    return with(s -> s.weightColumn = column);
  }

  /**
   * Linear equations in the terms, such as {@code "lnpc + lnemp = 1"} or {@code "Wx:unemp = 0"}.
   */
  public SpatialRegression withConstraints(String... equations) {
    return with(s -> s.constraints = List.of(equations));
  }

  /** Standard errors from an information matrix; the observed one is the default. */
  public SpatialRegression withCovariance(Information information) {
    return new SpatialRegression(spec.withCovariance(null, information == Information.OPG));
  }

  /** Sandwich standard errors. As in xsmle, robust ones are clustered by unit. */
  public SpatialRegression withCovariance(Covariance covariance) {
    return new SpatialRegression(spec.withCovariance(covariance.spec(), false));
  }

  /** The level of the intervals, in per cent. */
  public SpatialRegression withLevel(double level) {
    return with(s -> s.level = Inference.requireLevel(level));
  }

  /** Reports direct, indirect and total effects, with these standard errors. */
  public SpatialRegression withImpacts(ImpactErrors errors) {
    Impacts.Method method = new Impacts.Method(errors, spec.method.draws(), spec.method.seed());
    return with(s -> s.impacts = true).with(s -> s.method = method);
  }

  /** The number of draws behind simulated standard errors of impacts: 500 unless set. */
  public SpatialRegression withDraws(int draws) {
    requireWithin("draws", draws, 2, MOST_DRAWS);
    return with(s -> s.method = new Impacts.Method(s.method.errors(), draws, s.method.seed()));
  }

  /** The seed of simulated impacts and of imputations. */
  public SpatialRegression withSeed(long seed) {
    return with(s -> s.method = new Impacts.Method(s.method.errors(), s.method.draws(), seed));
  }

  /** Reports {@link SpatialResult#margins} for these columns; with none named, for all. */
  public SpatialRegression withMargins(String... columns) {
    return with(s -> s.margins = List.of(columns));
  }

  /** Also fits the other of fixed and random effects, and reports the robust Hausman test. */
  public SpatialRegression withHausman(boolean hausman) {
    return with(s -> s.hausman = hausman);
  }

  /** As {@link Regression#withDiagnostics}, with the model's innovations as residuals. */
  public SpatialRegression withDiagnostics() {
    return with(s -> s.diagnostics = true);
  }

  /** Also fits SAR, SEM, SAC and SDM, and reports their AIC, BIC and likelihood ratios. */
  public SpatialRegression withCompare(boolean compare) {
    return with(s -> s.comparison = compare);
  }

  /** Imputes missing values by regression, one formula {@code column ~ predictors} a column. */
  public SpatialRegression withImpute(String... formulas) {
    return with(s -> s.imputed = Arrays.stream(formulas).map(Formula::parse).toList());
  }

  /** How many imputations {@link #withImpute} draws: 20 unless set. */
  public SpatialRegression withImputations(int count) {
    requireWithin("imputations", count, 2, MOST_IMPUTATIONS);
    return with(s -> s.imputations = count);
  }

  /** The data are several completed copies of the panel, which this column numbers from 1. */
  public SpatialRegression withImputationId(String column) {
    return with(s -> s.imputationId = column);
  }

  /**
   * Starting values by term. The maximum that they lead to is reported, even if not the highest.
   */
  public SpatialRegression withStart(Map<String, Double> values) {
    Controls c = spec.controls;
    return with(s -> s.controls = new Controls(c.tolerance(), c.iterations(), Map.copyOf(values)));
  }

  /** The squared distance to the maximum, in standard errors, that counts as none: 1e-10. */
  public SpatialRegression withTolerance(double tolerance) {
    if (!(tolerance > 0 && tolerance <= 1e-2)) {
      throw new InputException("The tolerance is above 0 and at most 0.01, not " + tolerance + ".");
    }
    Controls c = spec.controls;
    return with(s -> s.controls = new Controls(tolerance, c.iterations(), c.start()));
  }

  /** The most steps of Newton's method: 100 unless set. */
  public SpatialRegression withMaxIterations(int iterations) {
    requireWithin("iterations", iterations, 0, Integer.MAX_VALUE);
    Controls c = spec.controls;
    return with(s -> s.controls = new Controls(c.tolerance(), iterations, c.start()));
  }

  /**
   * Follows xsmle where it departs from the exact likelihood, above all under period effects. This
   * is for reproducing published numbers.
   */
  public SpatialRegression withXsmleRules(boolean xsmle) {
    return with(s -> s.xsmle = xsmle);
  }

  private static void requireWithin(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(
          "The number of " + what + " is from " + least + " to " + most + ", not " + value + ".");
    }
  }

  public SpatialResult fit(Dataset<Row> data) {
    return SpatialResult.fit(spec, data);
  }
}
