package org.haloreg.internal.spatialpanel.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.pass.Part;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Groups;

/**
 * The one shuffle: from blocks of rows to {@code count} stacks of whole periods.
 *
 * @param lags 1 in a dynamic model, whose stacks overlap by a period; else 0
 */
record Stacker(String unit, Dictionary units, Timeline timeline, int lags, int count)
    implements Serializable {
  static final int MOST_FLAWS = 5;

  /** Units travel as their numbers, which are much cheaper than their labels. */
  private static final String PLACE = "\0unit";

  /** The first period that a stack holds; it ends {@code lags} into the next. */
  private int start(long stack) {
    return (int) (stack * (timeline.count() - lags) / count);
  }

  List<Part<Block>> send(Block block) {
    Map<String, Keys> keys = new HashMap<>(block.keyColumns());
    keys.remove(unit);
    double[] places = Arrays.stream(block.keys(unit).codesIn(units)).asDoubleStream().toArray();
    Block light =
        new Block(block.rowIds(), block.values(), block.numberColumns(), keys)
            .withNumbers(PLACE, places);
    Groups periods = Groups.of(timeline.indexes(block), timeline.count());
    List<Part<Block>> messages = new ArrayList<>();
    for (int stack = 0; stack < count; stack++) {
      int from = periods.starts()[start(stack)];
      int to = periods.starts()[start(stack + 1L) + lags];
      if (from < to) {
        messages.add(new Part<>(stack, light.take(Arrays.copyOfRange(periods.items(), from, to))));
      }
    }
    return messages;
  }

  Stack receive(long index, List<Block> parts) {
    Block block = Block.concat(parts);
    int n = units.size();
    double[] places = block.numbers(PLACE);
    Groups periods = Groups.of(timeline.indexes(block), timeline.count());
    IntStream.Builder order = IntStream.builder();
    List<Stack.Flaw> flaws = new ArrayList<>();
    for (int t = start(index); t < start(index + 1) + lags && flaws.size() < MOST_FLAWS; t++) {
      int[] rows = new int[n];
      int[] found = new int[n];
      for (int row : periods.members(t)) {
        rows[(int) places[row]] = row;
        found[(int) places[row]]++;
      }
      for (int i = 0; i < n && flaws.size() < MOST_FLAWS; i++) {
        order.add(rows[i]);
        if (found[i] != 1) {
          flaws.add(new Stack.Flaw(t, i, found[i] > 1));
        }
      }
    }
    Block ordered = block.take(flaws.isEmpty() ? order.build().toArray() : new int[0]);
    ordered.numberColumns().remove(PLACE);
    int[] codes = new int[ordered.size()];
    Arrays.setAll(codes, row -> row % n);
    return new Stack(ordered.withKeys(unit, new Keys(units, codes)), n, start(index), lags, flaws);
  }
}
