package org.haloreg;

/** The data, the formula or an option is wrong. The message names the cause and the fix. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }
}
