package org.haloreg.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.haloreg.Coefficient;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Names;

/** Models side by side, as papers show them, in no markup yet. A row begins with its label. */
record PaperTable(
    List<List<Cell>> head, List<List<Cell>> body, List<List<Cell>> foot, List<String> notes) {
  /**
   * @param isNumber whether the text is ours and a number, rather than the user's
   */
  record Cell(String text, String stars, boolean isNumber) {
    static final Cell EMPTY = text("");

    static Cell text(String text) {
      return new Cell(text, "", false);
    }

    static Cell number(String text) {
      return new Cell(text, "", true);
    }
  }

  private static final int DIGITS = 4;
  private static final List<Map.Entry<String, String>> STATS =
      List.of(
          Map.entry("n_clusters", "Clusters"),
          Map.entry("r2", "R²"),
          Map.entry("r2_within", "Within R²"),
          Map.entry("pseudo_r2", "Pseudo R²"),
          Map.entry("kp_f", "Kleibergen-Paap F"),
          Map.entry("hansen_p", "Hansen J p-value"),
          Map.entry("log_likelihood", "Log likelihood"));

  /**
   * @param numbers what each model is called, such as its line in a batch
   */
  static PaperTable of(List<Summary> models, List<Integer> numbers) {
    List<String> labels = numbers.stream().map(number -> "(" + number + ")").toList();
    List<List<Cell>> head =
        List.of(
            row("", labels, Cell::number),
            row("", models, model -> Cell.text(model.outcome())),
            row("", models, model -> Cell.text(model.title())));
    List<List<Cell>> body = new ArrayList<>();
    List<List<Coefficient>> coefficients = models.stream().map(Summary::coefficients).toList();
    for (String term :
        models.stream().flatMap(model -> model.terms().stream()).distinct().toList()) {
      List<Optional<Coefficient>> found =
          coefficients.stream()
              .map(rows -> rows.stream().filter(row -> row.term().equals(term)).findFirst())
              .toList();
      body.add(
          row(
              term,
              found,
              one ->
                  one.map(
                          c ->
                              new Cell(
                                  Numbers.significant(c.estimate(), DIGITS),
                                  stars(c.pValue()),
                                  true))
                      .orElse(Cell.EMPTY)));
      body.add(
          row(
              "",
              found,
              one ->
                  one.map(c -> Cell.number("(" + Numbers.significant(c.stdError(), DIGITS) + ")"))
                      .orElse(Cell.EMPTY)));
    }
    return new PaperTable(head, body, foot(models), notes(models, labels));
  }

  private static List<List<Cell>> foot(List<Summary> models) {
    List<List<Cell>> foot = new ArrayList<>();
    for (Object effect : models.stream().flatMap(PaperTable::effects).distinct().toList()) {
      foot.add(
          row(
              effect + " fixed effects",
              models,
              model -> Cell.text(effects(model).anyMatch(effect::equals) ? "Yes" : "No")));
    }
    foot.add(row("Observations", models, model -> Cell.number(Long.toString(model.n()))));
    for (Map.Entry<String, String> stat : STATS) {
      if (models.stream().anyMatch(model -> model.stats().containsKey(stat.getKey()))) {
        foot.add(
            row(
                stat.getValue(),
                models,
                model ->
                    Optional.ofNullable(model.stats().get(stat.getKey()))
                        .map(value -> Cell.number(Numbers.significant(value, DIGITS)))
                        .orElse(Cell.EMPTY)));
      }
    }
    return foot;
  }

  private static Stream<Object> effects(Summary model) {
    return model.sections().stream()
        .filter(section -> section.key().equals(Section.ABSORBED))
        .flatMap(section -> section.rows().stream())
        .map(row -> row.getOrDefault("effect", ""));
  }

  private static List<String> notes(List<Summary> models, List<String> labels) {
    List<String> notes =
        new ArrayList<>(
            List.of("Standard errors in parentheses. * p < 0.1, ** p < 0.05, *** p < 0.01."));
    for (int m = 0; m < models.size(); m++) {
      Summary model = models.get(m);
      String label = labels.get(m) + " ";
      String rule =
          Optional.ofNullable(model.about().get("small_sample"))
              .map(text -> " Small-sample rule " + text + ".")
              .orElse("");
      String dropped =
          model.droppedTerms().isEmpty()
              ? ""
              : " Dropped: " + Names.list(model.droppedTerms()) + ".";
      notes.add(
          label
              + "Errors: "
              + model.about().getOrDefault("covariance", "none")
              + "."
              + rule
              + dropped);
      model.warnings().forEach(warning -> notes.add(label + "Warning: " + warning));
    }
    return notes;
  }

  private static String stars(double p) {
    return p < 0.01 ? "***" : p < 0.05 ? "**" : p < 0.1 ? "*" : "";
  }

  private static <T> List<Cell> row(String label, List<T> models, Function<T, Cell> cell) {
    return Stream.concat(Stream.of(Cell.text(label)), models.stream().map(cell)).toList();
  }

  int columns() {
    return head.get(0).size();
  }

  Stream<List<Cell>> rows() {
    return Stream.of(head, body, foot).flatMap(List::stream);
  }
}
