package org.haloreg.internal.spatialpanel.post;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.sparse.Resolvent;
import org.haloreg.internal.sparse.Spectrum;
import org.haloreg.internal.spatialpanel.likelihood.Lag;
import org.haloreg.internal.spatialpanel.likelihood.Parameters;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Regressor;
import org.haloreg.internal.util.Labels;

/**
 * The process y_t = rho W y_t + tau y_t-1 + psi W y_t-1, whose roots are (tau + psi w) / (1 - rho
 * w) for the eigenvalues w, and the bias correction of Yu, de Jong and Lee (2008).
 */
record Dynamics(double tau, double psi, double rho) {

  /** The entries of the bias vector for tau, psi and rho, and how many roots are next to one. */
  private record Bias(double tau, double psi, double rho, int unitRoots) {}

  static Dynamics of(List<String> names, double[] p) {
    double[] values =
        List.of(Regressor.OWN_PAST, Regressor.NEIGHBOURS_PAST, Parameters.RHO).stream()
            .mapToDouble(name -> names.contains(name) ? p[names.indexOf(name)] : 0)
            .toArray();
    return new Dynamics(values[0], values[1], values[2]);
  }

  /** Changes the fit's coefficients, and says what was done. */
  static void correct(Fit fit) {
    Lag lag = fit.problem().matrices().w();
    if (fit.model().hasFixedUnits() || (fit.model().xsmle() && fit.model().periodEffects())) {
      of(fit.names(), fit.coefficients())
          .bias(lag)
          .ifPresentOrElse(bias -> apply(fit, bias), () -> fit.warnings().add(uncorrected()));
    } else {
      fit.notes().add("Without unit effects there is no dynamic bias, so none is corrected.");
    }
    Dynamics reported = of(fit.names(), fit.coefficients());
    if (!reported.isStable(lag.resolvent())) {
      lag.withEigenvalues();
    }
    if (!reported.isStable(lag.resolvent())) {
      fit.warnings()
          .add(
              String.format(
                  Locale.ROOT,
                  "The estimated process is unstable (tau = %.4g, psi = %.4g, rho = %.4g): it has no"
                      + " long run, and inference does not hold. Consider differences.",
                  reported.tau,
                  reported.psi,
                  reported.rho));
    }
  }

  private static String uncorrected() {
    return "The estimates are NOT bias-corrected: the process has roots at or above one, where the"
        + " correction needs all eigenvalues of W, which are found for "
        + Labels.count(Lag.MOST_FOR_EIGENVALUES, "unit")
        + " at most. Consider differences.";
  }

  private static void apply(Fit fit, Bias bias) {
    double[] p = fit.coefficients();
    int n = fit.problem().panel().units();
    double common = bias.unitRoots() * fit.problem().panel().length() / (2.0 * n * (1 - fit.rho()));
    double[] f = new double[p.length];
    Arrays.setAll(
        f,
        j ->
            common
                + switch (fit.names().get(j)) {
                  case Regressor.OWN_PAST -> bias.tau();
                  case Regressor.NEIGHBOURS_PAST -> bias.psi();
                  case Parameters.RHO -> bias.rho();
                  default -> j == p.length - 1 ? 1 / (2 * p[j]) : 0;
                });
    double[] shift = Matrices.times(fit.estimate().observedCovariance(), f);
    if (!Arrays.stream(shift).allMatch(Double::isFinite)) {
      fit.warnings()
          .add("The estimates are NOT bias-corrected, for want of an information matrix.");
      return;
    }
    Algebra.add(p, n, shift);
    fit.notes()
        .add(
            "Coefficients are bias-corrected (Yu, de Jong and Lee 2008); the standard errors and the"
                + " likelihood are those of the uncorrected fit.");
    if (!fit.model().hasFixedUnits()) {
      fit.warnings()
          .add("xsmle corrects for the bias of unit effects even when, as here, there are none.");
    }
    if (bias.unitRoots() > 0) {
      fit.warnings()
          .add(
              "The process has "
                  + Labels.count(bias.unitRoots(), "root")
                  + " above 1 - 1/n, so the bias correction took xsmle's near-unit-root branch. That"
                  + " is fragile, and depends on the units of measurement: compare with the"
                  + " uncorrected estimates, and consider differences.");
    }
  }

  private Optional<Bias> bias(Lag lag) {
    int n = lag.matrix().size();
    Resolvent w = lag.resolvent();
    if (w.eigenvalues().isPresent()
        || Math.max(root(1 / w.lower()), root(1 / w.upper())) > 1 - 1.0 / n) {
      return lag.withEigenvalues().flatMap(Resolvent::eigenvalues).map(this::bias);
    }
    // K = ((1 - tau) I - (rho + psi) W)^-1, and rho's entry reduces to psi's, tr(W K) / n.
    double ratio = (rho + psi) / (1 - tau);
    double traceOfWk = -w.logDetSlope(ratio) / (n * (1 - tau));
    return Optional.of(new Bias(1 / (1 - tau) + ratio * traceOfWk, traceOfWk, traceOfWk, 0));
  }

  private Bias bias(Spectrum spectrum) {
    int n = spectrum.real().length;
    double[] sums = new double[3];
    int unitRoots = 0;
    for (int i = 0; i < n; i++) {
      Complex w = new Complex(spectrum.real()[i], spectrum.imaginary()[i]);
      Complex a = w.multiply(-rho).add(1);
      Complex past = w.multiply(psi).add(tau);
      boolean nearOne = past.divide(a).getReal() > 1 - 1.0 / n;
      unitRoots += nearOne ? 1 : 0;
      Complex k = (nearOne ? a : a.subtract(past)).reciprocal();
      sums[0] += k.getReal();
      sums[1] += w.multiply(k).getReal();
      sums[2] += w.divide(a).multiply(past.multiply(k).add(1)).getReal();
    }
    return new Bias(sums[0] / n, sums[1] / n, sums[2] / n, unitRoots);
  }

  /** Whether rho is in its range and all roots are inside the unit circle. */
  boolean isStable(Resolvent w) {
    if (!(w.lower() < rho && rho < w.upper())) {
      return false;
    }
    return w.eigenvalues()
        .map(
            s ->
                IntStream.range(0, s.real().length)
                    .allMatch(i -> isInside(s.real()[i], s.imaginary()[i])))
        .orElseGet(() -> isInside(1 / w.lower(), 0) && isInside(1 / w.upper(), 0));
  }

  private boolean isInside(double real, double imaginary) {
    return Math.hypot(tau + psi * real, psi * imaginary)
        < Math.hypot(1 - rho * real, rho * imaginary);
  }

  private double root(double w) {
    return (tau + psi * w) / (1 - rho * w);
  }
}
