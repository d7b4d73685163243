package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Labels;

/** Writes files whole or not at all: beside their place first, and then by renaming. */
public final class Outputs {
  /** What fills a file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private interface Draft {
    /** Makes the file somewhere in an empty folder and returns it. */
    Path makeIn(Path folder) throws IOException;
  }

  private Outputs() {}

  /** Refuses an output that is one of the inputs under any name, or lies in an input folder. */
  public static void requireNotInput(String out, Collection<String> inputs) {
    for (String input : inputs) {
      if (!input.isBlank()
          && !input.startsWith(Tables.CATALOG)
          && isWithin(out, Tables.file(input))) {
        throw new InputException(
            "Writing " + out + " would change the input " + input + ". Choose another name.");
      }
    }
  }

  /** Refuses an output that cannot be written, so that a long fit need not end in that error. */
  public static void requireWritable(String out) {
    Path target = local(out);
    Path folder = target.getParent();
    if (Files.isDirectory(target) || folder == null) {
      throw new InputException(out + " is a folder. Name a file to write.");
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException("Cannot write " + out + ": there is no folder " + folder + ".");
    }
    if (!Files.isWritable(Files.exists(target) ? target : folder)) {
      throw new InputException("Cannot write " + out + ": permission is denied.");
    }
  }

  public static void writeText(String out, String text) {
    write(out, stream -> stream.write(text.getBytes(UTF_8)));
  }

  /** Writes a file, gzipped if its name ends in .gz. */
  public static void write(String out, Content content) {
    requireWritable(out);
    if (Files.exists(local(out)) && !Files.isRegularFile(local(out))) {
      try { // A pipe or a device must not be replaced.
        fill(local(out), content);
        return;
      } catch (IOException e) {
        throw unwritable(out, e);
      }
    }
    replace(
        out, folder -> fill(folder.resolve(out.endsWith(".gz") ? "draft.gz" : "draft"), content));
  }

  /** Writes a table as one CSV, TSV or Parquet file, as its extension says. */
  public static void writeTable(String out, Dataset<Row> table) {
    String name = out.toLowerCase(Locale.ROOT);
    if (name.endsWith(".parquet")) {
      requireWritable(out);
      replace(out, folder -> parquet(table, folder));
    } else if (name.matches(".*\\.[ct]sv(\\.gz)?")) {
      char separator = name.matches(".*\\.tsv(\\.gz)?") ? '\t' : ',';
      write(out, stream -> delimited(table, separator, stream));
    } else {
      throw new InputException(
          "Cannot write a table to " + out + ". End its name in .csv, .tsv or .parquet.");
    }
  }

  /** Text as a cell of CSV that a spreadsheet does not run as a formula. */
  public static String csvCell(String text) {
    boolean formula =
        StringUtils.startsWithAny(text, "=", "+", "-", "@", "\t", "\r") && !Labels.isNumber(text);
    String cell = formula ? "'" + text : text;
    boolean plain =
        StringUtils.containsNone(cell, ",;\t\"\r\n") && !Missing.USUAL.inText(cell, false);
    return plain ? cell : '"' + cell.replace("\"", "\"\"") + '"';
  }

  private static void delimited(Dataset<Row> table, char separator, OutputStream stream)
      throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    writer.write(line(RowFactory.create((Object[]) table.columns()), separator));
    MapFunction<Row, String> format = row -> line(row, separator);
    Dataset<Row> numbered = Columns.numbered(table);
    Column[] columns =
        Arrays.stream(numbered.schema().fields())
            .map(
                f ->
                    f.dataType() instanceof NumericType || f.dataType() instanceof BinaryType
                        ? functions.col(f.name())
                        : functions.col(f.name()).cast(DataTypes.StringType))
            .toArray(Column[]::new);
    Iterator<String> lines =
        numbered.select(columns).map(format, Encoders.STRING()).toLocalIterator();
    while (lines.hasNext()) {
      writer.write(lines.next());
    }
    writer.flush();
  }

  private static String line(Row row, char separator) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < row.size(); i++) {
      Object cell = row.get(i);
      if (cell instanceof String text) {
        line.append(csvCell(text));
      } else if (cell != null) {
        line.append(cell instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : cell);
      }
      line.append(i + 1 < row.size() ? separator : '\n');
    }
    return line.toString();
  }

  private static Path parquet(Dataset<Row> table, Path folder) throws IOException {
    Path parts = folder.resolve("parts");
    table.coalesce(1).write().parquet("file:" + parts);
    try (Stream<Path> files = Files.list(Files.createDirectories(parts))) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("part-"))
          .findFirst()
          .orElseThrow(
              () -> new IOException("Spark's workers do not share this folder; write CSV instead"));
    }
  }

  private static Path fill(Path file, Content content) throws IOException {
    try (OutputStream plain = new BufferedOutputStream(Files.newOutputStream(file));
        OutputStream stream =
            file.toString().endsWith(".gz") ? new GZIPOutputStream(plain) : plain) {
      content.writeTo(stream);
    }
    return file;
  }

  private static void replace(String out, Draft draft) {
    Failures.unwrapping(
        () -> {
          try {
            Path target = real(local(out));
            Path folder = Files.createTempDirectory(requireNonNull(target.getParent()), ".haloreg");
            Thread tidy = new Thread(() -> FileUtils.deleteQuietly(folder.toFile()));
            Runtime.getRuntime().addShutdownHook(tidy); // For an interrupted run.
            try {
              return Files.move(draft.makeIn(folder), target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
              FileUtils.deleteQuietly(folder.toFile());
              Runtime.getRuntime().removeShutdownHook(tidy);
            }
          } catch (IOException e) {
            throw unwritable(out, e);
          }
        });
  }

  private static boolean isWithin(String out, String input) {
    Path target = Source.localPath(out);
    Path source = Source.localPath(input);
    if (target == null || source == null) {
      return (out + "/").startsWith(input.replaceFirst("/*$", "/"));
    }
    try {
      return Files.exists(source)
          && (real(target).startsWith(real(source))
              || (Files.exists(target) && Files.isSameFile(target, source)));
    } catch (IOException e) {
      throw unwritable(out, e);
    }
  }

  /** The path without symbolic links, though its end may not exist yet. */
  private static Path real(Path path) throws IOException {
    Path parent = path.toAbsolutePath().getParent();
    return Files.exists(path) || parent == null
        ? path.toRealPath()
        : real(parent).resolve(path.getFileName());
  }

  private static Path local(String out) {
    Path path = Source.localPath(out);
    if (path == null) {
      throw new InputException(
          "Cannot write "
              + out
              + ": outputs go to a local or mounted folder, such as /Volumes/...");
    }
    return path.toAbsolutePath();
  }

  private static InputException unwritable(String out, IOException cause) {
    return new InputException(
        "Cannot write "
            + out
            + ": "
            + (cause instanceof AccessDeniedException ? "permission is denied" : cause.getMessage())
            + ".");
  }
}
