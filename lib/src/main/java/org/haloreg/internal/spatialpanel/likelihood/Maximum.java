package org.haloreg.internal.spatialpanel.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/**
 * The outcome of a search for the maximum, with all that is doubtful about it.
 *
 * @param restrictions those asked for, and those that hold a parameter on its boundary
 * @param covariance from the observed information; NaN where that is not positive definite
 */
public record Maximum(
    Point point,
    Restrictions restrictions,
    double[][] covariance,
    int iterations,
    boolean converged,
    boolean onBoundary,
    List<String> warnings) {

  /** How near to a bound, as a share of its distance from zero, counts as on it. */
  static final double EDGE = 1e-3;

  /** How much dearer it is to move a spatial parameter or a variance to meet the constraints. */
  private static final double RELUCTANCE = 1e4;

  /** Maxima further apart than this many standard errors are different ones. */
  private static final double APART = 0.1;

  /** A second maximum this far below the first is ruled out by the data. */
  private static final double RULED_OUT = 10;

  public static Maximum find(Likelihood likelihood, Restrictions restrictions, Controls controls) {
    List<double[]> starts = Grid.starts(likelihood);
    List<Maximum> found = new ArrayList<>();
    for (double[] start : starts) {
      double[] feasible = feasible(likelihood, restrictions, start);
      if (likelihood.admits(feasible)) {
        found.add(climb(likelihood, restrictions, controls, feasible));
      }
    }
    found.sort(Comparator.comparingDouble(maximum -> -maximum.point().value()));
    if (!controls.start().isEmpty()) {
      double[] given =
          feasible(likelihood, restrictions, given(likelihood, controls, starts.get(0)));
      found.add(0, climb(likelihood, restrictions, controls, admitted(likelihood, given)));
    }
    if (found.isEmpty()) {
      throw outside("The constraints");
    }
    Maximum best = found.get(0);
    found.stream()
        .skip(1)
        .filter(best::isRivalledBy)
        .findFirst()
        .ifPresent(rival -> best.warnings().add(best.describeRival(rival, likelihood)));
    return best;
  }

  private static double[] given(Likelihood likelihood, Controls controls, double[] fallback) {
    List<String> names = likelihood.parameters().names();
    double[] start = fallback.clone();
    controls
        .start()
        .forEach((term, value) -> start[names.indexOf(Names.resolve("term", term, names))] = value);
    return likelihood.concentrate(admitted(likelihood, start));
  }

  private static double[] admitted(Likelihood likelihood, double[] start) {
    if (!likelihood.admits(start)) {
      throw outside("The starting values");
    }
    return start;
  }

  private static InputException outside(String what) {
    return new InputException(
        what
            + " lie outside the model: variances must be positive, and a spatial parameter between"
            + " the reciprocals of its matrix's least and greatest eigenvalues.");
  }

  private static double[] feasible(Likelihood likelihood, Restrictions restrictions, double[] p) {
    if (restrictions.isEmpty()) {
      return p;
    }
    double[][] hessian = likelihood.withIndependentMeans().at(p, false).hessian();
    int regressors = likelihood.parameters().regressors();
    double[] costs = new double[p.length];
    Arrays.setAll(costs, j -> (1e-9 + Math.abs(hessian[j][j])) * (j < regressors ? 1 : RELUCTANCE));
    return restrictions.nearest(p, costs);
  }

  private static Maximum climb(
      Likelihood likelihood, Restrictions asked, Controls controls, double[] start) {
    Restrictions restrictions = asked;
    Newton.End end = new Newton(likelihood, restrictions, controls).maximise(start);
    int iterations = end.iterations();
    List<String> warnings = new ArrayList<>();
    double[] p = end.point().parameters();
    if (likelihood.lacksUnitVariance(p) && !asked.fixes(p.length - 2)) {
      for (int j : likelihood.parameters().ofUnitEffects()) {
        restrictions = restrictions.holding(j, p[j]);
      }
      end = new Newton(likelihood, restrictions, controls).maximise(p);
      iterations += end.iterations();
      warnings.add(
          "The variance of the unit effects is zero, its boundary, so their parameters are not"
              + " identified: ignore their values, and their standard errors of 0. The model without effects fits as well.");
    }
    if (likelihood.model().hasOwnLagScore()) {
      end = new Newton(likelihood, restrictions, controls).solveOwnScores(end.point().parameters());
      iterations += end.iterations();
    }
    warnings.addAll(edges(likelihood, end.point().parameters()));
    boolean onBoundary = !warnings.isEmpty();
    double[][] covariance = restrictions.invert(Matrices.scaled(end.point().hessian(), -1));
    if (!end.converged()) {
      warnings.add(0, notConverged(iterations, covariance != null));
    }
    if (covariance == null) {
      covariance = Matrices.scaled(end.point().hessian(), Double.NaN);
    }
    return new Maximum(
        end.point(), restrictions, covariance, iterations, end.converged(), onBoundary, warnings);
  }

  private static String notConverged(int iterations, boolean concave) {
    return "The fit has not converged after "
        + Labels.count(iterations, "iteration")
        + (concave ? "" : ", and the likelihood is not concave there")
        + ": do not use these estimates. Allow more iterations, give other starting values or"
        + " simplify the model.";
  }

  private static List<String> edges(Likelihood likelihood, double[] p) {
    double[] natural = likelihood.parameters().natural(p);
    List<String> warnings = new ArrayList<>();
    edge(Parameters.RHO, likelihood.lag(), likelihood.parameters().rho(p), warnings);
    edge("lambda", likelihood.error(), natural[Parameters.LAMBDA], warnings);
    edge("phi", likelihood.effects(), natural[Parameters.PHI], warnings);
    return warnings;
  }

  private static void edge(String name, LogJacobian range, double value, List<String> warnings) {
    if (!range.admits(value * (1 + EDGE))) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%s = %.6g is on the boundary of its range, %.6g to %.6g, where standard errors and"
                  + " tests do not hold. Check the weights, and look for an omitted common trend.",
              name,
              value,
              range.lower(),
              range.upper()));
    }
  }

  private boolean isRivalledBy(Maximum other) {
    double[] gaps = Algebra.plus(point.parameters(), -1, other.point.parameters());
    boolean apart = false;
    for (int j = 0; j < gaps.length; j++) {
      apart |= covariance[j][j] > 0 && Math.abs(gaps[j]) > APART * Math.sqrt(covariance[j][j]);
    }
    return apart && other.converged && other.point.value() > point.value() - RULED_OUT;
  }

  private String describeRival(Maximum rival, Likelihood likelihood) {
    List<String> names = likelihood.parameters().names();
    String place =
        names.subList(likelihood.parameters().regressors(), names.size() - 1).stream()
            .map(
                name ->
                    String.format(
                        Locale.ROOT,
                        "%s = %.4g",
                        name,
                        rival.point.parameters()[names.lastIndexOf(name)]))
            .collect(Collectors.joining(", "));
    return String.format(
        Locale.ROOT,
        "The likelihood has another maximum, %.4f against %.4f here, at %s. The standard errors do"
            + " not allow for it; give those starting values to see it.",
        rival.point.value(),
        point.value(),
        place);
  }
}
