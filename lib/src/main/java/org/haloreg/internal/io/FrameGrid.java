package org.haloreg.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.haloreg.internal.util.Labels;

/** A typed table seen as a grid whose first row holds the names, to read it as a matrix. */
final class FrameGrid implements Grid {
  /** Enough to tell a small matrix from a list. */
  private static final int SHOWN_ROWS = 8;

  private final Style style;
  private final Dataset<byte[]> packed;
  private final List<Cells> head = new ArrayList<>();

  FrameGrid(Dataset<Row> table, String name) {
    style = new Style(name, Encoding.USUAL, Origin.TYPED);
    MapFunction<Row, byte[]> pack = FrameGrid::pack;
    packed = Columns.numbered(table).map(pack, Encoders.BINARY());
    head.add(new Cells(pack(RowFactory.create((Object[]) table.columns()))));
    packed.takeAsList(SHOWN_ROWS).forEach(row -> head.add(new Cells(row)));
  }

  private static byte[] pack(Row row) {
    Cells.Builder cells = new Cells.Builder();
    for (int i = 0; i < row.size(); i++) {
      Object cell = row.get(i);
      cells.add(
          cell == null
              ? "NA"
              : Labels.of(cell instanceof Float f ? (Object) f.doubleValue() : cell),
          cell instanceof String);
    }
    Cells packed = cells.finish();
    return packed == null ? new byte[Integer.BYTES] : packed.bytes();
  }

  @Override
  public Style style() {
    return style;
  }

  @Override
  public List<Cells> head() {
    return head;
  }

  @Override
  public boolean scan(int skip, Consumer<Cells> visitor) {
    head.stream().skip(skip).forEach(visitor);
    return head.size() <= SHOWN_ROWS;
  }

  @Override
  public Dataset<Row> rows(int skip, int width) {
    return packed.toDF();
  }
}
