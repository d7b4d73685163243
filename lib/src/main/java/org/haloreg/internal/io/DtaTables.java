package org.haloreg.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Cores;
import org.haloreg.internal.pass.Failures;

/** Stata files as tables. Observations have one size, so tasks read a large file in parallel. */
final class DtaTables {
  private static final int CHUNK_BYTES = 1 << 20;
  private static final int HELD_BYTES = 4 << 20;
  private static final int TASK_BYTES = 64 << 20;

  private DtaTables() {}

  static Dataset<Row> read(Source source, Options options) throws IOException {
    DtaLayout layout;
    boolean zipped;
    try (InputStream in = source.open(source.only())) {
      zipped = in instanceof GZIPInputStream;
      layout = DtaLayout.read(in, source.name(), Encoding.of(options));
    }
    List<DtaVariable> variables = layout.variables(options.isOn("value-labels"));
    Set<String> numeric =
        Typing.named(options, "numeric", variables.stream().map(DtaVariable::name).toList());
    Column[] columns =
        variables.stream()
            .map(variable -> numeric.contains(variable.name()) ? variable.plain() : variable)
            .map(variable -> variable.apply(functions.col("value")))
            .toArray(Column[]::new);
    boolean large = layout.observations() * layout.width() > HELD_BYTES;
    Dataset<byte[]> observations =
        large && source.isLocal() && !zipped ? inTasks(source, layout) : held(source, layout);
    return SparkTables.adjust(observations.select(columns), source.name(), options);
  }

  private static Dataset<byte[]> held(Source source, DtaLayout layout) throws IOException {
    int width = layout.width();
    long left = layout.observations() * width;
    Limits.requireHeld(source.name(), left);
    List<byte[]> chunks = new ArrayList<>();
    try (InputStream in = source.open(source.only())) {
      in.skipNBytes(layout.dataStart());
      for (int size = width * Math.max(1, CHUNK_BYTES / width); left > 0; left -= size) {
        chunks.add(in.readNBytes((int) Math.min(size, left)));
      }
    }
    FlatMapFunction<byte[], byte[]> cut = chunk -> cut(chunk, width);
    return source.spark().createDataset(chunks, Encoders.BINARY()).flatMap(cut, Encoders.BINARY());
  }

  private static Dataset<byte[]> inTasks(Source source, DtaLayout layout) {
    String file = source.only();
    int width = layout.width();
    long start = layout.dataStart();
    long bytes = layout.observations() * width;
    int size = width * Math.max(1, CHUNK_BYTES / width);
    FlatMapFunction<Long, byte[]> read =
        offset -> {
          byte[] chunk = new byte[(int) Math.min(size, bytes - offset)];
          try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
            in.seek(start + offset);
            in.readFully(chunk);
          } catch (IOException e) {
            throw Failures.inTask(
                "A worker cannot read "
                    + file
                    + ". Put it where all workers see it, and do not change it during a run.");
          }
          return cut(chunk, width);
        };
    int tasks =
        (int) Math.max(bytes / TASK_BYTES, Math.min(Cores.of(source.spark()), 1 + bytes / size));
    return source.spark().range(0, bytes, size, tasks).flatMap(read, Encoders.BINARY());
  }

  private static Iterator<byte[]> cut(byte[] chunk, int width) {
    return IntStream.range(0, chunk.length / width)
        .mapToObj(i -> Arrays.copyOfRange(chunk, i * width, (i + 1) * width))
        .iterator();
  }
}
