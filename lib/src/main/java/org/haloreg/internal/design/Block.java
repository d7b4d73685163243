package org.haloreg.internal.design;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.haloreg.internal.formula.Expr;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Part;
import org.haloreg.internal.util.Groups;

/**
 * Some rows of the sample, as columns of primitives. Blocks share arrays, so none is ever changed.
 *
 * @param rowIds rise with the rows' order in the data; see {@link RowNumbers}
 * @param values the matrix that the current step works on, as columns: the design, or the scores
 * @param numberColumns numeric columns by name
 * @param keyColumns ids and levels by name
 */
public record Block(
    long[] rowIds,
    double[][] values,
    Map<String, double[]> numberColumns,
    Map<String, Keys> keyColumns)
    implements Serializable, Expr.Source {

  /** Begins the names of the columns that haloreg adds. No user's column can have them. */
  public static final String DERIVED = "\0";

  /** The column of weights, if there are any. */
  public static final String WEIGHT = DERIVED + "weight";

  /** The column of periods as numbers, if there are any. */
  public static final String TIME = DERIVED + "time";

  @Override
  public int size() {
    return rowIds.length;
  }

  @Override
  public double[] numbers(String name) {
    return requireNonNull(numberColumns.get(name), name);
  }

  @Override
  public double[] matches(String name, String text) {
    return keys(name).toNumbers(label -> label.equals(text) ? 1 : 0);
  }

  public Keys keys(String name) {
    return requireNonNull(keyColumns.get(name), name);
  }

  public double[] weights() {
    return numberColumns.containsKey(WEIGHT) ? numbers(WEIGHT) : Vectors.filled(size(), 1);
  }

  public double[] times() {
    return numberColumns.containsKey(TIME) ? numbers(TIME) : new double[size()];
  }

  public Block withValues(double[][] columns) {
    return new Block(rowIds, columns, numberColumns, keyColumns);
  }

  public Block withNumbers(String name, double[] column) {
    return new Block(rowIds, values, with(numberColumns, name, column), keyColumns);
  }

  public Block withKeys(String name, Keys column) {
    return new Block(rowIds, values, numberColumns, with(keyColumns, name, column));
  }

  /** Without the named columns that a shuffle need not carry. */
  public Block keep(Collection<String> names) {
    Block kept = new Block(rowIds, values, new HashMap<>(numberColumns), new HashMap<>(keyColumns));
    kept.numberColumns.keySet().retainAll(names);
    kept.keyColumns.keySet().retainAll(names);
    return kept;
  }

  public Block take(int[] rows) {
    return new Block(
        Arrays.stream(rows).mapToLong(row -> rowIds[row]).toArray(),
        Vectors.takeRows(values, rows),
        byName(numberColumns, name -> Vectors.take(numbers(name), rows)),
        byName(keyColumns, name -> keys(name).take(rows)));
  }

  public Block filter(IntPredicate keepRow) {
    int[] rows = IntStream.range(0, size()).filter(keepRow).toArray();
    return rows.length == size() ? this : take(rows);
  }

  /** The rows as messages, row i to {@code targets[i]}, which is below {@code count}. */
  public List<Part<Block>> split(int[] targets, int count) {
    Groups groups = Groups.of(targets, count);
    List<Part<Block>> messages = new ArrayList<>();
    for (int target = 0; target < count; target++) {
      if (groups.size(target) > 0) {
        messages.add(new Part<>(target, take(groups.members(target))));
      }
    }
    return messages;
  }

  /** The rows as messages, such that equal keys have one target. */
  public List<Part<Block>> splitBy(String key, int count) {
    Keys keys = keys(key);
    return split(keys.byLevel(code -> Math.floorMod(keys.dictionary().hash(code), count)), count);
  }

  public List<Part<Block>> splitEvenly(int count) {
    return split(Arrays.stream(rowIds).mapToInt(id -> Math.floorMod(id, count)).toArray(), count);
  }

  public static Block concat(List<Block> blocks) {
    Block first = blocks.get(0);
    if (blocks.size() == 1) {
      return first;
    }
    return new Block(
        blocks.stream().flatMapToLong(block -> Arrays.stream(block.rowIds)).toArray(),
        IntStream.range(0, first.values.length)
            .mapToObj(c -> joined(blocks, block -> block.values[c]))
            .toArray(double[][]::new),
        byName(first.numberColumns, name -> joined(blocks, block -> block.numbers(name))),
        byName(
            first.keyColumns,
            name -> Keys.concat(blocks.stream().map(block -> block.keys(name)).toList())));
  }

  private static double[] joined(List<Block> blocks, Function<Block, double[]> column) {
    double[] all = new double[blocks.stream().mapToInt(Block::size).sum()];
    int at = 0;
    for (Block block : blocks) {
      System.arraycopy(column.apply(block), 0, all, at, block.size());
      at += block.size();
    }
    return all;
  }

  private static <T> Map<String, T> byName(Map<String, T> columns, Function<String, T> make) {
    Map<String, T> made = new HashMap<>();
    columns.keySet().forEach(name -> made.put(name, make.apply(name)));
    return made;
  }

  private static <T> Map<String, T> with(Map<String, T> columns, String name, T column) {
    Map<String, T> copy = new HashMap<>(columns);
    copy.put(name, column);
    return copy;
  }
}
