package org.haloreg.ml;

import org.apache.spark.ml.util.MLReader;

/**
 * A fitted {@link RegressionEstimator}. It predicts as {@link org.haloreg.RegressionResult#predict}
 * does.
 */
public final class RegressionModel extends FormulaModel<RegressionModel> {
  private static final long serialVersionUID = 1L;

  /** For Spark, which copies and loads models through it. */
  public RegressionModel(String uid) {
    super(uid);
  }

  public static MLReader<RegressionModel> read() {
    return new Storage.Reader<>(RegressionModel.class);
  }

  public static RegressionModel load(String path) {
    return read().load(path);
  }
}
