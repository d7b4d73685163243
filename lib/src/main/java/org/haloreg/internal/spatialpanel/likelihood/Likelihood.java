package org.haloreg.internal.spatialpanel.likelihood;

import static org.haloreg.internal.spatialpanel.likelihood.Parameters.KAPPA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.LAMBDA;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.NATURALS;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.PHI;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.SHAPES;
import static org.haloreg.internal.spatialpanel.likelihood.Parameters.VARIANCE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.likelihood.Component.Derivatives;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;
import org.jspecify.annotations.Nullable;

/**
 * lnL = -(N/2) ln(2 pi var(e)) + T ln|I - rho W| + the {@link Component}s, for every model. It
 * never touches the data. Beside an intercept, the parameters are those of centred columns.
 */
public final class Likelihood {
  /** Below this kappa, the unit effects have no variance to speak of. */
  private static final double LEAST_KAPPA = 1e-5;

  /** The longest step in a logarithm of the variance ratio. */
  private static final double LONGEST_LOG_STEP = 3;

  private final Problem problem;
  private final ModelColumns columns;
  private final Parameters parameters;
  private final LogJacobian lag;
  private final LogJacobian error;
  private final LogJacobian effects;
  private final @Nullable Between between;

  private Likelihood(Problem problem, boolean independentMeans) {
    this.problem = problem;
    this.columns = problem.columns();
    Model model = columns.model();
    int periods = problem.panel().length();
    this.parameters = new Parameters(columns, periods);
    int copies = model.leeYu() && model.hasFixedUnits() ? periods - 1 : periods;
    boolean lessOne = model.leeYu() && model.periodEffects();
    WeightSet matrices = problem.matrices();
    this.lag = LogJacobian.of(model.hasLag(), matrices.w(), copies, lessOne);
    this.error = LogJacobian.of(model.hasError(), matrices.m(), copies, lessOne);
    this.effects = LogJacobian.of(model.hasSpatialEffects(), matrices.w(), 1, false);
    if (!model.isRandom()) {
      this.between = null;
    } else if (model.hasLag() || independentMeans) {
      this.between = new IndependentMeans(problem.unitMeans(), problem.panel().weights(), periods);
    } else {
      this.between = new CorrelatedMeans(problem, effects, error);
    }
  }

  public static Likelihood of(Problem problem) {
    return new Likelihood(problem, false);
  }

  /** Whether an evaluation costs a sparse factorisation. */
  boolean isCostly() {
    return between instanceof CorrelatedMeans;
  }

  /** A cheap likeness, for starting values: the units' means are taken as uncorrelated. */
  Likelihood withIndependentMeans() {
    return new Likelihood(problem, true);
  }

  public Parameters parameters() {
    return parameters;
  }

  int units() {
    return problem.panel().units();
  }

  Model model() {
    return columns.model();
  }

  LogJacobian lag() {
    return lag;
  }

  LogJacobian error() {
    return error;
  }

  LogJacobian effects() {
    return effects;
  }

  boolean admitsShape(double[] p) {
    double[] natural = parameters.natural(p);
    return lag.admits(parameters.rho(p))
        && error.admits(natural[LAMBDA])
        && effects.admits(natural[PHI])
        && Double.isFinite(natural[KAPPA]);
  }

  boolean admits(double[] p) {
    boolean negativeDeviation = parameters.names().contains("sigma_mu") && p[p.length - 2] < 0;
    return admitsShape(p) && p[p.length - 1] > 0 && !negativeDeviation;
  }

  boolean lacksUnitVariance(double[] p) {
    return between != null && parameters.kappa(p) < LEAST_KAPPA;
  }

  /** The share of a step that stays clear of the flat ends of the variance ratio. */
  double safeLength(double[] step) {
    boolean logarithmic = between != null && !parameters.names().contains("sigma_mu");
    return logarithmic ? Math.min(1, LONGEST_LOG_STEP / Math.abs(step[step.length - 2])) : 1;
  }

  private List<Component> components(double[] shape) {
    List<Component> parts = new ArrayList<>();
    parts.add(new Within(problem.moments(), error, shape[LAMBDA]));
    if (between != null) {
      parts.add(between.at(shape));
    }
    return parts;
  }

  /** The likelihood in the slopes and the variance, at given lambda, phi and kappa. */
  Profile profile(double[] shape) {
    double[][] products = new double[columns.size()][columns.size()];
    double logDeterminant = 0;
    for (Component part : components(shape)) {
      Matrices.addTo(products, part.products());
      logDeterminant += part.logDeterminant();
    }
    return new Profile(problem, parameters, lag, shape, products, logDeterminant);
  }

  /** The best b and variance for the other parameters. */
  double[] concentrate(double[] p) {
    return profile(parameters.natural(p)).best(parameters.rho(p));
  }

  public double value(double[] p) {
    double[] natural = parameters.natural(p);
    return profile(natural).value(p, natural[VARIANCE]);
  }

  /** The value with its analytic derivatives; {@code ownScores} takes xsmle's score for rho. */
  public Point at(double[] p, boolean ownScores) {
    int slopes = columns.slopes();
    int last = slopes + VARIANCE;
    double[] natural = parameters.natural(p);
    double variance = natural[VARIANCE];
    double[] a = columns.residualFactors(p);
    Profile profile = profile(natural);
    Derivatives d = differentiate(natural, a);
    double[] qa = Matrices.times(profile.products(), a);
    double[] gradient = evenGradient(p, d);
    double[][] hessian = new double[last + 1][last + 1];
    for (int j = 0; j < slopes; j++) {
      int row = ownScores ? columns.scoreColumn(j) : j;
      gradient[j] += qa[row] / variance;
      for (int l = 0; l < slopes; l++) {
        hessian[j][l] = -profile.products()[row][l] / variance;
      }
      for (int z = 0; z < SHAPES; z++) {
        hessian[j][slopes + z] = d.products()[z][row] / variance;
        hessian[slopes + z][j] = d.products()[z][j] / variance;
      }
      hessian[j][last] = -qa[row] / (variance * variance);
      hessian[last][j] = -qa[j] / (variance * variance);
    }
    if (model().hasLag()) {
      hessian[slopes - 1][slopes - 1] += lag.curvature(parameters.rho(p));
    }
    for (int z = 0; z < SHAPES; z++) {
      double rise = Vectors.dot(a, d.products()[z]) / (2 * variance);
      gradient[slopes + z] -= rise;
      for (int y = 0; y < SHAPES; y++) {
        hessian[slopes + z][slopes + y] =
            d.logDeterminantCurvature()[z][y] - d.squares()[z][y] / (2 * variance);
      }
      hessian[slopes + z][last] = rise / variance;
      hessian[last][slopes + z] = rise / variance;
    }
    double squares = Vectors.dot(a, qa) / variance;
    gradient[last] += squares / (2 * variance);
    hessian[last][last] = (problem.observations() / 2.0 - squares) / (variance * variance);
    return parameters.chain(p, profile.value(p, variance), gradient, hessian);
  }

  private Derivatives differentiate(double[] shape, double[] a) {
    Derivatives sum = Derivatives.zero(columns.size());
    components(shape).forEach(part -> part.differentiate(a, sum));
    return sum;
  }

  /** The natural gradient of the terms that do not involve the data. */
  private double[] evenGradient(double[] p, Derivatives d) {
    int slopes = columns.slopes();
    double[] gradient = new double[slopes + NATURALS];
    if (model().hasLag()) {
      gradient[slopes - 1] = lag.slope(parameters.rho(p));
    }
    System.arraycopy(d.logDeterminant(), 0, gradient, slopes, SHAPES);
    gradient[slopes + VARIANCE] = -problem.observations() / (2 * parameters.natural(p)[VARIANCE]);
    return gradient;
  }

  public ObservationScores scores(double[] p) {
    double[] natural = parameters.natural(p);
    double[] a = columns.residualFactors(p);
    double[] even = evenGradient(p, differentiate(natural, a));
    Arrays.setAll(even, j -> even[j] / problem.panel().rows());
    return new ObservationScores(
        problem.deviations(),
        problem.errorWeights(),
        problem.panel().weights(),
        new ObservationScores.Values(a, natural, even, parameters.tailJacobian(p)),
        between == null
            ? new UnitScores.None()
            : between.at(natural).scores(a, columns.slopes(), natural[VARIANCE]));
  }
}
