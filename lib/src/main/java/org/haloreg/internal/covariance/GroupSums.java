package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.pass.Part;
import org.haloreg.internal.pass.Pieces;

/** Sums scores within groups, for many ways of grouping in one shuffle. */
final class GroupSums {
  /** Rows are in one group when they agree on all the keys. */
  record Grouping(List<String> keys, boolean withScores) implements Serializable {}

  /** The number of groups, and Σ s s' over their summed scores s. */
  record Total(long groups, double[][] meat) implements Serializable {}

  private record Message(int grouping, Block sums) implements Serializable {}

  private static final String GROUP = "group";

  private GroupSums() {}

  /** A total for each grouping. */
  static List<Total> of(Sample scores, int width, List<Grouping> groupings) {
    Pieces<Map<Integer, Total>> totals;
    String key = scores.groupedBy();
    if (key != null && groupings.stream().allMatch(grouping -> grouping.keys.contains(key))) {
      totals =
          scores
              .blocks()
              .map(
                  block ->
                      totals(
                          IntStream.range(0, groupings.size())
                              .mapToObj(g -> new Message(g, summed(block, groupings.get(g))))
                              .toList()));
    } else {
      double groups =
          groupings.stream().mapToDouble(grouping -> shareOfRows(scores, grouping)).sum();
      int targets = scores.blocksFor((int) Math.ceil(groups * (width + 4)));
      totals =
          scores
              .blocks()
              .<Message, Map<Integer, Total>>exchange(
                  targets,
                  (index, block) -> messages(block, groupings, targets),
                  (index, inbox) -> totals(inbox));
    }
    return List.copyOf(totals.reduce(GroupSums::merge).values());
  }

  /** A bound on the partial sums that a grouping sends, for each row. */
  private static double shareOfRows(Sample sample, Grouping grouping) {
    double groups =
        grouping.keys.stream()
            .mapToDouble(sample.census()::approximateLevels)
            .reduce(1, (a, b) -> a * b);
    return Math.min(1, groups / Math.min(sample.rows(), sample.census().largestBlock()));
  }

  /** Lazy, so that only one grouping's sums are held at a time. */
  private static Iterable<Part<Message>> messages(
      Block block, List<Grouping> groupings, int targets) {
    return () ->
        IntStream.range(0, groupings.size())
            .boxed()
            .flatMap(
                g ->
                    summed(block, groupings.get(g)).splitBy(GROUP, targets).stream()
                        .map(part -> new Part<>(part.index(), new Message(g, part.value()))))
            .iterator();
  }

  private static Block summed(Block block, Grouping grouping) {
    Keys groups = grouping.keys.stream().map(block::keys).reduce(Keys::combine).orElseThrow();
    double[][] sums =
        Arrays.stream(grouping.withScores ? block.values() : new double[0][])
            .map(column -> Vectors.sumBy(column, groups.codes(), groups.levels()))
            .toArray(double[][]::new);
    Keys oneEach = new Keys(groups.dictionary(), IntStream.range(0, groups.levels()).toArray());
    return new Block(new long[groups.levels()], sums, Map.of(), Map.of(GROUP, oneEach));
  }

  private static Map<Integer, Total> totals(List<Message> inbox) {
    Map<Integer, List<Block>> parts = new HashMap<>();
    inbox.forEach(
        message ->
            parts.computeIfAbsent(message.grouping, g -> new ArrayList<>()).add(message.sums));
    Map<Integer, Total> totals = new TreeMap<>();
    parts.forEach(
        (grouping, blocks) -> {
          Block sums = summed(Block.concat(blocks), new Grouping(List.of(GROUP), true));
          totals.put(grouping, new Total(sums.size(), Vectors.cross(sums.values(), sums.values())));
        });
    return totals;
  }

  private static Map<Integer, Total> merge(Map<Integer, Total> some, Map<Integer, Total> others) {
    others.forEach(
        (grouping, total) ->
            some.merge(
                grouping,
                total,
                (a, b) -> new Total(a.groups + b.groups, Matrices.addTo(a.meat, b.meat))));
    return some;
  }
}
