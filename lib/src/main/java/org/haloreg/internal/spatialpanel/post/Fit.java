package org.haloreg.internal.spatialpanel.post;

import java.util.ArrayList;
import java.util.List;
import org.haloreg.SpatialModel;
import org.haloreg.internal.sparse.Resolvent;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.Parameters;
import org.haloreg.internal.spatialpanel.likelihood.Problem;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Regressor;

/** An estimate with the coefficients that are reported for it, which may be corrected. */
public record Fit(
    Estimate estimate, double[] coefficients, List<String> notes, List<String> warnings) {

  public static Fit of(Estimate estimate) {
    Fit fit = new Fit(estimate, estimate.values(), new ArrayList<>(), estimate.warnings());
    Model model = estimate.model();
    if (model.dynamic() != null) {
      Dynamics.correct(fit);
    }
    int last = fit.coefficients.length - 1;
    if (model.kind() == SpatialModel.SAC
        && model.hasFixedUnits()
        && !model.leeYu()
        && !estimate.maximum().restrictions().fixes(last)) {
      int periods = estimate.problem().panel().length();
      fit.coefficients[last] *= periods / (periods - 1.0);
      fit.notes.add("As in xsmle, SAC's sigma2_e is scaled by T/(T-1); its standard error is not.");
    }
    return fit;
  }

  public Problem problem() {
    return estimate.problem();
  }

  public Model model() {
    return estimate.model();
  }

  public List<String> names() {
    return estimate.names();
  }

  Parameters parameters() {
    return estimate.likelihood().parameters();
  }

  List<Regressor> terms() {
    return problem().columns().terms();
  }

  double rho() {
    return parameters().rho(coefficients);
  }

  /** Whether I - rho W can be inverted safely, which a correction may have spoilt. */
  boolean hasReducedForm() {
    if (!model().hasLag()) {
      return true;
    }
    Resolvent w = problem().matrices().w().resolvent();
    return w.lower() < rho() && rho() < w.upper();
  }

  /** The units' means of (I - rho W) y - X b. */
  double[] meanResiduals() {
    double[][] means = problem().panel().means();
    return Algebra.combination(
        problem().columns().of(means, 1), problem().columns().residualFactors(coefficients));
  }
}
