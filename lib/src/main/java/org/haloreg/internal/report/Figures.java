package org.haloreg.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.haloreg.Coefficient;
import org.haloreg.internal.report.Chart.Range;
import org.haloreg.internal.result.Summary;
import org.haloreg.internal.util.Labels;

/** A model's plots, as HTML figures. Each is empty if the model lacks what it would show. */
final class Figures {
  /** Terms differ in scale, so each has a panel of its own, up to this many. */
  private static final int MOST_PANELS = 12;

  private static final int PANEL = 225;
  static final int HALF = 455;

  private record Interval(String label, double estimate, double error, String color) {}

  private final Summary model;

  Figures(Summary model) {
    this.model = model;
  }

  List<Map<String, Object>> rows(String key) {
    return model.sections().stream()
        .filter(section -> section.key().equals(key))
        .flatMap(section -> section.rows().stream())
        .toList();
  }

  static double number(Map<String, Object> row, String key) {
    return row.get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  static double[] column(List<Map<String, Object>> rows, String key) {
    return rows.stream().mapToDouble(row -> number(row, key)).toArray();
  }

  static String figure(String kind, String heading, String caption, String drawings) {
    return "<figure class='"
        + kind
        + "'><figcaption><h2>"
        + heading
        + "</h2>"
        + Markup.htmlText(caption)
        + "</figcaption>\n"
        + drawings
        + "</figure>\n";
  }

  private static <T> String panels(
      String heading, String caption, List<T> all, Function<T, String> draw) {
    String limit = " The first " + MOST_PANELS + " of " + all.size() + " are shown.";
    return all.isEmpty()
        ? ""
        : figure(
            "wide",
            heading,
            caption + (all.size() > MOST_PANELS ? limit : ""),
            all.stream().limit(MOST_PANELS).map(draw).collect(Collectors.joining()));
  }

  private static List<Map.Entry<String, List<Map<String, Object>>>> grouped(
      List<Map<String, Object>> rows, Function<Map<String, Object>, String> name) {
    return List.copyOf(
        rows.stream()
            .collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()))
            .entrySet());
  }

  private String level() {
    return Labels.of(model.inference().level()) + "% intervals";
  }

  String coefficients() {
    List<Map<String, Object>> compared = rows("std_errors_compared");
    return panels(
        "Coefficients",
        level()
            + (compared.isEmpty()
                ? "."
                : " under each kind of standard error, all with the table's critical value."),
        model.coefficients(),
        coefficient -> intervals(coefficient.term(), kinds(coefficient, compared)));
  }

  /** The kind that the table shows has the colour. */
  private static List<Interval> kinds(Coefficient c, List<Map<String, Object>> compared) {
    List<Interval> kinds = new ArrayList<>();
    for (Map<String, Object> row : compared) {
      for (String kind : c.term().equals(row.get("term")) ? row.keySet() : List.<String>of()) {
        if (row.get(kind) instanceof Double error) {
          String color = error.equals(c.stdError()) ? Chart.BLUE : Chart.GREY;
          kinds.add(new Interval(kind.replace("_hac", " HAC"), c.estimate(), error, color));
        }
      }
    }
    return kinds.isEmpty()
        ? List.of(new Interval("", c.estimate(), c.stdError(), Chart.BLUE))
        : kinds;
  }

  String impacts() {
    List<Map<String, Object>> rows = rows("impacts");
    boolean horizons = rows.stream().map(row -> row.get("horizon")).distinct().count() > 1;
    return panels(
        "Impacts",
        "Direct, indirect and total effects, with " + level() + ".",
        grouped(
            rows, row -> row.get("term") + (horizons ? ", " + row.get("horizon") + " run" : "")),
        term ->
            intervals(
                term.getKey(),
                term.getValue().stream()
                    .map(
                        row ->
                            new Interval(
                                String.valueOf(row.get("kind")),
                                number(row, "estimate"),
                                number(row, "std_error"),
                                Chart.BLUE))
                    .toList()));
  }

  private String intervals(String title, List<Interval> intervals) {
    double critical = model.inference().critical();
    Range range =
        Range.around(
            intervals.stream()
                .flatMapToDouble(
                    one -> DoubleStream.of(-1, 0, 1).map(side -> end(one, side * critical))),
            0.12);
    int count = intervals.size();
    int left = intervals.get(0).label.isEmpty() ? 16 : 76;
    Chart chart =
        new Chart(title, PANEL, 50 + 14 * count, left, range, new Range(count - 0.3, -0.5))
            .withXAxis();
    chart.markX(0);
    for (int i = 0; i < count; i++) {
      Interval one = intervals.get(i);
      chart.labelRow(i, one.label);
      chart.line(
          new double[] {end(one, -critical), end(one, critical)}, new double[] {i, i}, one.color);
      chart.dot(one.estimate, i, one.color, shown(one.estimate) + " (" + shown(one.error) + ")");
    }
    return chart.svg();
  }

  private static double end(Interval interval, double errors) {
    return errors == 0 ? interval.estimate : interval.estimate + errors * interval.error;
  }

  String cutoffCurve() {
    List<Map<String, Object>> rows = rows("cutoff_curve");
    return panels(
        "Standard errors by cutoff",
        "The dashed line is the table's cutoff. A curve that still rises there suggests that the errors are too small.",
        grouped(rows, row -> String.valueOf(row.get("term"))),
        term -> {
          List<Map<String, Object>> rising =
              term.getValue().stream()
                  .sorted(Comparator.comparingDouble(row -> number(row, "cutoff")))
                  .toList();
          Chart chart =
              series(
                  term.getKey(), PANEL, 140, column(rising, "cutoff"), column(rising, "std_error"));
          chart.markX(model.stats().getOrDefault("cutoff", number(rows.get(0), "cutoff")));
          return chart.svg();
        });
  }

  String covariogram() {
    List<Map<String, Object>> rows = rows("covariogram");
    if (rows.isEmpty()) {
      return "";
    }
    boolean hops = model.about().getOrDefault("covariance", "").startsWith("network");
    double[] middles =
        rows.stream()
            .mapToDouble(row -> (number(row, hops ? "to" : "from") + number(row, "to")) / 2)
            .toArray();
    Chart chart =
        series(
            "Correlation by " + (hops ? "hops" : "distance"),
            HALF,
            250,
            middles,
            column(rows, "correlation"));
    chart.markY(0);
    chart.markX(model.stats().getOrDefault("cutoff", Double.NaN));
    return figure(
        "half",
        "Covariogram",
        "Of different units in one period. The cutoff is dashed.",
        chart.svg());
  }

  String autocorrelation() {
    List<Map<String, Object>> rows = rows("autocorrelation");
    if (rows.isEmpty()) {
      return "";
    }
    Chart chart =
        series("Correlation by lag", HALF, 200, column(rows, "lag"), column(rows, "correlation"));
    chart.markY(0);
    return figure(
        "half",
        "Autocorrelation",
        "Unit effects alone push it down by about 1/(T-1) in a panel of T periods.",
        chart.svg());
  }

  /** Both axes include 0. */
  private static Chart series(String title, int width, int height, double[] xs, double[] ys) {
    Chart chart = new Chart(title, width, height, 50, withZero(xs, 0.02), withZero(ys, 0.06));
    chart.withYAxis().withXAxis().line(xs, ys, Chart.BLUE);
    for (int i = 0; i < xs.length; i++) {
      chart.dot(xs[i], ys[i], Chart.BLUE, shown(xs[i]) + ": " + shown(ys[i]));
    }
    return chart;
  }

  private static Range withZero(double[] values, double spare) {
    return Range.around(DoubleStream.concat(DoubleStream.of(0), Arrays.stream(values)), spare);
  }

  static String shown(double value) {
    return Numbers.significant(value, 4);
  }
}
