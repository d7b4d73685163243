package org.haloreg;

/** The unit and period effects of a spatial panel model. */
public enum PanelEffects {
  /** A fixed effect for each unit. */
  UNIT,
  /** A fixed effect for each period. */
  TIME,
  /** Fixed effects for units and for periods. */
  BOTH,
  /** A random effect for each unit. */
  RANDOM,
  /** An intercept alone: a cross-section, or pooled periods. */
  NONE
}
