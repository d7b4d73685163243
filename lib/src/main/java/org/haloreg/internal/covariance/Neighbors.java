package org.haloreg.internal.covariance;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.PairSum;

/** A source of distances between different units: coordinates, a network, or the user's own. */
public interface Neighbors {
  /**
   * @param between for each cutoff, the sum over pairs of rows of different units
   */
  record Sums(
      SameUnit.Sums sameUnit, List<PairSum> between, List<String> notes, List<String> warnings) {}

  Sums sums(Scores scores, Neighborhood neighborhood);

  /** See {@link PairRows#LINKS}; both directions, up to the first cutoff. */
  Dataset<Row> links(Sample sample, Neighborhood neighborhood);

  /** Such as "500 km, great-circle". */
  String describe(String cutoff);

  /** Such as "spatial": the JSON key of its standard errors. */
  String kind();

  default Dataset<Row> prepare(Dataset<Row> table) {
    return table;
  }

  default List<String> numbers() {
    return List.of();
  }
}
