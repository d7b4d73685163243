package org.haloreg.cli.stata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.haloreg.testing.Shared;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * The tables of Colella, Lalive, Sakalli and Thoenig (2023), of Christensen and Fetzer, and of the
 * post on xtreg's degrees of freedom: from their commands, to their printed digits.
 */
class PublishedTablesTest {
  private static final Map<String, String> COLUMNS =
      Map.of("coef", "estimate", "se", "std_error", "ci_low", "conf_low", "ci_high", "conf_high");

  /** The files that the paper itself uses. */
  private static final Map<String, String> ORIGINALS =
      Map.of("homicide1990.csv", "dta/v118_homicide1990.dta", "gang.csv", "dta/v118_nwexample.dta");

  private static Stream<JsonNode> cases() {
    return Runs.each(Shared.json("sandwich/published.json"))
        .filter(each -> each.hasNonNull("data"));
  }

  private static JsonNode published(String id) {
    return cases().filter(each -> each.path("id").asText().equals(id)).findFirst().orElseThrow();
  }

  @TestFactory
  Stream<DynamicTest> acregRegressAndXtreg() {
    List<JsonNode> cases =
        cases()
            .filter(each -> each.path("command").asText().matches("(acreg|regress|xtreg) .*"))
            .toList();
    assertThat(cases).hasSize(24);
    return cases.stream().map(each -> dynamicTest(each.path("id").asText(), () -> check(each)));
  }

  private static void check(JsonNode published) {
    String file = published.path("data").asText();
    String command = published.path("command").asText();
    Stata stata =
        new Stata(Runs.shared("sandwich/" + ORIGINALS.getOrDefault(file, "data/" + file)));
    JsonNode model =
        Runs.last(command.startsWith("xtreg") ? stata.xtset("idcode,year") : stata, command);
    for (Map.Entry<String, JsonNode> figure : published.path("expected").properties()) {
      String key = figure.getKey();
      JsonNode tolerance = published.path("abs_tolerance").path(key);
      for (Map.Entry<String, JsonNode> term : figure.getValue().properties()) {
        assertThat(Runs.cell(model, term.getKey(), COLUMNS.getOrDefault(key, key)))
            .as(key + " of " + term.getKey())
            .isCloseTo(
                term.getValue().asDouble(), within(tolerance.path(term.getKey()).asDouble()));
      }
      if (figure.getValue().isNumber()) {
        assertThat(key.equals("n") ? model.path("n").asDouble() : Runs.stat(model, key))
            .as(key)
            .isCloseTo(figure.getValue().asDouble(), within(tolerance.asDouble()));
      }
    }
  }

  /** The post's file had its coordinates mislabelled, and dummies for years and counties. */
  @Test
  void hsiangsCommandPrintsTheOlsAndSpatialColumns() {
    JsonNode model =
        Runs.last(
            new Stata(Runs.shared("sandwich/data/testspatial.csv")),
            "rename longitude lat",
            "rename latitude lon",
            "tab year, gen(yy_)",
            "tab FIPS, gen(FIPS_)",
            published("fetzer_ols").path("command").asText());
    JsonNode compared = model.path("std_errors_compared");
    for (int row = 0; row < 2; row++) {
      String term = compared.path(row).path("term").asText();
      JsonNode ols = published("fetzer_ols").path("expected");
      assertThat(Runs.cell(model, term, "estimate"))
          .isCloseTo(ols.path("coef").path(term).asDouble(), within(5.01e-4));
      assertThat(compared.path(row).path("iid").asDouble())
          .isCloseTo(ols.path("se").path(term).asDouble(), within(5.01e-4));
      assertThat(compared.path(row).path("spatial").asDouble())
          .isCloseTo(
              published("fetzer_stata_spatial").path("expected").path("se").path(term).asDouble(),
              within(5.01e-4));
    }
    assertCorrectedTimeKernel(model);
  }

  @Test
  void fetzersWrapperAbsorbsTheDummiesAndAdvisesOnTheCoordinates() {
    JsonNode model =
        Runs.last(
            new Stata(Runs.shared("sandwich/data/testspatial.csv")),
            "reg2hdfespatial EmpClean00 HDD CDD, timevar(year) panelvar(FIPS) lat(longitude) lon(latitude) distcutoff(500) lagcutoff(5) bartlett");
    assertCorrectedTimeKernel(model);
    assertThat(model.path("notes").toString())
        .contains("seem swapped", "--lat latitude --lon longitude");
  }

  /** From the references' dense oracle; the post's own column has the faulty time weight. */
  private static void assertCorrectedTimeKernel(JsonNode model) {
    assertThat(Runs.cell(model, "HDD", "std_error")).isCloseTo(0.720110, within(5.01e-7));
    assertThat(Runs.cell(model, "CDD", "std_error")).isCloseTo(3.634095, within(5.01e-7));
  }
}
