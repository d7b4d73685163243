package org.haloreg.internal.covariance;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.RowNumbers;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.geo.Taper;
import org.haloreg.internal.geo.Window;
import org.jspecify.annotations.Nullable;

/** Pairs as the rows of a table, which they become only when the user asks to see them. */
final class PairRows {
  /** Pairs of rows of different units: their numbers, their units, the first's period, and more. */
  static final StructType LINKS =
      new StructType()
          .add("from_row", DataTypes.LongType)
          .add("to_row", DataTypes.LongType)
          .add("from", DataTypes.StringType)
          .add("to", DataTypes.StringType)
          .add("time", DataTypes.StringType)
          .add("gap", DataTypes.DoubleType)
          .add("distance", DataTypes.DoubleType);

  private static final StructType PATTERN =
      new StructType()
          .add("from_row", DataTypes.LongType)
          .add("to_row", DataTypes.LongType)
          .add("weight", DataTypes.DoubleType);

  private PairRows() {}

  /** What users call a row, its unit and its period. */
  record Namer(RowNumbers numbers, @Nullable String unit, Timeline timeline)
      implements Serializable {
    static Namer of(Sample sample) {
      return new Namer(sample.rowNumbers(), sample.unit(), sample.timeline());
    }

    long row(Block block, int i) {
      return numbers.number(block.rowIds()[i]);
    }

    String unit(Block block, int i) {
      return unit == null ? Long.toString(row(block, i)) : block.keys(unit).label(i);
    }

    String time(Block block, int i) {
      String column = timeline.column();
      return column == null ? "" : block.keys(column).label(i);
    }
  }

  /** The sample's rows, in columns whose names begin with {@code side}. */
  private static Dataset<Row> rows(Sample sample, String side, List<String> keys) {
    Namer namer = Namer.of(sample);
    StructType schema =
        new StructType()
            .add(side + "_row", DataTypes.LongType)
            .add(side + "_unit", DataTypes.StringType)
            .add(side + "_time", DataTypes.StringType)
            .add(side + "_value", DataTypes.DoubleType)
            .add(side + "_period", DataTypes.IntegerType);
    for (int key = 0; key < keys.size(); key++) {
      schema = schema.add(side + key, DataTypes.StringType);
    }
    return sample
        .blocks()
        .toTable(
            schema,
            block -> {
              double[] times = block.times();
              int[] periods = namer.timeline.indexes(block);
              return IntStream.range(0, block.size())
                  .mapToObj(
                      i -> {
                        List<Object> cells =
                            new ArrayList<>(
                                List.of(
                                    namer.row(block, i),
                                    namer.unit(block, i),
                                    namer.time(block, i),
                                    times[i],
                                    periods[i]));
                        keys.forEach(key -> cells.add(block.keys(key).label(i)));
                        return RowFactory.create(cells.toArray());
                      })
                  .iterator();
            });
  }

  /** The pattern of clusters. */
  static Dataset<Row> sharing(Sample sample, List<String> keys) {
    Dataset<Row> from = rows(sample, "from", keys);
    Dataset<Row> to = rows(sample, "to", keys);
    return IntStream.range(0, keys.size())
        .mapToObj(
            key ->
                from.join(to, col("from" + key).equalTo(col("to" + key)))
                    .select("from_row", "to_row"))
        .reduce(Dataset::union)
        .orElseThrow()
        .distinct()
        .withColumn("weight", lit(1.0));
  }

  /** The pattern of independent rows. Of the w² pairs of a row's w copies, w are linked. */
  static Dataset<Row> diagonal(Sample sample) {
    RowNumbers numbers = sample.rowNumbers();
    boolean frequencies = sample.spec().hasFrequencyWeights();
    return sample
        .blocks()
        .toTable(
            PATTERN,
            block -> {
              double[] weights = block.weights();
              return IntStream.range(0, block.size())
                  .mapToObj(
                      i -> {
                        long row = numbers.number(block.rowIds()[i]);
                        return RowFactory.create(row, row, frequencies ? 1 / weights[i] : 1.0);
                      })
                  .iterator();
            });
  }

  /** The pattern within units, diagonal included. */
  static Dataset<Row> sameUnit(Sample sample, Window window) {
    Dataset<Row> pairs =
        rows(sample, "from", List.of())
            .join(rows(sample, "to", List.of()), col("from_unit").equalTo(col("to_unit")));
    return weighted(
        pairs.withColumn("gap", gap()).withColumn("distance", lit(0.0)),
        new Taper(0, 0),
        1,
        window);
  }

  /** The pattern of {@link #LINKS}. */
  static Dataset<Row> weighted(Dataset<Row> links, Taper taper, double cutoff, Window window) {
    MapFunction<Row, Row> weigh =
        link ->
            RowFactory.create(
                link.get(0),
                link.get(1),
                window.weight(link.getDouble(2)) * taper.at(link.getDouble(3) / cutoff));
    return links
        .where(col("distance").leq(cutoff))
        .select("from_row", "to_row", "gap", "distance")
        .map(weigh, Encoders.row(PATTERN))
        .where(col("weight").notEqual(0));
  }

  /** {@link #LINKS} from pairs of units with the columns from, to, distance and period. */
  static Dataset<Row> linksOfUnits(
      Dataset<Row> pairs, Sample sample, boolean byPeriod, Window window) {
    Column fromMatches = col("from").equalTo(col("from_unit"));
    Column inWindow =
        window.lag() == 0
            ? col("from_period").equalTo(col("to_period"))
            : abs(gap()).leq(window.reach());
    return pairs
        .join(
            rows(sample, "from", List.of()),
            byPeriod ? fromMatches.and(col("period").equalTo(col("from_period"))) : fromMatches)
        .join(rows(sample, "to", List.of()), col("to").equalTo(col("to_unit")).and(inWindow))
        .select(
            col("from_row"),
            col("to_row"),
            col("from"),
            col("to"),
            col("from_time").as("time"),
            gap().as("gap"),
            col("distance"));
  }

  private static Column gap() {
    return col("to_value").minus(col("from_value"));
  }

  /** The shortest table of distances that gives these {@link #LINKS} again. */
  static Dataset<Row> distances(Dataset<Row> links, Sample sample, Window window) {
    if (sample.unit() == null) {
      return links.select("from_row", "to_row", "distance");
    }
    Dataset<Row> fixed = links.select("from", "to", "distance").distinct();
    Dataset<Row> again = linksOfUnits(fixed.withColumn("period", lit(0)), sample, false, window);
    long count = links.count();
    if (again.count() == count) {
      return fixed;
    }
    Dataset<Row> byTime = links.select("from", "to", "distance", "time").distinct();
    if (window.lag() > 0
        || byTime.groupBy("from", "to", "time").count().where(col("count").gt(1)).count() > 0) {
      throw new InputException(
          "Two units do not have one distance a period here, since their rows lie at several places. Store the pattern instead.");
    }
    return byTime;
  }
}
