package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.Interpolant.Effort;

/**
 * For W whose factors would fill in, such as social networks: tr G is the sum of rho^k tr W^(k+1),
 * with the first traces exact and the others from seeded probes (Barry and Pace 1999). The very
 * links that cause the fill make those later traces small.
 */
final class SeriesResolvent implements Resolvent {
  private static final int FIRST_TERMS = 32;
  private static final int FIRST_BLOCKS = 4;
  private static final int MOST_TERMS = 4096;
  private static final double MOST_SAMPLED_TERMS = 4e6;
  private static final int TERMS_WITH_D = 128;

  /** In multiplications: about a second, and a minute or two. */
  private static final double FIRST_EXACT_WORK = 1.5e8;

  private static final double MOST_WORK = 2e11;

  /** A multiplication for an exact trace jumps about in memory, and so takes as long as so many. */
  private static final double EXACT_SLOWNESS = 20;

  /** Where the series falls short, a factorisation of some seconds is worth its price. */
  private static final double LAST_RESORT_WORK = 1.5e11;

  /** The bound on the sampling error, in its standard deviations. */
  private static final double DEVIATIONS = 3;

  private static final double CURVATURE_TOLERANCE = 5e-4;

  private final Scaled scaled;
  private final Core core;
  private final double[] exact;
  private final double[][] samples;
  private final PowerSeries series;

  /** W, and W divided by a bound on its spectral radius. */
  private record Scaled(SparseMatrix w, double radius, SparseMatrix unit) {
    static Scaled of(SparseMatrix w) {
      double radius = 1 / Interval.within(Extremes.radiusBound(w)).upper();
      return new Scaled(w, radius, w.map((i, j, value) -> value / radius));
    }

    Curve trace(SparseMatrix d, int terms) {
      PowerSeries series =
          PowerSeries.of(
              new ExactMoments(unit, d).within(5 * FIRST_EXACT_WORK),
              new Probes(unit, d).moments(0, 2 * FIRST_BLOCKS, terms));
      return new Sampled(series, radius);
    }
  }

  private record Sampled(PowerSeries series, double radius) implements Curve {
    @Override
    public double value(double rho) {
      return series.value(rho * radius);
    }

    @Override
    public double slope(double rho) {
      return radius * series.slope(rho * radius);
    }

    @Override
    public boolean isSampled() {
      return true;
    }
  }

  private SeriesResolvent(Scaled scaled, Core core, double[] exact, double[][] samples) {
    this.scaled = scaled;
    this.core = core;
    this.exact = exact;
    this.samples = samples;
    series = PowerSeries.of(exact, samples);
  }

  static SeriesResolvent of(SparseMatrix w) {
    Scaled scaled = Scaled.of(w);
    Core core = Core.of(scaled.unit());
    SparseMatrix giant = core.giant();
    return new SeriesResolvent(
        scaled,
        core,
        new ExactMoments(giant, giant).within(FIRST_EXACT_WORK),
        new Probes(giant, giant).moments(0, FIRST_BLOCKS, FIRST_TERMS));
  }

  /** tr(A^-1 D) when W alone can be factored, but not together with D. */
  static Curve trace(SparseMatrix w, SparseMatrix d) {
    return Scaled.of(w).trace(d, TERMS_WITH_D);
  }

  @Override
  public double lower() {
    return -upper();
  }

  @Override
  public double upper() {
    return 1 / scaled.radius();
  }

  @Override
  public double logDet(double rho) {
    double x = rho * scaled.radius();
    return core.ofRest(rest -> rest.logDet(x)) - series.integral(x);
  }

  @Override
  public double logDetSlope(double rho) {
    double x = rho * scaled.radius();
    return scaled.radius() * (core.ofRest(rest -> rest.logDetSlope(x)) - series.value(x));
  }

  @Override
  public double logDetCurvature(double rho) {
    double x = rho * scaled.radius();
    return scaled.radius()
        * scaled.radius()
        * (core.ofRest(rest -> rest.logDetCurvature(x)) - series.slope(x));
  }

  @Override
  public Curve trace(SparseMatrix d) {
    return Shortcuts.trace(this, scaled.w(), d)
        .orElseGet(() -> scaled.trace(d, Math.max(terms(), TERMS_WITH_D)));
  }

  @Override
  public Curve total(SparseMatrix d) {
    double[] v = d.rowSums();
    Effort effort = new Effort(1e-8, Runtime.getRuntime().availableProcessors());
    return Shortcuts.total(scaled.w(), v)
        .orElseGet(
            () ->
                Interpolant.withPoles(
                    new Interval(lower(), upper()),
                    rho -> Vectors.sum(solver(rho).solve(v)),
                    effort));
  }

  @Override
  public Solver solver(double rho) {
    return new BiCgStab(scaled.w(), Math.abs(rho) < upper() ? rho : Double.NaN);
  }

  @Override
  public String method() {
    return String.format(
        Locale.ROOT,
        "approximate, from a series of %d traces: %d exact, the others from %,d random probes (seed %d)",
        terms(),
        exact.length,
        samples.length,
        Probes.SEED);
  }

  @Override
  public double error(double rho, int periods) {
    double x = rho * scaled.radius();
    return (samplingError(x) + series.truncationError(x)) * Math.sqrt(periods / information(x));
  }

  /**
   * A period's information on rho, without what the regressors add: tr G^2 + tr G'G - 2 (tr G)^2 /
   * n, with the excess of tr G'G over tr G^2 taken at rho = 0.
   */
  private double information(double x) {
    SparseMatrix unit = scaled.unit();
    double asymmetry = Vectors.dot(unit.values, unit.values) - unit.traceOfProduct(unit);
    double trace = series.value(x) - core.ofRest(rest -> rest.logDetSlope(x));
    double square = series.slope(x) - core.ofRest(rest -> rest.logDetCurvature(x));
    double symmetric = 2 * (square - trace * trace / unit.size());
    return Math.max(1, Math.max(0, symmetric) + asymmetry);
  }

  private double samplingError(double x) {
    double[] values =
        Arrays.stream(samples)
            .mapToDouble(sample -> PowerSeries.of(exact, sample).value(x))
            .toArray();
    return DEVIATIONS * Math.sqrt(StatUtils.variance(values) / values.length);
  }

  @Override
  public Resolvent accurateAt(double rho, int periods) {
    double x = rho * scaled.radius();
    if (!(error(rho, periods) > TOLERANCE) && !lacksTerms(x, Double.POSITIVE_INFINITY)) {
      return this;
    }
    SparseMatrix giant = core.giant();
    Probes probes = new Probes(giant, giant);
    double allowed = 0.9 * TOLERANCE * Math.sqrt(information(x) / periods);
    SeriesResolvent best = this;
    while (best.lacksTerms(x, allowed / 5)) {
      best =
          new SeriesResolvent(
              scaled, core, exact, probes.moments(0, FIRST_BLOCKS, 2 * best.terms()));
    }
    double probeWork = best.probeWork();
    best = best.withCheapestExact(new ExactMoments(giant, giant), x, allowed);
    if (best.probesFor(x, allowed) * probeWork > MOST_WORK / 4) {
      Optional<FactoredResolvent> factored = FactoredResolvent.within(scaled.w(), LAST_RESORT_WORK);
      if (factored.isPresent()) {
        return factored.get();
      }
    }
    int mostBlocks =
        (int) (Math.min(MOST_SAMPLED_TERMS / best.terms(), MOST_WORK / probeWork) / Probes.BLOCK);
    while (best.error(rho, periods) > 0.95 * TOLERANCE && best.blocks() < mostBlocks) {
      double wanted = Math.max(best.blocks() + 2, best.probesFor(x, allowed) / Probes.BLOCK);
      best = best.withBlocks(probes, (int) Math.min(mostBlocks, wanted));
    }
    return best;
  }

  /** Weighs more exact traces against the probes they save, which the samples tell beforehand. */
  private SeriesResolvent withCheapestExact(ExactMoments moments, double x, double allowed) {
    double probeWork = probeWork();
    int cheapest = exact.length;
    double least = Math.max(0, probesFor(x, allowed) - samples.length) * probeWork;
    for (int count = exact.length + 1; count <= ExactMoments.MOST; count++) {
      double work = EXACT_SLOWNESS * moments.estimatedWork(count);
      if (work > Math.min(least, MOST_WORK)) {
        break;
      }
      double probes =
          new SeriesResolvent(scaled, core, new double[count], samples).probesFor(x, allowed);
      work += Math.max(0, probes - samples.length) * probeWork;
      if (work < least) {
        least = work;
        cheapest = count;
      }
    }
    return cheapest == exact.length
        ? this
        : new SeriesResolvent(scaled, core, moments.first(cheapest), samples);
  }

  /** The cut also bends the curvature, and so the standard error. */
  private boolean lacksTerms(double x, double allowed) {
    double error = series.truncationError(x);
    double inCurvature = error * (terms() + 2 / (1 - Math.abs(x)));
    return terms() < MOST_TERMS
        && 8 * FIRST_BLOCKS * Probes.BLOCK * probeWork() < MOST_WORK
        && (error > allowed || inCurvature > CURVATURE_TOLERANCE * information(x));
  }

  private double probesFor(double x, double allowed) {
    return samples.length * Math.pow(samplingError(x) / (0.8 * allowed), 2);
  }

  private SeriesResolvent withBlocks(Probes probes, int blocks) {
    double[][] more = probes.moments(blocks(), blocks, terms());
    return new SeriesResolvent(
        scaled,
        core,
        exact,
        Stream.concat(Arrays.stream(samples), Arrays.stream(more)).toArray(double[][]::new));
  }

  private double probeWork() {
    return terms() * (core.giant().entries() + 2.0 * core.giant().size());
  }

  private int terms() {
    return samples[0].length;
  }

  private int blocks() {
    return samples.length / Probes.BLOCK;
  }
}
