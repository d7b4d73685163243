package org.haloreg.internal.io;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the lines of a text file into rows of cells. */
interface Splitter {
  /** Makes a splitter, on the driver or in a task. */
  interface Factory extends Supplier<Splitter>, Serializable {}

  /** The row that this line completes; null if it is empty or goes on in the next line. */
  @Nullable Cells feed(byte[] line);

  /** Whether the last line ended inside quotes. */
  default boolean isOpen() {
    return false;
  }
}
