package org.haloreg.internal.options;

/**
 * An option that every front end offers under the same words.
 *
 * @param name as on the command line, without the dashes: {@code time-kernel}
 * @param value what help shows for its value, such as {@code COL}; empty for a switch
 */
public record Option(String name, String value, String help) {
  public boolean isSwitch() {
    return value.isEmpty();
  }
}
