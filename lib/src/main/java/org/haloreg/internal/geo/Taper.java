package org.haloreg.internal.geo;

import java.io.Serializable;
import org.haloreg.Kernel;

/** A kernel as the polynomial 1 + linear × u + quadratic × u², so that one loop serves them all. */
public record Taper(double linear, double quadratic) implements Serializable {
  public static Taper of(Kernel kernel) {
    return switch (kernel) {
      case BARTLETT -> new Taper(-1, 0);
      case UNIFORM -> new Taper(0, 0);
      case EPANECHNIKOV -> new Taper(0, -1);
      case ASKEY -> new Taper(-2, 1);
    };
  }

  public boolean isFlat() {
    return linear == 0 && quadratic == 0;
  }

  /** The weight at a u that is known to be within the cutoff. */
  public double at(double u) {
    return 1 + u * (linear + u * quadratic);
  }
}
