package org.haloreg.internal.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.InputException;
import org.haloreg.internal.util.Names;

/** Matches the names above a matrix with the ids of its rows. */
final class MatrixIds {
  private static final Pattern NUMBERED = Pattern.compile("(.*\\D)(\\d{1,9})");

  /** What programs put before the number of a column that has no name. */
  private static final Pattern PLACEHOLDER =
      Pattern.compile("(?i)(v|x|m|w|c|_c|_|col|column|var|_net\\d*)_?");

  private MatrixIds() {}

  /** Whether names such as V1, V2, V3 only count the columns. */
  static boolean arePlaceholders(List<String> names) {
    return stem(names).filter(stem -> PLACEHOLDER.matcher(stem).matches()).isPresent();
  }

  static boolean areSame(List<String> rowIds, List<String> names) {
    return byKey(rowIds).keySet().equals(byKey(names).keySet());
  }

  /** The row id that each column stands for. */
  static List<String> ofColumns(List<String> names, List<String> rowIds, String source) {
    if (Set.copyOf(names).equals(Set.copyOf(rowIds))) {
      return names;
    }
    // R's X before a number marks an id, though the ids may happen to count up.
    if (arePlaceholders(names) && !names.get(0).startsWith("X") && !areSame(rowIds, names)) {
      return rowIds;
    }
    Map<String, String> free = byKey(rowIds);
    List<String> ids = new ArrayList<>();
    for (String name : names) {
      // R and Stata put a letter before a name that begins with a digit.
      String id =
          free.remove(
              free.containsKey(key(name)) ? key(name) : key(name.replaceFirst("^\\D+", "")));
      if (id == null) {
        if (stem(names)
            .filter(
                stem -> rowIds.stream().noneMatch(row -> row.matches(Pattern.quote(stem) + "\\d+")))
            .isPresent()) {
          return rowIds;
        }
        throw new InputException(
            "The matrix in "
                + source
                + " has a column '"
                + name
                + "' but no row with that id. Its rows are "
                + Names.list(rowIds)
                + ". Give rows and columns the same ids.");
      }
      ids.add(id);
    }
    return ids;
  }

  /** What names have in common that count up from 0, 1 or (beside an id column) 2. */
  private static Optional<String> stem(List<String> names) {
    Matcher first = NUMBERED.matcher(names.get(0));
    if (!first.matches()) {
      return Optional.empty();
    }
    int start = Integer.parseInt(first.group(2));
    return Optional.of(first.group(1))
        .filter(
            stem ->
                start <= 2
                    && IntStream.range(0, names.size())
                        .allMatch(i -> names.get(i).equals(stem + (start + i))));
  }

  private static Map<String, String> byKey(List<String> ids) {
    Map<String, String> byKey = new HashMap<>();
    ids.forEach(id -> byKey.put(key(id), id));
    return byKey;
  }

  /** An id without what programs change when they make it a column's name. */
  private static String key(String id) {
    return StringUtils.replaceChars(Ids.canonical(id).toLowerCase(Locale.ROOT), " ._", "");
  }
}
