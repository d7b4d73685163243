package org.haloreg;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.Kernel.BARTLETT;
import static org.haloreg.Kernel.UNIFORM;

import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.internal.geo.FlatEarth;
import org.haloreg.internal.geo.Metric;
import org.haloreg.testing.Observations;
import org.haloreg.testing.Oracle;
import org.haloreg.testing.Oracle.Pairwise;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spatial and serial errors through Spark, against the dense oracle. */
class ConleyTest {
  private static final double ALL = Double.POSITIVE_INFINITY;
  private static final List<String> SLOPES = List.of("x1", "x2");
  private static final List<String> POOLED = List.of("1", "x1", "x2");
  private static final Conley LAT_LON = Conley.latLon("lat", "lon");

  @ParameterizedTest
  @CsvSource({
    "1, 1, 40, -100, unit + year, 200, BARTLETT, 2, 0, BARTLETT",
    "2, 3, -20, 179, unit + year, 250, UNIFORM, 3, 1, UNIFORM",
    "3, 7, 87, 0, sector + state, 120, EPANECHNIKOV, 1, 3, BARTLETT",
    "4, 2, 0, 357, unit + year + sector, 300, ASKEY, Infinity, Infinity, BARTLETT",
    "5, 4, 50, 10, sector, 0, BARTLETT, 4, 0, BARTLETT",
    "6, 5, 50, 10, year, 30000, BARTLETT, 0, 2, BARTLETT"
  })
  void awkwardWeightedPanels(
      long seed,
      int partitions,
      double latitude,
      double longitude,
      String effects,
      double cutoff,
      Kernel kernel,
      double lag,
      double neighborLag,
      TimeKernel timeKernel) {
    Observations data = Observations.panel(seed, 45, latitude, longitude);
    Conley conley =
        LAT_LON
            .withCutoffKm(cutoff)
            .withKernel(kernel)
            .withLag(lag)
            .withNeighborLag(neighborLag)
            .withTimeKernel(timeKernel);
    try (RegressionResult fit =
        Regression.of("y ~ x1 + x2 | " + effects)
            .withPanel("unit", "year")
            .withWeights("w")
            .withCovariance(conley)
            .fit(data.table(partitions))) {
      Oracle oracle = new Oracle(data, SLOPES, SLOPES, List.of(effects.split(" \\+ ")), "w");
      oracle.check(
          fit,
          Oracle.conley(
              data,
              "unit",
              "year",
              Oracle.greatCircle(data),
              cutoff,
              kernel,
              lag,
              neighborLag,
              timeKernel));
      Pairwise linked =
          Oracle.conley(
              data,
              "unit",
              "year",
              Oracle.greatCircle(data),
              cutoff,
              UNIFORM,
              0,
              neighborLag,
              TimeKernel.UNIFORM);
      double pairs =
          IntStream.range(0, data.size())
              .mapToDouble(
                  i ->
                      IntStream.range(0, i)
                          .filter(j -> !data.agree("unit", i, j))
                          .mapToDouble(j -> linked.at(i, j))
                          .sum())
              .sum();
      assertThat(fit.stats())
          .containsEntry("pairs", pairs)
          .containsEntry("neighbors_per_unit", 2 * pairs / data.size())
          .containsEntry("small_sample_k", (double) oracle.rank());
    }
  }

  @Test
  void manyBlocksAndTasksGiveTheSameResultAndARerunTheSameBits() {
    Dataset<Row> table =
        TestSpark.get()
            .range(0, 48_000, 1, 5)
            .selectExpr(
                "id div 4 AS unit",
                "id % 4 AS year",
                "40 + 5 * sin(id div 4) AS lat",
                "5 * cos(7 * (id div 4)) AS lon",
                "sin(id * id) AS x",
                "cos(3 * id) + sin(id div 4) * id % 3 AS y");
    Regression model =
        Regression.of("y ~ x | unit + year")
            .withPanel("unit", "year")
            .withCovariance(LAT_LON.withCutoff(300).withLag(2));
    double[][] once = model.fit(table).vcov();
    assertThat(model.fit(table).vcov()).isDeepEqualTo(once);
    try {
      TestSpark.get().conf().set("spark.haloreg.cores", "1");
      Oracle.assertClose(model.fit(table.repartition(2)).vcov(), once);
    } finally {
      TestSpark.get().conf().unset("spark.haloreg.cores");
    }
  }

  @Test
  void aCrossSectionWithTwoEffectsLinksNeighboursInDifferentGroups() {
    Observations data = Observations.panel(11, 40, 40, -100);
    RegressionResult fit =
        Regression.of("y ~ x1 + x2 | state + sector")
            .withCovariance(LAT_LON.withCutoff(150))
            .fit(data.table(3));
    Oracle oracle = Oracle.ols(data, SLOPES, "state", "sector");
    oracle.check(
        fit,
        Oracle.conley(
            data, null, null, Oracle.greatCircle(data), 150, BARTLETT, 0, 0, TimeKernel.BARTLETT));
    oracle.check(fit.withCovariance(LAT_LON.withCutoff(0)), (i, j) -> i == j ? 1 : 0);
    Pairwise straight =
        (i, j) ->
            Math.hypot(
                data.number("lat", i) - data.number("lat", j),
                data.number("lon", i) - data.number("lon", j));
    oracle.check(
        fit.withCovariance(Conley.xy("lon", "lat").withCutoff(1.5)),
        Oracle.conley(data, null, null, straight, 1.5, BARTLETT, 0, 0, TimeKernel.BARTLETT));
  }

  @Test
  void repeatedCrossSectionsAndTheFlatDistances() {
    Observations data = Observations.panel(12, 40, 60, 20);
    Dataset<Row> table = data.table(2);
    Oracle oracle = Oracle.ols(data, POOLED);
    Regression model = Regression.of("y ~ x1 + x2").withTime("year");
    Pairwise fromCentre = (i, j) -> flat(data, i, j, Math.toRadians(data.number("lat", i)));
    oracle.check(
        model.withCovariance(LAT_LON.withCutoff(200).withDistance(Distance.ACREG)).fit(table),
        Oracle.conley(data, null, "year", fromCentre, 200, BARTLETT, 0, 0, TimeKernel.BARTLETT));
    Pairwise fromSmallerId =
        (i, j) ->
            flat(
                data,
                i,
                j,
                data.number("lat", data.number("id", i) < data.number("id", j) ? i : j)
                    * 3.1415927
                    / 180);
    oracle.check(
        model
            .withUnit("id")
            .withCovariance(LAT_LON.withCutoff(200).withDistance(Distance.CONLEY_SE).withLag(1))
            .fit(table),
        Oracle.conley(data, "id", "year", fromSmallerId, 200, BARTLETT, 1, 0, TimeKernel.BARTLETT));
  }

  private static double flat(Observations data, int i, int j, double radians) {
    return Oracle.flat(
        data.number("lat", i),
        data.number("lon", i),
        data.number("lat", j),
        data.number("lon", j),
        radians);
  }

  @Test
  void farApartGroupsUnderTheUniformKernelAreClusters() {
    Observations data = Observations.panel(13, 40, 0, 0);
    data.put("lon", i -> 20 * (data.number("id", i) % 7) + data.number("lon", i) / 10)
        .put("lat", i -> data.number("lat", i) / 10);
    RegressionResult fit =
        Regression.of("y ~ x1 + x2")
            .withCovariance(LAT_LON.withCutoff(500).withKernel(UNIFORM))
            .fit(data.table(3));
    Oracle.ols(data, POOLED).check(fit, (i, j) -> data.agree("state", i, j) ? 1 : 0);
    Oracle.assertClose(
        fit.vcov(),
        fit.withCovariance(Clusters.by("state").withSmallSample(SmallSample.NONE)).vcov());
  }

  @Test
  void withLagTwoTheTimeWeightsAreTwoThirdsAndOneThird() {
    Observations data = Observations.panel(14, 30, 0, 0);
    double[] weights = {1, 2.0 / 3, 1.0 / 3, 0, 0, 0};
    Pairwise pattern =
        (i, j) ->
            data.agree("unit", i, j)
                ? weights[(int) Math.abs(data.number("year", i) - data.number("year", j))]
                : 0;
    Oracle oracle = Oracle.ols(data, POOLED);
    Regression model =
        Regression.of("y ~ x1 + x2").withPanel("unit", "t").withCovariance(Serial.withinUnits(2));
    Dataset<Row> table = data.table(2);
    oracle.check(model.fit(table.withColumn("t", col("year").cast("string"))), pattern);
    RegressionResult days =
        model.fit(table.withColumn("t", expr("date_add(date'1999-12-30', year - 2000)")));
    oracle.check(days, pattern);
    assertThat(days.summary()).contains("a lag of 2 days");
    RegressionResult seconds = model.fit(table.withColumn("t", expr("timestamp_seconds(year)")));
    oracle.check(seconds, pattern);
    assertThat(seconds.summary()).contains("a lag of 2 seconds");
    Dataset<Row> monthly = table.withColumn("t", expr("add_months(date'1999-12-01', year - 2000)"));
    oracle.check(model.withTimeUnit("month").fit(monthly), pattern);
    assertThat(model.fit(monthly).warnings())
        .singleElement()
        .asString()
        .contains("links no two periods", "days");
  }

  @Test
  void neweyWestAndDriscollKraayCountTheirDefaultLagInPeriods() {
    Random random = new Random(15);
    Observations data =
        new Observations(120).put("unit", i -> i / 30).put("year", i -> 1700 + 10 * (i % 30));
    data.put("x1", i -> random.nextGaussian())
        .put("x2", i -> random.nextGaussian())
        .put("y", i -> random.nextGaussian());
    Pairwise inTime =
        (i, j) ->
            Oracle.inTime(
                Math.abs(data.number("year", i) - data.number("year", j)) / 10,
                3,
                TimeKernel.BARTLETT); // ⌊4 × 0.3^(2/9)⌋
    RegressionResult fit =
        Regression.of("y ~ x1 + x2")
            .withPanel("unit", "year")
            .withCovariance(Serial.driscollKraay())
            .fit(data.table(3));
    Oracle oracle = Oracle.ols(data, POOLED);
    oracle.check(fit, inTime);
    oracle.check(
        fit.withCovariance(Serial.neweyWest()),
        (i, j) -> data.agree("unit", i, j) ? inTime.at(i, j) : 0);
    oracle.check(
        fit.withCovariance(Serial.withinUnits(ALL)), (i, j) -> data.agree("unit", i, j) ? 1 : 0);
  }

  @Test
  void twoPlacesOfOneUnitHaveOneFlatDistance() {
    Metric metric = new FlatEarth(100, true);
    double[][] places =
        metric.embed(new double[] {70, 70.4}, new double[] {10, 11}, new double[] {3, 3});
    assertThat(metric.gap(places, 0, places, 1)).isEqualTo(metric.gap(places, 1, places, 0));
  }

  @Test
  void theDefaultLagCountsMonthsAcrossAMissingOne() {
    Observations data = Observations.panel(17, 30, 40, -100);
    data.put("month", i -> i % 20 + (i % 20 < 7 ? 0 : 1))
        .put(
            "day",
            i -> LocalDate.of(2003, 1, 1).plusMonths((int) data.number("month", i)).toString());
    Oracle.ols(data, POOLED)
        .check(
            Regression.of("y ~ x1 + x2")
                .withTime("day")
                .withCovariance(Serial.driscollKraay())
                .fit(data.table(1)),
            (i, j) ->
                Oracle.inTime(
                    Math.abs(data.number("month", i) - data.number("month", j)),
                    2, // ⌊4 × 0.2^(2/9)⌋
                    TimeKernel.BARTLETT));
  }

  @Test
  void namedPeriodsServeUnlessALagNeedsTheirOrder() {
    Observations data = Observations.panel(18, 30, 40, -100);
    data.put("wave", i -> "wave " + (char) ('Z' - (int) data.number("year", i) % 10));
    Regression model = Regression.of("y ~ x1").withCovariance(LAT_LON.withCutoff(200).withLag(ALL));
    RegressionResult named = model.withPanel("unit", "wave").fit(data.table(1));
    Oracle.assertClose(named.vcov(), model.withPanel("unit", "year").fit(data.table(1)).vcov());
    for (Covariance lagged : List.of(Serial.withinUnits(1), Serial.driscollKraay())) {
      assertThatThrownBy(() -> named.withCovariance(lagged))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("holds names");
    }
  }

  @Test
  void storedPairsGiveTheSameResultWhenFedBack() {
    Observations all = Observations.panel(16, 30, 40, -100);
    Observations data =
        all.where(
            i ->
                IntStream.range(0, i)
                    .noneMatch(j -> all.agree("unit", i, j) && all.agree("year", i, j)));
    data.put("x2", i -> i % 11 == 0 ? null : data.cell("x2", i));
    Regression model = Regression.of("y ~ x1 + x2 | year").withPanel("unit", "year");
    RegressionResult fit =
        model
            .withCovariance(LAT_LON.withCutoff(250).withLag(2).withDistance(Distance.ACREG))
            .fit(data.table(3));
    Oracle.assertClose(
        fit.withCovariance(Covariance.pattern(local(fit.pattern()))).vcov(), fit.vcov());
    Oracle.assertClose(
        fit.withCovariance(Conley.distances(local(fit.distances())).withCutoff(250).withLag(2))
            .vcov(),
        fit.vcov());
    RegressionResult pooled = fit.withCovariance(LAT_LON.withCutoff(250).withNeighborLag(1));
    Oracle.assertClose(
        fit.withCovariance(Covariance.pattern(local(pooled.pattern()))).vcov(), pooled.vcov());
  }

  static Dataset<Row> local(Dataset<Row> table) {
    return TestSpark.get().createDataFrame(table.collectAsList(), table.schema());
  }
}
