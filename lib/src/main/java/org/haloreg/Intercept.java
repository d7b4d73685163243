package org.haloreg;

/** Which intercept to report beside fixed effects. The slopes are the same under all three. */
public enum Intercept {
  /** None, as in fixest. */
  NONE,
  /** The mean of the effects, as in Stata's xtreg and areg. */
  MEAN,
  /** That of the demeaned data, which is 0, as in acreg. */
  ZERO
}
