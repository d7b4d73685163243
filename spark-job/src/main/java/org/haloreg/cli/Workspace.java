package org.haloreg.cli;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.options.Options;

/** What the commands of one run share. */
public interface Workspace {
  /** Starts Spark if it is not running yet. */
  SparkSession spark();

  /** DATA as the reading options and {@code --where} describe it; each is read once in a run. */
  Dataset<Row> data(String source, Options options);

  /** Writes to standard output, for a command whose result is not a model. */
  void print(String text);
}
