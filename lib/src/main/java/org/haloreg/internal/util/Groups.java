package org.haloreg.internal.util;

import java.util.Arrays;

/** Items by group: group g has {@code items[starts[g]]} up to {@code starts[g + 1]}, in order. */
public record Groups(int[] starts, int[] items) {
  /** A counting sort of the items 0, 1, ... by their codes. */
  public static Groups of(int[] codes, int groups) {
    int[] starts = new int[groups + 1];
    for (int code : codes) {
      starts[code + 1]++;
    }
    for (int g = 0; g < groups; g++) {
      starts[g + 1] += starts[g];
    }
    int[] next = starts.clone();
    int[] items = new int[codes.length];
    for (int i = 0; i < codes.length; i++) {
      items[next[codes[i]]++] = i;
    }
    return new Groups(starts, items);
  }

  public int count() {
    return starts.length - 1;
  }

  public int size(int group) {
    return starts[group + 1] - starts[group];
  }

  public int[] members(int group) {
    return Arrays.copyOfRange(items, starts[group], starts[group + 1]);
  }
}
