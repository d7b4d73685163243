package org.haloreg.internal.weights;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Optional;
import org.haloreg.InputException;

/** A file that may be GAL, GWT or spmat text, none of which is a table. */
record NeighbourFile(String name, Bytes bytes, Optional<String> encoding) {
  private static final int SNIFFED_BYTES = 1024;
  private static final String GEODA_HEADER = "0\\h+\\d+\\h.+\\h[\\p{L}_]\\S*\\h*\\R\\s*";

  /** Opens the file anew, unzipped. */
  interface Bytes {
    InputStream open() throws IOException;
  }

  private enum Format {
    GAL,
    GWT,
    SPMAT
  }

  /** In lower case, and before any .gz. */
  static String extension(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replaceFirst("\\.gz$", "")
        .replaceFirst("(?s)^.*?(\\.(\\w*))?$", "$2");
  }

  /** Empty if the file is a table. */
  Optional<Weights> read() {
    if (name.startsWith("table:") || !extension(name).matches("gal|gwt|kwt|spmat|txt|dat")) {
      return Optional.empty();
    }
    try {
      byte[] start;
      try (InputStream in = bytes.open()) {
        start = in.readNBytes(SNIFFED_BYTES);
      }
      Charset charset = charset(start);
      Optional<Format> format =
          format(new String(start, charset).replace("\uFEFF", "").stripLeading());
      return format.isEmpty() ? Optional.empty() : Optional.of(parseAnyhow(format.get(), charset));
    } catch (EOFException e) {
      throw new InputException("Cannot read " + name + ": it is truncated or damaged.");
    } catch (CharacterCodingException e) {
      throw new InputException("Cannot read " + name + " as text. Check --encoding.");
    } catch (IOException e) {
      throw new InputException("Cannot read " + name + ": " + e.getMessage() + ".");
    }
  }

  private Optional<Format> format(String start) {
    if (start.matches("(?s)(general|banded)\\R.*\0.*")) {
      throw new InputException(
          name
              + " is the binary file of spmat save, which cannot be read. In Stata, write text"
              + " instead: spmat export NAME using weights.txt");
    }
    String extension = extension(name);
    if (extension.equals("gal")) {
      return Optional.of(Format.GAL);
    }
    if (extension.matches("[gk]wt") || start.matches(GEODA_HEADER + "\\S+\\h+\\S+\\h+\\S(?s).*")) {
      return Optional.of(Format.GWT);
    }
    if (extension.equals("spmat") || start.matches("\\d+\\h*\\R(?s).*")) {
      return Optional.of(Format.SPMAT);
    }
    return start.matches(GEODA_HEADER + "(?s).*") ? Optional.of(Format.GAL) : Optional.empty();
  }

  /** These formats start with a digit, so the zero bytes beside it show a wide encoding. */
  private Charset charset(byte[] start) {
    String first = new String(start, ISO_8859_1);
    if (first.matches("(?s)(\u00FF\u00FE\0\0|\0\0\u00FE\u00FF).*")) {
      return Charset.forName("UTF-32");
    }
    if (first.matches("(?s)(\u00FF\u00FE|[^\0]\0).*")) {
      return UTF_16LE;
    }
    if (first.matches("(?s)(\u00FE\u00FF|\0[^\0]).*")) {
      return UTF_16BE;
    }
    try {
      return encoding
          .map(String::strip)
          .filter(given -> !given.matches("(?i)utf.*"))
          .map(Charset::forName)
          .orElse(UTF_8);
    } catch (IllegalArgumentException unknown) {
      throw new InputException(
          "--encoding cannot be '"
              + encoding.orElseThrow()
              + "'. Use a name such as windows-1250.");
    }
  }

  /** What is not valid UTF-8 is taken as Windows-1252, as in tables. */
  private Weights parseAnyhow(Format format, Charset charset) throws IOException {
    try {
      return parse(format, charset);
    } catch (CharacterCodingException e) {
      if (!charset.equals(UTF_8)) {
        throw e;
      }
      return parse(format, Charset.forName("windows-1252"));
    }
  }

  private Weights parse(Format format, Charset charset) throws IOException {
    try (InputStream in = bytes.open()) {
      Words words = new Words(new InputStreamReader(in, charset.newDecoder()));
      return switch (format) {
        case GAL -> GeoDaFiles.gal(words);
        case GWT -> GeoDaFiles.gwt(words);
        case SPMAT -> SpmatFile.read(words);
      };
    } catch (InputException e) {
      String kind = format == Format.SPMAT ? "spmat text" : format.name();
      throw new InputException("Cannot read " + name + " as " + kind + ". " + e.getMessage());
    }
  }
}
