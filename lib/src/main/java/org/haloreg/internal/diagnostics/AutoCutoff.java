package org.haloreg.internal.diagnostics;

import java.util.List;
import java.util.OptionalDouble;
import org.haloreg.InputException;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.diagnostics.Covariogram.Bin;
import org.haloreg.internal.util.Labels;

/** The distance at which the residuals' covariogram first falls to zero (Lehner 2026). */
record AutoCutoff(double cutoff, String explanation, Covariogram covariogram) {
  /** As in Lehner's SpatialInference: this many bins, up to this share of the largest distance. */
  static final int BINS = 150;

  static final double REACH = 2.0 / 3;

  static AutoCutoff of(Residuals residuals, Neighborhood neighborhood) {
    return of(Covariogram.of(residuals, neighborhood, REACH * residuals.diameter(), BINS));
  }

  static AutoCutoff of(Covariogram covariogram) {
    List<Bin> bins = covariogram.bins();
    if (bins.size() < 2) {
      throw new InputException(
          "--cutoff auto needs pairs of units at various distances in one period, and the sample has too few. Give a distance instead.");
    }
    boolean correlated = bins.get(0).covariance() > 0;
    OptionalDouble crossing = covariogram.firstCrossing();
    if (crossing.isEmpty() && correlated) {
      throw new InputException(
          "--cutoff auto found no cutoff: the residuals are still correlated at a distance of "
              + Labels.of(bins.get(bins.size() - 1).to())
              + ", which spans most of the sample. Add a spatial trend or regional fixed effects, or give a distance.");
    }
    double cutoff = crossing.orElse(0);
    return new AutoCutoff(
        cutoff,
        "The automatic cutoff is "
            + Labels.of(cutoff)
            + (crossing.isPresent()
                ? ", where the residuals' covariogram first falls to zero (Lehner 2026)."
                : ".")
            + (correlated ? "" : " The nearest units' residuals are not positively correlated."),
        covariogram);
  }
}
