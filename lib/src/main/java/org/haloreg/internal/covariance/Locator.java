package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.haloreg.Distance;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.geo.Cloud;
import org.haloreg.internal.geo.Metric;
import org.haloreg.internal.geo.Places;
import org.haloreg.internal.geo.Survey;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/**
 * Puts the rows of a block in space and time.
 *
 * @param ranking orders the units, for the one distance that needs it
 * @param timeline null where all periods count as one
 */
record Locator(
    String first,
    String second,
    Metric metric,
    @Nullable Ranking ranking,
    @Nullable Timeline timeline)
    implements Serializable {

  /** By id; without units, by row. */
  record Ranking(@Nullable String unit, Dictionary sorted) implements Serializable {
    double[] of(Block block) {
      return unit == null
          ? Arrays.stream(block.rowIds()).asDoubleStream().toArray()
          : block.keys(unit).toNumbers(sorted::code);
    }
  }

  static Locator of(Coordinates coordinates, Metric metric, Sample sample, boolean poolsPeriods) {
    String unit = sample.unit();
    Ranking ranking =
        coordinates.distance() != Distance.CONLEY_SE
            ? null
            : new Ranking(
                unit,
                new Dictionary(
                    unit == null ? List.of() : Labels.sorted(sample.levels(unit).labels())));
    return new Locator(
        coordinates.first(),
        coordinates.second(),
        metric,
        ranking,
        poolsPeriods ? null : sample.timeline());
  }

  double[] times() {
    return timeline == null ? new double[1] : timeline.values();
  }

  int[] periods(Block block) {
    return timeline == null ? new int[block.size()] : timeline.indexes(block);
  }

  /** The distinct places, not yet embedded. */
  Places rawPlaces(Block block) {
    double[] firsts = block.numbers(first);
    double[] seconds = block.numbers(second);
    return Places.of(
        ranking == null
            ? new double[][] {firsts, seconds}
            : new double[][] {firsts, seconds, ranking.of(block)});
  }

  Places places(Block block) {
    Places raw = rawPlaces(block);
    double[][] columns = raw.points();
    return new Places(
        metric.embed(columns[0], columns[1], columns[columns.length - 1]), raw.ofRow());
  }

  Cloud cloud(Block block) {
    Places places = places(block);
    return Cloud.of(places.points(), places.ofRow(), periods(block), block.values());
  }

  Survey survey(Block block, int capacity) {
    return Survey.of(block.numbers(first), block.numbers(second), capacity);
  }
}
