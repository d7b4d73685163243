package org.haloreg;

/** How the weight of a pair falls with u = distance / cutoff. Beyond u = 1 it is 0. */
public enum Kernel {
  /** 1 - u. */
  BARTLETT,
  /** 1. */
  UNIFORM,
  /** 1 - u². */
  EPANECHNIKOV,
  /** (1 - u)². In the plane it always gives a positive semi-definite covariance. */
  ASKEY
}
