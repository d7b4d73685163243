package org.haloreg.ml;

import org.apache.spark.ml.util.MLReader;

/**
 * A fitted {@link SpatialEstimator}. It predicts as {@link
 * org.haloreg.SpatialResult#predict(org.apache.spark.sql.Dataset)} does.
 */
public final class SpatialPanelModel extends FormulaModel<SpatialPanelModel> {
  private static final long serialVersionUID = 1L;

  /** For Spark, which copies and loads models through it. */
  public SpatialPanelModel(String uid) {
    super(uid);
  }

  public static MLReader<SpatialPanelModel> read() {
    return new Storage.Reader<>(SpatialPanelModel.class);
  }

  public static SpatialPanelModel load(String path) {
    return read().load(path);
  }
}
