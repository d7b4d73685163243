package org.haloreg;

/** The estimate of the information matrix whose inverse is a likelihood model's covariance. */
public enum Information {
  /** The observed information: minus the Hessian. */
  OIM,
  /** The outer product of the scores. */
  OPG
}
