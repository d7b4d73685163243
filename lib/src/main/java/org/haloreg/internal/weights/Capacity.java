package org.haloreg.internal.weights;

import org.haloreg.InputException;
import org.haloreg.internal.util.Labels;

/** The driver holds the weights, so their size is refused before it exhausts the heap. */
final class Capacity {
  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final int LINKS = (int) Math.min(HEAP / 100, 1_000_000_000);
  private static final int UNITS = (int) Math.min(HEAP / 1000, 100_000_000);
  private static final int ID_LENGTH = 200;

  private Capacity() {}

  static void requireLinks(long links) {
    if (links > LINKS) {
      throw new InputException(
          "The weights have more than "
              + Labels.count(LINKS, "link")
              + ", the limit for this heap."
              + " Use fewer neighbours or a shorter distance, or give the driver more memory.");
    }
  }

  static void requireUnits(long units) {
    if (units > UNITS) {
      throw new InputException(
          "The weights have more than "
              + Labels.count(UNITS, "unit")
              + ", the limit for this heap."
              + " If that is right, give the driver more memory.");
    }
  }

  static void requireId(String id) {
    if (id.length() > ID_LENGTH) {
      throw new InputException(
          "The id that starts with '"
              + id.substring(0, 20)
              + "' is longer than "
              + ID_LENGTH
              + " characters, which is the limit. Check that the file holds weights.");
    }
  }
}
