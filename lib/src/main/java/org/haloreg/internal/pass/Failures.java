package org.haloreg.internal.pass;

import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.haloreg.InputException;

/**
 * Brings a message for the user back from a task. Spark wraps what a task throws, and Spark Connect
 * keeps only its text, so the message travels between two marks.
 */
public final class Failures {
  public static final String OPEN = "<haloreg>";
  public static final String CLOSE = "</haloreg>";

  private Failures() {}

  /** What code that runs in a task throws on bad input. */
  public static RuntimeException inTask(String message) {
    return new IllegalArgumentException(OPEN + message + CLOSE);
  }

  /** Runs a Spark action; a marked message comes out as an {@link InputException}. */
  public static <T> T unwrapping(Supplier<T> action) {
    try {
      return action.get();
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      for (Throwable cause : ExceptionUtils.getThrowableList(e)) {
        String text = String.valueOf(cause.getMessage());
        int open = text.indexOf(OPEN);
        int close = text.indexOf(CLOSE, open + 1);
        if (open >= 0 && close > open) {
          throw new InputException(text.substring(open + OPEN.length(), close));
        }
      }
      throw e;
    }
  }
}
