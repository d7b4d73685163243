package org.haloreg.internal.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.haloreg.internal.util.Dictionary;
import org.haloreg.internal.util.Groups;
import org.haloreg.internal.util.LongIndex;

/** A column of ids or levels: each row's code in a dictionary whose labels all occur. */
public record Keys(Dictionary dictionary, int[] codes) implements Serializable {
  /** Joins the labels of a combined key. Length prefixes would be safer, but could not be shown. */
  public static final String SEPARATOR = "\u0000";

  public int levels() {
    return dictionary.size();
  }

  public String label(int row) {
    return dictionary.label(codes[row]);
  }

  public Groups groups() {
    return Groups.of(codes, levels());
  }

  /** For each row, a function of its code that is computed once a level. */
  public int[] byLevel(IntUnaryOperator function) {
    int[] perLevel = new int[levels()];
    Arrays.setAll(perLevel, function);
    int[] perRow = new int[codes.length];
    for (int i = 0; i < perRow.length; i++) {
      perRow[i] = perLevel[codes[i]];
    }
    return perRow;
  }

  /** For each row, its label's number in another dictionary, or -1. */
  public int[] codesIn(Dictionary other) {
    return byLevel(code -> other.code(dictionary.label(code)));
  }

  public double[] toNumbers(ToDoubleFunction<String> value) {
    double[] perLevel = dictionary.labels().stream().mapToDouble(value).toArray();
    return Arrays.stream(codes).mapToDouble(code -> perLevel[code]).toArray();
  }

  public Keys take(int[] rows) {
    LongIndex used = new LongIndex();
    int[] taken = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      taken[i] = used.add(codes[rows[i]]);
    }
    List<String> labels = new ArrayList<>();
    for (int code = 0; code < used.size(); code++) {
      labels.add(dictionary.label((int) used.key(code)));
    }
    return new Keys(new Dictionary(labels), taken);
  }

  /** A key that is equal where both this and {@code other} are. */
  public Keys combine(Keys other) {
    LongIndex pairs = new LongIndex();
    int[] combined = new int[codes.length];
    Arrays.setAll(combined, i -> pairs.add(codes[i], other.codes[i]));
    List<String> labels = new ArrayList<>();
    for (int code = 0; code < pairs.size(); code++) {
      labels.add(
          dictionary.label(pairs.high(code)) + SEPARATOR + other.dictionary.label(pairs.low(code)));
    }
    return new Keys(new Dictionary(labels), combined);
  }

  static Keys concat(List<Keys> parts) {
    Dictionary.Builder all = new Dictionary.Builder();
    int[] codes = new int[parts.stream().mapToInt(part -> part.codes.length).sum()];
    int at = 0;
    for (Keys part : parts) {
      int[] renumbered = all.addAll(part.dictionary);
      for (int code : part.codes) {
        codes[at++] = renumbered[code];
      }
    }
    return new Keys(all.build(), codes);
  }
}
