package org.haloreg.internal.spatialpanel.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.io.Columns;

/** Values by unit and period as a DataFrame that joins to the user's own. */
public final class PanelTables {
  private PanelTables() {}

  /** The unit and the period, named and typed as in {@code data}, then the blocks' values. */
  public static Dataset<Row> of(Sample rows, Dataset<Row> data, List<String> names) {
    List<String> keys = rows.spec().panel().columns();
    StructType schema = new StructType();
    List<Column> columns = new ArrayList<>();
    for (String key : keys) {
      String place = "c" + columns.size();
      schema = schema.add(place, DataTypes.StringType, false);
      columns.add(functions.col(place).cast(Columns.type(data, key)).as(key));
    }
    for (String name : names) {
      String place = "c" + columns.size();
      schema = schema.add(place, DataTypes.DoubleType, false);
      columns.add(functions.col(place).as(name));
    }
    return rows.blocks()
        .toTable(
            schema,
            block -> IntStream.range(0, block.size()).mapToObj(i -> row(block, keys, i)).iterator())
        .select(columns.toArray(Column[]::new));
  }

  private static Row row(Block block, List<String> keys, int i) {
    Object[] cells = new Object[keys.size() + block.values().length];
    for (int c = 0; c < cells.length; c++) {
      cells[c] =
          c < keys.size() ? block.keys(keys.get(c)).label(i) : block.values()[c - keys.size()][i];
    }
    return RowFactory.create(cells);
  }
}
