package org.haloreg.internal.covariance;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.SmallSample;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Scores;

/** A pattern S of correlation between rows. Its meat is Σ_i Σ_j S_ij g_i g_j'. */
public interface Dependence {
  Meat meat(Scores scores, SmallSample rule);

  /** The rule that applies unless the user names one. */
  default SmallSample usualRule() {
    return SmallSample.NONE;
  }

  /** The table with any columns that this derives from it. */
  default Dataset<Row> prepare(Dataset<Row> table) {
    return table;
  }

  /** The numeric columns that the sample must carry. */
  default List<String> numbers() {
    return List.of();
  }

  /** The ids that the sample must carry. */
  default List<String> keys() {
    return List.of();
  }

  /** The non-zero entries of S, as from_row, to_row and weight. */
  default Dataset<Row> pattern(Sample sample) {
    throw new InputException(
        "This covariance has no pattern to store. Robust, clustered, spatial and network ones do, and serial ones within units.");
  }

  /** The pairs of units within the cutoff, as from, to, distance and, if that varies, time. */
  default Dataset<Row> distances(Sample sample) {
    throw new InputException(
        "This covariance has no distances to store. Spatial and network ones do.");
  }
}
