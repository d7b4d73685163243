package org.haloreg.internal.spatialpanel.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.Resolvent;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;

/** The maximum-likelihood estimate, before any correction. */
public record Estimate(
    Problem problem,
    Likelihood likelihood,
    Centring centring,
    int freeParameters,
    Maximum maximum) {
  /** factors'p = value. */
  public record Constraint(double[] factors, double value) {}

  /** Linear constraints, given the names of the parameters. */
  public interface Constraints extends Function<List<String>, List<Constraint>> {
    Constraints NONE = names -> List.of();
  }

  /** A spatial parameter's value with its matrix. */
  private record Use(String name, Lag lag, double value) {}

  public static Estimate of(Problem problem, Constraints constraints, Controls controls) {
    Estimate estimate = maximise(problem, constraints, controls);
    boolean refined = false;
    for (Use use : estimate.uses()) {
      refined |= use.lag().refineAt(use.value(), problem.panel().length());
    }
    return refined ? maximise(problem, constraints, controls) : estimate;
  }

  private static Estimate maximise(Problem problem, Constraints constraints, Controls controls) {
    Likelihood likelihood = Likelihood.of(problem);
    List<String> names = likelihood.parameters().names();
    if (names.stream().distinct().count() < names.size()) {
      throw new InputException(
          "A regressor has the name of one of the model's own parameters ("
              + String.join(", ", names)
              + "). Rename that column.");
    }
    Centring centring = Centring.of(problem, names.size());
    Restrictions restrictions = Restrictions.none(names.size());
    for (Constraint constraint : constraints.apply(names)) {
      restrictions = centring.constrain(restrictions, constraint.factors(), constraint.value());
    }
    return new Estimate(
        problem,
        likelihood,
        centring,
        restrictions.free(),
        Maximum.find(likelihood, restrictions, controls));
  }

  public Model model() {
    return problem.model();
  }

  public List<String> names() {
    return likelihood.parameters().names();
  }

  public double[] values() {
    return centring.parameters(maximum.point().parameters());
  }

  public double logLikelihood() {
    return maximum.point().value();
  }

  /** The scores of the centred parameters; see {@link #sandwich}. */
  public ObservationScores scores() {
    return likelihood.scores(maximum.point().parameters());
  }

  public double[][] hessian() {
    return Matrices.symmetrised(
        Matrices.sandwich(centring.forDerivatives(), maximum.point().hessian()));
  }

  /** The inverse of the observed information. */
  public double[][] observedCovariance() {
    return centring.covariance(maximum.covariance());
  }

  /** The covariance for a meat of {@link #scores}. */
  public double[][] sandwich(double[][] meat) {
    return centring.covariance(Matrices.sandwich(maximum.covariance(), meat));
  }

  /** The inverse of the scores' outer product, in one pass. */
  public double[][] outerProductCovariance() {
    ObservationScores scores = scores();
    // Under Lee-Yu, more rows than observations each hold that much less of the variance.
    double share = (double) problem.panel().rows() / problem.observations();
    int units = problem.panel().units();
    double[][] products =
        problem
            .panel()
            .periods()
            .reduce(
                period -> Algebra.gram(scores.of(period), Vectors.filled(units, share)),
                Matrices::addTo);
    double[][] inverse = maximum.restrictions().invert(products);
    if (inverse == null) {
      throw new InputException(
          "The outer product of the scores is singular. Use the observed information (oim).");
    }
    return centring.covariance(inverse);
  }

  /** The scores summed over periods, as [parameter][unit], in one pass. */
  public double[][] unitScores() {
    return problem.panel().periods().reduce(scores()::of, Matrices::addTo);
  }

  /** How the determinants were found. */
  public String determinantMethod() {
    return String.join(
        "; ", uses().stream().map(use -> use.lag().resolvent().method()).distinct().toList());
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(maximum.warnings());
    for (Use use : uses()) {
      double error = use.lag().resolvent().error(use.value(), problem.panel().length());
      if (error > Resolvent.TOLERANCE) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "The approximate log determinant may move %s by up to %.2g standard errors.",
                use.name(),
                error));
      }
    }
    return warnings;
  }

  private List<Use> uses() {
    Parameters parameters = likelihood.parameters();
    double[] p = maximum.point().parameters();
    List<Use> uses = new ArrayList<>();
    if (model().hasLag()) {
      uses.add(new Use(Parameters.RHO, problem.matrices().w(), parameters.rho(p)));
    }
    if (model().hasError()) {
      uses.add(new Use("lambda", problem.matrices().m(), parameters.lambda(p)));
    }
    if (model().hasSpatialEffects()) {
      uses.add(new Use("phi", problem.matrices().w(), parameters.phi(p)));
    }
    return uses;
  }
}
