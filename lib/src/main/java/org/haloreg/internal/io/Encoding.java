package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.jspecify.annotations.Nullable;

/**
 * How the bytes of a cell become text.
 *
 * @param charset null for UTF-8 where the bytes are valid UTF-8 and Windows-1252 elsewhere
 */
record Encoding(@Nullable String charset) implements Serializable {
  static final Encoding USUAL = new Encoding(null);

  static Encoding of(Options options) {
    return named(options.text("encoding").orElse(null));
  }

  static Encoding named(@Nullable String name) {
    try {
      return name == null ? USUAL : new Encoding(Charset.forName(name.strip()).name());
    } catch (IllegalArgumentException unknown) {
      throw new InputException(
          "--encoding cannot be '" + name + "'. Use a name such as UTF-8, UTF-16 or windows-1250.");
    }
  }

  /** Accents are joined to their letters, so that an id is the same however it was saved. */
  String decode(byte[] bytes, int from, int to) {
    String text =
        new String(bytes, from, to - from, charset == null ? UTF_8 : Charset.forName(charset));
    if (text.indexOf('\uFFFD') < 0 || isUtf8(bytes, from, to)) {
      return Ids.composed(text);
    }
    if (charset != null) {
      throw Failures.inTask("'" + text + "' is not valid " + charset + ". Check --encoding.");
    }
    return Ids.composed(MixedDecoder.text(bytes, from, to));
  }

  /** The text of a stream, without a byte-order mark. What its first bytes show comes first. */
  Reader reader(InputStream stream) throws IOException {
    InputStream in = new BufferedInputStream(stream);
    in.mark(4);
    Charset known = USUAL.wide(in.readNBytes(4));
    in.reset();
    if (known == null && charset != null && !charset.contains("UTF")) {
      known = Charset.forName(charset);
    }
    Reader text =
        new BufferedReader(
            known == null
                ? MixedDecoder.reader(in)
                : new InputStreamReader(in, known.newDecoder()));
    text.mark(1);
    if (text.read() != '\uFEFF') {
      text.reset();
    }
    return text;
  }

  /**
   * The charset of a file that cannot be cut into lines and cells byte by byte, such as UTF-16;
   * null for the others.
   */
  @Nullable Charset wide(byte[] start) {
    if (charset == null || charset.equals("UTF-16")) {
      String hex = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
      if (hex.equals("fffe0000") || hex.equals("0000feff")) {
        return Charset.forName("UTF-32");
      }
      if (hex.startsWith("fffe") || hex.matches("(?!00)..00(?!00)..00")) {
        return StandardCharsets.UTF_16LE;
      }
      if (hex.startsWith("feff") || hex.matches("00(?!00)..00(?!00)..")) {
        return StandardCharsets.UTF_16BE;
      }
    }
    if (charset == null || charset.equals("UTF-8")) {
      return null;
    }
    Charset given = Charset.forName(charset);
    return given.canEncode() && given.newEncoder().maxBytesPerChar() == 1 ? null : given;
  }

  private static boolean isUtf8(byte[] bytes, int from, int to) {
    byte[] again = new String(bytes, from, to - from, UTF_8).getBytes(UTF_8);
    return Arrays.equals(again, 0, again.length, bytes, from, to);
  }
}
