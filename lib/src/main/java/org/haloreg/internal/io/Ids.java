package org.haloreg.internal.io;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/** Lets 01001 in the data meet 1001 or 1001.0 in an edge list or in weights. */
public final class Ids {
  private static final Pattern WHOLE_WITH_DECIMALS =
      Pattern.compile("-?\\d+\\.0+|-?\\d(\\.\\d+)?[eE]\\+\\d\\d");

  private static final char FIRST_ACCENT = 0x300;

  private Ids() {}

  /** A whole number without leading zeros and decimals; any other id without outer spaces. */
  public static String canonical(String label) {
    String id = withoutDecimals(composed(label.strip()));
    if (id.length() < 2 || id.charAt(0) != '0' || !Profile.isWhole(id)) {
      return id;
    }
    String digits = StringUtils.stripStart(id, "0");
    return digits.isEmpty() ? "0" : digits;
  }

  /** {@link #canonical(String)} of a column of text. */
  public static Column canonical(Column labels) {
    UDF1<@Nullable String, @Nullable String> canonical = id -> id == null ? null : canonical(id);
    return functions.udf(canonical, DataTypes.StringType).apply(labels);
  }

  /** The message for two ids of the data that are canonically one, so {@code file} fits either. */
  public static String clash(String first, String second, String file) {
    return String.format(
        "The data has both '%s' and '%s' as ids, so the id '%s' in %s could be either. Write the"
            + " ids in the same way in both.",
        first, second, canonical(first), file);
  }

  /** An accent may be a character of its own, as macOS stores it, or part of its letter. */
  public static String composed(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) >= FIRST_ACCENT) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** Undoes what a pass through floating point does to an id: 1001.0, or R's 1e+05. */
  static String withoutDecimals(String id) {
    boolean maybe = id.indexOf('.') > 0 || id.indexOf('+') > 0;
    return maybe && WHOLE_WITH_DECIMALS.matcher(id).matches() ? Labels.of(new BigDecimal(id)) : id;
  }
}
