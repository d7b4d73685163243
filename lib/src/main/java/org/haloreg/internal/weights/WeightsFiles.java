package org.haloreg.internal.weights;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.InputException;
import org.haloreg.internal.io.Outputs;
import org.haloreg.internal.io.PairTables;
import org.haloreg.internal.io.PairTables.Pairs;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.weights.Weights.Listing;

/** Reads and writes weights in the format that the name or the first line of a file shows. */
public final class WeightsFiles {
  private WeightsFiles() {}

  static Weights read(SparkSession spark, String path, Map<String, String> reading) {
    Options options = Options.of(reading, Tables.OPTIONS);
    return new NeighbourFile(path, () -> Tables.bytes(spark, path), options.text("encoding"))
        .read()
        .orElseGet(() -> collect(PairTables.read(spark, path, options, PairTables.Role.WEIGHTS)));
  }

  static Weights read(Dataset<Row> table) {
    return collect(PairTables.of(table, PairTables.Role.WEIGHTS));
  }

  private static Weights collect(Pairs pairs) {
    Links links = new Links();
    pairs.ids().forEach(links::unit);
    Failures.unwrapping(
        () -> {
          Iterator<Row> rows = pairs.table().select("from", "to", "value").toLocalIterator();
          while (rows.hasNext()) {
            Row row = rows.next();
            links.add(links.unit(row.getString(0)), links.unit(row.getString(1)), row.getDouble(2));
          }
          return links;
        });
    if (pairs.hasPeriods()
        && Failures.unwrapping(() -> pairs.table().select("time").distinct().count()) > 1) {
      throw new InputException(
          "The weights are given for several periods, but a model takes one matrix. Keep the links"
              + " of one period.");
    }
    Listing ofMatrix = pairs.hasIds() ? Listing.ALL_UNITS : Listing.POSITIONS;
    return links.weights(pairs.isMatrix() ? ofMatrix : Listing.LINKED_UNITS);
  }

  public static void write(Weights weights, String path) {
    boolean gal = isGal(path);
    if (gal) {
      WeightsText.requireGalIds(weights);
    }
    Outputs.write(
        path,
        stream -> {
          Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
          if (gal) {
            WeightsText.writeGal(weights, out);
          } else {
            WeightsText.writePairs(weights, out);
          }
          out.flush();
        });
  }

  /** Whether a file to write is GAL, or else CSV; other names are refused. */
  public static boolean isGal(String path) {
    String extension = NeighbourFile.extension(path);
    if (!List.of("gal", "csv").contains(extension)) {
      throw new InputException(
          "Cannot write weights to "
              + path
              + ". End the name in .csv for a list of pairs, or in"
              + " .gal; .gz may follow.");
    }
    return extension.equals("gal");
  }
}
