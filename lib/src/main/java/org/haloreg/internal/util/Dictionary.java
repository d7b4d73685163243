package org.haloreg.internal.util;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Distinct labels, numbered from 0. They are held as one string, which is quick to send. */
public final class Dictionary implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String joined;
  private final int[] starts;
  private transient volatile @Nullable Map<String, Integer> codes;

  public Dictionary(Collection<String> labels) {
    joined = String.join("", labels);
    starts = new int[labels.size() + 1];
    int code = 0;
    for (String label : labels) {
      starts[code + 1] = starts[code] + label.length();
      code++;
    }
  }

  public int size() {
    return starts.length - 1;
  }

  public String label(int code) {
    return joined.substring(starts[code], starts[code + 1]);
  }

  public List<String> labels() {
    return IntStream.range(0, size()).mapToObj(this::label).toList();
  }

  /** The label's number, or -1. */
  public int code(String label) {
    Map<String, Integer> known = codes;
    if (known == null) {
      known = new HashMap<>();
      for (int code = 0; code < size(); code++) {
        known.put(label(code), code);
      }
      codes = known;
    }
    return known.getOrDefault(label, -1);
  }

  /** A well-mixed hash of a label, the same in every JVM. */
  public long hash(int code) {
    long hash = 0;
    for (int i = starts[code]; i < starts[code + 1]; i++) {
      hash = Hashes.mix(hash + joined.charAt(i) + 1);
    }
    return hash;
  }

  /** Numbers labels in the order in which they first come. */
  public static final class Builder {
    private final Map<String, Integer> codes = new HashMap<>();
    private final List<String> labels = new ArrayList<>();

    public int add(String label) {
      Integer known = codes.putIfAbsent(label, labels.size());
      if (known != null) {
        return known;
      }
      labels.add(label);
      return labels.size() - 1;
    }

    /** The number here of each label of {@code other}. */
    public int[] addAll(Dictionary other) {
      return IntStream.range(0, other.size()).map(code -> add(other.label(code))).toArray();
    }

    public Dictionary build() {
      return new Dictionary(labels);
    }
  }

  /** The labels of this, then those that only {@code other} has. */
  public Dictionary union(Dictionary other) {
    Builder both = new Builder();
    both.addAll(this);
    both.addAll(other);
    return both.build();
  }
}
