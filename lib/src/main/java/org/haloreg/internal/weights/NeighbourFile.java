package org.haloreg.internal.weights;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.haloreg.InputException;
import org.haloreg.internal.io.TextFiles;

/** A file that may be GAL, GWT or spmat text, none of which is a table. */
record NeighbourFile(String name, Bytes bytes, Optional<String> encoding) {
  private static final int SNIFFED_CHARACTERS = 1024;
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
      Optional<Format> format = format(start().stripLeading());
      return format.isEmpty() ? Optional.empty() : Optional.of(parse(format.get()));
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

  private String start() throws IOException {
    try (InputStream in = bytes.open()) {
      char[] start = new char[SNIFFED_CHARACTERS];
      return new String(start, 0, IOUtils.read(TextFiles.reader(in, encoding), start));
    }
  }

  private Weights parse(Format format) throws IOException {
    try (InputStream in = bytes.open()) {
      Words words = new Words(TextFiles.reader(in, encoding));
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
