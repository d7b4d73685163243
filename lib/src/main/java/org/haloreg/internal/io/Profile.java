package org.haloreg.internal.io;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** What the cells of one column look like, from which its type follows. */
final class Profile {
  /** So many cells of one kind settle a column's type. */
  private static final int ENOUGH = 2_000;

  private static final int FEW_WORDS = 3;
  private static final int MANY_NUMBERS = 10;

  /** Amounts, shares, accountants' negatives and bounds: $5, 5%, (5), 5- and <5. */
  private static final Pattern DECORATED =
      Pattern.compile("-?[$€£<>≤≥] ?-?[\\d.,]+|-?[\\d.,]+ ?[%$€£-]|\\([$€£]?[\\d.,]+\\)");

  private final Grid.Style style;
  private final Missing missing;
  private final Set<String> someWords = new HashSet<>();
  private final Set<String> someNumbers = new HashSet<>();
  private long numbers;
  private long wholes;
  private long words;
  private long dates;
  private long booleans;
  private long decorated;
  private long fractions;
  private long needPoint;
  private long needComma;
  private boolean anyComma;
  private boolean padded;
  private boolean beyondDouble;
  private boolean beyondLong;

  Profile(Grid.Style style, Missing missing) {
    this.style = style;
    this.missing = missing;
  }

  /** Whether further cells would not change the type. */
  boolean isSettled() {
    return fractions > ENOUGH
        || (words - dates - booleans > ENOUGH && numbers == 0 && someWords.size() > FEW_WORDS);
  }

  void add(Cells row, int cell) {
    if (row.isEmpty(cell)) {
      return;
    }
    int from = row.start(cell);
    int to = row.end(cell);
    if (wholes > ENOUGH && isOrdinaryWhole(row.bytes(), from, to)) {
      numbers++;
      wholes++;
      return;
    }
    String text = Numerals.strip(row.text(cell, style.encoding()));
    if (missing.inNumbers(text)) {
      return;
    }
    if (isWhole(text)) {
      addWhole(text);
      return;
    }
    boolean point = fits(row, cell, text, '.');
    boolean comma = fits(row, cell, text, ',');
    if (point && style.isTyped(row, cell)) {
      addNumber(text);
      fractions++;
    } else if (point || comma) {
      addNumber(text);
      fractions += point == comma ? 0 : 1;
      anyComma |= text.indexOf(',') >= 0;
      needPoint += comma ? 0 : 1;
      needComma += point ? 0 : 1;
    } else {
      addWord(text);
    }
  }

  private static boolean fits(Cells row, int cell, String text, char mark) {
    int other = text.lastIndexOf(mark == '.' ? ',' : '.');
    if (other >= 0) {
      return text.length() - other > 3 && !Double.isNaN(Numerals.parse(text, mark));
    }
    return !Double.isNaN(Numerals.parsePlain(row.bytes(), row.start(cell), row.end(cell), mark))
        || !Double.isNaN(Numerals.parse(text, mark));
  }

  private static boolean isOrdinaryWhole(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      if (bytes[at] < '0' || bytes[at] > '9') {
        return false;
      }
    }
    return to - from <= 15 && (bytes[from] != '0' || to - from == 1);
  }

  static boolean isWhole(String text) {
    int from = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    for (int at = from; at < text.length(); at++) {
      if (text.charAt(at) < '0' || text.charAt(at) > '9') {
        return false;
      }
    }
    return text.length() > from;
  }

  private void addWhole(String text) {
    addNumber(text);
    wholes++;
    padded |= text.length() > 1 && text.charAt(0) == '0';
    if (text.length() > 15) {
      beyondDouble = true;
      beyondLong |= text.length() > 20 || new BigInteger(text).bitLength() > 63;
    }
  }

  private void addNumber(String text) {
    numbers++;
    if (someNumbers.size() <= MANY_NUMBERS) {
      someNumbers.add(text);
    }
  }

  private void addWord(String text) {
    words++;
    if (someWords.size() <= MANY_NUMBERS) {
      someWords.add(text);
    }
    if (CellParser.isDate(text)) {
      dates++;
    } else if (CellParser.isBoolean(text)) {
      booleans++;
    } else if (!Character.isLetter(text.charAt(0)) && DECORATED.matcher(text).matches()) {
      decorated++;
    }
  }

  /** Positive if the numbers speak for a decimal point, negative for a comma. */
  long pointOverComma() {
    return isNumeric() ? needPoint - needComma : 0;
  }

  /** The decimal mark, given the one that is usual in the file, which one cell cannot overrule. */
  char mark(char usual) {
    if (Math.abs(needPoint - needComma) > 1) {
      return needPoint > needComma ? '.' : ',';
    }
    if ((style.origin() == Grid.Origin.COMMAS || style.origin() == Grid.Origin.TYPED)
        && !anyComma) {
      // In such files, a point in a number is hardly ever a thousands separator.
      return usual == ',' ? CellParser.UNKNOWN_MARK : '.';
    }
    return usual;
  }

  /**
   * Words among numbers are strays, which must be reported rather than become levels of a factor.
   * So are a few words, such as an unknown marker of missing values, however often they occur.
   */
  private boolean isNumeric() {
    boolean measured = fractions > 0 || someNumbers.size() > MANY_NUMBERS;
    return numbers >= words
        || (measured && someWords.size() <= FEW_WORDS)
        || (2 * decorated > words && (measured || someWords.size() > MANY_NUMBERS));
  }

  /** The type, given whether every cell of the column was seen. */
  CellParser.Kind kind(boolean complete) {
    if (!isNumeric()) {
      if (numbers == 0 && dates == words) {
        return CellParser.Kind.DATE;
      }
      return numbers == 0 && booleans == words ? CellParser.Kind.BOOLEAN : CellParser.Kind.TEXT;
    }
    if (wholes < numbers) {
      return CellParser.Kind.NUMBER;
    }
    if (padded || beyondLong) {
      return CellParser.Kind.TEXT;
    }
    if (complete || beyondDouble) {
      return numbers == 0 ? CellParser.Kind.NUMBER : CellParser.Kind.WHOLE;
    }
    return CellParser.Kind.WHOLE_SO_FAR;
  }
}
