package org.haloreg.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.collections4.ListUtils;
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

  /** Numbers that label a row, and are shown in full. */
  private static final Set<String> GIVEN = Set.of("cutoff", "from", "to", "lag");

  private TextReport() {}

  static String of(Summary model) {
    List<String> parts = new ArrayList<>(List.of(heading(model)));
    if (!model.terms().isEmpty()) {
      parts.add(TextColumns.align(coefficientCells(model, DIGITS), 1));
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
    return TextColumns.printable(model.title() + ": " + model.outcome())
        + "\n"
        + TextColumns.align(about(model), 2);
  }

  static List<List<String>> about(Summary model) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Observations", model.n() + dropped(model)));
    model
        .about()
        .forEach(
            (key, text) -> rows.add(List.of(StringUtils.capitalize(key.replace('_', ' ')), text)));
    return rows;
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

  static List<List<String>> coefficientCells(Summary model, int digits) {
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
              Numbers.significant(row.estimate(), digits),
              Numbers.significant(row.stdError(), digits),
              Numbers.fixed(row.statistic(), 2),
              Numbers.fixed(row.pValue(), 3),
              Numbers.significant(row.confLow(), digits),
              Numbers.significant(row.confHigh(), digits)));
    }
    return rows;
  }

  static List<String> statistics(Summary model, int digits) {
    return model.stats().entrySet().stream()
        .filter(stat -> !SAID_ALREADY.contains(stat.getKey()))
        .map(stat -> stat.getKey() + " = " + Numbers.significant(stat.getValue(), digits))
        .toList();
  }

  private static String stats(Summary model) {
    List<String> cells = statistics(model, DIGITS).stream().map(stat -> stat + " ").toList();
    return TextColumns.align(ListUtils.partition(cells, STATS_A_LINE), STATS_A_LINE);
  }

  private static String section(Section section) {
    return section.title() + "\n" + TextColumns.align(cells(section, DIGITS), labels(section));
  }

  /** The keys, and then the rows. */
  static List<List<String>> cells(Section section, int digits) {
    List<String> keys =
        section.rows().stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    List<List<String>> rows = new ArrayList<>(List.of(keys));
    for (Map<String, Object> row : section.rows()) {
      rows.add(keys.stream().map(key -> cell(key, row.getOrDefault(key, ""), digits)).toList());
    }
    return rows;
  }

  /** How many of the first columns name a row. */
  static int labels(Section section) {
    return (int)
        section.rows().get(0).entrySet().stream()
            .takeWhile(
                cell -> !(cell.getValue() instanceof Number) || GIVEN.contains(cell.getKey()))
            .count();
  }

  private static String cell(String key, Object value, int digits) {
    if (value instanceof Double number) {
      return key.equals("p_value")
          ? Numbers.fixed(number, 4)
          : GIVEN.contains(key) ? Labels.of(number) : Numbers.significant(number, digits);
    }
    return value.toString();
  }
}
