package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Random;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.testing.Shared;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * From a file to a fit. The Stata files hold the cross-sections of Colella, Lalive, Sakalli and
 * Thoenig (2023), Stata Journal 23(1), section 4; the standard errors are as printed there.
 */
class DataReaderTest {
  @TempDir Path folder;

  @Test
  void aPaddedNumberDoesNotMakeAFactor() throws IOException {
    assertThatThrownBy(() -> Regression.of("y ~ age").fit(months()))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("'07'", "--numeric age");
  }

  @Test
  void theUsualLagCountsMonthsThatAreWrittenAsDays() throws IOException {
    Dataset<Row> months = months();
    Regression model = Regression.of("y ~ x").withCovariance(Serial.driscollKraay());
    try (RegressionResult dated = model.withPanel("id", "day").fit(months);
        RegressionResult counted = model.withPanel("id", "t").fit(months);
        RegressionResult coded = model.withPanel("id", "yyyymm").fit(months);
        RegressionResult two = model.withPanel("id", "t").fit(months.where("t < 2"))) {
      assertThat(dated.coefficient("x").stdError())
          .isCloseTo(counted.coefficient("x").stdError(), within(1e-12));
      assertThat(dated.warnings()).isEmpty();
      assertThat(coded.warnings()).singleElement().asString().contains("--time-unit month");
      assertThat(two.warnings()).singleElement().asString().contains("Two periods");
    }
  }

  private Dataset<Row> months() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("id,t,day,yyyymm,age,x,y\n");
    for (int row = 0; row < 42; row++) {
      LocalDate day = LocalDate.of(2001, 1, 1).plusMonths(row / 3);
      String age = row == 20 ? "07" : Integer.toString(row);
      int yyyymm = 100 * day.getYear() + day.getMonthValue();
      text.append(
              StringUtils.joinWith(
                  ",",
                  row % 3,
                  row / 3,
                  day,
                  yyyymm,
                  age,
                  random.nextDouble(),
                  random.nextDouble()))
          .append('\n');
    }
    return DataReader.of(TestSpark.get())
        .read(Files.writeString(folder.resolve("months.csv"), text).toString());
  }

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
