package org.haloreg.cli;

import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.haloreg.InputException;
import org.haloreg.internal.io.LateFailures;

/** A failure, as the user is told of it. */
record Problem(String message, int status) {
  static final int FAILED = 1;
  static final int WRONG_INPUT = 2;

  static Problem of(Throwable thrown) {
    Throwable told = LateFailures.explain(thrown).map(Throwable.class::cast).orElse(thrown);
    if (told instanceof InputException) {
      return new Problem(String.valueOf(told.getMessage()), WRONG_INPUT);
    }
    List<Throwable> causes = ExceptionUtils.getThrowableList(thrown);
    if (causes.stream().anyMatch(cause -> cause.toString().contains("OutOfMemoryError"))) {
      return new Problem(
          "Out of memory. Give it more: HALOREG_MEMORY=8g, or under spark-submit --driver-memory and --executor-memory.",
          FAILED);
    }
    if (System.getenv("HALOREG_LOG") != null) {
      return new Problem(ExceptionUtils.getStackTrace(thrown), FAILED);
    }
    String cause = causes.get(causes.size() - 1).toString().lines().findFirst().orElse("");
    return new Problem(
        "Failed: " + cause + "\nRun it again with HALOREG_LOG=warn for the details.", FAILED);
  }
}
