package org.haloreg.internal.diagnostics;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.haloreg.InputException;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.diagnostics.Covariogram.Bin;
import org.haloreg.internal.util.Labels;

/** The distance at which the residuals' covariogram first falls to zero (Lehner 2026). */
record AutoCutoff(double cutoff, String explanation, Covariogram covariogram) {
  /** As in Lehner's SpatialInference: this many bins, up to this share of the largest distance. */
  static final int BINS = 150;

  static final double REACH = 2.0 / 3;

  /** Of a sum of correlations over pairs, in its standard errors if all units were independent. */
  private static final double BEYOND_CHANCE = 4;

  static AutoCutoff of(Residuals residuals, Neighborhood neighborhood) {
    return of(
        Covariogram.of(residuals, neighborhood, REACH * residuals.diameter(), BINS),
        neighborhood.neighbors()::describe);
  }

  /**
   * @param measured gives a distance its unit
   */
  static AutoCutoff of(Covariogram covariogram, UnaryOperator<String> measured) {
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
              + measured.apply(Labels.of(bins.get(bins.size() - 1).to()))
              + ", which spans most of the sample. Add a spatial trend or regional fixed effects, or give a distance.");
    }
    double cutoff = crossing.orElse(0);
    return new AutoCutoff(
        cutoff,
        "The automatic cutoff is "
            + measured.apply(Labels.of(cutoff))
            + (crossing.isPresent()
                ? ", where the residuals' covariogram first falls to zero (Lehner 2026)."
                : ".")
            + (correlated ? "" : " The nearest units' residuals are not positively correlated."),
        covariogram);
  }

  /**
   * One noisy bin can end the rule early. That shows as more correlation between the cutoff and
   * some distance within {@code reach} than within the cutoff.
   */
  Optional<String> warning(double reach) {
    double within = 0;
    double beyond = 0;
    double pairs = 0;
    for (Bin bin : covariogram.bins()) {
      double sum = bin.pairs() * bin.covariance() / covariogram.variance();
      if (bin.to() <= cutoff) {
        within += sum;
      } else if (bin.from() < reach) {
        beyond += sum;
        pairs += bin.pairs();
        if (beyond > Math.max(within, BEYOND_CHANCE * Math.sqrt(pairs))) {
          return Optional.of(
              "The covariogram turns positive again beyond the automatic cutoff, so that may be too short. Compare larger cutoffs, as in --cutoff auto,"
                  + Labels.of(bin.to())
                  + ","
                  + Labels.of(2 * bin.to())
                  + ", or look at --report.");
        }
      }
    }
    return Optional.empty();
  }
}
