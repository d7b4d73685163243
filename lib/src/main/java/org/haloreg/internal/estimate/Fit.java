package org.haloreg.internal.estimate;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.design.SampleSpec;
import org.haloreg.internal.pass.Lease;

/** A fitted regression, with the cached rows from which its scores and predictions come. */
public interface Fit {
  ModelSpec spec();

  Estimate estimate();

  /**
   * The same estimates on rows that carry further columns, which a new covariance needs. The table
   * is read again, and must give the same sample.
   */
  Fit carrying(Dataset<Row> table, SampleSpec wider, Lease lease);

  /** The table with the columns in_sample, fitted and residual. */
  Dataset<Row> predictions(Dataset<Row> table);

  /** The columns effect, level and estimate. */
  Dataset<Row> fixedEffects();
}
