package org.haloreg.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** Twelve units on a ring, over six years. Stored models were fitted to it: it must not change. */
public final class SmallPanel {
  private static final int UNITS = 12;

  private SmallPanel() {}

  public static Dataset<Row> rows() {
    Random random = new Random(3);
    List<Row> rows = new ArrayList<>();
    for (int id = 0; id < UNITS; id++) {
      for (int year = 2001; year <= 2006; year++) {
        double z = random.nextGaussian();
        double x = z + random.nextGaussian();
        double y = x + id % 3 + 2 * random.nextGaussian();
        String kind = List.of("a", "b", "c").get(random.nextInt(3));
        rows.add(RowFactory.create(id, year, kind, z, x, 1 + random.nextDouble(), y));
      }
    }
    String columns = "id int, year int, kind string, z double, x double, size double, y double";
    return TestSpark.get().createDataFrame(rows, StructType.fromDDL(columns));
  }

  /** Each unit's neighbours are the next two. */
  public static Dataset<Row> links() {
    return TestSpark.get()
        .range(2 * UNITS)
        .selectExpr("id div 2 AS `from`", "(id div 2 + 1 + id % 2) % " + UNITS + " AS `to`");
  }

  /** One column by unit and year, with NaN for null. */
  public static double[] column(Dataset<Row> table, String name) {
    return table.orderBy("id", "year").select(name).collectAsList().stream()
        .mapToDouble(row -> row.isNullAt(0) ? Double.NaN : row.getDouble(0))
        .toArray();
  }
}
