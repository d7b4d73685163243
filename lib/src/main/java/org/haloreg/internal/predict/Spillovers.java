package org.haloreg.internal.predict;

import static org.apache.spark.sql.functions.col;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.sparse.BiCgStab;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.util.Dictionary;
import org.jspecify.annotations.Nullable;

/**
 * What makes a unit's prediction depend on others: y = (I - rho W)^-1 (own + W past + D durbin), in
 * each period.
 *
 * @param past the neighbours' coefficient times last period's outcome
 * @param durbin the coefficients of the lagged regressors times those regressors
 */
public record Spillovers(
    String unit,
    @Nullable String time,
    List<String> units,
    double rho,
    Links w,
    LinearIndex past,
    Links d,
    LinearIndex durbin)
    implements Serializable {

  private static final String UNIT = "haloreg_unit";
  private static final String TIME = "haloreg_time";
  private static final String VALUE = "haloreg_value";
  private static final StructType SOLVED =
      new StructType()
          .add(UNIT, DataTypes.StringType)
          .add(TIME, DataTypes.StringType)
          .add(VALUE, DataTypes.DoubleType);

  /** The entries of a matrix, by the places of the units. */
  public record Links(int[] from, int[] to, double[] weight) implements Serializable {
    public static final Links NONE = new Links(new int[0], new int[0], new double[0]);

    public static Links of(SparseMatrix matrix) {
      int[] from = new int[matrix.entries()];
      for (int row = 0; row < matrix.size(); row++) {
        Arrays.fill(from, matrix.start(row), matrix.end(row), row);
      }
      return new Links(
          from,
          IntStream.range(0, from.length).map(matrix::column).toArray(),
          IntStream.range(0, from.length).mapToDouble(matrix::value).toArray());
    }

    SparseMatrix matrix(int size) {
      SparseMatrix.Builder matrix = SparseMatrix.builder(size);
      for (int at = 0; at < from.length; at++) {
        matrix.add(from[at], to[at], weight[at]);
      }
      return matrix.build();
    }
  }

  Dataset<Row> appendTo(Dataset<Row> table, LinearIndex own, String name) {
    Column unitLabel = LinearIndex.label(table, unit);
    Column timeLabel = time == null ? functions.lit("1") : LinearIndex.label(table, time);
    MapFunction<Row, String> period = row -> row.getString(1);
    FlatMapGroupsFunction<String, Row, Row> solve = this::solve;
    Dataset<Row> solved =
        table
            .select(
                unitLabel.as(UNIT),
                timeLabel.as(TIME),
                own.on(table).as("own"),
                past.on(table).as("past"),
                durbin.on(table).as("durbin"))
            .where(col(UNIT).isNotNull().and(col(TIME).isNotNull()))
            .groupByKey(period, Encoders.STRING())
            .flatMapGroups(solve, Encoders.row(SOLVED));
    return table
        .withColumn(UNIT, unitLabel)
        .withColumn(TIME, timeLabel)
        .join(solved, new String[] {UNIT, TIME}, "left")
        .drop(UNIT, TIME)
        .withColumnRenamed(VALUE, name);
  }

  private Iterator<Row> solve(String period, Iterator<Row> rows) {
    int n = units.size();
    Dictionary places = new Dictionary(units);
    double[][] parts = new double[3][n];
    boolean[] seen = new boolean[n];
    while (rows.hasNext()) {
      Row row = rows.next();
      int i = places.code(row.getString(0));
      if (i >= 0) {
        if (seen[i]) {
          throw incomplete(period, units.get(i), "more than one row");
        }
        seen[i] = true;
        for (int part = 0; part < parts.length; part++) {
          parts[part][i] = row.isNullAt(2 + part) ? Double.NaN : row.getDouble(2 + part);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      if (!seen[i]) {
        throw incomplete(period, units.get(i), "no row");
      }
    }
    SparseMatrix lag = w.matrix(n);
    double[] mean = parts[0];
    Vectors.addTo(mean, 1, lag.times(parts[1]));
    Vectors.addTo(mean, 1, d.matrix(n).times(parts[2]));
    if (Arrays.stream(mean).anyMatch(Double::isNaN)) {
      return List.<Row>of().iterator();
    }
    double[] y = new BiCgStab(lag, rho).solve(mean);
    return IntStream.range(0, n)
        .mapToObj(i -> RowFactory.create(units.get(i), period, y[i]))
        .iterator();
  }

  private RuntimeException incomplete(String period, String id, String what) {
    return Failures.inTask(
        unit
            + " "
            + id
            + " has "
            + what
            + (time == null ? "" : " in " + time + " " + period)
            + ". A spatial model predicts all its units together: give one row for each.");
  }
}
