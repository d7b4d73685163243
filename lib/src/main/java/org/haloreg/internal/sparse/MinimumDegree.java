package org.haloreg.internal.sparse;

import java.util.Arrays;
import java.util.Optional;

/**
 * A fill-reducing ordering by approximate minimum degree (Amestoy, Davis and Duff 1996). An
 * eliminated node stays in the graph as a clique that stands for all the fill among its neighbours,
 * and nodes with the same links are merged into one of greater weight.
 */
final class MinimumDegree {
  private static final int NONE = -1;

  /** Of a node, its neighbours and cliques; of a clique, its members. Both may be stale. */
  private final int[][] links;

  private final int[] linkCount;

  /** How many rows a node stands for; 0 once it is merged, eliminated or put off. */
  private final int[] weight;

  /** The weight of a clique's members; 0 for a node, and for a clique inside a later one. */
  private final int[] cliqueWeight;

  /** The weight of a clique's members outside the newest clique. */
  private final int[] outside;

  private final int[] nextMerged;
  private final int[] lastMerged;
  private final int[] seen;
  private final int[] members;
  private final DegreeQueue queue;
  private int stamp;
  private int remaining;

  private MinimumDegree(SparseMatrix graph) {
    int n = graph.size();
    links = new int[n][];
    linkCount = new int[n];
    weight = new int[n];
    cliqueWeight = new int[n];
    outside = new int[n];
    nextMerged = new int[n];
    lastMerged = new int[n];
    seen = new int[n];
    members = new int[n];
    queue = new DegreeQueue(n);
    Arrays.fill(nextMerged, NONE);
    Arrays.setAll(lastMerged, i -> i);
    for (int i = 0; i < n; i++) {
      if (!isHub(graph, i)) {
        links[i] = Arrays.copyOfRange(graph.columns, graph.start(i), graph.end(i));
        linkCount[i] = links[i].length;
        weight[i] = 1;
        queue.add(i, Math.max(0, linkCount[i] - 1));
        remaining++;
      }
    }
  }

  /**
   * The rows in the order of their elimination.
   *
   * @param graph a symmetric pattern with its diagonal
   * @param mostWork gives up once the squared column counts of the factor must add up to more
   */
  static Optional<int[]> order(SparseMatrix graph, double mostWork) {
    MinimumDegree state = new MinimumDegree(graph);
    int[] order = new int[graph.size()];
    int count = 0;
    double work = 0;
    while (state.remaining > 0) {
      int pivot = state.queue.removeLeast();
      state.eliminate(pivot);
      double clique = state.cliqueWeight[pivot];
      for (int row = pivot; row != NONE; row = state.nextMerged[row]) {
        order[count++] = row;
        work += clique * clique;
      }
      if (work + clique * clique * clique / 3 > mostWork) {
        return Optional.empty();
      }
    }
    for (int i = 0; i < order.length; i++) {
      if (isHub(graph, i)) {
        order[count++] = i;
      }
    }
    return Optional.of(order);
  }

  /** Hubs go last in any good order, and would make every step slow. */
  private static boolean isHub(SparseMatrix graph, int node) {
    return graph.end(node) - graph.start(node) > 10 * Math.sqrt(graph.size());
  }

  private void eliminate(int pivot) {
    remaining -= weight[pivot];
    weight[pivot] = 0;
    int count = gatherMembers(pivot);
    measureCliques(count);
    long[] byHash = new long[count];
    for (int k = 0; k < count; k++) {
      byHash[k] = (long) relink(members[k], pivot) << 32 | members[k];
    }
    mergeTwins(byHash);
    int kept = 0;
    int total = 0;
    for (int k = 0; k < count; k++) {
      if (weight[members[k]] > 0) {
        total += weight[members[k]];
        members[kept++] = members[k];
      }
    }
    for (int k = 0; k < kept; k++) {
      int node = members[k];
      queue.add(node, Math.min(queue.degree[node] + total, remaining) - weight[node]);
    }
    links[pivot] = Arrays.copyOf(members, kept);
    linkCount[pivot] = kept;
    cliqueWeight[pivot] = total;
  }

  /** The new clique is the pivot's neighbours and the members of its cliques, which it replaces. */
  private int gatherMembers(int pivot) {
    stamp++;
    int count = 0;
    for (int k = 0; k < linkCount[pivot]; k++) {
      int link = links[pivot][k];
      if (cliqueWeight[link] > 0) {
        for (int m = 0; m < linkCount[link]; m++) {
          count = admit(links[link][m], count);
        }
        cliqueWeight[link] = 0;
      } else {
        count = admit(link, count);
      }
    }
    return count;
  }

  private int admit(int node, int count) {
    if (weight[node] == 0 || seen[node] == stamp) {
      return count;
    }
    seen[node] = stamp;
    queue.remove(node);
    members[count] = node;
    return count + 1;
  }

  private void measureCliques(int count) {
    for (int k = 0; k < count; k++) {
      int node = members[k];
      for (int m = 0; m < linkCount[node]; m++) {
        int link = links[node][m];
        if (cliqueWeight[link] > 0) {
          if (seen[link] != stamp) {
            seen[link] = stamp;
            outside[link] = cliqueWeight[link];
          }
          outside[link] -= weight[node];
        }
      }
    }
  }

  /** Drops the links that the new clique covers, bounds the degree beyond it, and gives a hash. */
  private int relink(int node, int pivot) {
    int[] own = links[node];
    int kept = 0;
    int hash = 0;
    long beyond = 0;
    for (int m = 0; m < linkCount[node]; m++) {
      int link = own[m];
      int reach = cliqueWeight[link] > 0 ? outside[link] : seen[link] == stamp ? 0 : weight[link];
      if (reach > 0) {
        own[kept++] = link;
        beyond += reach;
        hash += link;
      } else {
        cliqueWeight[link] = 0;
      }
    }
    if (kept == 0) { // Its elimination causes no further fill, so it goes with the pivot.
      remaining -= weight[node];
      append(pivot, node);
    }
    own[kept] = pivot; // In the place of the pivot itself, or of a clique that it replaced.
    linkCount[node] = kept + 1;
    queue.degree[node] = (int) Math.min(queue.degree[node], beyond);
    return hash;
  }

  private void mergeTwins(long[] byHash) {
    Arrays.sort(byHash);
    for (int a = 0; a + 1 < byHash.length; a++) {
      int node = (int) byHash[a];
      if (weight[node] == 0 || byHash[a] >> 32 != byHash[a + 1] >> 32) {
        continue;
      }
      stamp++;
      for (int m = 0; m < linkCount[node]; m++) {
        seen[links[node][m]] = stamp;
      }
      for (int b = a + 1; b < byHash.length && byHash[a] >> 32 == byHash[b] >> 32; b++) {
        int other = (int) byHash[b];
        if (weight[other] > 0 && linkCount[other] == linkCount[node] && allSeen(other)) {
          weight[node] += weight[other];
          append(node, other);
        }
      }
    }
  }

  private boolean allSeen(int node) {
    for (int m = 0; m < linkCount[node]; m++) {
      if (seen[links[node][m]] != stamp) {
        return false;
      }
    }
    return true;
  }

  private void append(int leader, int follower) {
    nextMerged[lastMerged[leader]] = follower;
    lastMerged[leader] = lastMerged[follower];
    weight[follower] = 0;
  }

  /** Nodes in one doubly linked list for each degree. */
  private static final class DegreeQueue {
    final int[] degree;
    private final int[] first;
    private final int[] next;
    private final int[] previous;
    private int least;

    DegreeQueue(int size) {
      degree = new int[size];
      first = new int[size + 1];
      next = new int[size];
      previous = new int[size];
      Arrays.fill(first, NONE);
    }

    void add(int node, int nodeDegree) {
      degree[node] = nodeDegree;
      previous[node] = NONE;
      next[node] = first[nodeDegree];
      if (next[node] != NONE) {
        previous[next[node]] = node;
      }
      first[nodeDegree] = node;
      least = Math.min(least, nodeDegree);
    }

    void remove(int node) {
      if (next[node] != NONE) {
        previous[next[node]] = previous[node];
      }
      if (previous[node] == NONE) {
        first[degree[node]] = next[node];
      } else {
        next[previous[node]] = next[node];
      }
    }

    int removeLeast() {
      while (first[least] == NONE) {
        least++;
      }
      int node = first[least];
      remove(node);
      return node;
    }
  }
}
