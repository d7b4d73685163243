package org.haloreg;

import java.util.Arrays;
import java.util.List;
import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Lags;
import org.haloreg.internal.covariance.Neighborhood;
import org.haloreg.internal.covariance.Neighbors;
import org.haloreg.internal.covariance.PairLimit;
import org.haloreg.internal.geo.Window;
import org.haloreg.internal.util.Labels;

/** The options that {@link Conley} and {@link Network} share. */
public abstract class NeighborCovariance<T extends NeighborCovariance<T>> extends Covariance {
  /** No cutoffs until they are given. */
  record Settings(
      List<Double> cutoffs,
      Kernel kernel,
      double lag,
      double neighborLag,
      TimeKernel timeKernel,
      PairLimit limit) {
    static Settings usual(List<Double> cutoffs, Kernel kernel, PairLimit limit) {
      return new Settings(cutoffs, kernel, 0, 0, TimeKernel.BARTLETT, limit);
    }
  }

  final Settings settings;

  NeighborCovariance(Settings settings) {
    this.settings = settings;
  }

  abstract T with(Settings changed);

  abstract Neighbors neighbors();

  final T withCutoffs(String option, double... cutoffs) {
    for (double cutoff : cutoffs) {
      if (!(cutoff >= 0) || Double.isInfinite(cutoff)) {
        throw new InputException(
            option
                + " cannot be negative or infinite, and is "
                + Labels.of(cutoff)
                + ". Give a distance of 0 or more.");
      }
    }
    return withCutoffs(Arrays.stream(cutoffs).boxed().distinct().toList());
  }

  final T withCutoffs(List<Double> cutoffs) {
    Settings s = settings;
    return with(new Settings(cutoffs, s.kernel, s.lag, s.neighborLag, s.timeKernel, s.limit));
  }

  public T withKernel(Kernel kernel) {
    Settings s = settings;
    return with(new Settings(s.cutoffs, kernel, s.lag, s.neighborLag, s.timeKernel, s.limit));
  }

  /** Links a unit's rows up to this far apart, in values of the time column; infinity for all. */
  public T withLag(double lag) {
    Settings s = settings;
    return with(
        new Settings(
            s.cutoffs, s.kernel, Lags.require("--lag", lag), s.neighborLag, s.timeKernel, s.limit));
  }

  /** Links neighbours across periods up to this far apart; infinity pools all, as fixest does. */
  public T withNeighborLag(double lag) {
    Settings s = settings;
    return with(
        new Settings(
            s.cutoffs,
            s.kernel,
            s.lag,
            Lags.require("--neighbor-lag", lag),
            s.timeKernel,
            s.limit));
  }

  public T withTimeKernel(TimeKernel kernel) {
    Settings s = settings;
    return with(new Settings(s.cutoffs, s.kernel, s.lag, s.neighborLag, kernel, s.limit));
  }

  /** Moves the limit beyond which an estimated number of pairs is refused. */
  public T withMaxPairs(double pairs) {
    if (!(pairs > 0)) {
      throw new InputException("--max-pairs must be positive, such as 1e12.");
    }
    Settings s = settings;
    return with(
        new Settings(
            s.cutoffs, s.kernel, s.lag, s.neighborLag, s.timeKernel, new PairLimit(pairs)));
  }

  @Override
  final CovarianceSpec spec() {
    Settings s = settings;
    if (s.cutoffs.isEmpty()) {
      throw new InputException(
          "Spatial errors need a cutoff, the distance beyond which units are independent: --cutoff, or withCutoff.");
    }
    return CovarianceSpec.usual(
        new Neighborhood(
            neighbors(),
            s.cutoffs,
            s.kernel,
            new Window(s.lag, s.timeKernel),
            new Window(s.neighborLag, s.timeKernel),
            s.limit));
  }
}
