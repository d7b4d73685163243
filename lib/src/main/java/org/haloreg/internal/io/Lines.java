package org.haloreg.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into lines at LF, CR or CRLF, as Spark's text source does. */
final class Lines implements Closeable {
  private final InputStream in;
  private byte[] buffer = new byte[1 << 16];
  private int start;
  private int end;
  private boolean afterReturn;

  Lines(InputStream in) throws IOException {
    this.in = in;
    end = in.readNBytes(buffer, 0, 3);
    boolean byteOrderMark = HexFormat.of().formatHex(buffer, 0, end).equals("efbbbf");
    start = byteOrderMark ? end : 0;
  }

  /** The next line without its end, or null after the last. */
  byte @Nullable [] next() throws IOException {
    if (afterReturn && (start < end || fill()) && buffer[start] == '\n') {
      start++;
    }
    afterReturn = false;
    int length = 0;
    do {
      for (int at = start + length; at < end; at++) {
        byte next = buffer[at];
        if (next <= '\r' && (next == '\n' || next == '\r')) {
          byte[] line = Arrays.copyOfRange(buffer, start, at);
          afterReturn = next == '\r';
          start = at + 1;
          return line;
        }
      }
      length = end - start;
    } while (fill());
    start = end;
    return length == 0 ? null : Arrays.copyOfRange(buffer, end - length, end);
  }

  private boolean fill() throws IOException {
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, end - start);
      end -= start;
      start = 0;
    }
    if (end == buffer.length) {
      Limits.requireLine(end + 1L);
      buffer = Arrays.copyOf(buffer, 2 * end);
    }
    int read = in.read(buffer, end, buffer.length - end);
    end += Math.max(read, 0);
    return read >= 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
