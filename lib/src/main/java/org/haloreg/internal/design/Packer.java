package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.apache.spark.sql.Row;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/** Packs the complete rows of one partition into blocks. No later pass sees a Row. */
final class Packer implements Iterator<Packer.Packed> {
  /**
   * A block with what was read for it.
   *
   * @param dropped rows left out, by reason
   */
  record Packed(Block block, int partition, int rowsRead, Map<String, Long> dropped)
      implements Serializable {}

  private static final int CELLS = 1 << 21;

  private static final String ZERO_WEIGHT = "zero weight";
  private static final Set<String> MISSING_NUMBERS = Set.of("", "NA", ".", "NaN", "#N/A");

  private final Iterator<Row> rows;
  private final Selection selection;

  Packer(Iterator<Row> rows, Selection selection) {
    this.rows = rows;
    this.selection = selection;
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Packed next() {
    int numberCount = selection.numbers().size();
    int width = numberCount + selection.keys().size();
    int capacity = Math.max(1024, CELLS / Math.max(width, 8));
    long[] ids = new long[capacity];
    double[][] numbers = new double[numberCount][capacity];
    List<KeyReader> keys = selection.keys().stream().map(name -> new KeyReader(capacity)).toList();
    int size = 0;
    for (; size < capacity && rows.hasNext(); size++) {
      Row row = rows.next();
      for (int c = 0; c < numberCount; c++) {
        Object cell = row.get(c);
        numbers[c][size] =
            cell instanceof Double value ? value : parse(cell, selection.numbers().get(c));
      }
      for (int c = numberCount; c < width; c++) {
        keys.get(c - numberCount).read(size, row.get(c));
      }
      ids[size] = row.getLong(width);
    }
    Block all =
        new Block(
            Arrays.copyOf(ids, size),
            new double[0][],
            new LinkedHashMap<>(),
            new LinkedHashMap<>());
    for (int c = 0; c < numberCount; c++) {
      all.numberColumns().put(selection.numbers().get(c), Arrays.copyOf(numbers[c], size));
    }
    for (int c = 0; c < keys.size(); c++) {
      all.keyColumns().put(selection.keys().get(c), keys.get(c).keys(size));
    }
    Map<String, Long> dropped = new LinkedHashMap<>();
    Block block = withCombinedKeys(checked(complete(all, dropped)));
    return new Packed(block, RowNumbers.partition(ids[0]), size, dropped);
  }

  private static double parse(@Nullable Object cell, String column) {
    String text = cell == null ? "" : cell.toString().strip();
    if (MISSING_NUMBERS.contains(text)) {
      return Double.NaN;
    }
    if (!Labels.isNumber(text)) {
      throw Failures.inTask(
          "Column "
              + column
              + " must hold numbers, but has '"
              + text
              + "'. Correct that cell, or use another column.");
    }
    return Double.parseDouble(text);
  }

  private Block complete(Block all, Map<String, Long> dropped) {
    boolean[] drop = new boolean[all.size()];
    all.numberColumns()
        .forEach((name, column) -> mark(drop, i -> Double.isNaN(column[i]), name, dropped));
    all.keyColumns()
        .forEach(
            (name, keys) -> {
              int blank = keys.dictionary().code("");
              mark(drop, i -> keys.codes()[i] == blank, name, dropped);
            });
    if (selection.weight() != null) {
      double[] weights = all.numbers(selection.weight());
      mark(drop, i -> weights[i] == 0, ZERO_WEIGHT, dropped);
    }
    return all.filter(i -> !drop[i]);
  }

  private static void mark(
      boolean[] drop, IntPredicate missing, String reason, Map<String, Long> dropped) {
    long count = 0;
    for (int i = 0; i < drop.length; i++) {
      if (missing.test(i)) {
        drop[i] = true;
        count++;
      }
    }
    if (count > 0) {
      dropped.put(reason, count);
    }
  }

  private Block checked(Block block) {
    block
        .numberColumns()
        .forEach(
            (name, column) -> {
              for (double value : column) {
                if (Double.isInfinite(value)) {
                  throw Failures.inTask(
                      "Column "
                          + name
                          + " has an infinite value. Correct it, or leave those rows out with --where.");
                }
                if (value < 0 && name.equals(selection.weight())) {
                  throw Failures.inTask(
                      "Weights cannot be negative, but "
                          + name
                          + " has "
                          + Labels.of(value)
                          + ". Correct it, or leave those rows out with --where.");
                }
              }
            });
    return block;
  }

  private Block withCombinedKeys(Block block) {
    Block result = block;
    for (List<String> effect : selection.combined()) {
      result =
          result.withKeys(
              Formula.effectName(effect),
              effect.stream().map(block::keys).reduce(Keys::combine).orElseThrow());
    }
    return result;
  }

  /** Codes the cells of one column; a missing one gets the empty label. */
  private static final class KeyReader {
    private final Map<@Nullable Object, Integer> seen = new HashMap<>();
    private final Dictionary.Builder labels = new Dictionary.Builder();
    private final int[] codes;

    KeyReader(int capacity) {
      codes = new int[capacity];
    }

    void read(int row, @Nullable Object cell) {
      codes[row] = seen.computeIfAbsent(cell, value -> labels.add(label(value)));
    }

    private static String label(@Nullable Object cell) {
      if (cell == null || cell.equals(Double.NaN) || cell.equals(Float.NaN)) {
        return "";
      }
      return cell instanceof String text && text.isBlank() ? "" : Labels.of(cell);
    }

    Keys keys(int size) {
      return new Keys(labels.build(), Arrays.copyOf(codes, size));
    }
  }
}
