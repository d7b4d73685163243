package org.haloreg.internal.design;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.haloreg.internal.util.Dictionary;
import org.jspecify.annotations.Nullable;

/** What the driver knows of the sample's rows, in a size that does not grow with them. */
public record Census(
    long rows, int largestBlock, Map<String, Range> ranges, Map<String, Distinct> distincts)
    implements Serializable {

  /** Up to this many levels of a key are listed; periods always are. */
  public static final int MOST_LISTED = 2_000;

  public record Range(double min, double max, double sum, boolean whole) implements Serializable {
    static Range of(double[] column) {
      double min = Double.POSITIVE_INFINITY;
      double max = Double.NEGATIVE_INFINITY;
      double sum = 0;
      boolean whole = true;
      for (double value : column) {
        min = value < min ? value : min;
        max = value > max ? value : max;
        sum += value;
        whole = whole && value == Math.rint(value);
      }
      return new Range(min, max, sum, whole);
    }

    Range merge(Range other) {
      return new Range(
          Math.min(min, other.min),
          Math.max(max, other.max),
          sum + other.sum,
          whole && other.whole);
    }
  }

  /**
   * The levels of a key if they are few, and their least hashes, which tell about how many there
   * are (Bar-Yossef and others 2002).
   */
  record Distinct(@Nullable Dictionary listed, int limit, long[] leastHashes)
      implements Serializable {
    private static final int KEPT = 256;

    static Distinct of(Dictionary levels, int limit) {
      LongStream hashes =
          IntStream.range(0, levels.size()).mapToLong(code -> levels.hash(code) >>> 1);
      return new Distinct(
          levels.size() <= limit ? levels : null, limit, hashes.sorted().limit(KEPT).toArray());
    }

    Distinct merge(Distinct other) {
      Dictionary union = listed == null || other.listed == null ? null : listed.union(other.listed);
      LongStream hashes =
          LongStream.concat(Arrays.stream(leastHashes), Arrays.stream(other.leastHashes));
      return new Distinct(
          union != null && union.size() <= limit ? union : null,
          limit,
          hashes.sorted().distinct().limit(KEPT).toArray());
    }

    double estimate() {
      if (listed != null) {
        return listed.size();
      }
      return Math.max(limit + 1.0, (KEPT - 1) * 0x1p63 / leastHashes[KEPT - 1]);
    }
  }

  static Census of(Block block, @Nullable String time) {
    Census census = new Census(block.size(), block.size(), new HashMap<>(), new HashMap<>());
    block.numberColumns().forEach((name, column) -> census.ranges.put(name, Range.of(column)));
    block
        .keyColumns()
        .forEach(
            (name, keys) -> {
              int limit = name.equals(time) ? Integer.MAX_VALUE : MOST_LISTED;
              census.distincts.put(name, Distinct.of(keys.dictionary(), limit));
            });
    return census;
  }

  Census merge(Census other) {
    other.ranges.forEach((name, range) -> ranges.merge(name, range, Range::merge));
    other.distincts.forEach((name, distinct) -> distincts.merge(name, distinct, Distinct::merge));
    return new Census(
        rows + other.rows, Math.max(largestBlock, other.largestBlock), ranges, distincts);
  }

  public Range range(String column) {
    return requireNonNull(ranges.get(column), column);
  }

  /** The levels of a key, unless there are more than {@link #MOST_LISTED}. */
  public Optional<Dictionary> levels(String key) {
    return Optional.ofNullable(requireNonNull(distincts.get(key), key).listed());
  }

  /** Exact where the levels are listed, else good to about 6%. */
  public double approximateLevels(String key) {
    return requireNonNull(distincts.get(key), key).estimate();
  }

  public boolean has(List<String> numbers, List<String> keys) {
    return ranges.keySet().containsAll(numbers) && distincts.keySet().containsAll(keys);
  }
}
