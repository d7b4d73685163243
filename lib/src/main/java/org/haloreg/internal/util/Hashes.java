package org.haloreg.internal.util;

/** Hashing of primitives. */
public final class Hashes {
  private Hashes() {}

  /** The finaliser of SplitMix64 (Steele, Lea and Flood 2014): every bit moves every other. */
  public static long mix(long x) {
    long z = (x ^ (x >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
