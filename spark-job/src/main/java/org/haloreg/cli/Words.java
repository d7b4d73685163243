package org.haloreg.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.haloreg.InputException;

/** Splits and joins text as a POSIX shell would, without expanding anything. */
public final class Words {
  private Words() {}

  /** The words of a line, up to a # that begins one. */
  public static List<String> of(String line) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int at = 0; at < line.length(); at++) {
      char c = line.charAt(at);
      if (word == null && c == '#') {
        break;
      }
      if (quote == 0 && Character.isWhitespace(c)) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      word = word == null ? new StringBuilder() : word;
      boolean escapes =
          c == '\\'
              && at + 1 < line.length()
              && (quote == 0 || (quote == '"' && "\"\\$`".indexOf(line.charAt(at + 1)) >= 0));
      if (escapes) {
        word.append(line.charAt(++at));
      } else if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
        quote = quote == 0 ? c : 0;
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw new InputException("A " + quote + " is not closed.");
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }

  /** A line that a shell, or {@link #of}, reads as these words. */
  public static String line(List<String> words) {
    return words.stream()
        .map(
            word -> word.matches("[\\w.,:=/+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  /** Splits at a separator that is outside brackets and backticks. */
  static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int start = 0;
    boolean quoted = false;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      quoted ^= c == '`';
      depth += quoted ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
      if (c == separator && depth == 0 && !quoted) {
        parts.add(text.substring(start, at).strip());
        start = at + 1;
      }
    }
    parts.add(text.substring(start).strip());
    return parts;
  }
}
