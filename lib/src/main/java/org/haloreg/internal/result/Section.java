package org.haloreg.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A further table of a result, such as impacts or first stages. Reports need to know nothing more
 * about it: in JSON it is an array of objects under {@code key}, in print a table under {@code
 * title}.
 *
 * @param rows each maps JSON keys, in column order, to text, numbers or booleans
 */
public record Section(String key, String title, List<Map<String, Object>> rows) {
  /** The fixed effects, by effect and levels. It has no title, so it is not printed. */
  public static final String ABSORBED = "absorbed";

  /** A row from keys and their values in turn. */
  public static Map<String, Object> row(Object... keysAndValues) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (int at = 0; at < keysAndValues.length; at += 2) {
      row.put((String) keysAndValues[at], keysAndValues[at + 1]);
    }
    return row;
  }
}
