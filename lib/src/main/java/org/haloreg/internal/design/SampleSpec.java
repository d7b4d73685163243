package org.haloreg.internal.design;

import java.util.List;
import java.util.stream.Stream;
import org.haloreg.WeightType;
import org.haloreg.internal.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * Which columns make up the sample. A row that misses any of them is dropped.
 *
 * @param numbers further numeric columns to carry, such as coordinates
 * @param keys further ids to carry, such as clusters
 */
public record SampleSpec(
    Formula formula,
    Panel panel,
    @Nullable Weights weights,
    List<String> numbers,
    List<String> keys) {

  /** Without a unit each row is one; without a time all rows share one period. */
  public record Panel(
      @Nullable String unit,
      @Nullable String time,
      @Nullable String timeUnit,
      @Nullable String dateOrder) {
    public static final Panel NONE = new Panel(null, null, null, null);

    public List<String> columns() {
      return Stream.concat(Stream.ofNullable(unit), Stream.ofNullable(time)).toList();
    }
  }

  public record Weights(String column, WeightType type) {}

  public boolean hasFrequencyWeights() {
    return weights != null && weights.type() == WeightType.FREQUENCY;
  }

  /** With more columns to carry. */
  public SampleSpec carrying(List<String> moreNumbers, List<String> moreKeys) {
    return new SampleSpec(
        formula, panel, weights, union(numbers, moreNumbers), union(keys, moreKeys));
  }

  private static List<String> union(List<String> a, List<String> b) {
    return Stream.concat(a.stream(), b.stream()).distinct().toList();
  }
}
