package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.haloreg.Coefficient;
import org.haloreg.internal.report.JsonReport;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;

/** Adds what a later command finds to the report of its model. */
final class Addenda {
  private Addenda() {}

  /** Adds a row to the table with this key, which it starts if need be. */
  static void add(Summary summary, String key, String title, Map<String, Object> row) {
    List<Map<String, Object>> rows = new ArrayList<>();
    summary.sections().stream()
        .filter(section -> section.key().equals(key))
        .forEach(section -> rows.addAll(section.rows()));
    rows.add(row);
    summary.sections().removeIf(section -> section.key().equals(key));
    summary.sections().add(new Section(key, title, rows));
  }

  /** The labels of a row, then an estimate with its test and interval. */
  static Map<String, Object> estimate(
      Map<String, Object> labels, double value, double variance, Inference inference) {
    Coefficient found =
        inference
            .coefficients(List.of(""), new double[] {value}, new double[][] {{variance}})
            .get(0);
    Map<String, Object> row = new LinkedHashMap<>(labels);
    JsonReport.row(found).forEach(row::putIfAbsent);
    return row;
  }
}
