package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.haloreg.cli.stata.Regressors.Cell;
import org.haloreg.internal.formula.Formula;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Names;

/** Gives a summary's terms Stata's names and order. */
final class Renaming {
  static final String CONSTANT = "_cons";

  private static final Pattern WORD = Pattern.compile("(?<!\\S)\\S+?(?=[,:.]?(?: |$))");

  private final Map<String, String> names;
  private final List<String> order;

  /**
   * @param names Stata's by the library's, in Stata's order
   */
  Renaming(Map<String, String> names) {
    this.names = names;
    order = List.copyOf(names.keySet());
  }

  /** The names of one equation, with the constant last. */
  static Map<String, String> names(List<Cell> cells) {
    Map<String, String> names = new LinkedHashMap<>();
    cells.forEach(cell -> names.put(cell.fitName(), cell.stataName()));
    names.put(Formula.INTERCEPT, CONSTANT);
    return names;
  }

  String name(String term) {
    return names.getOrDefault(term, term);
  }

  Summary apply(Summary fitted, String title) {
    List<String> terms = fitted.terms();
    int[] places =
        IntStream.range(0, terms.size())
            .boxed()
            .sorted(Comparator.comparingInt(place -> order.indexOf(terms.get(place))))
            .mapToInt(Integer::intValue)
            .toArray();
    Summary summary =
        fitted.copy(
            title,
            IntStream.of(places).mapToObj(place -> name(terms.get(place))).toList(),
            Vectors.take(fitted.estimates(), places),
            Matrices.select(fitted.vcov(), places, places),
            fitted.inference());
    summary.droppedTerms().replaceAll(this::name);
    summary.sections().replaceAll(this::renamed);
    summary.warnings().replaceAll(this::renamedIn);
    if (!summary.droppedTerms().equals(fitted.droppedTerms())) {
      summary.notes().removeIf(note -> note.startsWith("Dropped "));
      summary
          .notes()
          .add("Omitted because of collinearity: " + Names.list(summary.droppedTerms()) + ".");
    }
    return summary;
  }

  private String renamedIn(String sentence) {
    return WORD.matcher(sentence).replaceAll(word -> Matcher.quoteReplacement(name(word.group())));
  }

  private Section renamed(Section section) {
    List<Map<String, Object>> rows = new ArrayList<>();
    List<Object> groups = section.rows().stream().map(Renaming::group).distinct().toList();
    section.rows().stream()
        .sorted(
            Comparator.<Map<String, Object>>comparingInt(row -> groups.indexOf(group(row)))
                .thenComparingInt(row -> order.indexOf(String.valueOf(row.get("term")))))
        .forEach(
            row -> {
              Map<String, Object> copy = new LinkedHashMap<>(row);
              Stream.of("term", "endogenous")
                  .forEach(
                      key -> copy.computeIfPresent(key, (same, term) -> name(term.toString())));
              rows.add(copy);
            });
    return new Section(section.key(), section.title(), rows);
  }

  private static Object group(Map<String, Object> row) {
    return row.getOrDefault("endogenous", "");
  }
}
