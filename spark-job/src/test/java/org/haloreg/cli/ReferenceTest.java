package org.haloreg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.haloreg.DataReader;
import org.haloreg.testing.Shared;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/** {@code fit} on real data, against published tables and other programs. */
class ReferenceTest {
  private static final String PANEL = "homicide_1960_1990.csv";
  private static final Map<String, String> DISTANCES =
      Map.of(
          "flat_centre", "--distance acreg",
          "flat_first_row", "--distance conley-se",
          "haversine_cf", "--earth-radius 6378");

  private static String path(String file) {
    return Shared.path("sandwich/data/" + file).toString();
  }

  /** A file with further columns in SQL, as a source for the command line. */
  private static String view(String file, String... columns) {
    DataReader.of(TestSpark.get())
        .read(path(file))
        .selectExpr(columns)
        .createOrReplaceTempView("reference");
    return "table:reference";
  }

  private static Run run(String source, String arguments) {
    return Run.line("fit '" + source + "' " + arguments + " --format json");
  }

  private static JsonNode fit(String file, String arguments) {
    return run(path(file), arguments).succeeded().json();
  }

  /** The tables of Christensen and Fetzer (2017), but for those with the faulty time weight. */
  @Test
  void givesChristensenAndFetzersTables() {
    List<JsonNode> cases = weatherCases("published.json");
    assertThat(cases).hasSize(4);
    cases.forEach(reference -> checkWeather(reference, 0.000501));
  }

  /** Their R code, run on the swapped and on the true coordinates. */
  @Test
  void matchesConleySe() {
    List<JsonNode> cases = weatherCases("executed_reference.json");
    assertThat(cases).hasSize(16);
    cases.forEach(reference -> checkWeather(reference, 1e-9));
  }

  private static List<JsonNode> weatherCases(String file) {
    return Shared.json("sandwich/" + file).findParents("spec").stream()
        .filter(reference -> reference.path("data").asText().equals("testspatial.csv"))
        .filter(reference -> !reference.at("/spec/time_kernel").asText().equals("bartlett_bug"))
        .toList();
  }

  private static void checkWeather(JsonNode reference, double tolerance) {
    JsonNode spec = reference.get("spec");
    String errors =
        spec.has("vcov")
            ? "--vcov iid"
            : "--unit FIPS --time year --cutoff 500 --lat %s --lon %s --lag %s --kernel %s %s"
                .formatted(
                    spec.get("lat").asText(),
                    spec.get("lon").asText(),
                    spec.get("lag"),
                    spec.get("bartlett").asBoolean() ? "bartlett" : "uniform",
                    DISTANCES.get(spec.get("distance").asText()));
    String source = path("testspatial.csv");
    boolean swapped = errors.contains("--lat longitude");
    boolean haversine = errors.contains("--earth-radius");
    if (haversine) { // Their haversine takes π to be 3.141593.
      source =
          view(
              "testspatial.csv",
              "FIPS",
              "year",
              "EmpClean00",
              "HDD",
              "CDD",
              "latitude * 3.141593 / pi() AS latitude",
              "longitude * 3.141593 / pi() AS longitude");
    }
    Run run = run(source, "'EmpClean00 ~ HDD + CDD | FIPS + year' " + errors);
    assertThat(run.err().contains("swapped")).isEqualTo(swapped);
    if (swapped && haversine) { // No great circle passes through a latitude of -104.
      assertThat(run.status()).isEqualTo(2);
      return;
    }
    JsonNode fit = run.succeeded().json();
    assertThat(fit.get("coefficients")).hasSize(2);
    for (JsonNode row : fit.get("coefficients")) {
      String term = row.get("term").asText();
      assertThat(row.get("estimate").asDouble())
          .isCloseTo(reference.at("/expected/coef/" + term).asDouble(), within(tolerance));
      assertThat(row.get("std_error").asDouble())
          .as(reference.get("id").asText())
          .isCloseTo(reference.at("/expected/se/" + term).asDouble(), within(tolerance));
    }
  }

  /** Values from pyfixest 0.60.0. */
  @Test
  void clustersAndWeightsMatchPyfixest() {
    JsonNode nested = fit(PANEL, "'hrate ~ ln_income + age | _ID + year' --cluster sfips");
    check(nested, "std_error", 1.01890739317, 0.0613311744046);
    check(nested, "p_value", 0.804316926713, 0.999729992039);
    JsonNode weighted = fit(PANEL, "'hrate ~ ln_income + age | _ID + year' --weights population");
    check(weighted, "estimate", -9.07471491652, -0.415683432179);
    check(weighted, "std_error", 2.3622611302, 0.134671661314);
    check(
        fit(PANEL, "'hrate ~ ln_income + age' --cluster sfips,cfips"),
        "std_error",
        2.19013684611,
        0.266629033768,
        0.0791054536343);
    JsonNode iv =
        fit(
            PANEL,
            "'hrate ~ age | sfips^year | ln_income ~ unemployment + divorce' --cluster _ID --drop-singletons");
    check(iv, "estimate", -4.7781746364, -0.192548746537);
    check(iv, "std_error", 1.01705289607, 0.0288232189499);
  }

  /** Values from linearmodels 7.1 and statsmodels 0.15.0, with no small-sample factor. */
  @Test
  void serialErrorsMatchLinearmodelsAndStatsmodels() {
    String decades = " --unit _ID --time decade ";
    check(
        inDecades("'hrate ~ ln_income + age | _ID' --vcov driscoll-kraay --lag 1" + decades),
        "std_error",
        0.418848644555,
        0.0238874457715);
    check(
        inDecades("'hrate ~ ln_income + age' --vcov newey-west --lag 2" + decades),
        "std_error",
        1.08149073271,
        0.127809582284,
        0.0229541149173);
  }

  private static JsonNode inDecades(String arguments) {
    return run(view(PANEL, "*", "year / 10 AS decade"), arguments).succeeded().json();
  }

  /** Values from linearmodels 7.1: IV2SLS, its first stages and Sargan, and two-step IVGMM's J. */
  @Test
  void severalEndogenousRegressorsMatchLinearmodels() {
    String model = "'hrate ~ age | ln_income + poverty ~ unemployment + divorce + black'";
    JsonNode robust = fit(PANEL, model + " --small-sample none");
    check(robust, "estimate", -61.3496331783, 7.09512082866, 0.438551527999, -0.172044393684);
    check(robust, "std_error", 4.23453240456, 0.382831460868, 0.0267972099551, 0.0257272253833);
    close(robust.at("/first_stage_tests/0/f"), 3334.19070944 / 3);
    close(robust.at("/first_stage_tests/1/f"), 1884.33898794 / 3);
    close(robust.at("/stats/hansen_j"), 304.313269535);
    close(fit(PANEL, model + " --vcov iid").at("/stats/hansen_j"), 420.433316374);
  }

  /** Values from the reference's dense oracle.py, which follows acreg's source. */
  @Test
  void kleibergenPaapWithTwoEndogenousRegressorsMatchesTheOracle() {
    JsonNode fit =
        fit(
            "homicide1990.csv",
            "'hrate ~ age | ln_income + poverty ~ unemployment + divorce + black' --lat _CY --lon _CX --cutoff 100 --kernel uniform --distance acreg --nbclust 100");
    close(fit.at("/stats/kp_chi2"), 30.2608082769);
    close(fit.at("/stats/kp_f"), 9.94360294655);
  }

  private static void check(JsonNode fit, String column, double... expected) {
    assertThat(fit.get("coefficients")).hasSize(expected.length);
    for (int j = 0; j < expected.length; j++) {
      close(fit.get("coefficients").get(j).get(column), expected[j]);
    }
  }

  private static void close(JsonNode actual, double expected) {
    assertThat(actual.asDouble()).isCloseTo(expected, withinPercentage(1e-7));
  }
}
