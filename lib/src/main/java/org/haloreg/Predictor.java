package org.haloreg;

/** The predictors of Kelejian and Prucha (2007), under xsmle's names. a is the unit effect. */
public enum Predictor {
  /** The reduced form, (I - rho W)^-1 (X b + a). */
  RFORM,
  /** rho W y + X b + a, with the observed y. */
  NAIVE,
  /** X b + a. */
  XB,
  /** The unit effect. */
  A,
  /** The expectation given the weighted mean of the neighbours' outcomes; SAC only. */
  LIMITED,
  /** The expectation given the outcomes of all other units; SAC only. */
  FULL
}
