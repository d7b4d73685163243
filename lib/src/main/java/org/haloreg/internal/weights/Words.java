package org.haloreg.internal.weights;

import java.io.IOException;
import java.io.Reader;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.InputException;
import org.haloreg.internal.io.Ids;
import org.haloreg.internal.util.Labels;
import org.jspecify.annotations.Nullable;

/** Reads text word by word, so that no line, however long, has to fit in memory. */
final class Words {
  private static final int LONGEST = 1000;

  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder word = new StringBuilder();
  private int at;
  private int end;
  private int previous;
  private long line = 1;
  private long lineOfWord = 1;

  Words(Reader in) {
    this.in = in;
  }

  /** Also the byte-order mark, the no-break space and the end-of-file mark of DOS. */
  static boolean isSpace(int c) {
    return Character.isWhitespace(c) || c == 0xFEFF || c == 0xA0 || c == 0x1A;
  }

  /** Moves past empty lines; false at the end of the text. */
  boolean hasNext() throws IOException {
    while (peek() >= 0 && isSpace(peek())) {
      take();
    }
    return peek() >= 0;
  }

  /** The next word on any line. */
  String next(String expected) throws IOException {
    String next = hasNext() ? nextOnLine() : null;
    if (next == null) {
      throw error("the file ends where " + expected + " should follow");
    }
    return next;
  }

  /** The next word, or null if this line has no more. */
  @Nullable String nextOnLine() throws IOException {
    while (peek() >= 0 && peek() != '\n' && peek() != '\r' && isSpace(peek())) {
      take();
    }
    word.setLength(0);
    while (peek() >= 0 && !isSpace(peek())) {
      lineOfWord = line;
      if (peek() < ' ' || word.length() == LONGEST) {
        throw error("this is not text made of ids and numbers");
      }
      word.append(take());
    }
    return word.isEmpty() ? null : Ids.composed(word.toString());
  }

  int count(String text, String what) {
    if (!text.matches("\\d{1,9}(\\.0*)?")) {
      throw error("'" + StringUtils.abbreviate(text, 40) + "' stands where " + what + " should");
    }
    return (int) Double.parseDouble(text);
  }

  double weight(String text) {
    if (text.equals("0")) {
      return 0;
    }
    if (!Labels.isNumber(text) || Double.isInfinite(Double.parseDouble(text))) {
      throw error(
          "the weight '" + StringUtils.abbreviate(text, 40) + "' is not a number such as 0.25");
    }
    return Double.parseDouble(text);
  }

  InputException error(String problem) {
    return new InputException("On line " + lineOfWord + ", " + problem + ".");
  }

  private int peek() throws IOException {
    if (at == end) {
      at = 0;
      end = in.read(buffer);
    }
    return end < 0 ? -1 : buffer[at];
  }

  private char take() {
    char c = buffer[at++];
    if (c == '\r' || (c == '\n' && previous != '\r')) {
      line++;
    }
    previous = c;
    return c;
  }
}
