package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.testing.Shared;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/**
 * The cross-sections of Colella, Lalive, Sakalli and Thoenig (2023), Stata Journal 23(1), section
 * 4, straight from their Stata files. The standard errors are as printed there.
 */
class DataReaderTest {
  @Test
  void homicidesWithinOneHundredKilometres() {
    // The paper passes _CX as the latitude.
    Conley conley =
        Conley.latLon("_CX", "_CY")
            .withCutoffKm(100)
            .withKernel(Kernel.UNIFORM)
            .withDistance(Distance.ACREG);
    Regression model = Regression.of("hrate ~ ln_population + age | ln_income ~ unemployment");
    try (RegressionResult fit = model.withCovariance(conley).fit(read("v118_homicide1990.dta"))) {
      assertThat(fit.coefficient("ln_income").stdError()).isCloseTo(2.357644, within(5e-7));
      assertThat(fit.coefficient("ln_population").stdError()).isCloseTo(0.4689154, within(5e-8));
    }
  }

  @Test
  void gangMembersLinkedByTheMatrixInTheirFile() {
    Dataset<Row> gang = read("v118_nwexample.dta");
    Network links = Network.of(gang.select(gang.colRegex("`_net2_.*`")));
    Regression model = Regression.of("Arrests ~ Ranking + Age + Residence + i(Birthplace)");
    try (RegressionResult fit = model.withCovariance(links).fit(gang)) {
      assertThat(fit.coefficient("Ranking").stdError()).isCloseTo(0.7132431, within(5e-8));
      assertThat(fit.coefficient("Residence").stdError()).isCloseTo(1.618858, within(5e-7));
    }
  }

  private static Dataset<Row> read(String name) {
    return DataReader.of(TestSpark.get()).read(Shared.path("sandwich/dta/" + name).toString());
  }
}
