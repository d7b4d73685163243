package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that acreg takes as N variables, as the pairs that fit takes. The k-th variable belongs
 * to the k-th smallest id of the sample, or without ids to its k-th row. The driver holds it, as
 * Stata does.
 */
final class MatrixColumns {
  /** A row of the matrix; its period is null if it holds for all. */
  private record Line(String unit, @Nullable Object period, double[] cells) {}

  /** The value of the pair of a line's unit and the unit in a place; NaN to leave it out. */
  private interface Entry {
    double of(Line line, int place);
  }

  private final String option;
  private final SparkSession spark;
  private final DataType periodType;
  private final List<Line> lines;
  private final List<String> ids;

  MatrixColumns(String option, List<String> variables, Translation model, Memory memory) {
    this.option = option;
    spark = memory.table().sparkSession();
    variables.forEach(memory::requireNumeric);
    String cells =
        memory.hide(
            "matrix",
            functions.array(
                variables.stream()
                    .map(name -> memory.column(name).cast("double"))
                    .toArray(Column[]::new)));
    String time = model.options().get("time");
    String unit = time == null ? memory.rowNumber() : model.options().getOrDefault("unit", "");
    model.set("unit", unit);
    periodType = time == null ? DataTypes.NullType : memory.type(time);
    Column used = model.inSample();
    Dataset<Row> rows =
        memory
            .table()
            .where(memory.complete(time == null ? List.of(unit) : List.of(unit, time)))
            .select(
                memory.column(unit),
                time == null ? functions.lit(null) : memory.column(time),
                memory.column(cells),
                used);
    List<Line> all = new ArrayList<>();
    List<Line> sample = new ArrayList<>();
    for (Iterator<Row> each = rows.toLocalIterator(); each.hasNext(); ) {
      Row row = each.next();
      double[] values =
          row.<Double>getList(2).stream()
              .mapToDouble(cell -> cell == null ? Double.NaN : cell)
              .toArray();
      all.add(new Line(Labels.of(row.get(0)), row.get(1), values));
      if (Boolean.TRUE.equals(row.get(3))) {
        sample.add(all.get(all.size() - 1));
      }
    }
    String noun = time == null ? "row" : "unit";
    int inSample = ids(sample).size();
    lines = inSample == variables.size() ? sample : all;
    ids = ids(lines);
    if (ids.size() != variables.size()) {
      throw new InputException(
          option
              + "() has "
              + Labels.count(variables.size(), "variable")
              + ", but the sample has "
              + Labels.count(inSample, noun)
              + ". It needs one for each.");
    }
    if (inSample != ids.size()) {
      model.note(
          option
              + "() has a variable for each "
              + noun
              + " of the data, though the sample has fewer, which acreg would refuse. Paths may pass through the others.");
    }
  }

  private static List<String> ids(List<Line> lines) {
    return Labels.sorted(lines.stream().map(Line::unit).collect(Collectors.toSet()));
  }

  Dataset<Row> weights() {
    require(Double::isFinite, "numbers");
    return pairs(
        firstPeriods(),
        "weight",
        (line, to) -> line.cells[to] == 0 && !isOwn(line, to) ? Double.NaN : line.cells[to]);
  }

  /**
   * @param ofNetwork whether 0 means that there is no path, not that the place is the same
   */
  Dataset<Row> distances(boolean ofNetwork, double cutoff) {
    require(cell -> cell >= 0, "distances of 0 or more");
    return within(
        cutoff,
        ownPeriods(),
        (line, to) -> ofNetwork && line.cells[to] == 0 ? Double.POSITIVE_INFINITY : line.cells[to]);
  }

  /**
   * @param byPeriod whether each row has its own links; else a unit keeps those of its first period
   */
  Dataset<Row> links(boolean byPeriod) {
    require(cell -> cell == 0 || cell == 1, "only 0 and 1");
    return pairs(
            byPeriod ? ownPeriods() : firstPeriods(),
            "link",
            (line, to) -> line.cells[to] == 0 || isOwn(line, to) ? Double.NaN : 1)
        .drop("link");
  }

  /** Shortest paths as distances, for a cutoff that is not a whole number of hops. */
  Dataset<Row> hops(int most, double cutoff) {
    require(cell -> cell == 0 || cell == 1, "only 0 and 1");
    List<Line> links = firstPeriods();
    int[][] next =
        links.stream()
            .map(line -> IntStream.range(0, ids.size()).filter(to -> line.cells[to] == 1).toArray())
            .toArray(int[][]::new);
    List<Line> paths = new ArrayList<>();
    for (int from = 0; from < next.length; from++) {
      double[] hops = Vectors.filled(next.length, Double.POSITIVE_INFINITY);
      int[] rim = {from};
      for (int hop = 0; hop <= most; hop++) {
        for (int node : rim) {
          hops[node] = hop;
        }
        rim =
            IntStream.of(rim)
                .flatMap(node -> IntStream.of(next[node]))
                .filter(node -> Double.isInfinite(hops[node]))
                .distinct()
                .toArray();
      }
      paths.add(new Line(ids.get(from), null, hops));
    }
    return within(cutoff, paths, (line, to) -> line.cells[to]);
  }

  /** A pair that is near one way is listed both ways, as fit would take one listing for both. */
  private Dataset<Row> within(double cutoff, List<Line> chosen, Entry distance) {
    Map<List<@Nullable Object>, Line> byKey = new HashMap<>();
    chosen.forEach(line -> byKey.put(Arrays.asList(line.unit, line.period), line));
    Map<String, Integer> places = new HashMap<>();
    ids.forEach(id -> places.put(id, places.size()));
    double beyond = Math.min(2 * cutoff + 1, Double.MAX_VALUE);
    return pairs(
        chosen,
        "distance",
        (line, to) -> {
          double there = isOwn(line, to) ? 0 : distance.of(line, to);
          if (there <= cutoff) {
            return there;
          }
          Line back = byKey.get(Arrays.asList(ids.get(to), line.period));
          return back != null && distance.of(back, places.getOrDefault(line.unit, 0)) <= cutoff
              ? beyond
              : Double.NaN;
        });
  }

  private boolean isOwn(Line line, int place) {
    return line.unit.equals(ids.get(place));
  }

  private void require(DoublePredicate valid, String what) {
    if (!lines.stream().flatMapToDouble(line -> Arrays.stream(line.cells)).allMatch(valid)) {
      throw new InputException(
          "The variables of " + option + "() must hold " + what + ", with no missing value.");
    }
  }

  /** In the order of the ids. */
  private List<Line> firstPeriods() {
    List<String> periods =
        Labels.sorted(lines.stream().map(MatrixColumns::period).collect(Collectors.toSet()));
    Map<String, Line> first = new HashMap<>();
    lines.forEach(
        line ->
            first.merge(
                line.unit,
                line,
                (a, b) -> periods.indexOf(period(a)) <= periods.indexOf(period(b)) ? a : b));
    return ids.stream().map(first::get).map(line -> new Line(line.unit, null, line.cells)).toList();
  }

  private static String period(Line line) {
    return line.period == null ? "" : Labels.of(line.period);
  }

  /** With periods only if some unit's rows differ. */
  private List<Line> ownPeriods() {
    return distinct(Line::unit)
        .map(same -> firstPeriods())
        .or(() -> distinct(line -> List.of(line.unit, period(line))))
        .orElseThrow(
            () ->
                new InputException(
                    "Rows of the same unit and period differ in "
                        + option
                        + "(). Give each row an id of its own."));
  }

  /** One line for each key; empty if lines of one key differ. */
  private Optional<List<Line>> distinct(Function<Line, Object> key) {
    Map<Object, Line> first = new LinkedHashMap<>();
    boolean alike =
        lines.stream()
            .allMatch(
                line ->
                    Arrays.equals(
                        line.cells, first.computeIfAbsent(key.apply(line), unseen -> line).cells));
    return alike ? Optional.of(List.copyOf(first.values())) : Optional.empty();
  }

  private Dataset<Row> pairs(List<Line> chosen, String name, Entry entry) {
    List<Row> rows = new ArrayList<>();
    for (Line line : chosen) {
      Map<String, Double> kept = new LinkedHashMap<>();
      for (int to = 0; to < ids.size(); to++) {
        double value = entry.of(line, to);
        if (!Double.isNaN(value)) {
          kept.put(ids.get(to), value);
        }
      }
      rows.add(RowFactory.create(line.unit, kept, line.period));
    }
    Dataset<Row> pairs =
        spark
            .createDataFrame(
                rows,
                StructType.fromDDL("`from` string, kept map<string, double>")
                    .add("time", periodType))
            .selectExpr("`from`", "explode(kept) AS (`to`, " + name + ")", "time");
    return chosen.get(0).period == null ? pairs.drop("time") : pairs;
  }
}
