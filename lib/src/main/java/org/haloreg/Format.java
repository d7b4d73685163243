package org.haloreg;

/** How results are written. */
public enum Format {
  /** Plain text: one model in full, or several side by side. */
  TABLE,
  JSON,
  /** One model's coefficients at full precision, or several models side by side. */
  CSV,
  MARKDOWN,
  LATEX,
  HTML
}
