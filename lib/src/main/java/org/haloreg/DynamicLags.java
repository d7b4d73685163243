package org.haloreg;

/** Which of last period's outcomes a dynamic model includes. */
public enum DynamicLags {
  /** The unit's own, {@code L.y}: xsmle's dlag(1). */
  TIME,
  /** Its neighbours', {@code L.Wy}: dlag(2). */
  SPACE,
  /** Both: dlag(3). */
  BOTH
}
