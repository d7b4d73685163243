package org.haloreg;

/** Where a spatial panel model puts its dependence. W, M and D are weight matrices. */
public enum SpatialModel {
  /** A spatial lag: y = rho W y + X b + e. */
  SAR,
  /** A spatial lag and lagged regressors: y = rho W y + X b + D Z t + e. */
  SDM,
  /** A spatial error: y = X b + v, with v = lambda M v + e. */
  SEM,
  /** A spatial lag and a spatial error. */
  SAC,
  /** A spatial error and random effects that are correlated too: mu = phi W mu + eta. */
  GSPRE
}
