package org.haloreg.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A small table in memory, for an oracle and for Spark alike. */
public final class Observations {
  private static final Map<Class<?>, DataType> TYPES =
      Map.of(
          Double.class,
          DataTypes.DoubleType,
          Integer.class,
          DataTypes.IntegerType,
          Long.class,
          DataTypes.LongType,
          String.class,
          DataTypes.StringType);

  private final Map<String, List<Object>> columns = new LinkedHashMap<>();
  private final int size;

  public Observations(int size) {
    this.size = size;
  }

  /**
   * An awkward panel in random order: unbalanced, with gaps in time, duplicates of unit and year,
   * text ids, shared places, and units that move. Its places are within 3 degrees of a centre.
   */
  public static Observations panel(long seed, int units, double latitude, double longitude) {
    Random random = new Random(seed);
    int[] years = {2000, 2001, 2002, 2005};
    List<double[]> rows = new ArrayList<>();
    double[] place = new double[2];
    for (int unit = 0; unit < units; unit++) {
      for (int year : years) {
        for (int copies = (int) (0.75 + 1.4 * random.nextDouble()); copies > 0; copies--) {
          boolean isNew = rows.isEmpty() || rows.get(rows.size() - 1)[0] != unit;
          if (rows.isEmpty() || random.nextDouble() < (isNew ? 0.85 : unit % 5 == 0 ? 0.5 : 0)) {
            place =
                new double[] {
                  latitude + random.nextDouble(-3, 3), longitude + random.nextDouble(-3, 3)
                };
          }
          rows.add(new double[] {unit, year, place[0], place[1]});
        }
      }
    }
    Collections.shuffle(rows, random);
    Observations data = new Observations(rows.size());
    data.put("id", i -> (int) rows.get(i)[0])
        .put("unit", i -> "u" + data.cell("id", i))
        .put("year", i -> (int) rows.get(i)[1]);
    data.put("lat", i -> rows.get(i)[2]).put("lon", i -> rows.get(i)[3]);
    data.put("state", i -> "s" + (int) rows.get(i)[0] % 7).put("sector", i -> random.nextInt(6));
    data.put("w", i -> random.nextDouble(0.2, 3)).put("times", i -> 1 + random.nextInt(3));
    for (String name : List.of("x1", "x2", "z1", "z2", "z3", "shock")) {
      data.put(name, i -> random.nextGaussian() + 0.2 * Math.sin(rows.get(i)[2] + name.hashCode()));
    }
    data.put("p1", i -> data.number("z1", i) + data.number("z2", i) + data.number("shock", i));
    data.put("p2", i -> data.number("z3", i) - data.number("z2", i) + random.nextGaussian());
    return data.put(
        "y",
        i ->
            data.number("x1", i)
                - data.number("p1", i)
                + data.number("shock", i)
                + rows.get(i)[0] % 3
                + random.nextGaussian());
  }

  public Observations put(String name, IntFunction<Object> cell) {
    columns.put(name, IntStream.range(0, size).mapToObj(cell).toList());
    return this;
  }

  public int size() {
    return size;
  }

  public Object cell(String name, int row) {
    return columns.get(name).get(row);
  }

  public double number(String name, int row) {
    return ((Number) cell(name, row)).doubleValue();
  }

  public boolean agree(String name, int i, int j) {
    return cell(name, i).equals(cell(name, j));
  }

  public Observations where(IntPredicate keep) {
    return rows(IntStream.range(0, size).filter(keep).toArray());
  }

  public Observations rows(int[] rows) {
    Observations chosen = new Observations(rows.length);
    columns.keySet().forEach(name -> chosen.put(name, i -> cell(name, rows[i])));
    return chosen;
  }

  /** In the same order, over so many partitions. */
  public Dataset<Row> table(int partitions) {
    StructType schema = new StructType();
    for (Map.Entry<String, List<Object>> column : columns.entrySet()) {
      Object first =
          column.getValue().stream().filter(cell -> cell != null).findFirst().orElse(0.0);
      schema = schema.add(column.getKey(), TYPES.get(first.getClass()));
    }
    List<Row> rows =
        IntStream.range(0, size)
            .mapToObj(
                i ->
                    RowFactory.create(
                        columns.values().stream().map(column -> column.get(i)).toArray()))
            .toList();
    JavaSparkContext context = new JavaSparkContext(TestSpark.get().sparkContext());
    return TestSpark.get().createDataFrame(context.parallelize(rows, partitions), schema);
  }
}
