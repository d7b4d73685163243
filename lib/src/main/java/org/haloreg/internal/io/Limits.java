package org.haloreg.internal.io;

import org.haloreg.InputException;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Labels;

/** Sizes beyond real use, refused before they exhaust the memory. docs/data.md states them. */
final class Limits {
  static final int COLUMNS = 32_768;
  static final int LINE_BYTES = 32 << 20;
  static final long WORKBOOK_BYTES = 2L << 30;

  private Limits() {}

  static void requireColumns(long columns) {
    if (columns > COLUMNS) {
      throw Failures.inTask(
          "A row has more than "
              + Labels.count(COLUMNS, "column")
              + ", which is the limit. Keep the columns that you need, or give a matrix as a list"
              + " of pairs.");
    }
  }

  static void requireLine(long bytes) {
    if (bytes > LINE_BYTES) {
      throw Failures.inTask(
          "A row is longer than "
              + (LINE_BYTES >> 20)
              + " MB, which is the limit. Check that the file is a table, and that each opening"
              + " quote is closed.");
    }
  }

  /** For what the driver holds whole, of which Spark makes several copies on the way to tasks. */
  static void requireHeld(String name, long bytes) {
    long most = Math.min(Runtime.getRuntime().maxMemory() / 8, 1L << 30);
    if (bytes > most) {
      throw new InputException(
          name
              + " has to be held in memory and needs more than "
              + (most >> 20)
              + " MB, the limit (an eighth of the heap, at most 1 GB). Save it as Parquet or as"
              + " CSV in UTF-8, which are read in parallel.");
    }
  }
}
