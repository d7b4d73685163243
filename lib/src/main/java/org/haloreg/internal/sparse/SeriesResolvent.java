package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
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
  private static final int TERMS_WITH_D = 128;

  /** In multiplications: about a second, half a minute, and a minute or two. */
  private static final double FIRST_EXACT_WORK = 1e8;

  private static final double MOST_EXACT_WORK = 3e9;
  private static final double MOST_PROBE_WORK = 2e11;

  /** Where the series falls short, a factorisation of some seconds is worth its price. */
  private static final double LAST_RESORT_WORK = 1.5e11;

  /** The bound on the sampling error, in its standard deviations. */
  private static final double DEVIATIONS = 3;

  private final Scaled scaled;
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
      return Curve.of(
          rho -> series.value(rho * radius), rho -> radius * series.slope(rho * radius));
    }
  }

  private SeriesResolvent(Scaled scaled, double[] exact, double[][] samples) {
    this.scaled = scaled;
    this.exact = exact;
    this.samples = samples;
    series = PowerSeries.of(exact, samples);
  }

  static SeriesResolvent of(SparseMatrix w) {
    Scaled scaled = Scaled.of(w);
    // Symmetric powers have the least Frobenius norm for their trace, and so the least noise.
    SparseMatrix similar = similar(scaled);
    return new SeriesResolvent(
        scaled,
        new ExactMoments(similar, similar).within(FIRST_EXACT_WORK),
        new Probes(similar, similar).moments(0, FIRST_BLOCKS, FIRST_TERMS));
  }

  private static SparseMatrix similar(Scaled scaled) {
    return Symmetrised.of(scaled.unit()).orElse(scaled.unit());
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
    return -series.integral(rho * scaled.radius());
  }

  @Override
  public double logDetSlope(double rho) {
    return -scaled.radius() * series.value(rho * scaled.radius());
  }

  @Override
  public double logDetCurvature(double rho) {
    return -scaled.radius() * scaled.radius() * series.slope(rho * scaled.radius());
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
   * A period's information on rho is at least tr G^2 + tr G'G, less what the other parameters take;
   * the second term is at least the larger of |tr G^2| and the squared antisymmetric part of W.
   */
  private double information(double x) {
    SparseMatrix unit = scaled.unit();
    double asymmetry = Vectors.dot(unit.values, unit.values) - unit.traceOfProduct(unit);
    double trace = series.value(x);
    double symmetric = 2 * series.slope(x) - 2 * trace * trace / unit.size();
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
    if (!(error(rho, periods) > TOLERANCE)) {
      return this;
    }
    double x = rho * scaled.radius();
    SparseMatrix similar = similar(scaled);
    Probes probes = new Probes(similar, similar);
    double allowed = 0.9 * TOLERANCE * Math.sqrt(information(x) / periods);
    SeriesResolvent best = this;
    while (best.series.truncationError(x) > allowed / 5 && best.terms() < MOST_TERMS) {
      best = new SeriesResolvent(scaled, exact, probes.moments(0, FIRST_BLOCKS, 2 * best.terms()));
    }
    double probeWork = best.terms() * (similar.entries() + 2.0 * similar.size());
    // An exact trace costs some fifty times more for each multiplication, since it jumps about.
    double exactWork = Math.min(MOST_EXACT_WORK, best.probesFor(x, allowed) * probeWork / 50);
    if (exactWork > 2 * FIRST_EXACT_WORK) {
      double[] more = new ExactMoments(similar, similar).within(exactWork);
      best = new SeriesResolvent(scaled, more, best.samples);
    }
    if (best.probesFor(x, allowed) * probeWork > MOST_PROBE_WORK / 4) {
      Optional<FactoredResolvent> factored = FactoredResolvent.within(scaled.w(), LAST_RESORT_WORK);
      if (factored.isPresent()) {
        return factored.get();
      }
    }
    int mostBlocks = (int) Math.min(4096, MOST_PROBE_WORK / probeWork / Probes.BLOCK);
    while (best.error(rho, periods) > 0.95 * TOLERANCE && best.blocks() < mostBlocks) {
      double wanted = Math.max(best.blocks() + 2, best.probesFor(x, allowed) / Probes.BLOCK);
      best = best.withBlocks(probes, (int) Math.min(mostBlocks, wanted));
    }
    return best;
  }

  private double probesFor(double x, double allowed) {
    return samples.length * Math.pow(samplingError(x) / (0.8 * allowed), 2);
  }

  private SeriesResolvent withBlocks(Probes probes, int blocks) {
    double[][] more = probes.moments(blocks(), blocks, terms());
    return new SeriesResolvent(
        scaled,
        exact,
        Stream.concat(Arrays.stream(samples), Arrays.stream(more)).toArray(double[][]::new));
  }

  private int terms() {
    return samples[0].length;
  }

  private int blocks() {
    return samples.length / Probes.BLOCK;
  }
}
