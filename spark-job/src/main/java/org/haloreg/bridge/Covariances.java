package org.haloreg.bridge;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Covariance;
import org.haloreg.Information;
import org.haloreg.InputException;
import org.haloreg.RegressionResult;
import org.haloreg.Result;
import org.haloreg.SpatialResult;
import org.haloreg.internal.options.CovarianceOptions;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.util.Names;

/** A fitted model under the covariance that a request's options describe. */
final class Covariances {
  private static final List<String> PANEL = List.of("unit", "time");

  /** Each of these begins a covariance anew. Without one, the options amend the model's own. */
  private static final List<String> KINDS =
      List.of("lat", "x", "geometry", "distances", "network", "pattern", "cluster", "vcov");

  private Covariances() {}

  static Held change(Held model, Request request) {
    Map<String, String> given = request.given();
    Map<String, String> options = new LinkedHashMap<>();
    for (String name : PANEL) {
      String own = model.options().get(name);
      String asked = given.remove(name);
      if (asked != null && !asked.equals(own)) {
        throw new InputException("--" + name + " belongs to the fit. Fit the model again with it.");
      }
      options.compute(name, (key, none) -> own);
    }
    Map<String, Dataset<Row>> tables = new HashMap<>(model.tables());
    tables.putAll(request.tables());
    Map<String, String> covariance = new LinkedHashMap<>();
    if (model.result() instanceof RegressionResult
        && KINDS.stream().noneMatch(given::containsKey)) {
      CovarianceOptions.ALL.forEach(
          option -> covariance.compute(option.name(), (name, none) -> model.options().get(name)));
    }
    covariance.putAll(given);
    options.putAll(covariance);
    return Held.of(under(model.as(Result.class), covariance, tables), options, tables);
  }

  private static Result under(
      Result result, Map<String, String> options, Map<String, Dataset<Row>> tables) {
    for (Information information : Information.values()) {
      if (result instanceof SpatialResult spatial
          && options.equals(Map.of("vcov", Names.word(information)))) {
        return spatial.withCovariance(information);
      }
    }
    Covariance covariance =
        CovarianceOptions.of(Options.of(options, CovarianceOptions.ALL), tables);
    return result instanceof SpatialResult spatial
        ? spatial.withCovariance(covariance)
        : ((RegressionResult) result).withCovariance(covariance);
  }
}
