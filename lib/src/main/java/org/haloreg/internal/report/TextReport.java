package org.haloreg.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.Coefficient;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Labels;

/** One model in full, for a terminal. */
final class TextReport {
  private static final int DIGITS = 7;
  private static final int STATS_A_LINE = 3;

  /** The line on the small-sample rule gives these. */
  private static final Set<String> SAID_ALREADY = Set.of("small_sample_c", "small_sample_k");

  private TextReport() {}

  static String of(Summary model) {
    List<String> parts = new ArrayList<>(List.of(heading(model)));
    if (!model.terms().isEmpty()) {
      parts.add(coefficients(model));
    }
    parts.add(stats(model));
    model.sections().stream()
        .filter(section -> !section.title().isEmpty() && !section.rows().isEmpty())
        .map(TextReport::section)
        .forEach(parts::add);
    parts.add(remarks("Note: ", model.notes()) + remarks("Warning: ", model.warnings()));
    return parts.stream().filter(part -> !part.isEmpty()).collect(Collectors.joining("\n"));
  }

  static String remarks(String prefix, List<String> remarks) {
    return remarks.stream()
        .map(remark -> prefix + TextColumns.printable(remark) + "\n")
        .collect(Collectors.joining());
  }

  private static String heading(Summary model) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Observations", model.n() + dropped(model)));
    model
        .about()
        .forEach(
            (key, text) -> rows.add(List.of(StringUtils.capitalize(key.replace('_', ' ')), text)));
    return TextColumns.printable(model.title() + ": " + model.outcome())
        + "\n"
        + TextColumns.align(rows, 2);
  }

  private static String dropped(Summary model) {
    long total = model.droppedRows().getOrDefault(Summary.ALL_ROWS, 0L);
    String reasons =
        model.droppedRows().entrySet().stream()
            .filter(reason -> !reason.getKey().equals(Summary.ALL_ROWS))
            .map(reason -> reason.getKey() + " " + reason.getValue())
            .collect(Collectors.joining(", "));
    return total == 0 ? "" : " (" + Labels.count(total, "row") + " dropped: " + reasons + ")";
  }

  private static String coefficients(Summary model) {
    String statistic =
        model.inference().isNormal() ? "z" : "t(" + Labels.of(model.inference().degrees()) + ")";
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "",
            "Estimate",
            "Std. error",
            statistic,
            "p",
            "[" + Labels.of(model.inference().level()) + "%",
            "interval]"));
    for (Coefficient row : model.coefficients()) {
      rows.add(
          List.of(
              row.term(),
              Numbers.significant(row.estimate(), DIGITS),
              Numbers.significant(row.stdError(), DIGITS),
              Numbers.fixed(row.statistic(), 2),
              Numbers.fixed(row.pValue(), 3),
              Numbers.significant(row.confLow(), DIGITS),
              Numbers.significant(row.confHigh(), DIGITS)));
    }
    return TextColumns.align(rows, 1);
  }

  private static String stats(Summary model) {
    List<List<String>> rows = new ArrayList<>();
    model
        .stats()
        .forEach(
            (key, value) -> {
              if (!SAID_ALREADY.contains(key)) {
                if (rows.isEmpty() || rows.get(rows.size() - 1).size() == STATS_A_LINE) {
                  rows.add(new ArrayList<>());
                }
                rows.get(rows.size() - 1)
                    .add(key + " = " + Numbers.significant(value, DIGITS) + " ");
              }
            });
    return TextColumns.align(rows, STATS_A_LINE);
  }

  private static String section(Section section) {
    List<String> keys =
        section.rows().stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    List<List<String>> rows = new ArrayList<>(List.of(keys));
    for (Map<String, Object> row : section.rows()) {
      rows.add(keys.stream().map(key -> cell(key, row.getOrDefault(key, ""))).toList());
    }
    int labels =
        (int)
            keys.stream()
                .takeWhile(
                    key ->
                        !(section.rows().get(0).get(key) instanceof Number) || key.equals("cutoff"))
                .count();
    return section.title() + "\n" + TextColumns.align(rows, labels);
  }

  private static String cell(String key, Object value) {
    if (value instanceof Double number) {
      return key.equals("p_value")
          ? Numbers.fixed(number, 4)
          : key.equals("cutoff") ? Labels.of(number) : Numbers.significant(number, DIGITS);
    }
    return value.toString();
  }
}
