package org.haloreg.cli.stata;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.io.Columns;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;

/** The values of a factor in a sample, in order, with the rows that each has. */
record Levels(String column, List<String> labels, Map<String, Long> counts) {
  private static final int MOST = 2_000;

  /** The sample must have no missing value in the column. */
  static Levels of(Dataset<Row> sample, String column) {
    Map<String, Long> counts = new HashMap<>();
    sample
        .groupBy(Columns.of(sample, column).as("level"))
        .count()
        .takeAsList(MOST + 1)
        .forEach(row -> counts.put(Labels.of(row.get(0)), row.getLong(1)));
    if (counts.isEmpty()) {
      throw new InputException("No observations: every row is left out or has a missing value.");
    }
    if (counts.size() > MOST) {
      throw new InputException(
          column
              + " has more than "
              + MOST
              + " values, too many for dummies. Absorb it with pfe1() or xtreg, or write c."
              + column
              + " if it is continuous.");
    }
    return new Levels(column, Labels.sorted(counts.keySet()), counts);
  }

  /** True where a factor has this level. */
  static Column dummy(String column, String level, Memory memory) {
    return Columns.label(memory.column(column), memory.type(column)).equalTo(level);
  }

  /**
   * @param choice what follows {@code ib}, or empty for the lowest level
   */
  Optional<String> base(String choice) {
    if (choice.startsWith("#")) {
      int place = Integer.parseInt(choice.substring(1));
      if (place < 1 || place > labels.size()) {
        throw new InputException(
            column + " has only " + Labels.count(labels.size(), "level") + ", counted from 1.");
      }
      return Optional.of(labels.get(place - 1));
    }
    return switch (choice) {
      case "n" -> Optional.empty();
      case "", "first" -> Optional.of(labels.get(0));
      case "last" -> Optional.of(labels.get(labels.size() - 1));
      case "freq" ->
          labels.stream().max(Comparator.comparing(level -> counts.getOrDefault(level, 0L)));
      default ->
          Optional.of(
              Names.resolve("level of " + column + " in the sample called", choice, labels));
    };
  }
}
