package org.haloreg.internal.diagnostics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.haloreg.Kernel;
import org.haloreg.TimeKernel;
import org.haloreg.internal.absorb.EffectCount;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.covariance.Neighbors;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.PairSum;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A model's residuals e, less their mean, as scores for the sums over pairs.
 *
 * @param sample its values are w e and w, so that Σ w w e e / Σ w w is a mean over pairs
 * @param fullestPeriod the last of the periods with the most rows
 * @param diameter the largest distance between two rows; 0 without coordinates
 */
record Residuals(Sample sample, double variance, int fullestPeriod, double diameter) {
  private record Totals(
      double weight, double sum, double squares, double[] rowsByPeriod, Outline outline)
      implements Serializable {
    static Totals of(Block block, Timeline timeline, @Nullable Ground ground) {
      double[] residuals = block.values()[0];
      double[] weighted = Vectors.product(residuals, block.weights());
      return new Totals(
          Arrays.stream(block.weights()).sum(),
          Arrays.stream(weighted).sum(),
          Vectors.dot(weighted, residuals),
          Vectors.sumBy(Vectors.filled(block.size(), 1), timeline.indexes(block), timeline.count()),
          Outline.of(ground == null ? new double[3][0] : ground.points(block)));
    }

    Totals merge(Totals other) {
      Vectors.addTo(rowsByPeriod, 1, other.rowsByPeriod);
      return new Totals(
          weight + other.weight,
          sum + other.sum,
          squares + other.squares,
          rowsByPeriod,
          outline.merge(other.outline));
    }
  }

  /** One job. */
  static Residuals of(Sample raw, @Nullable Ground ground) {
    Progress.begin("examining the residuals");
    Timeline timeline = raw.timeline();
    Totals totals =
        raw.blocks().map(block -> Totals.of(block, timeline, ground)).reduce(Totals::merge);
    double mean = totals.sum / totals.weight;
    int fullest = 0;
    for (int t = 1; t < timeline.count(); t++) {
      fullest = totals.rowsByPeriod[t] >= totals.rowsByPeriod[fullest] ? t : fullest;
    }
    return new Residuals(
        raw.map(block -> centred(block, mean)),
        totals.squares / totals.weight - mean * mean,
        fullest,
        ground == null ? 0 : ground.diameter(totals.outline));
  }

  private static Block centred(Block block, double mean) {
    double[] weights = block.weights();
    double[] weighted = Vectors.product(block.values()[0], weights);
    Vectors.addTo(weighted, -mean, weights);
    return block.withValues(new double[][] {weighted, weights});
  }

  /**
   * For each distance, the sums of products of a sample's values over the ordered pairs of
   * different units in one period that are no farther apart.
   */
  static List<PairSum> within(
      List<Double> distances, Sample values, int width, Neighbors neighbors, Neighborhood like) {
    Window none = new Window(0, TimeKernel.UNIFORM);
    return neighbors
        .sums(
            new Scores(values, width, new double[width][width], EffectCount.NONE),
            new Neighborhood(neighbors, distances, Kernel.UNIFORM, none, none, like.limit()))
        .between();
  }

  /** The unordered pairs behind such a sum. A row of frequency w stands for w rows. */
  double pairs(PairSum sum) {
    return Math.rint((sample.spec().hasFrequencyWeights() ? sum.meat()[1][1] : sum.links()) / 2);
  }
}
