package org.haloreg.internal.options;

/**
 * An option that every front end offers under the same words.
 *
 * @param name as on the command line, without the dashes: {@code time-kernel}
 * @param value what help shows for its value, such as {@code COL}; empty for a switch; ending in
 *     ... for a list, which may also be given by repeating the option
 */
public record Option(String name, String value, String help) {
  /** The value of an option that names a file to be written. */
  public static final String OUTPUT = "OUTFILE";

  public boolean namesOutput() {
    return value.equals(OUTPUT);
  }

  public boolean namesInput() {
    return !namesOutput() && (value.contains("FILE") || value.equals("WEIGHTS"));
  }

  public boolean isSwitch() {
    return value.isEmpty();
  }
}
