package org.haloreg.internal.geo;

import java.io.Serializable;
import java.util.function.IntPredicate;
import org.haloreg.TimeKernel;

/**
 * A kernel in time with its lag, which may be infinite.
 *
 * @param step how far beyond the lag Bartlett's kernel reaches 0
 */
public record Window(double lag, TimeKernel kernel, double step) implements Serializable {
  /** Periods such as 2000.1 and 2000.3 are 0.2 apart only to rounding. */
  private static final double SLACK = 1 + 1e-9;

  public Window(double lag, TimeKernel kernel) {
    this(lag, kernel, 1);
  }

  public boolean isUnbounded() {
    return Double.isInfinite(lag);
  }

  /** The largest gap within the lag. */
  public double reach() {
    return lag * SLACK;
  }

  public boolean covers(double gap) {
    return Math.abs(gap) <= reach();
  }

  public double weight(double gap) {
    if (!covers(gap)) {
      return 0;
    }
    return kernel == TimeKernel.UNIFORM ? 1 : 1 - Math.abs(gap) / (lag + step);
  }

  /** The first of the rising {@code times} that is within the lag of {@code times[t]}. */
  public int first(double[] times, int t) {
    return search(0, t, s -> covers(times[t] - times[s]));
  }

  /** One past the last such time. */
  public int end(double[] times, int t) {
    return search(t, times.length, s -> !covers(times[s] - times[t]));
  }

  private static int search(int from, int to, IntPredicate reached) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (reached.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
