package org.haloreg;

/** How the standard errors of direct, indirect and total effects are found. */
public enum ImpactErrors {
  DELTA,
  /** The standard deviation over seeded normal draws of all the coefficients. */
  SIMULATE,
  NONE
}
