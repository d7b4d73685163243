package org.haloreg.bridge;

import java.util.Map;
import org.haloreg.Covariance;
import org.haloreg.Information;
import org.haloreg.RegressionResult;
import org.haloreg.Result;
import org.haloreg.SpatialResult;
import org.haloreg.internal.options.CovarianceOptions;
import org.haloreg.internal.util.Names;

/** A fitted model under the covariance that a request's options describe. */
final class Covariances {
  private Covariances() {}

  static Result change(Result result, Request request) {
    if (!(result instanceof SpatialResult spatial)) {
      return ((RegressionResult) result).withCovariance(covariance(request));
    }
    for (Information information : Information.values()) {
      if (request.entries("options").equals(Map.of("vcov", Names.word(information)))) {
        return spatial.withCovariance(information);
      }
    }
    return spatial.withCovariance(covariance(request));
  }

  private static Covariance covariance(Request request) {
    return CovarianceOptions.of(request.options(CovarianceOptions.ALL), request.tables());
  }
}
