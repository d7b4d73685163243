package org.haloreg.internal.spatialpanel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.haloreg.internal.spatialpanel.Reference.errors;
import static org.haloreg.internal.spatialpanel.Reference.match;
import static org.haloreg.internal.spatialpanel.Reference.named;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.haloreg.Impact;
import org.haloreg.Predictor;
import org.haloreg.SpatialModel;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.spatialpanel.likelihood.Estimate;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.internal.spatialpanel.panel.Period;
import org.haloreg.internal.spatialpanel.post.ChiSquare;
import org.haloreg.internal.spatialpanel.post.Fit;
import org.haloreg.internal.spatialpanel.post.Goodness;
import org.haloreg.internal.spatialpanel.post.Hausman;
import org.haloreg.internal.spatialpanel.post.Impacts;
import org.haloreg.internal.spatialpanel.post.Predictions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Against oracle_only.json, the output of a dense implementation of the same formulas in Python.
 */
class OracleTest {
  private static final double TOLERANCE = 1e-6;

  /** Differences, of the oracle's or of ln|K|, stand between these and the exact values. */
  private static final double DIFFERENCED = 1e-5;

  @TestFactory
  Stream<DynamicTest> matchesTheOracle() {
    return DynamicTest.stream(Reference.in("oracle_only.json"), Reference::toString, this::check);
  }

  private void check(Reference reference) {
    JsonNode expected = reference.expected();
    Fit fit = reference.fit();
    Estimate estimate = fit.estimate();
    double tolerance = fit.model().isRandom() && !fit.model().hasLag() ? DIFFERENCED : TOLERANCE;
    assertThat(estimate.maximum().converged()).isTrue();
    assertThat(estimate.maximum().onBoundary()).isFalse();
    match("coefficient", named(fit.names(), fit.coefficients()), expected.get("coef"), tolerance);
    match(
        "raw", named(fit.names(), estimate.values()), expected.path("coef_uncorrected"), tolerance);
    checkStatistics(fit, expected, tolerance);
    checkErrors(fit, expected.get("se"));
    if (expected.has("effects")) {
      List<Impact> impacts =
          Impacts.of(fit)
              .at(
                  fit.coefficients(),
                  estimate.observedCovariance(),
                  Impacts.Method.DEFAULT,
                  new ArrayList<>());
      match("effect", named(impacts, false), expected.get("effects"), TOLERANCE);
      // Next to a pole, where errors exceed 100, the oracle's differences hold three digits only.
      boolean nearPole = impacts.stream().anyMatch(impact -> impact.stdError() > 100);
      match(
          "its error",
          named(impacts, true),
          expected.get("effects_se_delta_oim"),
          nearPole ? 1e-3 : DIFFERENCED);
    }
    if (expected.has("robust_hausman")) {
      Estimate fixed = reference.panel().fit(fit.model().counterpart()).estimate();
      ChiSquare test = Hausman.robust(fixed, estimate).orElseThrow();
      match("Hausman", test.value(), expected.get("robust_hausman").get("chi2"), DIFFERENCED);
      assertThat(test.degrees()).isEqualTo(expected.get("robust_hausman").get("df").asInt());
    }
    assertThat(fit.warnings().stream().anyMatch(warning -> warning.contains("near-unit-root")))
        .isEqualTo(expected.path("flagged_roots").asInt() > 0);
    checkPredictions(reference, fit, tolerance);
  }

  private static void checkStatistics(Fit fit, JsonNode expected, double tolerance) {
    Map<String, Double> stats = new HashMap<>(Goodness.ofLikelihood(fit.estimate()));
    stats.putAll(Goodness.ofPredictions(fit));
    Map<String, String> keys =
        Map.of("ll", "log_likelihood", "r2_overall", "r2", "mean_fe", "mean_fixed_effect");
    for (String key :
        List.of("ll", "aic", "bic", "r2_overall", "r2_within", "r2_between", "mean_fe")) {
      if (expected.has(key)) {
        double actual = stats.getOrDefault(keys.getOrDefault(key, key), Double.NaN);
        match(key, actual, expected.get(key), tolerance);
      }
    }
    assertThat(fit.problem().observations()).isEqualTo(expected.get("N").asLong());
  }

  /** GSPRE's scores are the oracle's order-free ones, and not xsmle's. */
  private static void checkErrors(Fit fit, JsonNode expected) {
    Estimate estimate = fit.estimate();
    Model model = fit.model();
    boolean gspre = model.kind() == SpatialModel.GSPRE;
    int n = fit.problem().panel().units();
    double[][] meat = Algebra.gram(estimate.unitScores(), Vectors.filled(n, n / (n - 1.0)));
    Map<String, double[][]> covariances = new HashMap<>();
    covariances.put("oim", estimate.observedCovariance());
    covariances.put(gspre ? "robust_order_invariant" : "robust", estimate.sandwich(meat));
    if (!gspre && !model.leeYu()) {
      covariances.put("opg", estimate.outerProductCovariance());
    }
    covariances.forEach(
        (kind, v) ->
            match(kind, named(fit.names(), errors(v)), expected.required(kind), DIFFERENCED));
  }

  private static void checkPredictions(Reference reference, Fit fit, double tolerance) {
    Period first = reference.panel().periods(fit.model()).get(0);
    for (Map.Entry<String, JsonNode> entry :
        reference.expected().path("predict_first_3_units_first_period").properties()) {
      Predictor predictor = Predictor.valueOf(entry.getKey().toUpperCase(Locale.ROOT));
      double[] values = Predictions.of(fit, predictor, true).apply(first);
      for (int i = 0; i < 3; i++) {
        match(entry.getKey(), values[i], entry.getValue().get(i), tolerance);
      }
    }
  }
}
