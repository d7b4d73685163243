package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.data.Percentage;
import org.haloreg.internal.options.FitOptions;
import org.haloreg.internal.options.Options;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Poisson, logit and probit against pyfixest and statsmodels; see glm/peers.py. */
class GlmPeersTest {
  private static final Percentage MILLIONTH = withinPercentage(1e-4);

  record Case(
      String peer,
      String formula,
      Map<String, String> options,
      long n,
      List<Double> estimates,
      @JsonProperty("std_errors") List<Double> stdErrors,
      Map<String, Double> stats) {}

  private static Path resource(String name) throws URISyntaxException {
    return Path.of(GlmPeersTest.class.getResource("/glm/" + name).toURI());
  }

  static Case[] cases() throws IOException, URISyntaxException {
    return new ObjectMapper().readValue(resource("peers.json").toFile(), Case[].class);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void agrees(Case peer) throws URISyntaxException {
    Dataset<Row> panel =
        TestSpark.get()
            .read()
            .option("header", true)
            .schema(
                "unit int, year int, state int, x1 double, x2 double, exposure double, w int, events int, `any` int")
            .csv(resource("panel.csv").toString());
    Options options = Options.of(peer.options, FitOptions.ALL);
    try (RegressionResult fit = FitOptions.of(peer.formula, options, Map.of()).fit(panel)) {
      assertThat(fit.n()).isEqualTo(peer.n);
      for (int j = 0; j < 2; j++) {
        Coefficient slope = fit.coefficient("x" + (j + 1));
        assertThat(slope.estimate()).isCloseTo(peer.estimates.get(j), MILLIONTH);
        assertThat(slope.stdError()).isCloseTo(peer.stdErrors.get(j), MILLIONTH);
      }
      peer.stats.forEach(
          (key, value) -> assertThat(fit.stats().get(key)).as(key).isCloseTo(value, MILLIONTH));
    }
  }
}
