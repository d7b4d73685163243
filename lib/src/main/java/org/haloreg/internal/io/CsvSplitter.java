package org.haloreg.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.InputException;
import org.haloreg.internal.options.Options;
import org.haloreg.internal.pass.Failures;
import org.jspecify.annotations.Nullable;

/**
 * Splits delimited text as RFC 4180 describes, and drops spaces around cells. It works on bytes,
 * since decoding the cells that a model does not use would be most of the cost of reading.
 */
final class CsvSplitter implements Splitter {
  /** The separator that stands for any run of spaces and tabs. */
  static final byte SPACES = ' ';

  private static final byte[] LINE_BREAK = {'\n'};
  private static final int SNIFFED_ROWS = 200;

  private final byte separator;
  private final Cells.Builder row = new Cells.Builder();
  private boolean open;

  CsvSplitter(byte separator) {
    this.separator = separator;
  }

  /** The separator that the options name, or else the one that gives the most even rows. */
  static byte separator(Options options, List<byte[]> lines) {
    if (options.has("separator")) {
      return named(options.text("separator").orElseThrow());
    }
    byte best = SPACES;
    int mostEven = 0;
    // A tie goes to the rarer character: commas also occur in text and in numbers.
    for (byte candidate : new byte[] {'\t', ';', '|', ','}) {
      int even = evenRows(candidate, lines);
      if (even > mostEven) {
        best = candidate;
        mostEven = even;
      }
    }
    return best == SPACES && evenRows(SPACES, lines) == 0 ? (byte) ',' : best;
  }

  private static byte named(String name) {
    String character =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "comma" -> ",";
          case "semicolon" -> ";";
          case "tab", "\\t" -> "\t";
          case "space" -> " ";
          default -> name;
        };
    if (!character.matches("[\\t\\x20-\\x7E&&[^\"]]")) {
      throw new InputException(
          "--separator is comma, semicolon, tab, space or one character, not '" + name + "'.");
    }
    return (byte) character.charAt(0);
  }

  /** How many rows have the commonest number of cells; none if that number is one. */
  private static int evenRows(byte separator, List<byte[]> lines) {
    Splitter splitter = new CsvSplitter(separator);
    List<Cells> rows = new ArrayList<>();
    try {
      for (int i = 0; i < lines.size() && rows.size() < SNIFFED_ROWS; i++) {
        Cells row = splitter.feed(lines.get(i));
        if (row != null) {
          rows.add(row);
        }
      }
    } catch (IllegalArgumentException malformed) {
      // The rows so far decide; if this separator wins, reading reports the fault.
    }
    int width = Header.usualWidth(rows);
    return width < 2 ? 0 : (int) rows.stream().filter(row -> row.count() == width).count();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public @Nullable Cells feed(byte[] line) {
    int end = line.length;
    // DOS programs end a file with Ctrl-Z.
    while (!open
        && end > 0
        && (line[end - 1] == 0x1A || (separator == SPACES && isBlank(line[end - 1])))) {
      end--;
    }
    int at = 0;
    if (open) {
      row.append(LINE_BREAK, 0, 1);
      at = quoted(line, 0, end) + 1;
    }
    while (at <= end) {
      at = skipBlanks(line, at, end);
      at = 1 + (at < end && line[at] == '"' ? quoted(line, at + 1, end) : plain(line, at, end));
    }
    return open ? null : row.finish();
  }

  /** Takes a cell without quotes and returns the place of the separator after it. */
  private int plain(byte[] line, int from, int end) {
    int stop = from;
    while (stop < end && !isSeparator(line[stop])) {
      stop++;
    }
    int to = stop;
    while (to > from && isBlank(line[to - 1])) {
      to--;
    }
    row.append(line, from, to);
    row.endCell(false);
    return stop;
  }

  /** Takes the rest of a quoted cell and returns the place of the separator after it. */
  private int quoted(byte[] line, int start, int end) {
    int from = start;
    int at = start;
    while (at < end) {
      if (line[at++] != '"') {
        continue;
      }
      if (at < end && line[at] == '"') {
        row.append(line, from, at);
        from = ++at;
        continue;
      }
      int stop = separator == SPACES ? at : skipBlanks(line, at, end);
      if (stop == end || isSeparator(line[stop])) {
        row.append(line, from, at - 1);
        row.endCell(true);
        open = false;
        return stop;
      }
      if (open) { // Taking this quote as text could swallow whole rows.
        throw Failures.inTask(
            "A quote is opened and not closed, somewhere above the line '"
                + StringUtils.abbreviate(new String(line, UTF_8), 70)
                + "'. Close or remove it.");
      }
    }
    row.append(line, from, end);
    open = true;
    return end;
  }

  private int skipBlanks(byte[] line, int from, int end) {
    int at = from;
    while (at < end && isBlank(line[at])) {
      at++;
    }
    return at;
  }

  private boolean isSeparator(byte character) {
    return character == separator || (character == '\t' && separator == SPACES);
  }

  private boolean isBlank(byte character) {
    return character == ' ' || (character == '\t' && separator != '\t');
  }
}
