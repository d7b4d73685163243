package org.haloreg;

/** What a row's weight means. Estimates are the same under all three. */
public enum WeightType {
  /** The inverse of the chance of being sampled. */
  PROBABILITY,
  /** The inverse of the error's variance, up to a factor. */
  ANALYTIC,
  /** How many times the row occurs: the result is that of repeating it. */
  FREQUENCY
}
