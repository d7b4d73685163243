package org.haloreg.internal.absorb;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For each two fixed effects, the sets of levels that rows join together (union-find). Each set
 * makes one dummy redundant (Abowd, Creecy and Kramarz 2002).
 *
 * @param groups levels of the primary effect
 * @param forests for effects a below b, counting the primary as 0, at b (b - 1) / 2 + a
 */
record Connections(long groups, List<int[]> forests) implements Serializable {
  static Connections of(Within within) {
    List<int[]> forests = new ArrayList<>();
    for (int b = 0; b < within.codes.length; b++) {
      int[] levels = within.codes[b];
      int[] oneOfGroup = new int[within.groups];
      for (int i = 0; i < levels.length; i++) {
        oneOfGroup[within.group[i]] = levels[i];
      }
      forests.add(
          forest(
              within.levels,
              Arrays.stream(within.group).map(g -> oneOfGroup[g]).toArray(),
              levels));
      for (int a = 0; a < b; a++) {
        forests.add(forest(within.levels, within.codes[a], levels));
      }
    }
    return new Connections(within.groups, forests);
  }

  private static int[] forest(int size, int[] some, int[] others) {
    int[] parents = IntStream.range(0, size).toArray();
    for (int i = 0; i < some.length; i++) {
      join(parents, some[i], others[i]);
    }
    return parents;
  }

  private static void join(int[] parents, int a, int b) {
    int rootA = root(parents, a);
    int rootB = root(parents, b);
    parents[Math.min(rootA, rootB)] = Math.max(rootA, rootB);
  }

  private static int root(int[] parents, int level) {
    int at = level;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  Connections merge(Connections other) {
    for (int pair = 0; pair < forests.size(); pair++) {
      int[] theirs = other.forests.get(pair);
      for (int level = 0; level < theirs.length; level++) {
        join(forests.get(pair), level, theirs[level]);
      }
    }
    return new Connections(groups + other.groups, forests);
  }

  /** The number of sets, at [b][a] for a below b. A set's root is its last level, one of b's. */
  long[][] sets(Layout layout) {
    long[][] sets = new long[layout.others().size() + 1][];
    sets[0] = new long[0];
    for (int b = 1; b < sets.length; b++) {
      sets[b] = new long[b];
      for (int a = 0; a < b; a++) {
        int[] parents = forests.get(b * (b - 1) / 2 + a);
        sets[b][a] =
            IntStream.range(layout.offset(b - 1), layout.offset(b))
                .filter(level -> parents[level] == level)
                .count();
      }
    }
    return sets;
  }
}
