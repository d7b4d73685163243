package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** Text files, which tasks read in parallel through Spark's text source. */
final class TextGrid implements Grid {
  private static final long HELD_BYTES = 1 << 20;
  private static final long SCANNED_BYTES = 256 << 20;
  private static final int HEAD_LINES = 2_000;
  private static final int HEAD_BYTES = 4 << 20;

  private final Source source;
  private final Style style;
  private final Splitter.Factory splitters;
  private final List<Cells> head = new ArrayList<>();
  private boolean multiline;

  private TextGrid(Source source, Style style, Splitter.Factory splitters) {
    this.source = source;
    this.style = style;
    this.splitters = splitters;
  }

  static Grid delimited(Source source, Options options) throws IOException {
    Encoding encoding = Encoding.of(options);
    Charset wide = wide(source, encoding);
    List<byte[]> lines = firstLines(source, wide);
    byte separator = CsvSplitter.separator(options, lines);
    Origin origin =
        switch (separator) {
          case ',' -> Origin.COMMAS;
          case ';' -> Origin.SEMICOLONS;
          default -> Origin.OTHER_TEXT;
        };
    Style style = new Style(source.name(), wide == null ? encoding : Encoding.USUAL, origin);
    TextGrid grid = new TextGrid(source, style, () -> new CsvSplitter(separator));
    grid.multiline = options.isOn("multiline");
    return grid.heldIfSmall(lines, wide);
  }

  static Grid of(Source source, Style style, Splitter.Factory splitters) throws IOException {
    Charset wide = wide(source, style.encoding());
    return new TextGrid(source, style, splitters).heldIfSmall(firstLines(source, wide), wide);
  }

  private static @Nullable Charset wide(Source source, Encoding encoding) throws IOException {
    try (InputStream in = source.openText(source.first())) {
      return encoding.wide(in.readNBytes(4));
    }
  }

  private Grid heldIfSmall(List<byte[]> firstLines, @Nullable Charset wide) throws IOException {
    if (source.isPartitioned()) {
      throw new InputException(
          source.name()
              + " keeps a column in the names of its folders. Save it as Parquet, or register it"
              + " as a table and read table:NAME.");
    }
    boolean hold = source.isDirect() && source.files().size() == 1 && isBetterHeld(source);
    if (wide == null && !hold) {
      Splitter splitter = splitters.get();
      firstLines.stream().map(splitter::feed).filter(Objects::nonNull).forEach(head::add);
      return this;
    }
    HeldGrid held = new HeldGrid(source.spark(), style);
    try (Lines lines = lines(source, source.only(), wide)) {
      Splitter splitter = splitters.get();
      for (byte[] line = lines.next(); line != null; line = lines.next()) {
        held.add(splitter.feed(line));
      }
      requireClosed(splitter, style);
    }
    return held;
  }

  /** A small file is quicker to hold, and Spark skips or misreads files with certain names. */
  private static boolean isBetterHeld(Source source) throws IOException {
    String name = FilenameUtils.getName(source.first());
    try (InputStream in = source.open(source.first())) {
      return name.matches("[._].*|.*:.*")
          || (in instanceof GZIPInputStream) != name.endsWith(".gz")
          || in.readNBytes((int) HELD_BYTES).length < HELD_BYTES;
    }
  }

  private static Lines lines(Source source, String file, @Nullable Charset wide)
      throws IOException {
    if (wide == null) {
      return new Lines(source.openText(file));
    }
    Reader text = new InputStreamReader(source.open(file), wide.newDecoder());
    return new Lines(ReaderInputStream.builder().setReader(text).setCharset(UTF_8).get());
  }

  private static List<byte[]> firstLines(Source source, @Nullable Charset wide) throws IOException {
    List<byte[]> first = new ArrayList<>();
    try (Lines lines = lines(source, source.first(), wide)) {
      long bytes = 0;
      byte[] line;
      while (first.size() < HEAD_LINES
          && (bytes < HEAD_BYTES || first.size() < 3)
          && (line = lines.next()) != null) {
        if (new String(line, ISO_8859_1).indexOf(0) >= 0) {
          throw new InputException(
              source.name() + " is damaged, or is not a table. " + Format.CHOICES);
        }
        first.add(line);
        bytes += line.length;
      }
    }
    return first;
  }

  @Override
  public Style style() {
    return style;
  }

  @Override
  public List<Cells> head() {
    return head.subList(0, Math.min(HEAD_ROWS, head.size()));
  }

  @Override
  public boolean scan(int skip, Consumer<Cells> visitor) {
    long bytes = 0;
    for (String file : source.files()) {
      Body body = body(skip).get();
      body.beginFile();
      try (Lines lines = lines(source, file, null)) {
        for (byte[] line = lines.next(); line != null; line = lines.next()) {
          Cells row = body.feed(line);
          multiline |= body.splitter.isOpen();
          if (row != null) {
            visitor.accept(row);
          }
          bytes += line.length;
          if (bytes > SCANNED_BYTES) {
            return false;
          }
        }
      } catch (IOException e) {
        throw Source.unreadable(source.name(), e);
      }
      if (!source.isDirect()) {
        return false;
      }
      requireClosed(body.splitter, style);
    }
    return true;
  }

  @Override
  public Dataset<Row> rows(int skip, int width) {
    BodyFactory bodies = body(skip);
    MapPartitionsFunction<Row, byte[]> split = lines -> new Rows(lines, bodies.get(), width);
    Column line = functions.col("value").cast(DataTypes.BinaryType);
    Column atStart = functions.col("_metadata.file_block_start").equalTo(0);
    return source.inOrder(
        paths -> {
          Column file =
              paths.length == 1
                  ? functions.lit(1L)
                  : functions.xxhash64(functions.col("_metadata.file_path"));
          Dataset<Row> lines =
              source
                  .spark()
                  .read()
                  .text(paths)
                  .select(line, functions.when(atStart, file).otherwise(0L));
          // A split that began inside quotes could not know it.
          return (multiline ? lines.coalesce(1) : lines)
              .mapPartitions(split, Encoders.BINARY())
              .toDF();
        });
  }

  private BodyFactory body(int skip) {
    List<String> header = skip == 0 ? List.of() : head.get(skip - 1).texts(style.encoding());
    Splitter.Factory factory = splitters;
    Style shown = style;
    return () -> new Body(factory.get(), shown, skip, header);
  }

  private static void requireClosed(Splitter splitter, Style style) {
    if (splitter.isOpen()) {
      throw Failures.inTask(
          style.name()
              + " has a quote that is never closed, so it is truncated or damaged. If it is a very"
              + " large file with line breaks inside quotes, add --multiline.");
    }
  }

  private interface BodyFactory extends Supplier<Body>, Serializable {}

  /** Splits lines and leaves out the title and header of each file. */
  private static final class Body {
    private final Splitter splitter;
    private final Style style;
    private final int skip;
    private final List<String> header;
    private int toSkip;

    Body(Splitter splitter, Style style, int skip, List<String> header) {
      this.splitter = splitter;
      this.style = style;
      this.skip = skip;
      this.header = header;
    }

    void beginFile() {
      requireClosed(splitter, style);
      toSkip = skip;
    }

    @Nullable Cells feed(byte[] line) {
      Cells row = splitter.feed(line);
      if (row == null || toSkip == 0) {
        return row;
      }
      toSkip--;
      if (toSkip == 0 && !row.texts(style.encoding()).equals(header)) {
        throw Failures.inTask(
            "The files of "
                + style.name()
                + " do not have the same columns in the same order: one begins with "
                + row.quote(style.encoding())
                + ", the first with '"
                + Names.list(header)
                + "'.");
      }
      return null;
    }
  }

  /** The rows of a partition. Each line comes with a key of its file if its split is the first. */
  private static final class Rows implements Iterator<byte[]> {
    private final Iterator<Row> lines;
    private final Body body;
    private final int width;
    private long file;
    private @Nullable Cells next;

    Rows(Iterator<Row> lines, Body body, int width) {
      this.width = width;
      this.lines = lines;
      this.body = body;
    }

    @Override
    public boolean hasNext() {
      while (next == null && lines.hasNext()) {
        Row line = lines.next();
        if (line.getLong(1) != file && line.getLong(1) != 0) {
          body.beginFile();
        }
        file = line.getLong(1);
        next = body.feed((byte[]) line.get(0));
      }
      if (next == null) {
        requireClosed(body.splitter, body.style);
      }
      return next != null;
    }

    @Override
    public byte[] next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Cells row = requireNonNull(next);
      Header.requireWidth(row, width, body.style);
      next = null;
      return row.bytes();
    }
  }
}
