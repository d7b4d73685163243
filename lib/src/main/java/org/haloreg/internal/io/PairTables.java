package org.haloreg.internal.io;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;

/** Reads edge lists, distances, patterns and weights, given as pairs or as a square matrix. */
public final class PairTables {
  /** What the pairs are for. */
  public enum Role {
    /** Links; a value is 1 unless the source gives one, and zeros are left out. */
    NETWORK,
    /** Zeros are kept and missing distances left out. */
    DISTANCES,
    /** The zeros of a matrix are left out. */
    PATTERN,
    /** As a pattern, but a list without values has weights of 1. */
    WEIGHTS
  }

  /**
   * Pairs and how they were given.
   *
   * @param table {@code from} and {@code to} (text), {@code value} (double) and, with periods,
   *     {@code time} (text); never null
   * @param hasIds false for a matrix without ids, whose rows are then called 1 to {@code size}
   * @param ids those of a matrix, in the order of its rows; empty for a list
   * @param byRow whether the header said {@code from_row,to_row}
   */
  public record Pairs(
      Dataset<Row> table,
      boolean isMatrix,
      boolean hasIds,
      List<String> ids,
      boolean hasPeriods,
      boolean byRow) {
    /** The number of rows of a matrix; 0 for a list. */
    public int size() {
      return ids.size();
    }
  }

  /** The other reading options describe the data, and would misread a second file. */
  private static final List<String> SHARED_OPTIONS =
      List.of("encoding", "decimal", "missing", "sheet");

  private PairTables() {}

  /** Reads any source that {@link Tables} reads. */
  public static Pairs read(SparkSession spark, String source, Options options, Role role) {
    Map<String, String> shared = new HashMap<>();
    SHARED_OPTIONS.forEach(name -> options.text(name).ifPresent(value -> shared.put(name, value)));
    Options reading = Options.of(shared, Tables.OPTIONS);
    PairList list = new PairList(source, role, options.text("time").orElse("time"));
    return Tables.open(
        spark, source, reading, grid -> ofGrid(grid, reading, list), table -> ofTable(table, list));
  }

  public static Pairs of(Dataset<Row> table, Role role) {
    PairList list =
        new PairList(
            "the table of "
                + (role == Role.NETWORK
                    ? "links"
                    : role == Role.DISTANCES ? "distances" : "weights"),
            role,
            "time");
    return Failures.unwrapping(() -> ofTable(table, list));
  }

  private static Pairs ofTable(Dataset<Row> table, PairList list) {
    List<String> names = List.of(table.columns());
    if (!PairList.namesEnds(names)) {
      Grid grid = new FrameGrid(table, list.source());
      Options none = Options.of(Map.of(), Tables.OPTIONS);
      SquareMatrix matrix = new SquareMatrix(grid, new Header(0, names), true, none);
      if (matrix.isLikelierThanList()) {
        return matrix.pairs(list.role());
      }
    }
    return list.of(table);
  }

  private static Pairs ofGrid(Grid grid, Options options, PairList list) {
    Header first = Header.find(grid, options);
    if (!PairList.namesEnds(first.cells())) {
      SquareMatrix matrix = new SquareMatrix(grid, first, false, options);
      if (matrix.isLikelierThanList()) {
        return matrix.pairs(list.role());
      }
    }
    return list.of(grid, first, options);
  }
}
