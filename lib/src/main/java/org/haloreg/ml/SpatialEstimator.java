package org.haloreg.ml;

import java.util.List;
import java.util.Map;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Result;
import org.haloreg.SpatialModel;
import org.haloreg.internal.options.Option;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.options.SpatialOptions;
import org.haloreg.internal.util.Names;

/**
 * A {@link org.haloreg.SpatialRegression} as a stage of a Pipeline, with the options of {@code
 * spatial}.
 *
 * <pre>{@code
 * new SpatialEstimator().setFormula("y ~ x").setPanel("id", "year").setW("table:links")
 * }</pre>
 */
public final class SpatialEstimator extends FormulaEstimator<SpatialEstimator, SpatialPanelModel> {
  private static final long serialVersionUID = 1L;

  public SpatialEstimator() {
    this(newUid("haloregSpatial"));
  }

  public SpatialEstimator(String uid) {
    super(uid, SpatialOptions.ALL);
  }

  public static MLReader<SpatialEstimator> read() {
    return new DefaultParamsReader<>();
  }

  public static SpatialEstimator load(String path) {
    return read().load(path);
  }

  public SpatialEstimator setModel(SpatialModel model) {
    return setOption("model", Names.word(model));
  }

  /** A file, {@code table:NAME} for a table or view of pairs, or a rule such as {@code knn:8}. */
  public SpatialEstimator setW(String weights) {
    return setOption("w", weights);
  }

  @Override
  List<Option> known() {
    return SpatialOptions.ALL;
  }

  @Override
  Result fit(String formula, Options options, Dataset<Row> data) {
    return SpatialOptions.of(formula, options, Map.of()).fit(data);
  }

  @Override
  SpatialPanelModel emptyModel() {
    return new SpatialPanelModel(uid());
  }
}
