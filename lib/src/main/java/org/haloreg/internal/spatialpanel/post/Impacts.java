package org.haloreg.internal.spatialpanel.post;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.haloreg.Impact;
import org.haloreg.ImpactErrors;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.Curve;
import org.haloreg.internal.sparse.Resolvent;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.likelihood.Dense;
import org.haloreg.internal.spatialpanel.likelihood.Parameters;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Regressor;

/**
 * Averages of E = ((1 - tau) I - (rho + psi) W)^-1 (b I + t D): its diagonal is the direct effect,
 * its row sums the total. In the short run tau and psi are 0.
 */
public final class Impacts {
  private static final List<String> KINDS = List.of("direct", "indirect", "total");

  private final List<String> names;
  private final List<String> regressors;
  private final WeightSet matrices;
  private final boolean spatial;
  private final int units;

  /** The trace and the total of (I - r W)^-1, then of that times D. */
  private final List<Curve> curves;

  /** How standard errors are found. */
  public record Method(ImpactErrors errors, int draws, long seed) {
    public static final Method DEFAULT = new Method(ImpactErrors.DELTA, 500, 20170301);
  }

  public Impacts(List<String> names, List<Regressor> terms, WeightSet matrices) {
    this.names = names;
    this.regressors =
        terms.stream()
            .filter(
                term -> term.role() == Regressor.Role.PLAIN || term.role() == Regressor.Role.DURBIN)
            .map(Regressor::regressor)
            .distinct()
            .toList();
    this.matrices = matrices;
    this.spatial = names.contains(Parameters.RHO);
    this.units = matrices.d().size();
    Curve none = Curve.of(r -> 0, r -> 0);
    if (!spatial) {
      Curve all = Curve.of(r -> units, r -> 0);
      this.curves = List.of(all, all, none, none);
      return;
    }
    Resolvent w = matrices.w().resolvent();
    SparseMatrix identity = SparseMatrix.identity(units);
    boolean durbin = terms.stream().anyMatch(term -> term.role() == Regressor.Role.DURBIN);
    this.curves =
        List.of(
            w.trace(identity),
            w.total(identity),
            durbin ? w.trace(matrices.d()) : none,
            durbin ? w.total(matrices.d()) : none);
  }

  public static Impacts of(Fit fit) {
    return new Impacts(fit.names(), fit.terms(), fit.problem().matrices());
  }

  /** The effects at {@code p}. Those that do not exist, in an unstable process, are NaN. */
  public List<Impact> at(double[] p, double[][] vcov, Method method, List<String> warnings) {
    boolean dynamic =
        names.contains(Regressor.OWN_PAST) || names.contains(Regressor.NEIGHBOURS_PAST);
    if (curves.stream().anyMatch(Curve::isSampled)) {
      warnings.add(
          "W and D cannot be factored together, so the split of the total effects into direct and indirect ones is approximate, from seeded random probes.");
    }
    List<Impact> impacts = new ArrayList<>();
    for (String horizon : dynamic ? List.of("short", "long") : List.of("long")) {
      boolean longRun = horizon.equals("long");
      double[] values = values(p, longRun);
      double[] errors =
          switch (method.errors()) {
            case DELTA -> deltaErrors(p, vcov, longRun);
            case SIMULATE -> simulatedErrors(p, vcov, longRun, method, warnings);
            case NONE -> Vectors.filled(values.length, Double.NaN);
          };
      for (int at = 0; at < values.length; at++) {
        String kind = KINDS.get(at / regressors.size());
        String term = regressors.get(at % regressors.size());
        impacts.add(new Impact(term, horizon, kind, values[at], errors[at]));
      }
    }
    return impacts;
  }

  private Dynamics process(double[] p, boolean longRun) {
    Dynamics all = Dynamics.of(names, p);
    return longRun ? all : new Dynamics(0, 0, all.rho());
  }

  private static double ratio(Dynamics process) {
    return (process.rho() + process.psi()) / (1 - process.tau());
  }

  /** By kind, then by regressor. */
  private double[] values(double[] p, boolean longRun) {
    Dynamics process = process(p, longRun);
    double ratio = ratio(process);
    return combine(p, process, curves.stream().mapToDouble(c -> c.value(ratio)).toArray());
  }

  /** Linear in b and t, and in the four sums. */
  private double[] combine(double[] p, Dynamics process, double[] sums) {
    int count = regressors.size();
    double scale = units * (1 - process.tau());
    double[] values = new double[KINDS.size() * count];
    for (int k = 0; k < count; k++) {
      double own = entry(p, regressors.get(k));
      double lagged = entry(p, Regressor.DURBIN + regressors.get(k));
      values[k] = (own * sums[0] + lagged * sums[2]) / scale;
      values[2 * count + k] = (own * sums[1] + lagged * sums[3]) / scale;
      values[count + k] = values[2 * count + k] - values[k];
    }
    return values;
  }

  private double entry(double[] p, String name) {
    int j = names.indexOf(name);
    return j < 0 ? 0 : p[j];
  }

  private double[] deltaErrors(double[] p, double[][] vcov, boolean longRun) {
    Dynamics process = process(p, longRun);
    double ratio = ratio(process);
    double rest = 1 - process.tau();
    double[] sums = curves.stream().mapToDouble(c -> c.value(ratio)).toArray();
    double[] slopes = curves.stream().mapToDouble(c -> c.slope(ratio) / rest).toArray();
    double[] byRho = combine(p, process, slopes);
    double[] byTau =
        Algebra.plus(Algebra.scaled(ratio, byRho), 1 / rest, combine(p, process, sums));
    double[][] jacobian = Matrices.identity(p.length);
    for (int j = 0; j < p.length; j++) {
      jacobian[j] =
          switch (names.get(j)) {
            case Parameters.RHO -> byRho;
            case Regressor.NEIGHBOURS_PAST -> longRun ? byRho : new double[byRho.length];
            case Regressor.OWN_PAST -> longRun ? byTau : new double[byRho.length];
            default -> combine(jacobian[j], process, sums);
          };
    }
    return Arrays.stream(Matrices.transpose(jacobian))
        .mapToDouble(gradient -> Math.sqrt(Dense.form(vcov, gradient)))
        .toArray();
  }

  /** Draws all coefficients, tau and psi too, and leaves out draws that have no such effects. */
  private double[] simulatedErrors(
      double[] p, double[][] vcov, boolean longRun, Method method, List<String> warnings) {
    SummaryStatistics[] spreads = new SummaryStatistics[KINDS.size() * regressors.size()];
    Arrays.setAll(spreads, at -> new SummaryStatistics());
    boolean known = Arrays.stream(vcov).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    if (!known || !exist(p, longRun)) {
      return Vectors.filled(spreads.length, Double.NaN);
    }
    double[][] root = Dense.root(vcov);
    Random random = new Random(method.seed());
    int unstable = 0;
    for (int draw = 0; draw < method.draws(); draw++) {
      double[] normal = new double[p.length];
      Arrays.setAll(normal, j -> random.nextGaussian());
      double[] drawn = Algebra.plus(p, 1, Matrices.times(root, normal));
      if (exist(drawn, longRun)) {
        double[] values = values(drawn, longRun);
        for (int at = 0; at < values.length; at++) {
          spreads[at].addValue(values[at]);
        }
      } else {
        unstable++;
      }
    }
    if (unstable > 0) {
      warnings.add(
          unstable
              + " of "
              + method.draws()
              + " draws were unstable and left out of the "
              + (longRun ? "long" : "short")
              + "-run effects, whose simulated standard errors are therefore unreliable.");
    }
    return Arrays.stream(spreads)
        .mapToDouble(spread -> spread.getN() < 2 ? Double.NaN : spread.getStandardDeviation())
        .toArray();
  }

  private boolean exist(double[] p, boolean longRun) {
    return !spatial || process(p, longRun).isStable(matrices.w().resolvent());
  }
}
