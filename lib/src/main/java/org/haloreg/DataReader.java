package org.haloreg;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.io.Tables;
import org.haloreg.internal.options.Options;

/**
 * Reads data as the command line does: CSV as spreadsheets save it, Stata files, workbooks, JSON
 * Lines, GeoJSON, Parquet, ORC and catalog tables.
 *
 * <pre>{@code
 * Dataset<Row> counties = DataReader.of(spark).withOption("sheet", "1990").read("counties.xlsx");
 * }</pre>
 *
 * <p>The table is lazy and keeps the order of the file. A cell that is not a number, in a column of
 * numbers, fails the first query that uses that column; it never becomes null.
 */
public final class DataReader {
  private final SparkSession spark;
  private final Map<String, String> options;

  private DataReader(SparkSession spark, Map<String, String> options) {
    this.spark = spark;
    this.options = options;
  }

  public static DataReader of(SparkSession spark) {
    return new DataReader(spark, Map.of());
  }

  /**
   * Sets a reading option of the command line, named without its dashes: {@code separator}, {@code
   * decimal}, {@code encoding}, {@code sheet}, {@code text} and the others in docs/data.md.
   */
  public DataReader withOption(String name, String value) {
    Map<String, String> more = new HashMap<>(options);
    more.put(name, value);
    return new DataReader(spark, more);
  }

  /**
   * Reads a file, a folder, a URI or {@code table:NAME}.
   *
   * @throws InputException if it is absent, damaged or ambiguous, or an option is unknown
   */
  public Dataset<Row> read(String source) {
    return Tables.read(spark, source, Options.of(options, Tables.OPTIONS));
  }
}
