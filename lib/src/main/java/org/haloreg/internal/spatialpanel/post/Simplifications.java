package org.haloreg.internal.spatialpanel.post;

import java.util.List;
import java.util.Optional;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.spatialpanel.likelihood.Parameters;
import org.haloreg.internal.spatialpanel.panel.Regressor;

/** Wald tests of whether an SDM is one of the models that it nests. */
public final class Simplifications {
  private Simplifications() {}

  /** SAR: t = 0. */
  public static Optional<ChiSquare> toSar(List<String> names, double[] p, double[][] vcov) {
    return test(names, p, vcov, false);
  }

  /** SEM: t = -rho b, for an SDM that lags every regressor with W. */
  public static Optional<ChiSquare> toSem(List<String> names, double[] p, double[][] vcov) {
    return test(names, p, vcov, true);
  }

  private static Optional<ChiSquare> test(
      List<String> names, double[] p, double[][] vcov, boolean commonFactor) {
    List<String> lagged = names.stream().filter(name -> name.startsWith(Regressor.DURBIN)).toList();
    int rho = names.indexOf(Parameters.RHO);
    double[] values = new double[lagged.size()];
    double[][] jacobian = new double[lagged.size()][p.length];
    for (int k = 0; k < values.length; k++) {
      int t = names.indexOf(lagged.get(k));
      int b = names.indexOf(lagged.get(k).substring(Regressor.DURBIN.length()));
      values[k] = p[t];
      jacobian[k][t] = 1;
      if (commonFactor && b >= 0) {
        values[k] += p[rho] * p[b];
        jacobian[k][rho] = p[b];
        jacobian[k][b] = p[rho];
      }
    }
    return ChiSquare.of(values, Matrices.sandwich(jacobian, vcov));
  }
}
