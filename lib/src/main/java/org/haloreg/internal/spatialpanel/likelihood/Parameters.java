package org.haloreg.internal.spatialpanel.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.ModelColumns;
import org.haloreg.internal.spatialpanel.panel.Regressor;

/**
 * The parameters as xsmle reports them: the slopes (b, then rho), and a tail that differs by model.
 * The likelihood is written in one natural tail for all: lambda, phi, kappa = T var(mu) / var(e)
 * and var(e).
 */
public final class Parameters {
  public static final String RHO = "rho";

  static final int LAMBDA = 0;
  static final int PHI = 1;
  static final int KAPPA = 2;
  static final int VARIANCE = 3;

  /** The natural parameters that shape the errors' covariance: all but the variance. */
  static final int SHAPES = 3;

  static final int NATURALS = 4;

  private final Model model;
  private final int slopes;
  private final int periods;
  private final List<String> names;
  private final List<String> tail = new ArrayList<>();

  Parameters(ModelColumns columns, int periods) {
    this.model = columns.model();
    this.slopes = columns.slopes();
    this.periods = periods;
    if (model.hasSpatialEffects()) {
      tail.add("phi");
    }
    if (model.hasError() && !isTied()) {
      tail.add("lambda");
    }
    if (model.kind() == SpatialModel.GSPRE) {
      tail.addAll(List.of("sigma_mu", "sigma_e"));
    } else {
      if (model.isRandom()) {
        tail.add(model.hasLag() ? "lgt_theta" : "ln_phi");
      }
      tail.add("sigma2_e");
    }
    List<String> all = new ArrayList<>(columns.terms().stream().map(Regressor::name).toList());
    if (model.hasLag()) {
      all.add(RHO);
    }
    all.addAll(tail);
    this.names = List.copyOf(all);
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return names.size();
  }

  int regressors() {
    return model.hasLag() ? slopes - 1 : slopes;
  }

  /** How many parameters come before the variances. */
  public int beforeVariances() {
    return size() - (model.isRandom() ? 2 : 1);
  }

  public double rho(double[] p) {
    return model.hasLag() ? p[slopes - 1] : 0;
  }

  public double lambda(double[] p) {
    return natural(p)[LAMBDA];
  }

  public double phi(double[] p) {
    return natural(p)[PHI];
  }

  /** T var(mu) / var(e). */
  public double kappa(double[] p) {
    return natural(p)[KAPPA];
  }

  /** The parameters that mean nothing once the unit effects have no variance. */
  List<Integer> ofUnitEffects() {
    return model.hasSpatialEffects() && !isTied()
        ? List.of(slopes, size() - 2)
        : List.of(size() - 2);
  }

  private boolean isTied() {
    return model.kind() == SpatialModel.GSPRE && model.error() == 4;
  }

  double[] natural(double[] p) {
    return Arrays.stream(expand(p, 0)).mapToDouble(DerivativeStructure::getValue).toArray();
  }

  /** The natural tail with its derivatives in the reported one. */
  private DerivativeStructure[] expand(double[] p, int order) {
    DerivativeStructure[] x = new DerivativeStructure[NATURALS];
    Arrays.fill(x, new DerivativeStructure(tail.size(), order, 0.0));
    for (int j = 0; j < tail.size(); j++) {
      DerivativeStructure value = new DerivativeStructure(tail.size(), order, j, p[slopes + j]);
      switch (tail.get(j)) {
        case "phi" -> x[PHI] = value;
        case "lambda" -> x[LAMBDA] = value;
        case "lgt_theta" ->
            x[KAPPA] = value.negate().exp().multiply(value.negate().exp().add(2)); // theta^-2 - 1
        case "ln_phi" -> x[KAPPA] = value.exp().multiply(periods);
        case "sigma_mu" -> x[KAPPA] = value.multiply(value).multiply(periods);
        case "sigma_e" -> {
          x[VARIANCE] = value.multiply(value);
          x[KAPPA] = x[KAPPA].divide(x[VARIANCE]);
        }
        default -> x[VARIANCE] = value;
      }
    }
    if (isTied()) {
      x[LAMBDA] = x[PHI];
    }
    return x;
  }

  double[] reported(double[] slopeValues, double[] shape, double variance) {
    double[] p = Arrays.copyOf(slopeValues, size());
    double kappa = shape[KAPPA];
    for (int j = 0; j < tail.size(); j++) {
      p[slopes + j] =
          switch (tail.get(j)) {
            case "phi" -> shape[PHI];
            case "lambda" -> shape[LAMBDA];
            case "lgt_theta" -> Math.log((Math.sqrt(1 + kappa) + 1) / kappa);
            case "ln_phi" -> Math.log(kappa / periods);
            case "sigma_mu" -> Math.sqrt(variance * kappa / periods);
            case "sigma_e" -> Math.sqrt(variance);
            default -> variance;
          };
    }
    return p;
  }

  /** The derivatives of the natural tail, as [reported][natural]. */
  double[][] tailJacobian(double[] p) {
    DerivativeStructure[] x = expand(p, 1);
    double[][] jacobian = new double[tail.size()][NATURALS];
    for (int j = 0; j < tail.size(); j++) {
      for (int k = 0; k < NATURALS; k++) {
        jacobian[j][k] = partial(x[k], j);
      }
    }
    return jacobian;
  }

  /** The chain rule, from natural parameters to reported ones. */
  Point chain(double[] p, double value, double[] gradient, double[][] hessian) {
    double[][] jacobian = new double[size()][slopes + NATURALS];
    double[][] ofTail = tailJacobian(p);
    for (int j = 0; j < size(); j++) {
      if (j < slopes) {
        jacobian[j][j] = 1;
      } else {
        System.arraycopy(ofTail[j - slopes], 0, jacobian[j], slopes, NATURALS);
      }
    }
    double[][] curvature = Matrices.sandwich(jacobian, hessian);
    DerivativeStructure[] x = expand(p, 2);
    for (int j = 0; j < tail.size(); j++) {
      for (int l = 0; l < tail.size(); l++) {
        for (int k = 0; k < NATURALS; k++) {
          curvature[slopes + j][slopes + l] += gradient[slopes + k] * partial(x[k], j, l);
        }
      }
    }
    return new Point(p, value, Matrices.times(jacobian, gradient), curvature);
  }

  private double partial(DerivativeStructure x, int... variables) {
    int[] orders = new int[tail.size()];
    for (int variable : variables) {
      orders[variable]++;
    }
    return x.getPartialDerivative(orders);
  }
}
