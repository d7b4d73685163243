package org.haloreg.internal.covariance;

import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.SmallSample;
import org.haloreg.TimeKernel;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.estimate.Scores;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Correlation over time alone.
 *
 * @param lag null for the usual one
 */
public record SerialDependence(Scope scope, @Nullable Double lag, TimeKernel kernel)
    implements Dependence {
  /** Which rows form one time series. */
  public enum Scope {
    /** Those of one unit. */
    UNIT,
    /** Those of one unit, or without units all of them (Newey and West 1987). */
    NEWEY_WEST,
    /** All of them, summed by period (Driscoll and Kraay 1998). */
    DRISCOLL_KRAAY
  }

  @Override
  public Meat meat(Scores scores, SmallSample rule) {
    Progress.begin("summing over time");
    Sample sample = counted(scores.sample());
    Timeline timeline = sample.timeline();
    if (scope != Scope.UNIT && timeline.count() < 2) {
      throw new InputException(name() + " errors need --time, with two periods or more.");
    }
    Window window = window(timeline);
    String description =
        name() + ", " + Lags.describe(window, timeline) + (lag == null ? " (the default)" : "");
    if (isPooled(sample)) {
      return pooled(sample, window, description);
    }
    SameUnit sameUnit = SameUnit.of(sample, window);
    Meat meat =
        Meat.of(
            SameUnit.grouped(sample, scores.width())
                .blocks()
                .map(sameUnit::sums)
                .reduce(SameUnit.Sums::merge)
                .serial(),
            description);
    Lags.checkOwn(window, sample, meat);
    return meat;
  }

  private String name() {
    return switch (scope) {
      case UNIT -> "serial within units";
      case NEWEY_WEST -> "Newey-West";
      case DRISCOLL_KRAAY -> "Driscoll-Kraay";
    };
  }

  /** The usual lag is in periods, which a leap day or a long month must not put out of reach. */
  private Sample counted(Sample sample) {
    return lag == null
        ? sample.timeline().wholePeriods().map(sample::inPeriods).orElse(sample)
        : sample;
  }

  private boolean isPooled(Sample sample) {
    return scope == Scope.DRISCOLL_KRAAY || (scope == Scope.NEWEY_WEST && sample.unit() == null);
  }

  /** The default is ⌊4 (T/100)^(2/9)⌋ periods (Newey and West 1994), whatever their spacing. */
  private Window window(Timeline timeline) {
    if (lag != null) {
      return new Window(lag, kernel);
    }
    double periods = Math.floor(4 * Math.pow(timeline.count() / 100.0, 2.0 / 9));
    return new Window(periods * timeline.step(), kernel, timeline.step());
  }

  private static Meat pooled(Sample sample, Window window, String description) {
    Timeline timeline = sample.timeline();
    if (window.weight(timeline.values()[timeline.count() - 1] - timeline.values()[0]) == 1) {
      throw new InputException(
          "This lag links every row to every other with weight 1, which makes the covariance 0. Use a shorter lag.");
    }
    double[][] byPeriod =
        sample
            .blocks()
            .map(
                block -> {
                  int[] periods = timeline.indexes(block);
                  return Arrays.stream(block.values())
                      .map(column -> Vectors.sumBy(column, periods, timeline.count()))
                      .toArray(double[][]::new);
                })
            .reduce(Matrices::addTo);
    Meat meat =
        Meat.of(
            new Series(new int[timeline.count()], timeline.values(), byPeriod).meat(window),
            description);
    Lags.check("--lag", window, sample, meat);
    if (timeline.count() == 2) {
      meat.warnings()
          .add(
              "Two periods cannot support errors that sum the scores by period: under unit effects they are 0 but for rounding. Do not use them; cluster instead.");
    }
    return meat;
  }

  @Override
  public Dataset<Row> pattern(Sample sample) {
    if (isPooled(sample)) {
      return Dependence.super.pattern(sample);
    }
    if (sample.unit() == null) {
      return PairRows.diagonal(sample);
    }
    Sample counted = counted(sample);
    return PairRows.sameUnit(counted, window(counted.timeline()));
  }
}
