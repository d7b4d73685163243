package org.haloreg.internal.covariance;

import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.SmallSample;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;

/** Independent errors of any variances (White 1980); with the usual rule, HC1. */
public record Robust() implements Dependence {
  @Override
  public SmallSample usualRule() {
    return SmallSample.FULL;
  }

  @Override
  public Meat meat(Scores scores, SmallSample rule) {
    boolean frequencies = scores.sample().spec().hasFrequencyWeights();
    return Meat.of(
        scores.sample().blocks().map(block -> sum(block, frequencies)).reduce(Matrices::addTo),
        "robust");
  }

  @Override
  public Dataset<Row> pattern(Sample sample) {
    return PairRows.diagonal(sample);
  }

  /** A row of frequency w stands for w independent rows, each with 1/w of its score. */
  static double[][] sum(Block block, boolean frequencies) {
    double[][] scores = block.values();
    return Vectors.cross(
        scores,
        frequencies
            ? Vectors.scaleRows(scores, Arrays.stream(block.weights()).map(w -> 1 / w).toArray())
            : scores);
  }
}
