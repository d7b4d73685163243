package org.haloreg.internal.sparse;

import java.util.function.DoubleUnaryOperator;

/** A smooth function of rho with its derivative. */
public interface Curve {
  double value(double rho);

  double slope(double rho);

  /** Whether the values rest on random probes, and so are approximate. */
  default boolean isSampled() {
    return false;
  }

  static Curve of(DoubleUnaryOperator value, DoubleUnaryOperator slope) {
    return new Curve() {
      @Override
      public double value(double rho) {
        return value.applyAsDouble(rho);
      }

      @Override
      public double slope(double rho) {
        return slope.applyAsDouble(rho);
      }
    };
  }
}
