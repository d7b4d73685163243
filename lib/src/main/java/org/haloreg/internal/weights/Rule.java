package org.haloreg.internal.weights;

import org.haloreg.internal.util.Labels;

/** Who is whose neighbour, given where the units are. Its text is what users type after --w. */
public sealed interface Rule {

  /** The k nearest units. */
  record Nearest(int k) implements Rule {
    @Override
    public String toString() {
      return "knn:" + k;
    }
  }

  /** Weights of 1 / d^power up to the cutoff. */
  record Band(double cutoff, double power) implements Rule {
    @Override
    public String toString() {
      return (power == 0 ? "band" : "inverse")
          + (Double.isInfinite(cutoff) ? "" : ":" + Labels.of(cutoff))
          + (power == 0 || power == 1 ? "" : "^" + Labels.of(power));
    }
  }

  /** Polygons in contact; a {@code snap} of NaN is the usual one. */
  record Contact(boolean rook, double snap) implements Rule {
    @Override
    public String toString() {
      return rook ? "rook" : "queen";
    }
  }
}
