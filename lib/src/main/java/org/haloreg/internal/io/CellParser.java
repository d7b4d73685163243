package org.haloreg.internal.io;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.LocalDate;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.haloreg.internal.pass.Failures;
import org.jspecify.annotations.Nullable;

/**
 * Reads the cells of one column, in a task.
 *
 * @param mark the decimal mark, or {@link #UNKNOWN_MARK}
 */
record CellParser(Grid.Style style, Missing missing, String column, Kind kind, char mark)
    implements Serializable {
  /** Equal to no byte, so that only whole numbers take the quick way while the mark is unknown. */
  static final char UNKNOWN_MARK = '\uFFFF';

  /** The types of columns. */
  enum Kind {
    TEXT,
    /** Text, but 7.0 is 7. */
    ID,
    NUMBER,
    WHOLE,
    /** Numbers that may yet turn out to be ids, since the driver did not see all of them. */
    WHOLE_SO_FAR,
    DATE,
    BOOLEAN
  }

  static boolean isDate(String text) {
    return text.length() == 10
        && text.charAt(4) == '-'
        && text.charAt(7) == '-'
        && StringUtils.isNumeric(text.replace("-", ""));
  }

  static boolean isBoolean(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }

  CellParser as(Kind other) {
    return new CellParser(style, missing, column, other, mark);
  }

  CellParser named(String other) {
    return new CellParser(style, missing, other, kind, mark);
  }

  /** The typed column. Spark evaluates it only if a query uses it. */
  Column apply(Column rows, int cell) {
    UDF1<byte[], @Nullable Object> parse = packed -> value(new Cells(packed), cell);
    DataType type =
        switch (kind) {
          case TEXT, ID -> DataTypes.StringType;
          case NUMBER, WHOLE_SO_FAR -> DataTypes.DoubleType;
          case WHOLE -> DataTypes.LongType;
          case DATE -> DataTypes.IntegerType;
          case BOOLEAN -> DataTypes.BooleanType;
        };
    Column value = functions.udf(parse, type).apply(rows);
    return kind == Kind.DATE ? functions.date_from_unix_date(value) : value;
  }

  @Nullable Object value(Cells row, int cell) {
    if (row.isEmpty(cell)) {
      return null;
    }
    if (mark != '.' && style.isTyped(row, cell)) {
      return new CellParser(style, missing, column, kind, '.').value(row, cell);
    }
    boolean isText = kind == Kind.TEXT || kind == Kind.ID;
    if (!isText && missing.given() == null) {
      Object usual = usualNumber(row.bytes(), row.start(cell), row.end(cell));
      if (usual != null) {
        return usual;
      }
    }
    String text = Numerals.strip(row.text(cell, style.encoding()));
    if (isText ? missing.inText(text, row.isQuoted(cell)) : missing.inNumbers(text)) {
      return null;
    }
    return switch (kind) {
      case TEXT -> text;
      case ID -> Ids.withoutDecimals(text);
      case NUMBER, WHOLE_SO_FAR -> number(text, row);
      case WHOLE -> whole(text, row);
      case DATE -> day(text, row);
      case BOOLEAN -> truth(text, row);
    };
  }

  private @Nullable Object usualNumber(byte[] bytes, int from, int to) {
    boolean maybeId =
        to - from > 15 || (bytes[from] == '0' && to - from > 1 && bytes[from + 1] != mark);
    if (kind == Kind.DATE || kind == Kind.BOOLEAN || (maybeId && kind != Kind.NUMBER)) {
      return null;
    }

    double value = Numerals.parsePlain(bytes, from, to, mark);
    if (kind == Kind.WHOLE) {
      return value == (long) value ? Long.valueOf((long) value) : null;
    }
    return Double.isNaN(value) ? null : Double.valueOf(value);
  }

  private double number(String text, Cells row) {
    if (kind == Kind.WHOLE_SO_FAR) {
      requireNoId(text, text.length() > 15, row);
    }
    double value = Numerals.parse(text, mark == ',' ? ',' : '.');
    double other = mark == UNKNOWN_MARK ? Numerals.parse(text, ',') : Double.NaN;
    if (Double.isNaN(value)) {
      value = other;
    } else if (!Double.isNaN(other) && value != other) {
      throw refuse(
          text,
          row,
          "could have a decimal mark or a thousands separator. Say which with --decimal point or"
              + " --decimal comma.");
    }
    if (Double.isNaN(value)) {
      throw stray(text, row);
    }
    return value;
  }

  private long whole(String text, Cells row) {
    requireNoId(text, false, row);
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      requireNoId(text, true, row);
      throw stray(text, row);
    }
  }

  private void requireNoId(String text, boolean tooLong, Cells row) {
    if (Profile.isWhole(text) && (tooLong || (text.length() > 1 && text.charAt(0) == '0'))) {
      throw refuse(
          text,
          row,
          "would lose digits as a number. Add --text "
              + column
              + " if the column holds ids, or --numeric "
              + column
              + ".");
    }
  }

  private int day(String text, Cells row) {
    try {
      return Math.toIntExact(LocalDate.parse(text).toEpochDay());
    } catch (DateTimeException | ArithmeticException e) {
      throw refuse(text, row, "is not a date. Correct it, or add --text " + column + ".");
    }
  }

  private boolean truth(String text, Cells row) {
    if (!isBoolean(text)) {
      throw refuse(
          text, row, "is neither true nor false. Correct it, or add --text " + column + ".");
    }
    return Boolean.parseBoolean(text);
  }

  private RuntimeException stray(String text, Cells row) {
    String fix =
        Numerals.isNumber(text)
            ? " with a decimal "
                + (mark == ',' ? "comma" : "point")
                + ". Correct it, or check --decimal."
            : ". Correct it; or add --missing '"
                + StringUtils.abbreviate(text, 40)
                + "' if it marks a missing value, or --text "
                + column
                + " if the column holds labels.";
    boolean wordsOnly = row.texts(style.encoding()).stream().noneMatch(Numerals::isNumber);
    return refuse(
        text,
        row,
        "is not a number"
            + fix
            + (wordsOnly
                ? " If the row is a note or a second header, remove it, or say with --skip how many rows are above the header."
                : ""));
  }

  private RuntimeException refuse(String text, Cells row, String why) {
    return Failures.inTask(
        String.format(
            "'%s' in column '%s' of %s %s It is in the row %s.",
            StringUtils.abbreviate(text, 70),
            column,
            style.name(),
            why,
            row.quote(style.encoding())));
  }
}
