package org.haloreg.internal.weights;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.haloreg.InputException;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.io.Geometries;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/**
 * Brings the one place of each unit from a table, which may have many rows a unit, to the driver.
 */
public record Units(Dataset<Row> data, String unit, List<String> ids) {

  /** The ids in a column, in rising order. */
  public static List<String> of(Dataset<Row> data, String unit) {
    List<String> ids = distinct(data, unit).stream().map(row -> Labels.of(row.get(0))).toList();
    if (ids.isEmpty()) {
      throw new InputException("The data have no row with a value in column '" + unit + "'.");
    }
    Capacity.requireUnits(ids.size());
    return Labels.sorted(ids);
  }

  Points points(Location location) {
    if (location instanceof Location.Coordinates columns) {
      String what = "'" + columns.first() + "' and '" + columns.second() + "'";
      List<List<Double>> places =
          each(
              what,
              row -> List.of(row.getDouble(1) + 0.0, row.getDouble(2) + 0.0),
              number(columns.first()),
              number(columns.second()));
      double[] first = places.stream().mapToDouble(place -> place.get(0)).toArray();
      double[] second = places.stream().mapToDouble(place -> place.get(1)).toArray();
      return columns.onGlobe()
          ? Points.onGlobe(ids, first, second)
          : Points.onPlane(ids, first, second);
    }
    List<Point> centroids =
        shapes(((Location.Shapes) location).column()).stream().map(Geometry::getCentroid).toList();
    return Points.onGlobe(
        ids,
        centroids.stream().mapToDouble(Point::getY).toArray(),
        centroids.stream().mapToDouble(Point::getX).toArray());
  }

  List<Geometry> shapes(String column) {
    Function<Row, @Nullable Geometry> parse =
        row -> {
          Geometry shape = Geometries.of(row.get(1), column);
          return shape.isEmpty() ? null : shape;
        };
    return Failures.unwrapping(
        () -> each("'" + column + "'", parse, Geometries.cells(data, column)));
  }

  /** Rows without a value are passed over, as long as the unit has one in another row. */
  private <T> List<T> each(String what, Function<Row, @Nullable T> parse, Column... columns) {
    Map<String, Integer> index = Weights.index(ids);
    @SuppressWarnings("unchecked")
    T[] values = (T[]) new Object[ids.size()];
    for (Row row : distinct(data, unit, columns)) {
      Integer i = index.get(Labels.of(row.get(0)));
      T value = i == null ? null : parse.apply(row);
      if (i != null && value != null) {
        if (values[i] != null && !values[i].equals(value)) {
          throw new InputException(
              "Unit "
                  + ids.get(i)
                  + " has more than one value of "
                  + what
                  + ". Weights are the same"
                  + " in all periods, so give each unit one place.");
        }
        values[i] = value;
      }
    }
    List<String> lacking =
        IntStream.range(0, values.length)
            .filter(i -> values[i] == null)
            .mapToObj(ids::get)
            .toList();
    if (!lacking.isEmpty()) {
      throw new InputException(
          "No row gives "
              + what
              + " for "
              + Weights.named(lacking)
              + ". Fill them in, or leave those units out.");
    }
    return Arrays.asList(values);
  }

  private Column number(String name) {
    if (!(Columns.type(data, name) instanceof NumericType)) {
      throw new InputException(
          "Column '"
              + name
              + "' holds "
              + Columns.type(data, name).simpleString()
              + ", but coordinates are numbers.");
    }
    return Columns.of(data, name).cast(DataTypes.DoubleType);
  }

  /** The different rows of the unit and the columns, without those that lack a value. */
  private static List<Row> distinct(Dataset<Row> data, String unit, Column... columns) {
    Column id = Columns.of(data, unit);
    Column[] all = new Column[columns.length + 1];
    all[0] =
        (Columns.type(data, unit) instanceof NumericType ? id : id.cast(DataTypes.StringType))
            .as("c0");
    for (int k = 1; k < all.length; k++) {
      all[k] = columns[k - 1].as("c" + k);
    }
    return Failures.unwrapping(() -> data.select(all).na().drop().distinct().collectAsList());
  }
}
