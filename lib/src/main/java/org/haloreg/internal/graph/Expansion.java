package org.haloreg.internal.graph;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.haloreg.internal.util.Groups;
import org.haloreg.internal.util.LongIndex;

/**
 * One group's state in a distributed breadth-first search that finds, for each node, the groups
 * that have a sampled node within so many hops of it. A set of groups is a run of bits, so the
 * traffic is bounded by the edges however many pairs there are.
 *
 * @param reached for each node, the groups that have reached it
 * @param frontier those that did so in the last hop
 */
public record Expansion(Nodes nodes, int groups, long[] reached, long[] frontier)
    implements Serializable {
  /** Tells some nodes which groups have reached them. */
  public record Visit(long[] ids, long[] bits) implements Serializable {}

  public static Expansion start(Nodes nodes, int group, int groups) {
    Expansion none = new Expansion(nodes, groups, new long[0], new long[0]);
    long[] bits = new long[nodes.size() * none.words()];
    for (int node = 0; node < nodes.size(); node++) {
      bits[node * none.words() + group / Long.SIZE] = nodes.isSampled(node) ? 1L << group : 0;
    }
    return new Expansion(nodes, groups, bits, bits.clone());
  }

  private int words() {
    return (groups + Long.SIZE - 1) / Long.SIZE;
  }

  /** For each group, what the next hop brings to its nodes. */
  public List<Visit> visits() {
    int words = words();
    Ragged edges = nodes.edges();
    LongIndex targets = new LongIndex();
    long[] bits = new long[words];
    for (int node = 0; node < nodes.size(); node++) {
      for (int word = 0; word < words; word++) {
        long arriving = frontier[node * words + word];
        for (int edge = edges.starts()[node];
            arriving != 0 && edge < edges.starts()[node + 1];
            edge++) {
          int at = targets.add(edges.keys()[edge]) * words;
          bits = at < bits.length ? bits : Arrays.copyOf(bits, 2 * at);
          bits[at + word] |= arriving;
        }
      }
    }
    long[] all = bits;
    Groups homes =
        Groups.of(
            IntStream.range(0, targets.size())
                .map(t -> Math.floorMod(targets.key(t), groups))
                .toArray(),
            groups);
    return IntStream.range(0, groups)
        .mapToObj(homes::members)
        .map(
            members ->
                new Visit(
                    Arrays.stream(members).mapToLong(targets::key).toArray(),
                    Arrays.stream(members)
                        .boxed()
                        .flatMapToLong(t -> Arrays.stream(all, t * words, (t + 1) * words))
                        .toArray()))
        .toList();
  }

  public Expansion after(List<Visit> visits) {
    int words = words();
    LongIndex index = new LongIndex();
    Arrays.stream(nodes.ids()).forEach(index::add);
    long[] now = reached.clone();
    for (Visit visit : visits) {
      for (int i = 0; i < visit.ids.length; i++) {
        int at = index.find(visit.ids[i]) * words;
        for (int word = 0; word < words; word++) {
          now[at + word] |= visit.bits[i * words + word];
        }
      }
    }
    long[] fresh = new long[now.length];
    Arrays.setAll(fresh, at -> now[at] & ~reached[at]);
    return new Expansion(nodes, groups, now, fresh);
  }

  /** The nodes that a group has reached. Those at the last hop come without their edges. */
  public Nodes haloOf(int group) {
    int[] wanted =
        IntStream.range(0, nodes.size()).filter(node -> has(reached, node, group)).toArray();
    return nodes.take(wanted, node -> !has(frontier, node, group));
  }

  private boolean has(long[] bits, int node, int group) {
    return (bits[node * words() + group / Long.SIZE] >>> group & 1) == 1;
  }
}
