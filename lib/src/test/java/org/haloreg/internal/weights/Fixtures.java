package org.haloreg.internal.weights;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.haloreg.internal.sparse.SparseMatrix;

/** Views of weights that are easy to compare. */
final class Fixtures {
  private Fixtures() {}

  static List<String> ids(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }

  static List<Integer> neighbours(Weights weights, int unit) {
    SparseMatrix w = weights.matrix();
    return IntStream.range(w.start(unit), w.end(unit)).mapToObj(w::column).toList();
  }

  /** Weights by "from>to". */
  static Map<String, Double> links(Weights weights) {
    Map<String, Double> links = new TreeMap<>();
    for (int i = 0; i < weights.size(); i++) {
      for (int j : neighbours(weights, i)) {
        links.put(weights.ids().get(i) + ">" + weights.ids().get(j), weights.matrix().get(i, j));
      }
    }
    return links;
  }
}
