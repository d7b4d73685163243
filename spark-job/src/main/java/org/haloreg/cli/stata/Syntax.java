package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.haloreg.InputException;

/** Brackets, quotes and abbreviations. */
final class Syntax {
  /** A variable's name. */
  static final String NAME = "[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+";

  /** A number without a sign. */
  static final String NUMBER = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+";

  private Syntax() {}

  /**
   * Whether {@code word} spells {@code pattern}, whose capitals are its shortest form, as in
   * Stata's manuals. A pattern without capitals has no shorter form.
   */
  static boolean abbreviates(String word, String pattern) {
    int shortest = pattern.replaceFirst("(?<=[A-Z])[^A-Z]*$", "").length();
    return word.length() >= shortest && pattern.toLowerCase(Locale.ROOT).startsWith(word);
  }

  /** Whether a name fits a pattern with * and ?. It never goes back beyond the last *. */
  static boolean fits(String name, String wildcard) {
    int at = 0;
    int star = -1;
    int resume = 0;
    for (int place = 0; place < name.length(); ) {
      char c = at < wildcard.length() ? wildcard.charAt(at) : 0;
      if (c == '*') {
        star = ++at;
        resume = place;
      } else if (c == '?' || c == name.charAt(place)) {
        at++;
        place++;
      } else if (star < 0) {
        return false;
      } else {
        at = star;
        place = ++resume;
      }
    }
    return wildcard.chars().skip(at).allMatch(c -> c == '*');
  }

  /** The first place outside quotes and brackets that is wanted, or else the text's length. */
  static int find(String text, int from, IntPredicate wanted) {
    int at = from;
    while (at < text.length() && !wanted.test(at)) {
      at = skip(text, at);
    }
    return at;
  }

  /** The place after the character, the quoted text or the bracket that begins at {@code from}. */
  static int skip(String text, int from) {
    StringBuilder closers = new StringBuilder();
    int at = from;
    do {
      if (at == text.length()) {
        throw new InputException("A " + closers.charAt(closers.length() - 1) + " is missing.");
      }
      char c = text.charAt(at++);
      int last = closers.length() - 1;
      if (last >= 0 && c == closers.charAt(last)) {
        closers.setLength(last);
      } else if (last < 0 || closers.charAt(last) != '"') {
        if (c == ')' || c == ']') {
          throw new InputException("A " + c + " closes nothing.");
        }
        closers.append(c == '(' ? ")" : c == '[' ? "]" : c == '"' ? "\"" : "");
      }
    } while (!closers.isEmpty());
    return at;
  }

  /** The parts between the separators that are outside quotes and brackets, without empty ones. */
  static List<String> split(String text, String separators) {
    List<String> parts = new ArrayList<>();
    for (int at = 0; at < text.length(); ) {
      int end = find(text, at, place -> separators.indexOf(text.charAt(place)) >= 0);
      parts.add(text.substring(at, end).strip());
      at = end + 1;
    }
    return parts.stream().filter(part -> !part.isEmpty()).toList();
  }

  static List<String> words(String text) {
    return split(text, " ");
  }

  /** Whether all of the text is one pair of round brackets. */
  static boolean isBracketed(String text) {
    return text.startsWith("(") && skip(text, 0) == text.length();
  }

  /** Without the first and the last character. */
  static String inside(String text) {
    return text.substring(1, text.length() - 1).strip();
  }
}
