package org.haloreg.internal.weights;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.util.Labels;

/** The figures by which users check their weights. */
public final class Overview {
  private Overview() {}

  /** Numbers and booleans by their JSON keys. */
  public static Map<String, Object> figures(Weights weights) {
    SparseMatrix w = weights.matrix();
    IntSummaryStatistics neighbours =
        IntStream.range(0, w.size()).map(i -> w.end(i) - w.start(i)).summaryStatistics();
    DoubleSummaryStatistics values =
        IntStream.range(0, w.entries()).mapToDouble(w::value).summaryStatistics();
    DoubleSummaryStatistics sums = Arrays.stream(w.rowSums()).summaryStatistics();
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("units", w.size());
    figures.put("links", w.entries());
    figures.put("density", w.entries() / ((double) w.size() * w.size()));
    figures.put("neighbors_min", neighbours.getMin());
    figures.put("neighbors_mean", neighbours.getAverage());
    figures.put("neighbors_max", neighbours.getMax());
    figures.put("weight_min", values.getMin());
    figures.put("weight_max", values.getMax());
    figures.put("row_sum_min", sums.getMin());
    figures.put("row_sum_max", sums.getMax());
    figures.put("islands", weights.islands().size());
    figures.put("components", components(w));
    figures.put("symmetric_links", w.map((i, j, value) -> 1).isSymmetric(0));
    figures.put("symmetric_weights", w.isSymmetric(1e-12));
    return figures;
  }

  /** One figure a line, then the notes and warnings. */
  public static String text(Weights weights) {
    StringBuilder text = new StringBuilder();
    figures(weights)
        .forEach(
            (key, figure) ->
                text.append(
                    String.format(
                        Locale.ROOT, "%-18s%12s\n", key.replace('_', ' '), shown(figure))));
    weights.notes().forEach(note -> text.append("Note: ").append(note).append('\n'));
    weights.warnings().forEach(warning -> text.append("Warning: ").append(warning).append('\n'));
    return text.toString();
  }

  private static String shown(Object figure) {
    if (figure instanceof Double value) {
      return Labels.of(Double.valueOf(String.format(Locale.ROOT, "%.5g", value)));
    }
    return figure instanceof Boolean yes
        ? (yes ? "yes" : "no")
        : String.format(Locale.ROOT, "%,d", (Integer) figure);
  }

  /** Groups of units that no link joins, in either direction; by union and find. */
  private static int components(SparseMatrix w) {
    int[] leader = IntStream.range(0, w.size()).toArray();
    int count = w.size();
    for (int i = 0; i < w.size(); i++) {
      for (int at = w.start(i); at < w.end(i); at++) {
        int first = find(leader, i);
        int second = find(leader, w.column(at));
        if (first != second) {
          leader[Math.max(first, second)] = Math.min(first, second);
          count--;
        }
      }
    }
    return count;
  }

  private static int find(int[] leader, int unit) {
    while (leader[unit] != unit) {
      leader[unit] = leader[leader[unit]];
      unit = leader[unit];
    }
    return unit;
  }
}
