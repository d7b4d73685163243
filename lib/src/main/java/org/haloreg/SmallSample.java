package org.haloreg;

/**
 * The factor c on a covariance: n / (n - K), or with clusters G / (G - 1) × (n - 1) / (n - K). The
 * rules differ in what K counts.
 */
public enum SmallSample {
  /** c = 1, with normal inference. */
  NONE,
  /** K leaves out the fixed effects that are nested in a cluster, as xtreg and reghdfe do. */
  NESTED,
  /** K counts every parameter, as regress and xtreg's dfadj do. */
  FULL
}
