package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** Numbers as people and programs write them, with either decimal mark. */
final class Numerals {
  private static final Pattern WITH_POINT = pattern("\\.", ",");
  private static final Pattern WITH_COMMA = pattern(",", ".");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");
  private static final String SPACES = " \t\r\n\u00A0\u202F\uFEFF";

  /** The powers of ten that are exact as doubles. */
  private static final double[] TENS =
      IntStream.rangeClosed(0, 22).mapToDouble(power -> Double.parseDouble("1e" + power)).toArray();

  private Numerals() {}

  private static Pattern pattern(String mark, String thousands) {
    String grouped =
        "[1-9]\\d{0,2}([" + thousands + " '\u2019\u00A0\u202F\u2009])\\d{3}(?:\\1\\d{3}){0,9}";
    return Pattern.compile(
        "[+\u2212-]?(?:(?:\\d++|"
            + grouped
            + ")(?:"
            + mark
            + "\\d*+)?|"
            + mark
            + "\\d++)(?:[eE][+-]?\\d{1,4})?");
  }

  /** Without outer spaces, non-breaking ones included. */
  static String strip(String text) {
    return StringUtils.strip(text, SPACES);
  }

  static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, '.')) || !Double.isNaN(parse(text, ','));
  }

  /** The value of any way to write a number with this decimal mark; NaN for other text. */
  static double parse(String text, char mark) {
    if (text.isEmpty() || Character.isLetter(text.charAt(text.length() - 1))) {
      double infinity = text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      return INFINITE.matcher(text).matches() ? infinity : Double.NaN;
    }
    if (!(mark == '.' ? WITH_POINT : WITH_COMMA).matcher(text).matches()) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next == mark) {
        plain.append('.');
      } else if (next == '\u2212') {
        plain.append('-');
      } else if ("0123456789+-eE".indexOf(next) >= 0) {
        plain.append(next);
      }
    }
    return Double.parseDouble(plain.toString());
  }

  /** The quick way for the usual cell: a minus, digits and one mark. NaN for all others. */
  static double parsePlain(byte[] bytes, int from, int to, char mark) {
    boolean negative = from < to && bytes[from] == '-';
    long mantissa = 0;
    int digits = 0;
    int markAt = -1;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        mantissa = 10 * mantissa + digit;
        digits++;
      } else if (bytes[at] == mark && markAt < 0) {
        markAt = at;
      } else {
        return Double.NaN;
      }
    }
    if (digits == 0) {
      return Double.NaN;
    }
    if (digits > 15) {
      String text = new String(bytes, from, to - from, ISO_8859_1);
      return NumberInput.parseDouble(text.replace(',', '.'), true);
    }
    // Both operands are exact, so the quotient is correctly rounded (Clinger 1990).
    double value = mantissa / TENS[markAt < 0 ? 0 : to - markAt - 1];
    return negative ? -value : value;
  }
}
