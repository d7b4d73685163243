package org.haloreg.internal.diagnostics;

import java.util.List;
import java.util.Map;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.result.Inference;

/** Moran's I of the residuals, with weight 1 for two units within the cutoff in one period. */
final class Moran {
  private Moran() {}

  static void addTo(Map<String, Double> stats, Residuals residuals, Neighborhood neighborhood) {
    Sample sample = residuals.sample();
    boolean frequencies = sample.spec().hasFrequencyWeights();
    PairSum sum =
        Residuals.within(
                List.of(neighborhood.cutoffs().get(0)),
                sample.map(block -> withSquares(block, frequencies)),
                3,
                neighborhood.neighbors(),
                neighborhood)
            .get(0);
    if (residuals.pairs(sum) == 0) {
      return;
    }
    double[][] sums = sum.meat();
    stats.put("moran_i", sums[0][0] / sums[1][1] / residuals.variance());
    // If all rows are independent, Σ e_i e_j has the variance 2 Σ e_i² e_j². A unit's rows are not.
    if (sample.unit() == null || hasOneRowEach(sample)) {
      double z = sums[0][0] / Math.sqrt(2 * sums[2][2]);
      stats.put("moran_z", z);
      stats.put("moran_p", Double.isNaN(z) ? z : Inference.chiSquareTail(z * z, 1));
    }
  }

  private static boolean hasOneRowEach(Sample sample) {
    String unit = String.valueOf(sample.unit());
    return sample.timeline().count() == 1
        && !sample.spec().hasFrequencyWeights()
        && sample
            .groupedBy(unit, 4)
            .blocks()
            .map(block -> block.keys(unit).levels() == block.size())
            .reduce(Boolean::logicalAnd);
  }

  private static Block withSquares(Block block, boolean frequencies) {
    double[] weighted = block.values()[0];
    double[] weights = block.values()[1];
    double[] squares = new double[block.size()];
    for (int i = 0; i < squares.length; i++) {
      squares[i] = weighted[i] * weighted[i] / (frequencies ? weights[i] : 1);
    }
    return block.withValues(new double[][] {weighted, weights, squares});
  }
}
