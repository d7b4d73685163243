package org.haloreg.internal.io;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.haloreg.InputException;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * The files behind a name. Local files are opened directly, which costs no Spark job; all others
 * only through Spark, which holds the credentials.
 *
 * @param files in the order of their names
 */
record Source(SparkSession spark, String name, List<String> files, boolean isLocal) {
  /** Beyond this many files, a plan with one scan for each would be slow. */
  private static final int MOST_IN_ORDER = 64;

  private static final int REMOTE_SAMPLE_LINES = 100_000;

  static Source of(SparkSession spark, String name) {
    if (name.isBlank()) {
      throw new InputException("The name of the file to read is empty.");
    }
    Path path = localPath(name);
    boolean isLocal = path != null && Files.exists(path);
    List<String> files = path != null && isLocal ? listLocal(name, path) : listRemote(spark, name);
    if (files.isEmpty()) {
      throw new InputException(name + " is empty.");
    }
    return new Source(spark, name, files.stream().sorted().toList(), isLocal);
  }

  /** The path that a name stands for on this machine; null for a URI of another file system. */
  static @Nullable Path localPath(String name) {
    try {
      if (name.startsWith("file:")) {
        Path plain = Path.of(name.replaceFirst("^file:(//)?", ""));
        return Files.exists(plain) || !name.contains("%") ? plain : Path.of(URI.create(name));
      }
      return name.matches("[A-Za-z][\\w+.-]+:/.*")
          ? null
          : Path.of(
              name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name);
    } catch (IllegalArgumentException e) {
      throw new InputException("'" + name + "' is not a valid file name.");
    }
  }

  private static List<String> listLocal(String name, Path path) {
    Path root = path.toAbsolutePath().normalize();
    if (!Files.isDirectory(root)) {
      if (!Files.isRegularFile(root)) {
        throw new InputException(name + " is a pipe or a device. Save the data to a file first.");
      }
      return List.of(root.toString());
    }
    try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(file -> Files.isRegularFile(file) && file.toFile().length() > 0)
          .filter(file -> !("/" + root.relativize(file)).matches(".*[/\\\\][._][^=]*"))
          .map(Path::toString)
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw unreadable(name, e);
    }
  }

  private static List<String> listRemote(SparkSession spark, String name) {
    try {
      return Arrays.stream(spark.read().format("binaryFile").load(name).inputFiles())
          .map(URI::create)
          .map(uri -> uri.getScheme() + ":" + uri.getSchemeSpecificPart())
          .toList();
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      if (String.valueOf(e.getMessage()).contains("PATH_NOT_FOUND")) {
        throw new InputException("There is no file or folder '" + name + "'." + neighbour(name));
      }
      throw unreadable(name, e);
    }
  }

  private static String neighbour(String name) {
    Path path = localPath(name);
    Path folder = path == null ? null : path.toAbsolutePath().getParent();
    String[] beside = folder == null ? null : folder.toFile().list();
    if (path == null || beside == null) {
      return "";
    }
    String hint = Names.hint(String.valueOf(path.getFileName()), List.of(beside));
    return hint.startsWith("Did") ? " " + hint : "";
  }

  static InputException unreadable(String name, Exception failure) {
    if (failure instanceof InputException ours) {
      return ours;
    }
    Throwable cause = ExceptionUtils.getRootCause(failure);
    String why = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof EOFException
        || cause instanceof JsonEOFException
        || why.contains("not a Parquet file")) {
      why = "it does not end as it should, so it is truncated or damaged";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission is denied";
    }
    return new InputException(
        "Cannot read " + name + ": " + StringUtils.abbreviate(why, 300) + ".");
  }

  String first() {
    return files.get(0);
  }

  /** The file, for a format that keeps a table in one. */
  String only() {
    if (files.size() > 1) {
      throw new InputException(name + " holds several files. Name one of them.");
    }
    return first();
  }

  /** Whether folders such as {@code year=2001} hold the values of a column. */
  boolean isPartitioned() {
    String last = name.replaceFirst("/+$", "").replaceFirst(".*/", "");
    String below = first().substring(Math.max(0, first().lastIndexOf("/" + last + "/") + 1));
    return !first().endsWith(last) && below.matches("[^/]*/(.*/)?[^/]+=[^/]*/[^/]+");
  }

  /** The whole of a file, unzipped. */
  InputStream open(String file) throws IOException {
    InputStream raw;
    if (isLocal) {
      raw = Files.newInputStream(Path.of(file));
    } else {
      Dataset<Row> whole = spark.read().format("binaryFile").load(forSpark(file));
      Limits.requireHeld(name, whole.select("length").first().getLong(0));
      raw = new ByteArrayInputStream(whole.select("content").first().<byte[]>getAs(0));
    }
    InputStream in = new BufferedInputStream(raw);
    in.mark(2);
    boolean zipped = in.read() == 0x1F && in.read() == 0x8B;
    in.reset();
    return zipped ? new GZIPInputStream(in, 1 << 16) : in;
  }

  /** Whether {@link #openText} gives whole files. */
  boolean isDirect() {
    return isLocal && !first().matches(".*\\.(bz2|zst|lz4|snappy|deflate)");
  }

  /** As much of a text file as is cheap to get: all of a local one, else its first lines. */
  InputStream openText(String file) throws IOException {
    if (isDirect()) {
      return open(file);
    }
    Dataset<Row> lines = spark.read().text(forSpark(file));
    ByteArrayOutputStream sample = new ByteArrayOutputStream();
    Column bytes = functions.col("value").cast(DataTypes.BinaryType);
    for (Row line : lines.select(bytes).takeAsList(REMOTE_SAMPLE_LINES)) {
      sample.write(line.<byte[]>getAs(0));
      sample.write('\n');
    }
    return new ByteArrayInputStream(sample.toByteArray());
  }

  /** Scans the files one after another, since Spark alone would order them by size. */
  Dataset<Row> inOrder(Function<String[], Dataset<Row>> scan) {
    String[] paths = files.stream().map(this::forSpark).toArray(String[]::new);
    if (paths.length > MOST_IN_ORDER) {
      return scan.apply(paths);
    }
    return Arrays.stream(paths)
        .map(path -> scan.apply(new String[] {path}))
        .reduce(Dataset::union)
        .orElseThrow();
  }

  /** The name as Spark takes it. */
  String root() {
    return isLocal ? forSpark(requireNonNull(localPath(name)).toAbsolutePath().toString()) : name;
  }

  String forSpark(String file) {
    String literal = file.replace(File.separatorChar, '/').replaceAll("[*?\\[\\]{}]", "\\\\$0");
    // Databricks mounts volumes on every node, but lets Spark reach them only by their plain path.
    boolean volume =
        file.startsWith("/Volumes/") && System.getenv("DATABRICKS_RUNTIME_VERSION") != null;
    return isLocal && !volume ? "file:" + (literal.startsWith("/") ? "" : "/") + literal : literal;
  }
}
