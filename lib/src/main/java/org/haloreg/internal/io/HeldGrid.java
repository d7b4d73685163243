package org.haloreg.internal.io;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A grid that the driver holds and sends to the tasks, which then need not reach the file. */
final class HeldGrid implements Grid {
  private static final int CHUNK_BYTES = 1 << 20;
  private static final int ROW_OVERHEAD_BYTES = 32;

  private final SparkSession spark;
  private final Style style;
  private final List<Cells> rows = new ArrayList<>();
  private long bytes;

  HeldGrid(SparkSession spark, Style style) {
    this.spark = spark;
    this.style = style;
  }

  /** Adds a row, unless it is empty. */
  void add(@Nullable Cells row) {
    if (row != null) {
      bytes += row.bytes().length + ROW_OVERHEAD_BYTES;
      Limits.requireHeld(style.name(), bytes);
      rows.add(row);
    }
  }

  @Override
  public Style style() {
    return style;
  }

  @Override
  public List<Cells> head() {
    return rows.subList(0, Math.min(HEAD_ROWS, rows.size()));
  }

  @Override
  public boolean scan(int skip, Consumer<Cells> visitor) {
    rows.stream().skip(skip).forEach(visitor);
    return true;
  }

  @Override
  public Dataset<Row> rows(int skip, int width) {
    List<byte[]> chunks = new ArrayList<>();
    ByteArrayOutputStream chunk = new ByteArrayOutputStream();
    for (Cells row : rows.subList(Math.min(skip, rows.size()), rows.size())) {
      Header.requireWidth(row, width, style);
      chunk.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(row.bytes().length).array());
      chunk.writeBytes(row.bytes());
      if (chunk.size() > CHUNK_BYTES) {
        chunks.add(chunk.toByteArray());
        chunk.reset();
      }
    }
    chunks.add(chunk.toByteArray());
    FlatMapFunction<byte[], byte[]> unpack = HeldGrid::unpack;
    return spark.createDataset(chunks, Encoders.BINARY()).flatMap(unpack, Encoders.BINARY()).toDF();
  }

  private static Iterator<byte[]> unpack(byte[] chunk) {
    List<byte[]> rows = new ArrayList<>();
    ByteBuffer buffer = ByteBuffer.wrap(chunk);
    while (buffer.hasRemaining()) {
      byte[] row = new byte[buffer.getInt()];
      buffer.get(row);
      rows.add(row);
    }
    return rows.iterator();
  }
}
