package org.haloreg.cli.stata;

import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.haloreg.InputException;
import org.haloreg.cli.stata.Regressors.Cell;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Section;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Labels;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/** margins after a linear model. Each is g'b, where g holds means of the model's columns. */
final class LinearMargins {
  private static final Pattern SETTING =
      Pattern.compile(" *+(" + Syntax.NAME + ") *+= *+(?:\\((.*?)\\)(?= |$)|([^ ()]++)) *+");
  private static final int MOST = 200;

  private final LinearEstimation model;
  private final Memory memory;
  private final Dataset<Row> sample;
  private final boolean atMeans;
  private final Inference inference;

  private LinearMargins(
      LinearEstimation model, Statement statement, StataOptions options, Memory memory) {
    this.model = model;
    this.memory = memory;
    Column rows = memory.selected(statement).and(memory.column(memory.sample()));
    sample = memory.table().where(rows);
    atMeans = options.has("atmeans");
    Inference own = model.summary().inference();
    // After xtreg, margins is normal although the coefficients' tests are not.
    inference =
        new Inference(
            model.kind() == LinearEstimation.Kind.XTREG ? Double.POSITIVE_INFINITY : own.degrees(),
            options.number("level").orElse(own.level()));
  }

  static void report(LinearEstimation model, Statement statement, Memory memory) {
    StataOptions options =
        statement.withoutWeight().options("dydx()", "at()", "ATMEANs", "Level()");
    if (!options.has("dydx")
        && !model.effects().isEmpty()
        && model.kind() == LinearEstimation.Kind.OTHER) {
      throw new InputException(
          "Absorbed effects leave the outcome without a level, so margins needs dydx().");
    }
    LinearMargins margins = new LinearMargins(model, statement, options, memory);
    List<Map<String, String>> points = margins.points(options.text("at").orElse(""));
    List<String> factors = Syntax.words(statement.arguments().replaceAll("(?<![^ #])i\\.", ""));
    for (String word : factors.isEmpty() ? List.of("") : factors) {
      List<Map<String, String>> cells = points;
      for (String name : Syntax.split(word, "#")) {
        String factor = margins.covariate(name);
        if (!margins.isFactor(factor)) {
          throw new InputException(
              factor
                  + " is no factor of the model. Write dydx("
                  + factor
                  + ") or at("
                  + factor
                  + "=...).");
        }
        cells = crossed(cells, factor, Levels.of(margins.sample, factor).labels());
      }
      cells.forEach(at -> margins.addAll(options.text("dydx").orElse(""), at));
    }
  }

  private Stream<String> covariates() {
    return model.summary().terms().stream()
        .flatMap(term -> model.cell(term).stream())
        .flatMap(Cell::columns)
        .distinct();
  }

  private boolean isFactor(String column) {
    return model.cells().stream().anyMatch(cell -> cell.levels().containsKey(column));
  }

  private String covariate(String typed) {
    String column =
        new Abbreviations(covariates().toList()).one(typed.replaceFirst("^[ic]\\.", ""));
    for (String term : model.summary().droppedTerms()) {
      if (model.cell(term).stream().flatMap(Cell::columns).anyMatch(column::equals)) {
        throw new InputException(
            "The margins of " + column + " are not estimable, as " + term + " was omitted.");
      }
    }
    return column;
  }

  /** Every combination of the values in at(x=1 z=(0(5)20)). */
  private List<Map<String, String>> points(String at) {
    List<Map<String, String>> points = List.of(Map.of());
    Matcher setting = SETTING.matcher(at);
    for (int from = 0; from < at.length(); from = setting.end()) {
      if (!setting.region(from, at.length()).lookingAt()) {
        throw new InputException("Write at() as in at(x=1 z=(0 5 10)) or at(z=(0(5)10)).");
      }
      String column = covariate(setting.group(1));
      List<String> values =
          Numlist.parse(setting.group(2) == null ? setting.group(3) : setting.group(2)).stream()
              .map(Labels::of)
              .toList();
      if (isFactor(column)) {
        List<String> levels = Levels.of(sample, column).labels();
        values.forEach(value -> Names.resolve("level of " + column + " called", value, levels));
      }
      points = crossed(points, column, values);
    }
    return points;
  }

  private static List<Map<String, String>> crossed(
      List<Map<String, String>> points, String column, List<String> values) {
    if (points.size() * values.size() > MOST) {
      throw new InputException("That is more than " + MOST + " margins. Ask for fewer at once.");
    }
    return Regressors.crossed(points, column, values);
  }

  private void addAll(String dydx, Map<String, String> at) {
    if (dydx.isEmpty()) {
      add("prediction", at, means(at, null));
    }
    for (String word : dydx.matches("\\*|_all") ? covariates().toList() : Syntax.words(dydx)) {
      String column = covariate(word);
      if (isFactor(column)) {
        addChanges(column, at);
      } else {
        add(column, at, means(at, column));
      }
    }
  }

  /** The change from a factor's base to each other level. */
  private void addChanges(String factor, Map<String, String> at) {
    List<String> levels = Levels.of(sample, factor).labels();
    String base =
        levels.stream()
            .filter(
                level ->
                    model.cells().stream()
                        .noneMatch(cell -> cell.stataName().equals(level + "." + factor)))
            .findFirst()
            .orElse(levels.get(0));
    Map<String, String> point = new LinkedHashMap<>(at);
    point.put(factor, base);
    double[] from = means(point, null);
    for (String level : levels) {
      if (!level.equals(base)) {
        point.put(factor, level);
        double[] change = means(point, null);
        Vectors.addTo(change, -1, from);
        add(level + "." + factor, at, change);
      }
    }
  }

  private void add(String term, Map<String, String> at, double[] g) {
    Summary summary = model.summary();
    String place =
        Stream.concat(
                at.entrySet().stream().map(Object::toString), Stream.of(atMeans ? "means" : ""))
            .collect(Collectors.joining(" "))
            .strip();
    Addenda.add(
        summary,
        "margins",
        "Margins",
        Addenda.estimate(
            Section.row("term", term, "at", place),
            Vectors.dot(g, summary.estimates()),
            Vectors.dot(g, Matrices.times(summary.vcov(), g)),
            inference));
  }

  /** The mean of each term's column, or of its derivative with respect to {@code slope}. */
  private double[] means(Map<String, String> at, @Nullable String slope) {
    List<Column> columns = new ArrayList<>();
    for (String term : model.summary().terms()) {
      Cell cell = model.cell(term).orElse(new Cell(term, term, Map.of(), List.of()));
      List<String> continuous = new ArrayList<>(cell.continuous());
      int power = slope == null ? 1 : Collections.frequency(continuous, slope);
      continuous.remove(slope);
      List<Column> factors = new ArrayList<>(List.of(lit(power)));
      cell.levels()
          .forEach(
              (column, level) ->
                  factors.add(
                      at.containsKey(column)
                          ? lit(level.equals(at.get(column)))
                          : Levels.dummy(column, level, memory)));
      continuous.forEach(
          column ->
              factors.add(at.containsKey(column) ? lit(at.get(column)) : memory.column(column)));
      Column product =
          factors.stream()
              .map(factor -> atMeans ? mean(factor.cast("double")) : factor.cast("double"))
              .reduce(Column::multiply)
              .orElseThrow();
      columns.add(atMeans ? product : mean(product));
    }
    Row row = sample.select(columns.toArray(Column[]::new)).first();
    if (row.anyNull()) {
      throw new InputException("No observations: if and in leave no row of the model's sample.");
    }
    return IntStream.range(0, row.size()).mapToDouble(row::getDouble).toArray();
  }

  private Column mean(Column values) {
    String weights = model.weights();
    Column weight = weights == null ? lit(1.0) : memory.column(weights).cast("double");
    return functions.sum(values.multiply(weight)).divide(functions.sum(weight));
  }
}
