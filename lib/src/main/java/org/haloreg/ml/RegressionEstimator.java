package org.haloreg.ml;

import java.util.List;
import java.util.Map;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Family;
import org.haloreg.Result;
import org.haloreg.internal.options.FitOptions;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.util.Names;

/**
 * A {@link org.haloreg.Regression} as a stage of a Pipeline, with the options of {@code fit}.
 *
 * <pre>{@code
 * new RegressionEstimator().setFormula("y ~ x | unit").setLatLon("lat", "lon").setCutoff(100)
 * }</pre>
 */
public final class RegressionEstimator
    extends FormulaEstimator<RegressionEstimator, RegressionModel> {
  private static final long serialVersionUID = 1L;

  public RegressionEstimator() {
    this(newUid("haloreg"));
  }

  public RegressionEstimator(String uid) {
    super(uid, FitOptions.ALL);
  }

  public static MLReader<RegressionEstimator> read() {
    return new DefaultParamsReader<>();
  }

  public static RegressionEstimator load(String path) {
    return read().load(path);
  }

  public RegressionEstimator setFamily(Family family) {
    return setOption("family", Names.word(family));
  }

  @Override
  List<Option> known() {
    return FitOptions.ALL;
  }

  @Override
  Result fit(String formula, Options options, Dataset<Row> data) {
    return FitOptions.of(formula, options, Map.of()).fit(data);
  }

  @Override
  RegressionModel emptyModel() {
    return new RegressionModel(uid());
  }
}
