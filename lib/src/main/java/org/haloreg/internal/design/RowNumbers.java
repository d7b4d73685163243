package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Turns row ids into row numbers, which count the rows of the data from 1, dropped ones included.
 * An id is Spark's monotonically_increasing_id: the partition, then 33 bits of place within it.
 *
 * @param before for each partition, the rows in the earlier ones; last, all rows
 */
public record RowNumbers(long[] before) implements Serializable {
  private static final int PLACE_BITS = 33;

  static RowNumbers of(long[] partitionSizes) {
    long[] before = new long[partitionSizes.length + 1];
    System.arraycopy(partitionSizes, 0, before, 1, partitionSizes.length);
    Arrays.parallelPrefix(before, Long::sum);
    return new RowNumbers(before);
  }

  static int partition(long rowId) {
    return (int) (rowId >>> PLACE_BITS);
  }

  public long number(long rowId) {
    return before[partition(rowId)] + (rowId & ((1L << PLACE_BITS) - 1)) + 1;
  }

  public long total() {
    return before[before.length - 1];
  }
}
