package org.haloreg.internal.util;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Ids, levels and periods of any column type, as text. Equal values have equal labels. */
public final class Labels {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");

  private Labels() {}

  /** The label of a cell. Whole numbers lose their decimals, so that 7.0 meets 7. */
  public static String of(Object cell) {
    if (cell instanceof Double || cell instanceof Float) {
      double value = ((Number) cell).doubleValue();
      if (value == Math.rint(value) && Math.abs(value) < 0x1p63) {
        return Long.toString((long) value);
      }
      return Double.isFinite(value) ? of(new BigDecimal(cell.toString())) : cell.toString();
    }
    return cell instanceof BigDecimal decimal
        ? decimal.stripTrailingZeros().toPlainString()
        : cell.toString();
  }

  public static boolean isNumber(String label) {
    return NUMBER.matcher(label).matches();
  }

  /** Sorted as numbers if all of them are numbers, else as text. */
  public static List<String> sorted(Collection<String> labels) {
    if (!labels.stream().allMatch(Labels::isNumber)) {
      return labels.stream().sorted().toList();
    }
    record Parsed(BigDecimal value, String label) {}
    return labels.stream()
        .map(label -> new Parsed(new BigDecimal(label), label))
        .sorted(Comparator.comparing(Parsed::value).thenComparing(Parsed::label))
        .map(Parsed::label)
        .toList();
  }

  /** A count for a message: "1 row", "1,200 rows". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
