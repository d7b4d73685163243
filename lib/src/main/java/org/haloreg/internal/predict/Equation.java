package org.haloreg.internal.predict;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Family;
import org.haloreg.InputException;
import org.jspecify.annotations.Nullable;

/** All that a fitted model needs to predict. It refers to no data. */
public record Equation(Family family, LinearIndex index, @Nullable Spillovers spillovers)
    implements Serializable {
  public static final String PREDICTION = "prediction";

  /** The table with the expected outcome in a further column. */
  public Dataset<Row> appendTo(Dataset<Row> table, String name) {
    if (Arrays.stream(table.columns()).anyMatch(name::equalsIgnoreCase)) {
      throw new InputException("The data have a column " + name + " already. Rename or drop it.");
    }
    return spillovers == null
        ? table.withColumn(name, index.mean(table, family))
        : spillovers.appendTo(table, index, name);
  }
}
