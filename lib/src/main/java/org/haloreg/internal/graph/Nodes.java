package org.haloreg.internal.graph;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.haloreg.internal.util.Dictionary;

/**
 * Some nodes of a graph. A node's home is the group {@code floorMod(id, groups)}.
 *
 * @param ids hashes of the nodes' names, which the home has checked for collisions
 * @param labels how the data write each node
 * @param edges keyed by the other end's id, with its distance or weight unless edges are hops
 * @param cells keyed by period, rising: the summed scores, then the count of rows; none for a node
 *     outside the sample
 */
public record Nodes(long[] ids, Dictionary labels, Ragged edges, Ragged cells)
    implements Serializable {
  public int size() {
    return ids.length;
  }

  public boolean isSampled(int node) {
    return cells.size(node) > 0;
  }

  Nodes take(int[] nodes, IntPredicate withEdges) {
    return new Nodes(
        Arrays.stream(nodes).mapToLong(node -> ids[node]).toArray(),
        new Dictionary(Arrays.stream(nodes).mapToObj(labels::label).toList()),
        edges.take(nodes, withEdges),
        cells.take(nodes, node -> true));
  }

  static Nodes concat(List<Nodes> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    return new Nodes(
        parts.stream().flatMapToLong(part -> Arrays.stream(part.ids)).toArray(),
        new Dictionary(parts.stream().flatMap(part -> part.labels.labels().stream()).toList()),
        Ragged.concat(parts.stream().map(Nodes::edges).toList()),
        Ragged.concat(parts.stream().map(Nodes::cells).toList()));
  }
}
