package org.haloreg.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.InputException;

/** Reads text that is not a table, however an editor saved it. */
public final class TextFiles {
  private static final int MOST_BYTES = 16 << 20;

  private TextFiles() {}

  /** The text of a stream; {@code encoding} is the value of --encoding, if given. */
  public static Reader reader(InputStream in, Optional<String> encoding) throws IOException {
    return Encoding.named(encoding.orElse(null)).reader(in);
  }

  /** The lines of a short local file. */
  public static List<String> lines(String file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    } catch (NoSuchFileException | InvalidPathException absent) {
      throw new InputException("There is no file " + file + ".");
    } catch (IOException e) {
      throw Source.unreadable(file, e);
    }
    Charset wide = Encoding.USUAL.wide(bytes);
    String text =
        wide == null ? Encoding.USUAL.decode(bytes, 0, bytes.length) : new String(bytes, wide);
    if (bytes.length > MOST_BYTES || text.indexOf(0) >= 0) {
      throw new InputException(file + " is not text, or is over 16 MB. Is it the right file?");
    }
    return StringUtils.removeStart(text, "\uFEFF").lines().toList();
  }
}
