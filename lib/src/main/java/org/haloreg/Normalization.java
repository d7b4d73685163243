package org.haloreg;

/** How spatial weights are scaled before use. */
public enum Normalization {
  /** Each row is divided by its sum, so that a spatial lag is a mean over neighbours. */
  ROW,
  /** All weights are divided by the largest modulus of an eigenvalue. */
  SPECTRAL,
  /** All weights are divided by the smaller of the largest row sum and the largest column sum. */
  MINMAX,
  /** The weights are used as given. */
  NONE
}
