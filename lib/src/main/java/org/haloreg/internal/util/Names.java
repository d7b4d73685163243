package org.haloreg.internal.util;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.haloreg.InputException;

/** Matches the names that users type against the names that exist. */
public final class Names {
  private static final int MOST_LISTED = 12;

  private Names() {}

  /** The one candidate that is {@code name} exactly, or else up to case and outer spaces. */
  public static String resolve(String what, String name, Collection<String> candidates) {
    List<String> fits = candidates.stream().filter(name::equals).toList();
    if (fits.isEmpty()) {
      fits = candidates.stream().filter(c -> fold(c).equals(fold(name))).toList();
    }
    if (fits.isEmpty()) {
      throw new InputException(
          "There is no " + what + " '" + name + "'. " + hint(name, candidates));
    }
    if (fits.size() > 1) {
      throw new InputException(
          "'"
              + name
              + "' fits more than one "
              + what
              + ": "
              + list(fits)
              + ". Give the exact name, or rename one of them.");
    }
    return fits.get(0);
  }

  /** The constant whose {@link #word} is {@code text}. */
  public static <E extends Enum<E>> E choice(String option, String text, Class<E> type) {
    List<E> constants = Arrays.asList(type.getEnumConstants());
    List<String> words = constants.stream().map(Names::word).toList();
    int at = words.indexOf(fold(text).replace('_', '-'));
    if (at < 0) {
      throw new InputException(
          option + " cannot be '" + text + "'. Choose from: " + String.join(", ", words) + ".");
    }
    return constants.get(at);
  }

  /** How users write a constant: GREAT_CIRCLE is great-circle. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The nearest candidate if one is near, else the first few. */
  public static String hint(String name, Collection<String> candidates) {
    return candidates.stream()
        .min(Comparator.comparingInt(c -> edits(name, c)))
        .filter(c -> edits(name, c) <= Math.max(2, name.length() / 2))
        .map(c -> "Did you mean '" + c + "'?")
        .orElseGet(() -> "Choose from: " + list(candidates) + ".");
  }

  /** The first few names, and how many more there are. */
  public static String list(Collection<String> names) {
    String first = String.join(", ", names.stream().limit(MOST_LISTED).toList());
    return names.size() > MOST_LISTED
        ? first + " and " + (names.size() - MOST_LISTED) + " more"
        : first;
  }

  private static int edits(String a, String b) {
    return LevenshteinDistance.getDefaultInstance().apply(fold(a), fold(b));
  }

  private static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }
}
