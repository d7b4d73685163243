package org.haloreg.internal.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;

/** Geometries from cells that hold WKT, WKB (also as hexadecimal text) or GeoJSON. */
public final class Geometries {
  private static final int DEEPEST = 32;

  private Geometries() {}

  /** Adds the planar centroid of a column as two columns, null where it is missing or empty. */
  public static Dataset<Row> withCentroid(
      Dataset<Row> table, String column, String xName, String yName) {
    String name = Columns.resolve(table, column);
    UDF1<@Nullable Object, @Nullable Row> centroid =
        cell -> {
          Geometry geometry = cell == null ? null : of(cell, name);
          if (geometry == null || geometry.isEmpty()) {
            return null;
          }
          Point point = geometry.getCentroid();
          return RowFactory.create(point.getX(), point.getY());
        };
    StructType xy = new StructType().add("x", DataTypes.DoubleType).add("y", DataTypes.DoubleType);
    Column point = functions.udf(centroid, xy).apply(cells(table, name));
    return table.withColumn(xName, point.getField("x")).withColumn(yName, point.getField("y"));
  }

  /** A column as text or bytes that {@link #of} reads. */
  public static Column cells(Dataset<Row> table, String column) {
    DataType type = Columns.type(table, column);
    if (type instanceof StringType || type instanceof BinaryType) {
      return Columns.of(table, column);
    }
    if (type instanceof StructType point
        && Arrays.asList(point.fieldNames()).containsAll(List.of("x", "y"))) {
      Column xy = Columns.of(table, column); // GeoParquet's native encoding of points.
      return functions.concat(
          functions.lit("POINT ("),
          xy.getField("x").cast(DataTypes.StringType),
          functions.lit(" "),
          xy.getField("y").cast(DataTypes.StringType),
          functions.lit(")"));
    }
    if (type.typeName().matches("(geometry|geography).*")) {
      return functions.call_function("st_asbinary", Columns.of(table, column));
    }
    throw new InputException(
        "Column '"
            + column
            + "' holds "
            + type.simpleString()
            + ", not geometries as WKT, WKB or GeoJSON.");
  }

  /** The geometry in a cell of {@code column}; for use in a task. */
  public static Geometry of(Object cell, String column) {
    try {
      if (cell instanceof byte[] bytes) {
        return new WKBReader().read(bytes);
      }
      String text = cell.toString().strip();
      if (text.startsWith("{")) {
        return GeoJson.geometry(text);
      }
      if (text.matches("(\\\\x)?0[01]\\p{XDigit}++")) {
        return new WKBReader().read(HexFormat.of().parseHex(StringUtils.removeStart(text, "\\x")));
      }
      if (StringUtils.countMatches(text.toUpperCase(Locale.ROOT), "COLLECTION") > DEEPEST) {
        throw new ParseException("too many nested collections");
      }
      return new WKTReader().read(text.replaceFirst("(?i)^SRID=\\d+;", ""));
    } catch (ParseException | IOException | RuntimeException e) {
      String shown =
          cell instanceof byte[]
              ? "A cell"
              : "'" + StringUtils.abbreviate(cell.toString(), 60) + "'";
      throw Failures.inTask(
          shown
              + " in column '"
              + column
              + "' is not a geometry in WKT, WKB or GeoJSON: "
              + StringUtils.abbreviate(
                  String.valueOf(e.getMessage()).lines().findFirst().orElse(""), 120)
              + ".");
    }
  }
}
