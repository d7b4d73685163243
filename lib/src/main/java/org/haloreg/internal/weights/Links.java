package org.haloreg.internal.weights;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.InputException;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.weights.Weights.Listing;

/** Collects the links that a file states between ids. */
final class Links {
  private final Map<String, Integer> index = new HashMap<>();
  private final List<String> ids = new ArrayList<>();
  private int[] from = new int[16];
  private int[] to = new int[16];
  private double[] values = new double[16];
  private int count;

  /** The number of the unit, in the order of first mention. */
  int unit(String id) {
    return index.computeIfAbsent(
        id,
        fresh -> {
          Capacity.requireId(fresh);
          Capacity.requireUnits(ids.size() + 1L);
          ids.add(fresh);
          return ids.size() - 1;
        });
  }

  List<String> ids() {
    return ids;
  }

  void add(int first, int second, double weight) {
    if (!Double.isFinite(weight)) {
      throw new InputException(
          "The link from "
              + ids.get(first)
              + " to "
              + ids.get(second)
              + " has the weight "
              + weight
              + ". Give a finite number.");
    }
    if (weight == 0) {
      return;
    }
    Capacity.requireLinks(count + 1L);
    if (count == from.length) {
      from = Arrays.copyOf(from, count + count / 2);
      to = Arrays.copyOf(to, from.length);
      values = Arrays.copyOf(values, from.length);
    }
    from[count] = first;
    to[count] = second;
    values[count++] = weight;
  }

  /** A link that is stated again counts once, and must have the same weight. */
  Weights weights(Listing listing) {
    SparseMatrix pattern = pattern();
    double[] stated = new double[pattern.entries()];
    for (int k = 0; k < count; k++) {
      int at = pattern.find(from[k], to[k]);
      if (stated[at] != 0 && stated[at] != values[k]) {
        throw new InputException(
            "The link from "
                + ids.get(from[k])
                + " to "
                + ids.get(to[k])
                + " has two weights, "
                + stated[at]
                + " and "
                + values[k]
                + ". Keep one; weights cannot change over time.");
      }
      stated[at] = values[k];
    }
    return new Weights(
        ids, pattern.map((i, j, one) -> stated[pattern.find(i, j)]), listing, List.of());
  }

  private SparseMatrix pattern() {
    SparseMatrix.Builder builder = SparseMatrix.builder(ids.size());
    for (int k = 0; k < count; k++) {
      builder.add(from[k], to[k], 1);
    }
    return builder.build();
  }
}
