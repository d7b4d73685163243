package org.haloreg.cli.stata;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.spark.sql.Row;
import org.haloreg.internal.report.JsonReport;
import org.haloreg.testing.Shared;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * xsmle's own output, from its commands; and the references' dense oracle for the other options.
 */
class XsmleTest {
  private static final String PRODUC = "xsmle lngsp lnpcap lnpc lnemp unemp, ";

  @TempDir static Path folder;

  private static Stata stata(JsonNode reference) throws IOException {
    return reference.path("data").asText().contains("produc")
        ? produc()
        : new Stata(Runs.shared("spatial-panel/data/indonesia.csv"))
            .xtset("id,year")
            .matrix("W", indonesianWeights());
  }

  /** The 264,000 pairs as a GWT file, which twelve fits can read without Spark. */
  private static String indonesianWeights() throws IOException {
    Path file = folder.resolve("indonesia.gwt");
    if (!Files.exists(file)) {
      Path pairs = Shared.path("spatial-panel/data/indonesia_w_idist_rowstd.csv.gz");
      try (InputStream text = new GZIPInputStream(Files.newInputStream(pairs))) {
        Files.writeString(
            file,
            new String(text.readAllBytes(), UTF_8)
                .replaceFirst(".*", "0 514 indonesia id")
                .replace(',', ' '));
      }
    }
    return file.toString();
  }

  private static Stata produc() {
    return new Stata(Runs.shared("spatial-panel/data/produc.csv"))
        .xtset("id,year")
        .matrix("W", Runs.shared("spatial-panel/data/produc_w_rowstd.csv"));
  }

  @TestFactory
  Stream<DynamicTest> publishedOutput() {
    List<JsonNode> cases =
        Runs.each(Shared.json("spatial-panel/published.json"))
            .filter(each -> each.path("tool").asText().equals("xsmle") && each.hasNonNull("data"))
            .toList();
    assertThat(cases).hasSize(20);
    return cases.stream().map(each -> dynamicTest(each.path("id").asText(), () -> check(each)));
  }

  private static void check(JsonNode published) throws IOException {
    JsonNode model = Runs.last(stata(published), published.path("command").asText(), "estat ic");
    JsonNode expected = published.path("expected");
    assertThat(Runs.terms(model)).containsExactlyElementsOf(expected.path("coef")::fieldNames);
    assertThat(Runs.stat(model, "converged")).isEqualTo(1);
    if (expected.has("N")) {
      assertThat(model.path("n").asLong()).isEqualTo(expected.path("N").asLong());
    }
    if (expected.has("printed")) {
      checkPrinted(model, expected);
      return;
    }
    // With two-way effects xsmle itself stalls short of the root of its scores.
    double relative = published.path("spec").path("type").asText().equals("both") ? 2e-4 : 1e-6;
    assertClose(model, "estimate", expected.path("coef"), relative);
    assertClose(model, "std_error", expected.path("se"), relative);
    assertThat(Runs.stat(model, "log_likelihood"))
        .isCloseTo(expected.path("ll").asDouble(), withinPercentage(1e-4));
  }

  private static void checkPrinted(JsonNode model, JsonNode expected) {
    JsonNode printed = expected.path("printed");
    for (String term : Runs.terms(model)) {
      assertPrinted(term, Runs.cell(model, term, "estimate"), printed.path("coef").path(term));
      assertPrinted(
          "z of " + term, Runs.cell(model, term, "statistic"), printed.path("z").path(term));
    }
    assertPrinted("r2", Runs.stat(model, "r2"), printed.path("r2_overall"));
    // xsmle counts the effects as parameters.
    double surplus = expected.path("ic_df").asDouble() - Runs.stat(model, "parameters");
    assertThat(surplus).isEqualTo(model.path("impacts").size() * 2.0 / 3);
    assertPrinted("aic", Runs.stat(model, "aic") + 2 * surplus, printed.path("aic"));
    assertPrinted(
        "bic",
        Runs.stat(model, "bic") + Math.log(model.path("n").asDouble()) * surplus,
        printed.path("bic"));
  }

  /** The references' own oracle is up to 0.55 of the last digit away, as xsmle stops early. */
  private static void assertPrinted(String what, double value, JsonNode printed) {
    BigDecimal number = new BigDecimal(printed.asText());
    assertThat(value)
        .as(what)
        .isCloseTo(number.doubleValue(), within(0.56 * number.ulp().doubleValue()));
  }

  private static void assertClose(
      JsonNode model, String column, JsonNode expected, double relative) {
    for (Map.Entry<String, JsonNode> term : expected.properties()) {
      assertThat(Runs.cell(model, term.getKey(), column))
          .as(column + " of " + term.getKey())
          .isCloseTo(term.getValue().asDouble(), withinPercentage(100 * relative));
    }
  }

  /** What the oracle expects of the first model on Produc whose specification has these texts. */
  private static JsonNode oracle(String... parts) {
    return Runs.each(Shared.json("spatial-panel/oracle_only.json"))
        .filter(each -> each.path("data").asText().contains("produc"))
        .filter(
            each ->
                Stream.of(parts).allMatch(each.path("spec").toString().replace("\"", "")::contains))
        .findFirst()
        .orElseThrow()
        .path("expected");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          wmat(W) vce(opg)                              | model:sar,effects:re   | opg
          wmat(W) mod(sdm) fe durbin(lnemp) r           | durbin:[lnemp]         | robust
          wmat(W) emat(W) model(gspre) err(4)           | error:4                | oim
          emat(W) model(gspre) error(3)                 | error:3                | oim
          wmat(W) fe dlag(2) nolog                      | dlag:2                 | oim
          """)
  void optionsSelectTheOraclesModel(String options, String specification, String errors) {
    JsonNode model = Runs.last(produc(), PRODUC + options);
    JsonNode expected = oracle(specification);
    assertThat(Runs.terms(model)).containsExactlyElementsOf(expected.path("coef")::fieldNames);
    assertClose(model, "estimate", expected.path("coef"), 1e-5);
    assertClose(model, "std_error", expected.required("se").required(errors), 1e-4);
  }

  @Test
  void driscollKraayLagsCountPeriodsWhateverTheirSpacing() {
    JsonNode model =
        Runs.last(
            produc(),
            "generate lustrum = 5 * year",
            "xtset id lustrum, delta(5)",
            PRODUC + "wmat(W) fe vce(dkraay)");
    assertClose(
        model,
        "std_error",
        oracle("model:sar,effects:fe,type:ind").required("se").required("dkraay"),
        1e-6);
  }

  @Test
  void effectsMarginsAndPredictionsFollowTheFit() {
    JsonNode expected = oracle("model:sac,effects:fe,type:ind");
    try (Stata stata = produc()) {
      JsonNode model =
          JsonReport.of(
              stata
                  .run(
                      List.of(
                          PRODUC
                              + "wmat(W) emat(W) model(sac) fe effects vceeffects(dm) postscore posthessian",
                          "margins, dydx(unemp) predict(rform noie)",
                          "predict rform",
                          "predict naive, naive",
                          "predict full if year == 1970, full",
                          "predict a, a"))
                  .get(0));
      JsonNode margin = model.path("margins").path(0);
      assertThat(margin.path("estimate").asDouble())
          .isCloseTo(
              expected.required("effects").required("LR_Total:unemp").asDouble(),
              withinPercentage(1e-3));
      assertThat(margin.path("std_error").asDouble())
          .isCloseTo(
              expected.required("effects_se_delta_oim").required("LR_Total:unemp").asDouble(),
              withinPercentage(1e-3));
      assertThat(model.path("impacts")).hasSize(12);
      assertThat(model.path("hessian")).hasSize(7 * 8 / 2);
      assertThat(stata.stored().get("scores")).matches(scores -> scores.count() == 816);
      List<Row> rows = stata.data().collectAsList();
      for (String predictor : List.of("rform", "naive", "full", "a")) {
        assertThat(rows.get(17).<Double>getAs(predictor)) // The second unit's first period.
            .as(predictor)
            .isCloseTo(
                expected
                    .required("predict_first_3_units_first_period")
                    .required(predictor)
                    .path(1)
                    .asDouble(),
                within(1e-6));
      }
      assertThat(rows.get(18).<Double>getAs("full")).isNull();
    }
  }

  /** The paper's model selection, against the tests that the library makes of every SDM. */
  @Test
  void testsNameCoefficientsByTheirEquations() {
    List<JsonNode> models =
        Runs.all(
            produc(),
            "xsmle lngsp lnpc unemp, wmat(W) model(sdm) fe type(ind) hausman",
            "estimates store sdm",
            "test [Wx]lnpc = [Wx]unemp = 0",
            "testnl ([Wx]lnpc = -[Spatial]rho*[Main]lnpc) ([Wx]unemp = -[Spatial]rho*[Main]unemp)",
            "test unemp",
            "constraint 1 [Wx]lnpc = 0",
            "constraint define 2 _b[Wx:unemp]",
            "xsmle lngsp lnpc unemp, wmat(W) model(sdm) fe constraints(1/2) from(rho=.1)",
            "xsmle lngsp lnpc unemp, wmat(W) fe",
            "lrtest sdm .");
    double[] own = Runs.column(models.get(0).path("model_tests"), "chi2");
    double[] typed = Runs.column(models.get(0).path("tests"), "chi2");
    assertThat(typed[0]).isCloseTo(own[0], withinPercentage(1e-4));
    assertThat(typed[1]).isCloseTo(own[1], withinPercentage(1e-4));
    assertThat(models.get(0).at("/tests/2/hypothesis").asText())
        .isEqualTo("unemp = 0, Wx:unemp = 0");
    assertThat(Runs.stat(models.get(0), "hausman_df")).isEqualTo(5);
    assertThat(Runs.cell(models.get(1), "rho", "estimate"))
        .isCloseTo(Runs.cell(models.get(2), "rho", "estimate"), within(1e-6));
    assertThat(own[3])
        .isCloseTo(
            2
                * (Runs.stat(models.get(0), "log_likelihood")
                    - Runs.stat(models.get(2), "log_likelihood")),
            within(1e-8));
  }

  @Test
  void miEstimatePoolsTheImputationsOfMiImpute() {
    JsonNode model =
        Runs.last(
            produc(),
            "replace lnpc = . if mod(_n, 23) == 0",
            "mi set wide",
            "mi register imputed lnpc",
            "mi impute regress lnpc = lnemp lngsp, add(2) rseed(1)",
            "mi estimate, dots post: xsmle lngsp lnpc, wmat(W) fe");
    assertThat(model.path("n").asInt()).isEqualTo(816);
    assertThat(Runs.stat(model, "imputations")).isEqualTo(2);
    assertThat(model.path("notes").toString()).contains("35 values of lnpc (seed 1)");
  }
}
