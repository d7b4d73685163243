package org.haloreg.internal.covariance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.haloreg.InputException;
import org.haloreg.internal.design.Block;
import org.haloreg.internal.design.Keys;
import org.haloreg.internal.design.Sample;
import org.haloreg.internal.design.Timeline;
import org.haloreg.internal.graph.Expansion;
import org.haloreg.internal.graph.Nodes;
import org.haloreg.internal.graph.Walk;
import org.haloreg.internal.io.PairTables.Pairs;
import org.haloreg.internal.pass.Cores;
import org.haloreg.internal.pass.Part;
import org.haloreg.internal.pass.Pieces;
import org.haloreg.internal.util.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Joins a table of pairs to the scores. Nodes are dealt into groups, and each group gets a halo:
 * the nodes within reach of its own, with their edges and scores. It then walks its pairs by
 * itself.
 *
 * @param throughOutsiders whether paths may pass through nodes that are not in the sample
 * @param room the numbers that one task may hold
 */
public record PairGraph(
    PairSource source, EdgeMeaning meaning, boolean throughOutsiders, double room) {
  /** 300 MB: a million nodes with ten links and ten scores each. */
  private static final double ROOM = 3.6e7;

  /** Below this many edges, a second task costs more than it saves. */
  private static final long FEW_EDGES = 20_000;

  private static final int MOST_GROUPS = 2_048;

  public PairGraph(PairSource source, EdgeMeaning meaning, boolean throughOutsiders) {
    this(source, meaning, throughOutsiders, ROOM);
  }

  /** What a group does with its pairs. */
  interface Visitor<T> extends Serializable {
    T visit(Walk walk, Matching matching, int groups);
  }

  /** The table, read and matched to a sample. */
  record Bound(PairGraph graph, Sample sample, Pairs pairs, NodeNames names, List<String> notes) {
    Pieces<Block> edges() {
      NodeNames nodeNames = names;
      EdgeMeaning edgeMeaning = graph.meaning;
      return Pieces.pack(pairs.table(), rows -> new EdgePacker(rows, nodeNames, edgeMeaning));
    }

    /**
     * @param reach in hops, or in the table's distances
     */
    <T> Pieces<T> walk(Pieces<Block> edges, int width, double reach, Visitor<T> visitor) {
      Progress.begin("reading the " + graph.meaning.noun);
      long edgeCount =
          edges.map(block -> (long) block.size()).collect().stream().mapToLong(size -> size).sum();
      int hops = graph.meaning.areHops() ? (int) reach : 1;
      double size = sample.rows() * (width + 2.0) + edgeCount;
      double growth = Math.pow(1 + (double) edgeCount / sample.rows(), hops);
      int cores = Cores.of(sample.blocks().spark());
      boolean fits = size <= graph.room;
      int groups =
          fits
              ? (edgeCount < FEW_EDGES ? 1 : cores)
              : (int) Math.min(MOST_GROUPS, Math.ceil(size / graph.room * Math.min(growth, 64)));
      Progress.begin("following the " + graph.meaning.noun);
      Pieces<Group> homes = homes(edges, width, reach, groups);
      for (int hop = 0; hop < hops && !fits; hop++) {
        homes = homes.exchange(groups, PairGraph::visits, PairGraph::advanced);
      }
      return homes.<Mail, T>exchange(
          groups,
          (group, home) -> halos(group.intValue(), home, fits),
          (group, inbox) -> {
            Group own = ownIn(inbox);
            List<Nodes> halo = inbox.stream().map(Mail::halo).filter(Objects::nonNull).toList();
            inbox.clear();
            return visitor.visit(new Walk(own.expansion.nodes(), halo, hops), own.matching, groups);
          });
    }

    private Pieces<Group> homes(Pieces<Block> edges, int width, double reach, int groups) {
      NodeNames nodeNames = names;
      Timeline timeline = sample.timeline();
      boolean mirrors =
          graph.meaning == EdgeMeaning.DISTANCES
              || (graph.meaning == EdgeMeaning.LINKS && !pairs.isMatrix());
      NodeHome.Rules rules =
          new NodeHome.Rules(
              graph.meaning,
              mirrors,
              graph.throughOutsiders && graph.meaning.areHops(),
              reach,
              width);
      return sample
          .blocks()
          .<Block, Block, Group>exchangeWith(
              edges,
              groups,
              (index, block) -> toEveryGroup(named(block, nodeNames, timeline), groups),
              (index, block) -> block.splitBy(EdgePacker.NODE, groups),
              (group, inbox) -> {
                NodeHome home = new NodeHome(rules, inbox);
                return new Group(
                    Expansion.start(home.nodes(), group.intValue(), groups), home.matching());
              });
    }
  }

  Bound bind(Sample sample, double neighborLag) {
    Pairs pairs = source.read(sample.blocks().spark(), meaning.role);
    List<String> notes = new ArrayList<>();
    NodeNames names = NodeNames.of(sample, pairs, meaning, notes);
    if (names.variesInTime() && neighborLag > 0) {
      throw new InputException(
          "The "
              + meaning.noun
              + " changes by period, so units have no distance across periods. Leave out --neighbor-lag, or the periods.");
    }
    return new Bound(this, sample, pairs, names, notes);
  }

  private record Group(Expansion expansion, Matching matching) implements Serializable {}

  /** One of the three is set. */
  private record Mail(@Nullable Group home, Expansion.@Nullable Visit visit, @Nullable Nodes halo)
      implements Serializable {}

  private static Block named(Block block, NodeNames names, Timeline timeline) {
    Keys labels = names.labels(block);
    int[] periods = timeline.indexes(block);
    return new Block(
        block.rowIds(),
        block.values(),
        Map.of(NodeHome.PERIOD, Arrays.stream(periods).asDoubleStream().toArray()),
        Map.of(EdgePacker.NODE, names.ofRows(labels, periods), NodeHome.LABEL, labels));
  }

  /** Empty messages too, so that every group exists. */
  private static List<Part<Block>> toEveryGroup(Block rows, int groups) {
    List<Part<Block>> messages = new ArrayList<>(rows.splitBy(EdgePacker.NODE, groups));
    Block none = rows.take(new int[0]);
    IntStream.range(0, groups).forEach(group -> messages.add(new Part<>(group, none)));
    return messages;
  }

  private static List<Part<Mail>> visits(long group, Group home) {
    List<Part<Mail>> mail = new ArrayList<>(List.of(new Part<>(group, new Mail(home, null, null))));
    List<Expansion.Visit> visits = home.expansion.visits();
    IntStream.range(0, visits.size())
        .forEach(other -> mail.add(new Part<>(other, new Mail(null, visits.get(other), null))));
    return mail;
  }

  private static Group advanced(long group, List<Mail> inbox) {
    Group own = ownIn(inbox);
    return new Group(
        own.expansion.after(inbox.stream().map(Mail::visit).filter(Objects::nonNull).toList()),
        own.matching);
  }

  private static Group ownIn(List<Mail> inbox) {
    return inbox.stream().map(Mail::home).filter(Objects::nonNull).findFirst().orElseThrow();
  }

  /** A graph that fits in a task goes whole to every group, which saves the search. */
  private static Iterable<Part<Mail>> halos(int group, Group home, boolean whole) {
    Expansion expansion = home.expansion;
    return () ->
        IntStream.range(0, expansion.groups())
            .mapToObj(
                other ->
                    new Part<>(
                        other,
                        other == group
                            ? new Mail(home, null, null)
                            : new Mail(
                                null, null, whole ? expansion.nodes() : expansion.haloOf(other))))
            .iterator();
  }
}
