package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.haloreg.InputException;

/** The fields of a Stata file, one after another. Sizes that the file states are not trusted. */
final class DtaInput {
  private final InputStream in;
  private final String name;
  private final Encoding encoding;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private long position;

  DtaInput(InputStream in, String name, Encoding encoding) {
    this.in = new BufferedInputStream(in);
    this.name = name;
    this.encoding = encoding;
  }

  void setBigEndian(boolean big) {
    order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  boolean isBigEndian() {
    return order == ByteOrder.BIG_ENDIAN;
  }

  long position() {
    return position;
  }

  byte[] bytes(long count) throws IOException {
    require(count >= 0 && count <= Limits.LINE_BYTES, "a field has an impossible length");
    byte[] bytes = in.readNBytes((int) count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    position += count;
    return bytes;
  }

  void skip(long count) throws IOException {
    require(count >= 0, "a field has a negative length");
    if (count > 0) { // A file lets one skip past its end, but not read there.
      in.skipNBytes(count - 1);
      position += count - 1;
      bytes(1);
    }
  }

  long unsigned(int size) throws IOException {
    return unsigned(bytes(size), 0, size, isBigEndian());
  }

  static long unsigned(byte[] bytes, int from, int size, boolean bigEndian) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      value = value << 8 | (bytes[from + (bigEndian ? i : size - 1 - i)] & 0xFF);
    }
    return value;
  }

  String text(long size) throws IOException {
    byte[] bytes = bytes(size);
    return text(bytes, 0, bytes.length, encoding);
  }

  /** Text up to the first zero byte. */
  static String text(byte[] bytes, int from, int to, Encoding encoding) {
    int end = from;
    while (end < to && bytes[end] != 0) {
      end++;
    }
    return encoding.decode(bytes, from, end);
  }

  List<String> texts(int count, int size) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      texts.add(text(size));
    }
    return texts;
  }

  /** Passes over a tag if it comes next. */
  boolean accept(String tag) throws IOException {
    in.mark(tag.length());
    if (new String(in.readNBytes(tag.length()), ISO_8859_1).equals(tag)) {
      position += tag.length();
      return true;
    }
    in.reset();
    return false;
  }

  void expect(String tag) throws IOException {
    require(new String(bytes(tag.length()), ISO_8859_1).equals(tag), tag + " is missing");
  }

  boolean atEnd() throws IOException {
    in.mark(1);
    boolean atEnd = in.read() < 0;
    in.reset();
    return atEnd;
  }

  void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException(name + " is damaged, or is not a Stata file: " + otherwise + ".");
    }
  }
}
