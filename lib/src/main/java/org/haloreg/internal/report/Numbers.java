package org.haloreg.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for people to read. */
final class Numbers {
  static final String NONE = "NA";

  private Numbers() {}

  /** To so many significant digits, with an exponent only where it is very large or small. */
  static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    double size = Math.abs(value);
    if (size != 0 && (size < 1e-5 || size >= 1e12)) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    if (value == Math.rint(value) || size >= Math.pow(10, digits - 1)) {
      return String.format(Locale.ROOT, "%.0f", value + 0.0);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits));
    return rounded.setScale(rounded.scale() + digits - rounded.precision()).toPlainString();
  }

  static String fixed(double value, int decimals) {
    return Double.isFinite(value) && Math.abs(value) < 1e6
        ? String.format(Locale.ROOT, "%." + decimals + "f", value)
        : significant(value, 3);
  }
}
