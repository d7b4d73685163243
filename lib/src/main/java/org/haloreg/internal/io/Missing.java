package org.haloreg.internal.io;

import java.io.Serializable;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.haloreg.internal.options.Options;
import org.jspecify.annotations.Nullable;

/**
 * The cells that stand for a missing value.
 *
 * @param given the user's markers, which replace the usual ones; null if there are none
 * @param quotesProtect whether a quoted marker is text, as Namibia's "NA" is in a file from R
 */
record Missing(@Nullable Set<String> given, boolean quotesProtect) implements Serializable {
  static final Missing USUAL = new Missing(null, true);

  private static final Set<String> ANYWHERE =
      Set.of("NA", ".", "NaN", "#N/A", "N/A", "<NA>", "NULL");
  private static final Set<String> AMONG_NUMBERS =
      Set.of("na", ".", "nan", "#n/a", "n/a", "<na>", "null", "nat", "\\n", "#nv", "#null!");

  static Missing of(Grid grid, Options options) {
    boolean allQuoted =
        grid.head().stream()
            .skip(grid.head().size() / 2)
            .allMatch(
                row ->
                    IntStream.range(0, row.count())
                        .allMatch(c -> row.isQuoted(c) || row.isEmpty(c)));
    return new Missing(
        options.has("missing") ? Set.copyOf(options.list("missing")) : null, !allQuoted);
  }

  boolean inText(String cell, boolean quoted) {
    if (given != null) {
      return cell.isEmpty() || given.contains(cell);
    }
    return cell.isEmpty() || (ANYWHERE.contains(cell) && !(quoted && quotesProtect));
  }

  /** Where no word can be a value, more of them are markers: Stata's .a to .z, for one. */
  boolean inNumbers(String cell) {
    return cell.isEmpty()
        || (given != null && given.contains(cell))
        || (cell.length() <= 6 && AMONG_NUMBERS.contains(cell.toLowerCase(Locale.ROOT)))
        || (cell.length() == 2 && cell.charAt(0) == '.' && Character.isLowerCase(cell.charAt(1)));
  }
}
