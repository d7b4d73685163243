package org.haloreg.internal.spatialpanel.panel;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;

/**
 * Turns a cross-section into the columns Z of the likelihood: the regressors, Wy if there is a rho,
 * y, and last the column of xsmle's own score for rho if there is one. The residual is Z a, where a
 * is minus the slopes (b and rho), then 1.
 *
 * @param w multiplies the outcome
 * @param d multiplies the Durbin regressors
 */
public record ModelColumns(Model model, List<Regressor> terms, SparseMatrix w, SparseMatrix d)
    implements Serializable {

  public ModelColumns withTerms(List<Regressor> kept) {
    return new ModelColumns(model, List.copyOf(kept), w, d);
  }

  /** How many coefficients the residual is linear in, which is also the place of y. */
  public int slopes() {
    return terms.size() + (model.hasLag() ? 1 : 0);
  }

  public int size() {
    return slopes() + (model.hasOwnLagScore() ? 2 : 1);
  }

  /** The place of the intercept, or -1. */
  public int intercept() {
    return terms.stream().map(Regressor::role).toList().indexOf(Regressor.Role.INTERCEPT);
  }

  /** The column whose product with the residual is the score of a slope. */
  public int scoreColumn(int slope) {
    return model.hasOwnLagScore() && slope == terms.size() ? size() - 1 : slope;
  }

  /** The vector a, for parameters that begin with the slopes. */
  public double[] residualFactors(double[] parameters) {
    double[] a = new double[size()];
    Arrays.setAll(a, j -> j < slopes() ? -parameters[j] : j == slopes() ? 1 : 0);
    return a;
  }

  /** Z, with {@code one} in the intercept's column: 1 for levels, 0 for deviations from means. */
  public double[][] of(double[][] variables, double one) {
    List<double[]> columns = new ArrayList<>();
    for (Regressor term : terms) {
      double[] variable = variables[term.variable()];
      columns.add(
          switch (term.role()) {
            case OWN_PAST, PLAIN -> variable;
            case NEIGHBOURS_PAST -> w.times(variable);
            case DURBIN -> d.times(variable);
            case INTERCEPT -> Vectors.filled(variable.length, one);
          });
    }
    if (model.hasLag()) {
      columns.add(w.times(variables[0]));
    }
    columns.add(variables[0]);
    if (model.hasOwnLagScore()) {
      columns.add(columns.get(terms.size()));
    }
    return columns.toArray(double[][]::new);
  }

  /** X b, with one product for each matrix. */
  public double[] linear(double[][] variables, double one, double[] parameters) {
    int n = variables[0].length;
    double[] own = new double[n];
    double[] past = new double[n];
    double[] durbin = new double[n];
    double constant = intercept() < 0 ? 0 : one * parameters[intercept()];
    for (int j = 0; j < terms.size(); j++) {
      double[] variable = variables[terms.get(j).variable()];
      switch (terms.get(j).role()) {
        case OWN_PAST, PLAIN -> Algebra.add(own, parameters[j], variable);
        case NEIGHBOURS_PAST -> Algebra.add(past, parameters[j], variable);
        case DURBIN -> Algebra.add(durbin, parameters[j], variable);
        case INTERCEPT -> {}
      }
    }
    Algebra.add(own, 1, w.times(past));
    return Algebra.shifted(Algebra.add(own, 1, d.times(durbin)), constant);
  }
}
