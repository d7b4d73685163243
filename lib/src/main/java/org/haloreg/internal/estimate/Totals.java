package org.haloreg.internal.estimate;

import java.io.Serializable;
import java.util.Arrays;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Glm.Parameters;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Pieces;

/**
 * The weighted sums that a likelihood's statistics need, whatever the parameters.
 *
 * @param exposure Σ w exp(offset)
 * @param outcomeByOffset Σ w y offset
 * @param entropy Σ w y ln y
 * @param saturated the log-likelihood of a perfect fit
 */
record Totals(
    double weight,
    double outcome,
    double exposure,
    double outcomeByOffset,
    double entropy,
    double saturated,
    long fingerprint)
    implements Serializable {

  static Totals of(Sample sample, Likelihood likelihood) {
    Fingerprint fingerprint = Fingerprint.of(sample.spec());
    return sample
        .blocks()
        .map(block -> of(block, likelihood, fingerprint.sum(block)))
        .reduce(Totals::merge);
  }

  private static Totals of(Block block, Likelihood likelihood, long fingerprint) {
    double[] w = block.weights();
    double[] y = Glm.outcome(block);
    double[] offset = Frame.offset(block);
    return new Totals(
        Arrays.stream(w).sum(),
        Vectors.dot(w, y),
        Vectors.dot(w, Arrays.stream(offset).map(Math::exp).toArray()),
        Vectors.dot(w, Vectors.product(y, offset)),
        Vectors.dot(w, Arrays.stream(y).map(v -> v == 0 ? 0 : v * Math.log(v)).toArray()),
        Vectors.dot(w, Arrays.stream(y).map(likelihood::saturated).toArray()),
        fingerprint);
  }

  private Totals merge(Totals other) {
    return new Totals(
        weight + other.weight,
        outcome + other.outcome,
        exposure + other.exposure,
        outcomeByOffset + other.outcomeByOffset,
        entropy + other.entropy,
        saturated + other.saturated,
        fingerprint + other.fingerprint);
  }

  double mean() {
    return outcome / weight;
  }

  /** Of the model with only an intercept and the offset. A binary one with an offset is fitted. */
  double nullDeviance(Likelihood likelihood, Sample sample, ModelSpec spec) {
    if (!likelihood.isBinary()) {
      return 2 * (entropy - outcomeByOffset - outcome * Math.log(outcome / exposure));
    }
    if (spec.offset() == null) {
      return -2 * (outcome * Math.log(mean()) + (weight - outcome) * Math.log1p(-mean()));
    }
    Pieces<Block> blocks =
        sample
            .blocks()
            .map(b -> b.withValues(new double[][] {Vectors.filled(b.size(), 1), Glm.outcome(b)}));
    Parameters start = new Parameters(new double[] {-outcomeByOffset / outcome}, new double[0]);
    Newton newton =
        new Newton(new Glm(likelihood, null, new int[] {0}), blocks, spec.maxIterations());
    return ((Newton.Maximum) newton.run(start, new double[1][0])).deviance();
  }
}
