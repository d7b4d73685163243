package org.haloreg.internal.io;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.haloreg.InputException;

/** Faults of the input that Spark itself meets, and only once it evaluates a table. */
public final class LateFailures {
  private static final Pattern FILE =
      Pattern.compile("Encountered error while reading file (\\S+?)\\.(?:\\s|$)");
  private static final Pattern CAST =
      Pattern.compile("\\[CAST_INVALID_INPUT] The value ('.*?') of the type");

  private LateFailures() {}

  /** The failure in the user's terms, if it is one of these. */
  public static Optional<InputException> explain(Throwable failure) {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      String text = String.valueOf(cause.getMessage());
      Matcher file = FILE.matcher(text);
      Matcher cast = CAST.matcher(text);
      if (file.find() && !(ExceptionUtils.getRootCause(failure) instanceof VirtualMachineError)) {
        String why = ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("");
        return explained(
            "Cannot read "
                + file.group(1)
                + ". It may be truncated or damaged, differ in its types from the other files, or have changed: "
                + StringUtils.abbreviate(why, 200));
      }
      if (cast.find()) {
        return explained(
            "The text "
                + cast.group(1)
                + " is used as a number or a date, which it is not. In --where, compare a column of text with a value in 'single quotes'.");
      }
      if (text.contains("[DIVIDE_BY_ZERO]")) {
        return explained(
            "An SQL expression divides by zero. In --where, write try_divide(a, b) for a / b.");
      }
    }
    return Optional.empty();
  }

  private static Optional<InputException> explained(String message) {
    return Optional.of(new InputException(message));
  }
}
