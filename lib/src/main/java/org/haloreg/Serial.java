package org.haloreg;

import org.haloreg.internal.covariance.CovarianceSpec;
import org.haloreg.internal.covariance.Lags;
import org.haloreg.internal.covariance.SerialDependence;
import org.haloreg.internal.covariance.SerialDependence.Scope;

/** Errors that are correlated over time. See {@link Regression#withPanel}. */
public final class Serial extends Covariance {
  private final SerialDependence dependence;

  private Serial(SerialDependence dependence) {
    this.dependence = dependence;
  }

  /** Links the rows of one unit, up to a lag; infinity links them all. */
  public static Serial withinUnits(double lag) {
    return new Serial(new SerialDependence(Scope.UNIT, null, TimeKernel.BARTLETT)).withLag(lag);
  }

  /**
   * Within each unit, or without units in one time series. The lag is ⌊4 (T/100)^(2/9)⌋ periods.
   */
  public static Serial neweyWest() {
    return new Serial(new SerialDependence(Scope.NEWEY_WEST, null, TimeKernel.BARTLETT));
  }

  /** Links all units, in the same and nearby periods. The lag is as for {@link #neweyWest}. */
  public static Serial driscollKraay() {
    return new Serial(new SerialDependence(Scope.DRISCOLL_KRAAY, null, TimeKernel.BARTLETT));
  }

  /** In values of the time column. */
  public Serial withLag(double lag) {
    return new Serial(
        new SerialDependence(dependence.scope(), Lags.require("--lag", lag), dependence.kernel()));
  }

  public Serial withTimeKernel(TimeKernel kernel) {
    return new Serial(new SerialDependence(dependence.scope(), dependence.lag(), kernel));
  }

  @Override
  CovarianceSpec spec() {
    return CovarianceSpec.usual(dependence);
  }
}
