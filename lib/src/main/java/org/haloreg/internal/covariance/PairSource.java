package org.haloreg.internal.covariance;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.io.PairTables;
import org.haloreg.internal.io.PairTables.Pairs;
import org.haloreg.internal.io.PairTables.Role;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Options;

/** Where a table of pairs comes from. */
@FunctionalInterface
public interface PairSource {
  Pairs read(SparkSession spark, Role role);

  static PairSource of(Dataset<Row> table) {
    return (spark, role) -> PairTables.of(table, role);
  }

  static PairSource of(String file) {
    return of(file, Options.of(Map.of(), Tables.OPTIONS));
  }

  static PairSource of(String file, Options reading) {
    return (spark, role) -> PairTables.read(spark, file, reading, role);
  }
}
