package org.haloreg;

/** How the mean of the outcome depends on the index: regressors, fixed effects and offset. */
public enum Family {
  /** The index itself: OLS and 2SLS. */
  GAUSSIAN,
  /** Its exponential, by pseudo-maximum likelihood. The outcome is any number from 0 up. */
  POISSON,
  /** Its logistic function. The outcome is 0 or 1. */
  LOGIT,
  /** Its normal distribution function. The outcome is 0 or 1. */
  PROBIT
}
