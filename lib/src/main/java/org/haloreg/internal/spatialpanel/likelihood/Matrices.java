package org.haloreg.internal.spatialpanel.likelihood;

import org.haloreg.internal.sparse.SparseMatrix;

/**
 * The weights, in the order of the panel's units.
 *
 * @param w multiplies the outcome, or in GSPRE the unit effects
 * @param m multiplies the error
 * @param d multiplies the Durbin regressors
 */
public record Matrices(Lag w, Lag m, SparseMatrix d) {
  public static Matrices of(SparseMatrix w, SparseMatrix m, SparseMatrix d) {
    Lag lag = new Lag(w);
    return new Matrices(lag, m.equals(w) ? lag : new Lag(m), d.equals(w) ? w : d);
  }
}
