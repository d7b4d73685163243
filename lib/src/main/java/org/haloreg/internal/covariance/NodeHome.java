package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.graph.Nodes;
import org.haloreg.internal.graph.Ragged;
import org.haloreg.internal.io.Ids;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Groups;
import org.haloreg.internal.util.LongIndex;

/** Puts together the nodes of one group from the rows and the edges that were sent to it. */
final class NodeHome {
  static final String LABEL = "label";
  static final String PERIOD = "period";

  /**
   * @param mirrors whether a pair that is listed one way goes the other way too
   * @param reach edges that are longer are left out
   */
  record Rules(
      EdgeMeaning meaning, boolean mirrors, boolean throughOutsiders, double reach, int width)
      implements Serializable {}

  private final Rules rules;
  private final Block rows;
  private final Block edges;
  private final Dictionary names;
  private final Groups rowsOf;
  private final Groups edgesOf;
  private final Matching matching = new Matching();

  NodeHome(Rules rules, List<Block> inbox) {
    this.rules = rules;
    rows = joined(inbox, true, rules.width);
    edges = joined(inbox, false, 2);
    Keys rowNodes = rows.keys(EdgePacker.NODE);
    names = rowNodes.dictionary().union(edges.keys(EdgePacker.NODE).dictionary());
    rowsOf = Groups.of(rowNodes.codes(), names.size());
    edgesOf = Groups.of(edges.keys(EdgePacker.NODE).codesIn(names), names.size());
  }

  private static Block joined(List<Block> inbox, boolean ofRows, int width) {
    List<Block> parts =
        inbox.stream().filter(block -> block.keyColumns().containsKey(LABEL) == ofRows).toList();
    Keys none = new Keys(new Dictionary(List.of()), new int[0]);
    return parts.isEmpty()
        ? new Block(
            new long[0],
            new double[width][0],
            Map.of(PERIOD, new double[0]),
            Map.of(EdgePacker.NODE, none, LABEL, none))
        : Block.concat(parts);
  }

  Matching matching() {
    return matching;
  }

  Nodes nodes() {
    LongIndex ids = new LongIndex();
    List<String> labels = new ArrayList<>();
    Ragged.Builder cells = new Ragged.Builder(names.size(), rows.size(), rules.width + 1);
    Ragged.Builder links =
        new Ragged.Builder(names.size(), edges.size(), rules.meaning.areHops() ? 0 : 1);
    for (int node = 0; node < names.size(); node++) {
      if (ids.add(names.hash(node)) != node) {
        throw Failures.inTask(
            "By a rare chance two ids have the same 64-bit hash, one being '"
                + label(node)
                + "'. Rename it in the data and in the "
                + rules.meaning.noun
                + ".");
      }
      String label = label(node);
      labels.add(label);
      boolean sampled = rowsOf.size(node) > 0;
      (!sampled ? matching.outside : edgesOf.size(node) > 0 ? matching.matched : matching.isolated)
          .add(label);
      addCells(node, cells);
      if (sampled || rules.throughOutsiders) {
        addEdges(node, label, links);
      }
      cells.endNode();
      links.endNode();
    }
    long[] hashes = new long[names.size()];
    Arrays.setAll(hashes, ids::key);
    return new Nodes(hashes, new Dictionary(labels), links.build(), cells.build());
  }

  private String label(int node) {
    int[] members = rowsOf.members(node);
    if (members.length == 0) {
      return StringUtils.substringBefore(names.label(node), Keys.SEPARATOR);
    }
    Keys written = rows.keys(LABEL);
    for (int row : members) {
      if (written.codes()[row] != written.codes()[members[0]]) {
        throw Failures.inTask(
            Ids.clash(written.label(members[0]), written.label(row), "the " + rules.meaning.noun));
      }
    }
    return written.label(members[0]);
  }

  private void addCells(int node, Ragged.Builder cells) {
    double[] periods = rows.numbers(PERIOD);
    long[] byPeriod =
        Arrays.stream(rowsOf.members(node))
            .mapToLong(row -> (long) periods[row] << 32 | row)
            .sorted()
            .toArray();
    for (long entry : byPeriod) {
      for (int c = 0; c < rules.width; c++) {
        cells.add(entry >>> 32, c, rows.values()[c][(int) entry]);
      }
      cells.add(entry >>> 32, rules.width, 1);
    }
  }

  private void addEdges(int node, String label, Ragged.Builder links) {
    int[] members = edgesOf.members(node);
    LongIndex ends = new LongIndex();
    double[][] values = {
      new double[members.length], new double[members.length]
    }; // Listed; mirrored.
    Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
    for (int edge : members) {
      int end = ends.add(edges.rowIds()[edge]);
      double[] column = values[(int) edges.values()[1][edge]];
      if (!Double.isNaN(column[end]) && column[end] != edges.values()[0][edge]) {
        throw Failures.inTask(
            "The "
                + rules.meaning.noun
                + " lists a pair of "
                + label
                + " twice, with the values "
                + column[end]
                + " and "
                + edges.values()[0][edge]
                + ". Keep one of them.");
      }
      column[end] = edges.values()[0][edge];
    }
    boolean isPattern = rules.meaning == EdgeMeaning.WEIGHTS;
    int self = ends.find(names.hash(node));
    if (rowsOf.size(node) > 0 && (self < 0 || values[0][self] == 0)) {
      matching.withoutDiagonal.add(label);
    }
    for (int end = 0; end < ends.size(); end++) {
      double out = effective(values[0][end], values[1][end]);
      double back = effective(values[1][end], values[0][end]);
      boolean linked =
          rules.meaning == EdgeMeaning.DISTANCES ? out <= rules.reach : Math.abs(out) > 0;
      if (linked && (isPattern || end != self)) {
        links.add(ends.key(end), 0, out);
        if (!(Math.abs(out - back) <= 1e-9 * Math.abs(out))) {
          matching.oneWay.add(label);
        }
      }
    }
  }

  private double effective(double listed, double reverse) {
    return Double.isNaN(listed) && rules.mirrors ? reverse : listed;
  }
}
