package org.haloreg.internal.spatialpanel.likelihood;

import org.haloreg.internal.sparse.SparseMatrix;

/**
 * The weights, in the order of the panel's units.
 *
 * @param w multiplies the outcome, or in GSPRE the unit effects
 * @param m multiplies the error
 * @param d multiplies the Durbin regressors
 */
public record WeightSet(Lag w, Lag m, SparseMatrix d) {
  public static WeightSet of(SparseMatrix w, SparseMatrix m, SparseMatrix d) {
    Lag lag = new Lag(w);
    return new WeightSet(lag, m.equals(w) ? lag : new Lag(m), d.equals(w) ? w : d);
  }
}
