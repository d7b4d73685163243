package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One row of unparsed cells, packed into one array so that it passes through Spark as one value:
 * the cells' bytes, then each cell's end (times two, plus one if it was quoted), then their number.
 */
record Cells(byte[] bytes) {
  int count() {
    return intAt(bytes.length - Integer.BYTES);
  }

  int start(int cell) {
    return cell == 0 ? 0 : end(cell - 1);
  }

  int end(int cell) {
    return entry(cell) >>> 1;
  }

  boolean isQuoted(int cell) {
    return (entry(cell) & 1) == 1;
  }

  boolean isEmpty(int cell) {
    return cell >= count() || start(cell) == end(cell);
  }

  /** The number of cells without the empty ones at the end. */
  int reach() {
    int reach = count();
    while (reach > 0 && isEmpty(reach - 1)) {
      reach--;
    }
    return reach;
  }

  String text(int cell, Encoding encoding) {
    return isEmpty(cell) ? "" : encoding.decode(bytes, start(cell), end(cell));
  }

  List<String> texts(Encoding encoding) {
    return IntStream.range(0, count()).mapToObj(cell -> text(cell, encoding)).toList();
  }

  /** The beginning of the row, by which a message helps to find it. */
  String quote(Encoding encoding) {
    return "'" + StringUtils.abbreviate(String.join(", ", texts(encoding)), 70) + "'";
  }

  private int entry(int cell) {
    return intAt(bytes.length - Integer.BYTES * (2 + cell));
  }

  private int intAt(int at) {
    return bytes[at] << 24
        | (bytes[at + 1] & 0xFF) << 16
        | (bytes[at + 2] & 0xFF) << 8
        | (bytes[at + 3] & 0xFF);
  }

  /** Collects the cells of one row after another. */
  static final class Builder {
    private byte[] data = new byte[256];
    private int[] entries = new int[16];
    private int size;
    private int count;

    void append(byte[] source, int from, int to) {
      if (size + to - from > data.length) {
        Limits.requireLine((long) size + to - from);
        data = Arrays.copyOf(data, 2 * (size + to - from));
      }
      System.arraycopy(source, from, data, size, to - from);
      size += to - from;
    }

    void endCell(boolean quoted) {
      if (count == entries.length) {
        Limits.requireColumns(count + 1);
        entries = Arrays.copyOf(entries, 2 * count);
      }
      entries[count++] = 2 * size + (quoted ? 1 : 0);
    }

    void add(String text, boolean quoted) {
      byte[] encoded = text.getBytes(UTF_8);
      append(encoded, 0, encoded.length);
      endCell(quoted);
    }

    /** The row so far, or null if all its cells are empty. */
    @Nullable Cells finish() {
      Cells row = null;
      if (size > 0) {
        byte[] packed = new byte[size + Integer.BYTES * (count + 1)];
        System.arraycopy(data, 0, packed, 0, size);
        for (int cell = 0; cell < count; cell++) {
          put(packed, packed.length - Integer.BYTES * (2 + cell), entries[cell]);
        }
        put(packed, packed.length - Integer.BYTES, count);
        row = new Cells(packed);
      }
      size = 0;
      count = 0;
      return row;
    }

    private static void put(byte[] packed, int at, int value) {
      packed[at] = (byte) (value >>> 24);
      packed[at + 1] = (byte) (value >>> 16);
      packed[at + 2] = (byte) (value >>> 8);
      packed[at + 3] = (byte) value;
    }
  }
}
