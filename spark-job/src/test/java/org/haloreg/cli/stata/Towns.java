package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.haloreg.testing.TestSpark;
import org.jspecify.annotations.Nullable;

/** A small simulated panel, in no particular order, with a network that changes in each period. */
final class Towns {
  static final int UNITS = 9;

  /**
   * @param links to each unit in turn, as are the distances
   */
  record Town(
      int id,
      int year,
      double y,
      double x,
      @Nullable Double gappy,
      int group,
      String name,
      int count,
      int[] links,
      double[] distances) {}

  static final List<Town> ROWS = simulate();

  private Towns() {}

  private static List<Town> simulate() {
    Random random = new Random(7);
    double[] places = random.doubles(UNITS, 0, 10).toArray();
    List<Town> rows = new ArrayList<>();
    for (int unit = 0; unit < UNITS; unit++) {
      for (int year : List.of(2000, 2001, 2002, 2004)) {
        int own = unit;
        double x = random.nextGaussian();
        rows.add(
            new Town(
                10 * unit + 5,
                year,
                x + x * x + random.nextGaussian(),
                x,
                rows.size() % 5 == 0 ? null : random.nextDouble(),
                1 + random.nextInt(3),
                List.of("north", "it's $x", "").get(unit % 3),
                1 + random.nextInt(3),
                IntStream.range(0, UNITS)
                    .map(other -> (own * other + own + other + year) % 4 == 0 ? 1 : 0)
                    .toArray(),
                Arrays.stream(places).map(place -> Math.abs(place - places[own])).toArray()));
      }
    }
    Collections.shuffle(rows, random);
    return List.copyOf(rows);
  }

  static Stata stata() {
    return new Stata(table());
  }

  static Dataset<Row> table() {
    StringBuilder schema =
        new StringBuilder(
            "id int, year int, y double, x double, gappy double, `group` int, name string, count int");
    IntStream.rangeClosed(1, UNITS).forEach(unit -> schema.append(", link" + unit + " int"));
    IntStream.rangeClosed(1, UNITS).forEach(unit -> schema.append(", km" + unit + " double"));
    List<Row> rows = new ArrayList<>();
    for (Town town : ROWS) {
      List<@Nullable Object> cells =
          new ArrayList<>(
              Arrays.asList(
                  town.id,
                  town.year,
                  town.y,
                  town.x,
                  town.gappy,
                  town.group,
                  town.name,
                  town.count));
      Arrays.stream(town.links).forEach(cells::add);
      Arrays.stream(town.distances).forEach(cells::add);
      rows.add(RowFactory.create(cells.toArray()));
    }
    return TestSpark.get().createDataFrame(rows, StructType.fromDDL(schema.toString()));
  }

  static Optional<Town> find(int id, int year) {
    return ROWS.stream().filter(town -> town.id == id && town.year == year).findFirst();
  }

  /** The place of a town's id among the sorted ones. */
  static int place(Town town) {
    return town.id / 10;
  }
}
