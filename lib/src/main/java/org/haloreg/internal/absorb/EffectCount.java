package org.haloreg.internal.absorb;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How many parameters the fixed effects use.
 *
 * @param sets at [b][a], for a below b: the connected sets of those two effects
 * @param solvedRank the rank of all the dummies, where a factorisation found it; else -1
 */
public record EffectCount(List<String> names, long[] levels, long[][] sets, long solvedRank) {
  public static final EffectCount NONE = new EffectCount(List.of(), new long[0], new long[0][], 0);

  public long levels(String name) {
    return levels[names.indexOf(name)];
  }

  /** Whether {@link #rank} is the rank and not only a bound on it. */
  public boolean isExact() {
    return solvedRank >= 0 || names.size() <= 2;
  }

  public long rank() {
    long bound = pairwiseRank(List.of());
    return names.size() > 2 && solvedRank >= 0 ? Math.min(solvedRank, bound) : bound;
  }

  /** The rank without some of the effects. The constant that they span still counts. */
  public long rankWithout(Collection<String> leftOut) {
    return leftOut.isEmpty() ? rank() : Math.max(1, Math.min(rank(), pairwiseRank(leftOut)));
  }

  /** Exact for two effects; for more, reghdfe's upper bound. */
  private long pairwiseRank(Collection<String> leftOut) {
    int[] kept =
        IntStream.range(0, names.size())
            .filter(effect -> !leftOut.contains(names.get(effect)))
            .toArray();
    long rank = 0;
    for (int b : kept) {
      rank +=
          levels[b]
              - IntStream.of(kept).filter(a -> a < b).mapToLong(a -> sets[b][a]).max().orElse(0);
    }
    return rank;
  }
}
