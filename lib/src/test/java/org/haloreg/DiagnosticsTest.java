package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.haloreg.internal.options.CovarianceOptions;
import org.haloreg.internal.options.Options;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/** The outcome has only an intercept to explain it, so loops over all pairs give every figure. */
class DiagnosticsTest {
  private record Town(int id, int year, double x, double y, double z, double w) {
    double distance(Town other) {
      return Math.hypot(x - other.x, y - other.y);
    }

    boolean isNeighbor(Town other, double from, double to) {
      return id != other.id
          && year == other.year
          && distance(other) > from
          && distance(other) <= to;
    }
  }

  private static final Conley PLANE = Conley.xy("x", "y");

  /** Waves about 40 long on a square of side 100. */
  private static List<Town> towns(int units, int... years) {
    Random random = new Random(3);
    List<Town> towns = new ArrayList<>();
    for (int id = 0; id < units; id++) {
      double x = 100 * random.nextDouble();
      double y = 100 * random.nextDouble();
      for (int year : years) {
        double z = 4 + Math.sin(x / 6 + year) + Math.cos(y / 6) + random.nextDouble();
        if (years.length == 1 || random.nextInt(10) > 0) {
          towns.add(new Town(id, year, x, y, z, 1 + random.nextInt(3)));
        }
      }
    }
    return towns;
  }

  private static Dataset<Row> table(List<Town> towns) {
    return TestSpark.get()
        .createDataFrame(
            towns.stream().map(t -> RowFactory.create(t.id, t.year, t.x, t.y, t.z, t.w)).toList(),
            StructType.fromDDL("id int, year int, x double, y double, z double, w double"));
  }

  static List<Map<String, Object>> section(Result result, String key) {
    return result.internalSummary().sections().stream()
        .filter(section -> section.key().equals(key))
        .flatMap(section -> section.rows().stream())
        .toList();
  }

  private static double number(Map<String, Object> row, String key) {
    return ((Number) row.getOrDefault(key, Double.NaN)).doubleValue();
  }

  /** Over ordered pairs: their count, the correlation, and Σ e e / √(2 Σ e² e²). */
  private static double[] overPairs(
      List<Town> towns, boolean weighted, BiPredicate<Town, Town> in) {
    double[] w = towns.stream().mapToDouble(town -> weighted ? town.w : 1).toArray();
    double total = IntStream.range(0, w.length).mapToDouble(i -> w[i]).sum();
    double mean =
        IntStream.range(0, w.length).mapToDouble(i -> w[i] * towns.get(i).z).sum() / total;
    double[] e = towns.stream().mapToDouble(town -> town.z - mean).toArray();
    double variance =
        IntStream.range(0, w.length).mapToDouble(i -> w[i] * e[i] * e[i]).sum() / total;
    double[] sums = new double[4];
    for (int i = 0; i < w.length; i++) {
      for (int j = 0; j < w.length; j++) {
        if (i != j && in.test(towns.get(i), towns.get(j))) {
          double product = w[i] * w[j] * e[i] * e[j];
          sums[0]++;
          sums[1] += product;
          sums[2] += w[i] * w[j];
          sums[3] += product * product;
        }
      }
    }
    return new double[] {sums[0], sums[1] / sums[2] / variance, sums[1] / Math.sqrt(2 * sums[3])};
  }

  private static void checkBins(
      List<Map<String, Object>> bins, List<Town> towns, boolean weighted) {
    assertThat(bins).hasSizeGreaterThan(10);
    for (Map<String, Object> bin : bins) {
      double[] expected =
          overPairs(
              towns, weighted, (a, b) -> a.isNeighbor(b, number(bin, "from"), number(bin, "to")));
      assertThat(number(bin, "pairs")).isEqualTo(expected[0] / 2);
      assertThat(number(bin, "correlation")).isCloseTo(expected[1], within(1e-10));
    }
  }

  @Test
  void describesAWeightedPanelWithGaps() {
    List<Town> towns = towns(150, 2000, 2002, 2006);
    try (RegressionResult fit =
        Regression.of("z ~ 1")
            .withPanel("id", "year")
            .withWeights("w")
            .withCovariance(PLANE.withCutoff(16).withLag(2))
            .withDiagnostics()
            .fit(table(towns))) {
      checkBins(section(fit, "covariogram"), towns, true);
      assertThat(fit.stats().get("moran_i"))
          .isCloseTo(overPairs(towns, true, (a, b) -> a.isNeighbor(b, 0, 16))[1], within(1e-10));
      assertThat(fit.stats()).doesNotContainKey("moran_z");

      List<Map<String, Object>> lags = section(fit, "autocorrelation");
      assertThat(lags).extracting(row -> row.get("lag")).containsExactly(2.0, 4.0, 6.0);
      for (Map<String, Object> lag : lags) {
        double[] expected =
            overPairs(towns, true, (a, b) -> a.id == b.id && a.year - b.year == number(lag, "lag"));
        assertThat(number(lag, "pairs")).isEqualTo(expected[0]);
        assertThat(number(lag, "correlation")).isCloseTo(expected[1], within(1e-10));
      }

      Map<String, Object> atCutoff = section(fit, "cutoff_curve").get(8);
      assertThat(number(atCutoff, "cutoff")).isEqualTo(16);
      assertThat(number(atCutoff, "std_error"))
          .isCloseTo(fit.coefficients().get(0).stdError(), within(1e-12));
      assertThat(section(fit, "std_errors_compared").get(0).keySet())
          .containsExactly("term", "iid", "robust", "spatial", "spatial_hac");
      checkMap(section(fit, "residual_map"), towns, fit.coefficients().get(0).estimate());
    }
  }

  private static void checkMap(List<Map<String, Object>> cells, List<Town> towns, double mean) {
    assertThat(cells).hasSizeGreaterThan(30);
    for (Map<String, Object> cell : cells) {
      List<Town> inside =
          towns.stream()
              .filter(t -> Integer.toString(t.year).equals(cell.get("period")))
              .filter(t -> Math.abs(t.x - number(cell, "x")) < number(cell, "width") / 2 + 1e-9)
              .filter(t -> Math.abs(t.y - number(cell, "y")) < number(cell, "height") / 2 + 1e-9)
              .toList();
      assertThat(number(cell, "residual"))
          .isCloseTo(
              inside.stream().mapToDouble(t -> t.w * (t.z - mean)).sum()
                  / inside.stream().mapToDouble(Town::w).sum(),
              within(1e-10));
    }
  }

  @Test
  void takesTheFirstZeroCrossingAndKeepsIt() {
    List<Town> towns = towns(400, 1);
    Options options =
        Options.of(Map.of("x", "x", "y", "y", "cutoff", "auto,5"), CovarianceOptions.ALL);
    try (RegressionResult fit =
            Regression.of("z ~ 1").withCovariance(CovarianceOptions.of(options)).fit(table(towns));
        RegressionResult fixed =
            fit.withCovariance(PLANE.withCutoff(fit.stats().getOrDefault("cutoff", 0.0)))) {
      List<Map<String, Object>> bins = section(fit, "covariogram");
      checkBins(bins, towns, false);
      double crossing =
          number(
              bins.stream().filter(bin -> number(bin, "covariance") <= 0).findFirst().orElseThrow(),
              "from");
      // The waves' correlation is Bessel's J0(d / 6), whose first zero is at 14.4.
      assertThat(fit.stats().get("cutoff")).isEqualTo(crossing).isBetween(12.0, 17.0);
      assertThat(fit.vcov()[0]).containsExactly(fixed.vcov()[0], within(1e-14));
      assertThat(section(fit, "cutoff_curve"))
          .extracting(row -> row.get("cutoff"))
          .containsExactly(crossing, 5.0);
      assertThat(fit.summary()).contains("The automatic cutoff is " + crossing);
      assertThat(fixed.report()).contains("Covariogram", "Residual map", "by cutoff", "moran_z");
    }
  }

  @Test
  void countsFrequencyWeightsAsRepeatedRowsAndPoissonResidualsAsOutcomeLessMean() {
    List<Town> towns = towns(120, 1);
    List<Town> repeated =
        towns.stream().flatMap(town -> Collections.nCopies((int) town.w, town).stream()).toList();
    try (RegressionResult fit =
        Regression.of("z ~ 1")
            .withFamily(Family.POISSON)
            .withWeights("w", WeightType.FREQUENCY)
            .withCovariance(PLANE.withCutoff(10, 20))
            .withDiagnostics()
            .fit(table(towns))) {
      double[] expected = overPairs(repeated, false, (a, b) -> a.distance(b) <= 10);
      assertThat(fit.stats().get("moran_i")).isCloseTo(expected[1], within(1e-9));
      assertThat(fit.stats().get("moran_z")).isCloseTo(expected[2], within(1e-9));
      Map<String, Object> nearest = section(fit, "covariogram").get(0);
      expected = overPairs(repeated, false, (a, b) -> a.distance(b) <= number(nearest, "to"));
      assertThat(number(nearest, "pairs")).isEqualTo(expected[0] / 2);
      assertThat(number(nearest, "correlation")).isCloseTo(expected[1], within(1e-9));
    }
  }

  @Test
  void findsTheSameRangeOnAGridWhenRowsAreMany() {
    Dataset<Row> crowd =
        TestSpark.get()
            .range(0, 24_000, 1, 1)
            .selectExpr("rand(1) * 100 as km", "rand(2) * 0.05 as lon", "randn(3) as noise")
            .selectExpr("60 + km / 111.195 as lat", "lon", "sin(km * pi() / 10) + noise as z");
    try (RegressionResult fit =
        Regression.of("z ~ 1")
            .withCovariance(Conley.latLon("lat", "lon").withAutoCutoff())
            .fit(crowd)) {
      // Along a narrow strip the correlation is about cos(d π / 10).
      assertThat(fit.stats().get("cutoff")).isBetween(4.4, 6.0);
      assertThat(fit.summary()).contains("rounded to a grid");
      try (RegressionResult near =
          fit.withCovariance(Conley.latLon("lat", "lon").withCutoff(0.05))) {
        assertThat(near.report()).contains("Residual map").hasSizeLessThan(200_000);
      }
    }
  }

  @Test
  void describesANetworkByHopsAndASeriesByLag() {
    List<Town> series =
        towns(40, 1).stream().map(t -> new Town(t.id, t.id, t.x, t.y, t.z, 1)).toList();
    Regression model = Regression.of("z ~ 1").withDiagnostics();
    Dataset<Row> path = TestSpark.get().range(39).selectExpr("id as from", "id + 1 as to");
    try (RegressionResult inTime = model.withTime("year").fit(table(series));
        RegressionResult linked =
            model.withUnit("id").withCovariance(Network.of(path).withHops(2)).fit(table(series))) {
      double expected = overPairs(series, false, (a, b) -> a.id - b.id == 2)[1];
      assertThat(number(section(inTime, "autocorrelation").get(1), "correlation"))
          .isCloseTo(expected, within(1e-10));
      assertThat(number(section(linked, "covariogram").get(1), "correlation"))
          .isCloseTo(expected, within(1e-10));
    }
  }

  @Test
  void warnsOfCutoffsThatLinkAlmostNobodyOrAlmostEverybody() {
    try (RegressionResult few =
            Regression.of("z ~ 1").withCovariance(PLANE.withCutoff(1)).fit(table(towns(100, 1)));
        RegressionResult some = few.withCovariance(PLANE.withCutoff(15));
        RegressionResult most = few.withCovariance(PLANE.withCutoff(90))) {
      assertThat(few.warnings()).singleElement().asString().contains("almost nobody");
      assertThat(some.warnings()).isEmpty();
      assertThat(most.warnings()).singleElement().asString().contains("shrink towards zero");
    }
  }

  @Test
  void refusesAnAutomaticCutoffInSecondPlace() {
    Options options =
        Options.of(Map.of("x", "x", "y", "y", "cutoff", "5,auto"), CovarianceOptions.ALL);
    assertThatThrownBy(() -> CovarianceOptions.of(options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("auto comes first");
  }
}
