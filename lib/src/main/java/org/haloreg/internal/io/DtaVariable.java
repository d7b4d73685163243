package org.haloreg.internal.io;

import java.io.Serializable;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.haloreg.internal.pass.Failures;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/**
 * One variable of a Stata file, and how to take it from the bytes of an observation.
 *
 * @param offset of its bytes in an observation
 * @param format its display format, which marks dates
 * @param texts by value: the labels to put in place of numbers, or the long strings
 */
record DtaVariable(
    String name,
    Storage storage,
    int offset,
    int size,
    String format,
    Map<Long, String> texts,
    Dialect dialect)
    implements Serializable {
  /** Stata counts days and milliseconds from the start of 1960. */
  private static final LocalDateTime ORIGIN = LocalDateTime.of(1960, 1, 1, 0, 0);

  /** Stata's storage types; byte, int and long differ only in size. */
  enum Storage {
    INTEGER,
    FLOAT,
    DOUBLE,
    STRING,
    LONG_STRING
  }

  /** What the variables of a file have in common. */
  record Dialect(int release, boolean bigEndian, Encoding encoding) implements Serializable {
    /** A long string is known by the variable and the observation where it first occurs. */
    static long key(long variable, long observation) {
      return observation << 24 | variable;
    }
  }

  DtaVariable withTexts(Map<Long, String> other) {
    return new DtaVariable(name, storage, offset, size, format, other, dialect);
  }

  /** The variable as Stata's own number, though it is a date or has labels. */
  DtaVariable plain() {
    return isText() ? this : new DtaVariable(name, storage, offset, size, "", Map.of(), dialect);
  }

  boolean isText() {
    return storage == Storage.STRING || storage == Storage.LONG_STRING;
  }

  Column apply(Column observations) {
    DataType type = type();
    UDF1<byte[], @Nullable Object> read = observation -> value(observation, type);
    boolean isDate = type.equals(DataTypes.DateType);
    Column value = functions.udf(read, isDate ? DataTypes.IntegerType : type).apply(observations);
    return (isDate ? functions.date_from_unix_date(value) : value).as(name);
  }

  DataType type() {
    if (isText() || !texts.isEmpty()) {
      return DataTypes.StringType;
    }
    if (format.matches("%-?t?d.*")) {
      return DataTypes.DateType;
    }
    if (format.matches("%-?tc.*")) {
      return DataTypes.TimestampNTZType;
    }
    return storage == Storage.INTEGER
        ? DataTypes.LongType
        : storage == Storage.FLOAT ? DataTypes.FloatType : DataTypes.DoubleType;
  }

  /** The value as {@link #type}, with a date as days since 1970. */
  @Nullable Object value(byte[] observation, DataType type) {
    if (isText()) {
      String text =
          storage == Storage.STRING
              ? DtaInput.text(observation, offset, offset + size, dialect.encoding)
              : longString(observation);
      return text.isEmpty() ? null : text;
    }
    Number number = number(DtaInput.unsigned(observation, offset, size, dialect.bigEndian));
    if (number == null || type instanceof NumericType) {
      return number;
    }
    if (type instanceof StringType) {
      boolean whole = number.doubleValue() == Math.rint(number.doubleValue());
      return whole && texts.containsKey(number.longValue())
          ? texts.get(number.longValue())
          : Labels.of(number);
    }
    boolean isDate = type.equals(DataTypes.DateType);
    double count = Math.floor(number.doubleValue());
    if (Math.abs(count) > (isDate ? 3e6 : 3e14)) {
      throw Failures.inTask(
          number
              + " in the variable '"
              + name
              + "' is not a date. Add --numeric "
              + name
              + " to read it as a number.");
    }
    return isDate
        ? (Object) Math.toIntExact(ORIGIN.toLocalDate().toEpochDay() + (long) count)
        : ORIGIN.plus(Duration.ofMillis((long) count));
  }

  /** The largest values of each type stand for . and, since release 113, for .a to .z. */
  private @Nullable Number number(long bits) {
    if (storage == Storage.FLOAT) {
      float value = Float.intBitsToFloat((int) bits);
      return value < 0x1p127f ? Float.valueOf(value) : null;
    }
    if (storage == Storage.DOUBLE) {
      double value = Double.longBitsToDouble(bits);
      return value < 0x1p1023 ? Double.valueOf(value) : null;
    }
    int unused = Long.SIZE - Byte.SIZE * size;
    long value = bits << unused >> unused;
    long firstMissing = (Long.MAX_VALUE >> unused) - (dialect.release < 113 ? 0 : 26);
    return value < firstMissing ? Long.valueOf(value) : null;
  }

  private String longString(byte[] observation) {
    int split = dialect.release == 117 ? 4 : dialect.release == 118 ? 2 : 3;
    long key =
        Dialect.key(
            DtaInput.unsigned(observation, offset, split, dialect.bigEndian),
            DtaInput.unsigned(observation, offset + split, size - split, dialect.bigEndian));
    String text = key == 0 ? "" : texts.get(key);
    if (text == null) {
      throw Failures.inTask(
          "The Stata file is damaged: a long string of '" + name + "' is missing.");
    }
    return text;
  }
}
