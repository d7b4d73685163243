package org.haloreg.internal.spatialpanel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.internal.spatialpanel.Reference.match;
import static org.haloreg.internal.spatialpanel.Reference.named;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Clusters;
import org.haloreg.Coefficient;
import org.haloreg.Covariance;
import org.haloreg.DynamicLags;
import org.haloreg.PanelEffects;
import org.haloreg.Predictor;
import org.haloreg.Serial;
import org.haloreg.SpatialModel;
import org.haloreg.SpatialRegression;
import org.haloreg.SpatialResult;
import org.haloreg.SpatialWeights;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.testing.Shared;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** One case of oracle_only.json for each kind of scores, through the public API on Spark. */
class DistributedOracleTest {
  private static final double TOLERANCE = 1e-5;

  private static final List<Model> MODELS =
      List.of(
          Model.of(SpatialModel.SAC, PanelEffects.UNIT, false, 1, null, true),
          Model.of(SpatialModel.SDM, PanelEffects.BOTH, false, 1, null, false),
          Model.of(SpatialModel.SEM, PanelEffects.RANDOM, false, 1, null, true),
          Model.of(SpatialModel.SDM, PanelEffects.UNIT, false, 1, DynamicLags.BOTH, true));

  @TestFactory
  Stream<DynamicTest> matchesTheOracle() {
    Stream<Reference> cases =
        Reference.in("oracle_only.json")
            .filter(r -> r.toString().contains("produc") && MODELS.contains(r.model()));
    return DynamicTest.stream(cases, Reference::toString, DistributedOracleTest::check);
  }

  private static void check(Reference reference) {
    Model model = reference.model();
    JsonNode expected = reference.expected();
    SpatialRegression regression =
        SpatialRegression.of("lngsp ~ lnpcap + lnpc + lnemp + unemp")
            .withPanel("id", "year")
            .withModel(model.kind())
            .withEffects(model.effects())
            .withXsmleRules(model.xsmle())
            .withHausman(expected.has("robust_hausman"))
            .withW(
                SpatialWeights.fromFile(
                    Shared.path("spatial-panel/data/produc_w_binary.csv").toString()))
            .withCovariance(Clusters.by("region"));
    if (model.dynamic() != null) {
      regression = regression.withDynamic(model.dynamic());
    }
    Dataset<Row> data =
        TestSpark.get()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(Shared.path("spatial-panel/data/produc.csv").toString());
    try (SpatialResult fit = regression.fit(data)) {
      JsonNode errors = expected.get("se");
      match("estimate", values(fit, Coefficient::estimate), expected.get("coef"), TOLERANCE);
      match(
          "cluster", values(fit, Coefficient::stdError), errors.path("cluster_region"), TOLERANCE);
      Map.of("robust", Covariance.robust(), "dkraay", Serial.driscollKraay())
          .forEach(
              (kind, covariance) -> {
                try (SpatialResult other = fit.withCovariance(covariance)) {
                  match(
                      kind, values(other, Coefficient::stdError), errors.required(kind), TOLERANCE);
                }
              });
      assertThat(fit.n()).isEqualTo(expected.get("N").asLong());
      assertThat(fit.stats().get("r2"))
          .isCloseTo(expected.get("r2_overall").asDouble(), within(1e-7));
      match("effect", named(fit.impacts(), false), expected.path("effects"), TOLERANCE);
      if (expected.has("robust_hausman")) {
        assertThat(fit.stats().get("hausman_chi2"))
            .isCloseTo(expected.get("robust_hausman").get("chi2").asDouble(), within(1e-4));
      }
      checkPredictions(fit, expected.path("predict_first_3_units_first_period"));
    }
  }

  private static void checkPredictions(SpatialResult fit, JsonNode expected) {
    for (String name : Stream.of("rform", "limited", "full").filter(expected::has).toList()) {
      Predictor predictor = Predictor.valueOf(name.toUpperCase(Locale.ROOT));
      List<Row> rows = fit.predict(predictor).orderBy("year", "id").takeAsList(3);
      for (int i = 0; i < 3; i++) {
        match(name, rows.get(i).getDouble(2), expected.get(name).get(i), TOLERANCE);
      }
    }
  }

  private static Map<String, Double> values(
      SpatialResult fit, ToDoubleFunction<Coefficient> value) {
    List<Coefficient> rows = fit.coefficients();
    return named(
        rows.stream().map(Coefficient::term).toList(), rows.stream().mapToDouble(value).toArray());
  }
}
