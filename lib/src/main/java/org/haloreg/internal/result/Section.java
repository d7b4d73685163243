package org.haloreg.internal.result;

import java.util.List;
import java.util.Map;

/**
 * A further table of a result, such as impacts or first stages. Reports need to know nothing more
 * about it: in JSON it is an array of objects under {@code key}, in print a table under {@code
 * title}.
 *
 * @param rows each maps JSON keys, in column order, to text, numbers or booleans
 */
public record Section(String key, String title, List<Map<String, Object>> rows) {}
