package org.haloreg.internal.spatialpanel;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.haloreg.DynamicLags;
import org.haloreg.Impact;
import org.haloreg.PanelEffects;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.likelihood.Controls;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Regressor;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.testing.Shared;

/** A case of the reference files for spatial panels, fitted in memory. */
record Reference(JsonNode json) {
  private static final List<DynamicLags> LAGS =
      List.of(DynamicLags.TIME, DynamicLags.SPACE, DynamicLags.BOTH);

  static Stream<Reference> in(String file) {
    return StreamSupport.stream(Shared.json("spatial-panel/" + file).spliterator(), false)
        .map(Reference::new);
  }

  JsonNode spec() {
    return json.get("spec");
  }

  JsonNode expected() {
    return json.get("expected");
  }

  Model model() {
    JsonNode spec = spec();
    PanelEffects effects =
        switch (spec.path("effects").asText().equals("re") ? "re" : spec.path("type").asText()) {
          case "re" -> PanelEffects.RANDOM;
          case "time" -> PanelEffects.TIME;
          case "both" -> PanelEffects.BOTH;
          default -> PanelEffects.UNIT;
        };
    return Model.of(
        SpatialModel.valueOf(spec.get("model").asText().toUpperCase(Locale.ROOT)),
        effects,
        spec.path("leeyu").asBoolean(),
        spec.path("error").asInt(1),
        spec.has("dlag") ? LAGS.get(spec.get("dlag").asInt() - 1) : null,
        !spec.path("time_rule").asText().equals("exact"));
  }

  Fit fit() {
    LocalPanel panel = panel();
    List<String> durbin = spec().has("durbin") ? texts(spec().get("durbin")) : panel.regressors();
    return Fit.of(
        Estimate.of(panel.problem(model(), durbin), Estimate.Constraints.NONE, Controls.DEFAULT));
  }

  LocalPanel panel() {
    List<String> names = new ArrayList<>(List.of(spec().get("y").asText()));
    names.addAll(texts(spec().get("x")));
    WeightSet matrices = matrices();
    return new LocalPanel(names, values(names), Vectors.filled(matrices.d().size(), 1), matrices);
  }

  /** [period][variable][unit]. */
  double[][][] values(List<String> names) {
    List<List<String>> rows = rows("data");
    List<Integer> ids = levels(rows, "id");
    List<Integer> years = levels(rows, "year");
    List<String> header = rows.get(0);
    double[][][] values = new double[years.size()][names.size()][ids.size()];
    for (List<String> row : rows.subList(1, rows.size())) {
      int t = years.indexOf(Integer.valueOf(row.get(header.indexOf("year"))));
      int i = ids.indexOf(Integer.valueOf(row.get(0)));
      for (int v = 0; v < names.size(); v++) {
        values[t][v][i] = Double.parseDouble(row.get(header.indexOf(names.get(v))));
      }
    }
    return values;
  }

  WeightSet matrices() {
    List<List<String>> rows = rows("weights");
    List<Integer> ids = levels(rows, "from");
    SparseMatrix.Builder builder = SparseMatrix.builder(ids.size());
    for (List<String> row : rows.subList(1, rows.size())) {
      builder.add(
          ids.indexOf(Integer.valueOf(row.get(0))),
          ids.indexOf(Integer.valueOf(row.get(1))),
          Double.parseDouble(row.get(2)));
    }
    SparseMatrix w = builder.build();
    return WeightSet.of(w, w, w);
  }

  private List<List<String>> rows(String key) {
    try {
      return Files.readAllLines(Shared.path("spatial-panel/" + json.get(key).asText())).stream()
          .map(line -> List.of(line.split(",", -1)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Integer> levels(List<List<String>> rows, String column) {
    int at = rows.get(0).indexOf(column);
    return rows.stream().skip(1).map(r -> Integer.valueOf(r.get(at))).distinct().sorted().toList();
  }

  private static List<String> texts(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false).map(JsonNode::asText).toList();
  }

  /** Values under the reference's names. */
  static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> named = new HashMap<>();
    for (int j = 0; j < values.length; j++) {
      named.put(names.get(j).replace(Regressor.INTERCEPT, "_cons"), values[j]);
    }
    return named;
  }

  static Map<String, Double> named(List<Impact> impacts, boolean errors) {
    Map<String, Double> named = new HashMap<>();
    for (Impact impact : impacts) {
      String kind =
          impact.kind().substring(0, 1).toUpperCase(Locale.ROOT) + impact.kind().substring(1);
      named.put(
          (impact.horizon().equals("long") ? "LR_" : "SR_") + kind + ":" + impact.term(),
          errors ? impact.stdError() : impact.estimate());
    }
    return named;
  }

  static double[] errors(double[][] covariance) {
    double[] errors = new double[covariance.length];
    Arrays.setAll(errors, j -> Math.sqrt(covariance[j][j]));
    return errors;
  }

  /** Every expected value, to a relative tolerance. */
  static void match(String what, Map<String, Double> actual, JsonNode expected, double tolerance) {
    expected
        .properties()
        .forEach(
            entry -> {
              assertThat(actual).as(what).containsKey(entry.getKey());
              double value = requireNonNull(actual.get(entry.getKey()));
              match(what + " " + entry.getKey(), value, entry.getValue(), tolerance);
            });
  }

  static void match(String what, double actual, JsonNode expected, double tolerance) {
    double value = expected.asDouble();
    assertThat(actual).as(what).isCloseTo(value, within(tolerance * Math.abs(value)));
  }

  @Override
  public String toString() {
    return json.has("id") ? json.get("id").asText() : json.get("data").asText() + spec();
  }
}
