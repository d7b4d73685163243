package org.haloreg.internal.util;

import java.util.Arrays;

/** Numbers distinct longs from 0, in the order in which they first come, without boxing. */
public final class LongIndex {
  private long[] keys = new long[16];

  /** Open addressing; a slot holds its key's number plus one. */
  private int[] slots = new int[32];

  private int size;

  public int size() {
    return size;
  }

  public long key(int index) {
    return keys[index];
  }

  /** The key's number, or -1. */
  public int find(long key) {
    return slots[slot(key)] - 1;
  }

  public int add(long key) {
    int slot = slot(key);
    if (slots[slot] > 0) {
      return slots[slot] - 1;
    }
    keys[size++] = key;
    slots[slot] = size;
    if (size == keys.length) {
      grow();
    }
    return size - 1;
  }

  /** The number of a pair of non-negative ints. */
  public int add(int high, int low) {
    return add((long) high << 32 | low);
  }

  public int high(int index) {
    return (int) (keys[index] >>> 32);
  }

  public int low(int index) {
    return (int) keys[index];
  }

  private int slot(long key) {
    int mask = slots.length - 1;
    int slot = (int) Hashes.mix(key) & mask;
    while (slots[slot] > 0 && keys[slots[slot] - 1] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    keys = Arrays.copyOf(keys, 2 * size);
    slots = new int[4 * size];
    for (int index = 0; index < size; index++) {
      slots[slot(keys[index])] = index + 1;
    }
  }
}
