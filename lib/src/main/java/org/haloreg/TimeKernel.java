package org.haloreg;

/** The weight of two periods Δ apart, for Δ up to the lag L. */
public enum TimeKernel {
  /** 1 - Δ / (L + 1). */
  BARTLETT,
  /** 1. */
  UNIFORM
}
