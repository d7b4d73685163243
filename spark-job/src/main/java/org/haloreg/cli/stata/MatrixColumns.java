package org.haloreg.cli.stata;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.element_at;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.min_by;
import static org.apache.spark.sql.functions.posexplode;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.util.Labels;

/**
 * A matrix that acreg takes as N variables, as the pairs that fit takes. The k-th variable belongs
 * to the k-th smallest id of the sample, or without ids to its k-th row.
 */
final class MatrixColumns {
  private final String option;
  private final boolean panel;
  private final List<String> ids;

  /** The columns from, time and cells, an array with one number for each id. */
  private final Dataset<Row> rows;

  MatrixColumns(String option, List<String> variables, Translation model, Memory memory) {
    this.option = option;
    variables.forEach(memory::requireNumeric);
    String time = model.options().get("time");
    panel = time != null;
    String unit = panel ? model.options().getOrDefault("unit", "") : memory.rowNumber();
    model.set("unit", unit);
    Dataset<Row> table = model.sample();
    List<String> found = ids(table, unit, variables.size());
    if (found.size() != variables.size()) {
      int inSample = found.size();
      table = memory.table().where(memory.complete(List.of(unit)));
      found = ids(table, unit, variables.size());
      if (found.size() != variables.size()) {
        throw new InputException(
            option
                + "() has "
                + Labels.count(variables.size(), "variable")
                + ", but the sample has "
                + (inSample > variables.size() ? "more" : inSample)
                + (panel ? " units" : " rows")
                + ". It needs one for each.");
      }
      model.note(
          option
              + "() has a variable for each "
              + (panel ? "unit" : "row")
              + " of the data, though the sample has fewer, which acreg would refuse. Paths may pass through the others.");
    }
    ids = found;
    rows =
        table.select(
            Columns.label(memory.column(unit), memory.type(unit)).as("from"),
            (time == null ? lit(0) : memory.column(time)).as("time"),
            array(
                    variables.stream()
                        .map(name -> memory.column(name).cast("double"))
                        .toArray(Column[]::new))
                .as("cells"));
  }

  private static List<String> ids(Dataset<Row> table, String unit, int expected) {
    return table
        .select(Columns.of(table, unit).as("id"))
        .distinct()
        .orderBy("id")
        .takeAsList(expected + 1)
        .stream()
        .map(row -> Labels.of(row.get(0)))
        .toList();
  }

  Dataset<Row> weights() {
    require("true", "numbers");
    return pairs(firstPeriods(), "weight").where("weight <> 0");
  }

  /**
   * Both directions are listed, since fit would take a pair that is listed once for both.
   *
   * @param ofNetwork whether 0 means that there is no path, not that the place is the same
   */
  Dataset<Row> distances(boolean ofNetwork, double cutoff) {
    require("cell >= 0", "distances of 0 or more");
    Dataset<Row> pairs = pairs(ownPeriods(), "distance").where("`from` <> `to`");
    return ofNetwork
        ? pairs.withColumn(
            "distance", when(col("distance").equalTo(0), beyond(cutoff)).otherwise(col("distance")))
        : pairs;
  }

  private static double beyond(double cutoff) {
    return Math.min(2 * cutoff + 1, Double.MAX_VALUE);
  }

  /**
   * @param byPeriod whether each row has its own links; else a unit keeps those of its first period
   */
  Dataset<Row> links(boolean byPeriod) {
    require("cell IN (0, 1)", "only 0 and 1");
    return pairs(byPeriod ? ownPeriods() : firstPeriods(), "value")
        .where("value = 1 AND `from` <> `to`")
        .drop("value");
  }

  /** Shortest paths as distances, for a cutoff that is not a whole number of hops. */
  Dataset<Row> hops(int most, double cutoff) {
    Map<String, List<String>> next = new HashMap<>();
    links(false)
        .collectAsList()
        .forEach(
            link ->
                next.computeIfAbsent(link.getString(0), from -> new ArrayList<>())
                    .add(link.getString(1)));
    List<Row> pairs = new ArrayList<>();
    for (String from : ids) {
      Map<String, Double> hops = new HashMap<>(Map.of(from, 0.0));
      List<String> rim = List.of(from);
      for (int hop = 1; hop <= most; hop++) {
        double distance = hop;
        rim =
            rim.stream()
                .flatMap(node -> next.getOrDefault(node, List.of()).stream())
                .distinct()
                .filter(node -> !hops.containsKey(node))
                .toList();
        rim.forEach(node -> hops.put(node, distance));
      }
      ids.stream()
          .filter(to -> !to.equals(from))
          .forEach(
              to -> pairs.add(RowFactory.create(from, to, hops.getOrDefault(to, beyond(cutoff)))));
    }
    return rows.sparkSession()
        .createDataFrame(pairs, StructType.fromDDL("`from` string, `to` string, distance double"));
  }

  private void require(String sql, String what) {
    if (!rows.where("exists(cells, cell -> cell IS NULL OR isnan(cell) OR NOT (" + sql + "))")
        .isEmpty()) {
      throw new InputException(
          "The variables of " + option + "() must hold " + what + ", with no missing value.");
    }
  }

  private Dataset<Row> firstPeriods() {
    return panel
        ? rows.groupBy("from").agg(min_by(col("cells"), col("time")).as("cells"))
        : rows.drop("time");
  }

  /** With the column time only if some unit's rows differ. */
  private Dataset<Row> ownPeriods() {
    if (!panel || rows.drop("time").distinct().count() == ids.size()) {
      return firstPeriods();
    }
    Dataset<Row> distinct = rows.distinct();
    if (!distinct.groupBy("from", "time").count().where("count > 1").isEmpty()) {
      throw new InputException(
          "Rows of the same unit and period differ in "
              + option
              + "(). Give each row an id of its own.");
    }
    return distinct;
  }

  private Dataset<Row> pairs(Dataset<Row> chosen, String value) {
    Column to = element_at(lit(ids.toArray(String[]::new)), col("pos").plus(1));
    List<Column> columns = new ArrayList<>(List.of(col("from"), to.as("to"), col("col").as(value)));
    if (List.of(chosen.columns()).contains("time")) {
      columns.add(col("time"));
    }
    return chosen.select(col("*"), posexplode(col("cells"))).select(columns.toArray(Column[]::new));
  }
}
