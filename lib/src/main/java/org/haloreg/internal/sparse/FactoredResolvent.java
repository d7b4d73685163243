package org.haloreg.internal.sparse;

import java.util.Optional;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.Interpolant.Effort;

/** For W with local links: exact sparse factorisations at a few values of rho, interpolated. */
final class FactoredResolvent implements Resolvent {
  /** Operations for one factorisation: about a second, or more for a W that is itself large. */
  private static final double CHEAP_WORK = 1e10;

  private static final double CHEAP_WORK_AN_ENTRY = 2.5e4;

  /** Below these, more nodes cost nothing that a user would notice. */
  private static final double SLIGHT_WORK = 1e8;

  private static final int SLIGHT_SIZE = 20_000;

  /** Of the distance to the nearest pole; balances rounding against the third derivative. */
  private static final double DIFFERENCE_STEP = 2e-5;

  private final SparseMatrix w;
  private final Fronts fronts;
  private final Interval interval;
  private final double[] values;
  private final Interpolant logDet;

  private FactoredResolvent(SparseMatrix w, Fronts fronts) {
    this.w = w;
    this.fronts = fronts;
    Optional<SparseMatrix> symmetric = Symmetrised.of(w);
    interval = Extremes.safeInterval(w, symmetric);
    values = fronts.valuesOf(w);
    double[] similar = symmetric.map(fronts::valuesOf).orElse(values);
    logDet =
        new Interpolant(
            interval,
            rho -> Elimination.logDet(fronts, shifted(fronts, similar, rho), symmetric.isPresent()),
            effort(fronts, fronts.workingBytes(), 1e-12));
  }

  static Optional<Resolvent> ifCheap(SparseMatrix w) {
    return within(w, cheapWork(w)).map(Resolvent.class::cast);
  }

  static Optional<FactoredResolvent> within(SparseMatrix w, double mostWork) {
    return Fronts.plan(w, mostWork).map(fronts -> new FactoredResolvent(w, fronts));
  }

  private static double cheapWork(SparseMatrix w) {
    return Math.max(CHEAP_WORK, CHEAP_WORK_AN_ENTRY * w.entries());
  }

  private static Effort effort(Fronts fronts, double bytes, double finestTolerance) {
    Runtime runtime = Runtime.getRuntime();
    double fitting = runtime.maxMemory() / (5 * bytes);
    boolean slight = fronts.work < SLIGHT_WORK && fronts.order.length < SLIGHT_SIZE;
    return new Effort(
        slight ? finestTolerance : 1e-7,
        (int) Math.max(1, Math.min(runtime.availableProcessors(), fitting)));
  }

  /** I - rho W on the pattern of the fronts. */
  private static double[] shifted(Fronts fronts, double[] w, double rho) {
    double[] a = new double[w.length];
    for (int at = 0; at < a.length; at++) {
      a[at] = fronts.pattern.values[at] - rho * w[at];
    }
    return a;
  }

  @Override
  public double lower() {
    return interval.lower();
  }

  @Override
  public double upper() {
    return interval.upper();
  }

  @Override
  public double logDet(double rho) {
    return logDet.value(rho);
  }

  @Override
  public double logDetSlope(double rho) {
    return logDet.slope(rho);
  }

  @Override
  public double logDetCurvature(double rho) {
    return logDet.curvature(rho);
  }

  @Override
  public Curve trace(SparseMatrix d) {
    return Shortcuts.trace(this, w, d)
        .orElseGet(
            () -> {
              SparseMatrix both = SparseMatrix.combination(1, w, 1, d);
              return Fronts.plan(both, Math.max(4 * fronts.work, cheapWork(both)))
                  .map(joint -> traceByDifference(joint, d))
                  .orElseGet(() -> SeriesResolvent.trace(w, d));
            });
  }

  /** tr(A^-1 D) is the derivative of ln|A + e D| at e = 0. */
  private Curve traceByDifference(Fronts joint, SparseMatrix d) {
    double[] ofW = joint.valuesOf(w);
    double[] ofD = joint.valuesOf(d);
    double norm = d.norm();
    return Interpolant.withPoles(
        interval,
        rho -> {
          double room = Math.min(1 - rho / lower(), 1 - rho / upper());
          double step = DIFFERENCE_STEP * Math.min(1, room) / (norm > 0 ? norm : 1);
          double[] a = shifted(joint, ofW, rho);
          Vectors.addTo(a, step, ofD);
          double above = Elimination.logDet(joint, a, false);
          Vectors.addTo(a, -2 * step, ofD);
          return (above - Elimination.logDet(joint, a, false)) / (2 * step);
        },
        effort(joint, joint.workingBytes(), 1e-9));
  }

  @Override
  public Curve total(SparseMatrix d) {
    double[] v = d.rowSums();
    return Shortcuts.total(w, v)
        .orElseGet(
            () ->
                Interpolant.withPoles(
                    interval,
                    rho -> Vectors.sum(solver(rho).solve(v)),
                    effort(fronts, fronts.bytes(), 1e-12)));
  }

  @Override
  public Solver solver(double rho) {
    double inside = interval.contains(rho) ? rho : Double.NaN;
    return Elimination.of(fronts, shifted(fronts, values, inside), false);
  }

  @Override
  public String method() {
    return "exact sparse factorisations at Chebyshev nodes, interpolated";
  }

  /** The information on rho is at least T tr G^2, and the score is off by T times the error. */
  @Override
  public double error(double rho, int periods) {
    double error = logDet.slopeError(rho);
    return error == 0 ? 0 : error * Math.sqrt(periods / Math.max(1, -logDetCurvature(rho)));
  }
}
