package org.haloreg.internal.graph;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A list of entries for each node. An entry is a key and {@code stride} numbers.
 *
 * @param starts where each node's entries begin; last, their count
 */
public record Ragged(int[] starts, long[] keys, double[] values, int stride)
    implements Serializable {
  public int size(int node) {
    return starts[node + 1] - starts[node];
  }

  /** The lists of some nodes; empty ones where {@code wanted} fails. */
  Ragged take(int[] nodes, IntPredicate wanted) {
    int[] taken = new int[nodes.length + 1];
    for (int i = 0; i < nodes.length; i++) {
      taken[i + 1] = taken[i] + (wanted.test(nodes[i]) ? size(nodes[i]) : 0);
    }
    Ragged result =
        new Ragged(
            taken, new long[taken[nodes.length]], new double[taken[nodes.length] * stride], stride);
    for (int i = 0; i < nodes.length; i++) {
      copy(starts[nodes[i]], result, taken[i], result.size(i));
    }
    return result;
  }

  static Ragged concat(List<Ragged> parts) {
    int nodes = parts.stream().mapToInt(part -> part.starts.length - 1).sum();
    int entries = parts.stream().mapToInt(part -> part.keys.length).sum();
    int stride = parts.get(0).stride;
    Ragged all =
        new Ragged(
            new int[nodes + 1],
            new long[entries],
            new double[Math.multiplyExact(entries, stride)],
            stride);
    int node = 0;
    for (Ragged part : parts) {
      part.copy(0, all, all.starts[node], part.keys.length);
      for (int i = 0; i < part.starts.length - 1; i++, node++) {
        all.starts[node + 1] = all.starts[node] + part.size(i);
      }
    }
    return all;
  }

  private void copy(int from, Ragged target, int to, int count) {
    System.arraycopy(keys, from, target.keys, to, count);
    System.arraycopy(values, from * stride, target.values, to * stride, count * stride);
  }

  /** Collects the lists of nodes 0, 1, ... in turn. */
  public static final class Builder {
    private final Ragged lists;
    private int entries;
    private int nodes;

    public Builder(int nodeCount, int mostEntries, int stride) {
      lists =
          new Ragged(
              new int[nodeCount + 1],
              new long[mostEntries],
              new double[mostEntries * stride],
              stride);
    }

    /** Adds to a number of the entry with this key, which is the node's last or else a new one. */
    public void add(long key, int column, double value) {
      if (entries == lists.starts[nodes] || lists.keys[entries - 1] != key) {
        lists.keys[entries++] = key;
      }
      if (column < lists.stride) {
        lists.values[(entries - 1) * lists.stride + column] += value;
      }
    }

    public void endNode() {
      lists.starts[++nodes] = entries;
    }

    public Ragged build() {
      return new Ragged(
          lists.starts,
          Arrays.copyOf(lists.keys, entries),
          Arrays.copyOf(lists.values, entries * lists.stride),
          lists.stride);
    }
  }
}
