package org.haloreg.internal.covariance;

import org.haloreg.InputException;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/** Checks lags, and says what they count. */
public final class Lags {
  private Lags() {}

  public static double require(String option, double lag) {
    if (!(lag >= 0)) {
      throw new InputException(
          option + " cannot be negative, and is " + Labels.of(lag) + ". Give 0 or more, or all.");
    }
    return lag;
  }

  static String describe(Window window, Timeline timeline) {
    if (window.isUnbounded()) {
      return "all periods";
    }
    String unit = timeline.column() == null ? "" : " " + timeline.unit();
    return Names.word(window.kernel()) + " over a lag of " + Labels.of(window.lag()) + unit;
  }

  /** Warns of a lag that the data leave without effect. */
  static void check(String option, Window window, Sample sample, Meat meat) {
    Timeline timeline = sample.timeline();
    if (window.lag() == 0 || window.isUnbounded()) {
      return;
    }
    timeline.requireOrder();
    if (timeline.column() == null) {
      meat.warnings().add(option + " has no effect without --time: all rows share one period.");
    } else if (timeline.count() > 1 && !window.covers(timeline.step())) {
      meat.warnings()
          .add(
              option
                  + " "
                  + Labels.of(window.lag())
                  + " links no two periods: it counts "
                  + timeline.unit()
                  + ", and the nearest periods are "
                  + Labels.of(timeline.step())
                  + " apart. Raise it, or for dates set --time-unit.");
    } else if (timeline.looksLikeDates()) {
      meat.warnings()
          .add(
              option
                  + " counts "
                  + timeline.unit()
                  + ", in which 200112 and 200201 are 89 apart. If these are dates, add --time-unit month or day.");
    }
  }

  static void checkOwn(Window window, Sample sample, Meat meat) {
    if (window.lag() > 0 && sample.unit() == null) {
      meat.warnings()
          .add(
              "--lag has no effect without --unit: each row is a unit of its own. For one time series use --vcov newey-west.");
    } else {
      check("--lag", window, sample, meat);
    }
  }
}
