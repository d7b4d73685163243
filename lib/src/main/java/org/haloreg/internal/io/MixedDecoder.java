package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/** Decodes UTF-8, and takes each byte that is not valid there as Windows-1252. */
final class MixedDecoder extends CharsetDecoder {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final CharsetDecoder utf8 = UTF_8.newDecoder();

  private MixedDecoder() {
    super(UTF_8, 1, 1);
  }

  static String text(byte[] bytes, int from, int to) {
    CharBuffer text = CharBuffer.allocate(to - from);
    new MixedDecoder().decodeSome(ByteBuffer.wrap(bytes, from, to - from), text, true);
    return text.flip().toString();
  }

  /** Adds a line end, so that the text cannot stop in what looks like the start of a letter. */
  static Reader reader(InputStream in) {
    InputStream lineEnd = new ByteArrayInputStream(new byte[] {'\n'});
    return new InputStreamReader(new SequenceInputStream(in, lineEnd), new MixedDecoder());
  }

  @Override
  protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
    return decodeSome(in, out, false);
  }

  private CoderResult decodeSome(ByteBuffer in, CharBuffer out, boolean last) {
    CoderResult result = utf8.decode(in, out, last);
    while (result.isError() && out.hasRemaining()) {
      out.put(new String(new byte[] {in.get()}, WINDOWS));
      result = utf8.decode(in, out, last);
    }
    return result.isError() ? CoderResult.OVERFLOW : result;
  }
}
