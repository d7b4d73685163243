package org.haloreg;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.testing.Observations;
import org.haloreg.testing.Oracle;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/** Estimates, weights, clusters and small-sample rules, against the dense oracle. */
class RegressionTest {
  private static final List<String> SLOPES = List.of("x1", "x2");

  private final Observations data = Observations.panel(21, 42, 40, -100);
  private final int n = data.size();

  @Test
  void meetsNistsCertifiedLongleyValuesToTenDigits() {
    // NIST StRD, Longley (1967), in the public domain.
    double[][] rows = {
      {60323, 83, 234289, 2356, 1590, 107608}, {61122, 88.5, 259426, 2325, 1456, 108632},
      {60171, 88.2, 258054, 3682, 1616, 109773}, {61187, 89.5, 284599, 3351, 1650, 110929},
      {63221, 96.2, 328975, 2099, 3099, 112075}, {63639, 98.1, 346999, 1932, 3594, 113270},
      {64989, 99, 365385, 1870, 3547, 115094}, {63761, 100, 363112, 3578, 3350, 116219},
      {66019, 101.2, 397469, 2904, 3048, 117388}, {67857, 104.6, 419180, 2822, 2857, 118734},
      {68169, 108.4, 442769, 2936, 2798, 120445}, {66513, 110.8, 444546, 4681, 2637, 121950},
      {68655, 112.6, 482704, 3813, 2552, 123366}, {69564, 114.2, 502601, 3931, 2514, 125368},
      {69331, 115.7, 518173, 4806, 2572, 127852}, {70551, 116.9, 554894, 4007, 2827, 130081}
    };
    double[][] certified = {
      {-3482258.63459582, 890420.383607373}, {15.0618722713733, 84.9149257747669},
      {-0.0358191792925910, 0.0334910077722432}, {-2.02022980381683, 0.488399681651699},
      {-1.03322686717359, 0.214274163161675}, {-0.0511041056535807, 0.226073200069370},
      {1829.15146461355, 455.478499142212}
    };
    Observations longley = new Observations(16).put("year", i -> 1947 + i);
    IntStream.range(0, 6).forEach(c -> longley.put("v" + c, i -> rows[i][c]));
    RegressionResult fit =
        Regression.of("v0 ~ v1 + v2 + v3 + v4 + v5 + year")
            .withCovariance(Covariance.iid())
            .fit(longley.table(3));
    for (int j = 0; j < certified.length; j++) {
      assertThat(fit.coefficients().get(j).estimate())
          .isCloseTo(certified[j][0], withinPercentage(1e-8));
      assertThat(fit.coefficients().get(j).stdError())
          .isCloseTo(certified[j][1], withinPercentage(1e-8));
    }
    assertThat(fit.stats().get("r2")).isCloseTo(0.995479004577296, within(1e-12));
  }

  @Test
  void collinearAndAbsorbedRegressorsAreDroppedByNameWhateverTheirUnits() {
    data.put("sum", i -> data.number("x1", i) - 2 * data.number("x2", i))
        .put("fixed", i -> 1e6 + Math.sin(data.number("id", i)));
    data.put("additive", i -> data.number("fixed", i) + data.number("year", i))
        .put("huge", i -> 1e9 * data.number("x1", i))
        .put("tiny", i -> 1e-9 * data.number("x2", i));
    Oracle oracle = Oracle.ols(data, SLOPES, "unit", "year");
    RegressionResult fit =
        Regression.of("y ~ fixed + x1 + x2 + sum + additive | unit + year").fit(data.table(2));
    assertThat(fit.droppedTerms()).containsExactly("fixed", "sum", "additive");
    assertThat(fit.summary())
        .contains(
            "Dropped fixed, additive: absorbed by the fixed effects", "Dropped sum: collinear");
    oracle.check(fit, oracle.sandwich((double) n / (n - oracle.rank()), (i, j) -> i == j ? 1 : 0));
    oracle.check(fit.withCovariance(Covariance.iid()), oracle.classical());

    RegressionResult rescaled =
        Regression.of("y ~ huge + tiny + sum | unit + year").fit(data.table(2));
    assertThat(rescaled.droppedTerms()).containsExactly("sum");
    assertThat(rescaled.coefficient("huge").stdError() * 1e9)
        .isCloseTo(fit.coefficient("x1").stdError(), withinPercentage(1e-9));
    assertThat(rescaled.coefficient("tiny").estimate() / 1e9)
        .isCloseTo(fit.coefficient("x2").estimate(), withinPercentage(1e-9));
  }

  @Test
  void factorsInteractionsAndFunctionsExpandAsInR() {
    Observations few = data.where(i -> data.number("id", i) % 7 < 3);
    few.put("logw", i -> Math.log(few.number("w", i)))
        .put("square", i -> Math.pow(few.number("x2", i), 2))
        .put("cell", i -> few.cell("year", i) + "/" + few.cell("sector", i));
    for (String state : List.of("s1", "s2")) {
      few.put(state, i -> few.cell("state", i).equals(state) ? 1 : 0)
          .put(state + "x", i -> few.number(state, i) * few.number("x1", i));
    }
    RegressionResult fit =
        Regression.of("y ~ state * x1 + log(w) + I(x2^2) | year^sector")
            .withCovariance(Covariance.iid())
            .fit(few.table(2));
    assertThat(fit.coefficients())
        .extracting(Coefficient::term)
        .containsExactly(
            "state::s1", "state::s2", "x1", "log(w)", "I(x2^2)", "state::s1:x1", "state::s2:x1");
    Oracle oracle =
        Oracle.ols(few, List.of("s1", "s2", "x1", "logw", "square", "s1x", "s2x"), "cell");
    oracle.check(fit, oracle.classical());
    assertThat(
            Regression.of("y ~ 0 + state + i(year, ref = 2001)").fit(few.table(1)).coefficients())
        .extracting(Coefficient::term)
        .containsExactly(
            "state::s0", "state::s1", "state::s2", "year::2000", "year::2002", "year::2005");
  }

  @Test
  void twoStageLeastSquaresWithWeightsEffectsAndSpatialErrors() {
    RegressionResult fit =
        Regression.of("y ~ x1 | unit + year | p1 + p2 ~ z1 + z2 + z3")
            .withPanel("unit", "year")
            .withWeights("w", WeightType.ANALYTIC)
            .withCovariance(Conley.latLon("lat", "lon").withCutoff(150).withLag(1))
            .fit(data.table(3));
    Oracle oracle =
        new Oracle(
            data,
            List.of("p1", "p2", "x1"),
            List.of("z1", "z2", "z3", "x1"),
            List.of("unit", "year"),
            "w");
    oracle.check(
        fit,
        Oracle.conley(
            data,
            "unit",
            "year",
            Oracle.greatCircle(data),
            150,
            Kernel.BARTLETT,
            1,
            0,
            TimeKernel.BARTLETT));
    oracle.check(fit.withCovariance(Covariance.iid()), oracle.classical());
  }

  @Test
  void clustersInThreeDimensionsUnderEachSmallSampleRule() {
    Oracle oracle = Oracle.ols(data, SLOPES, "unit", "year");
    RegressionResult fit =
        Regression.of("y ~ x1 + x2 | unit + year")
            .withCovariance(Clusters.by("state"))
            .fit(data.table(3));
    Oracle.Pairwise byState = (i, j) -> data.agree("state", i, j) ? 1 : 0;
    oracle.check(
        fit, oracle.sandwich(7.0 / 6 * (n - 1) / (n - 2 - 4), byState)); // Units lie within states.
    assertThat(fit.summary()).contains("K = 6", "leaving out unit", "t(6)");
    oracle.check(
        fit.withCovariance(Clusters.by("state").withSmallSample(SmallSample.FULL)),
        oracle.sandwich(7.0 / 6 * (n - 1) / (n - oracle.rank()), byState));
    RegressionResult three = fit.withCovariance(Clusters.by("unit", "sector", "lat"));
    oracle.check(
        three,
        oracle.sandwich(
            6.0 / 5 * (n - 1) / (n - 2 - 4),
            (i, j) ->
                data.agree("unit", i, j) || data.agree("sector", i, j) || data.agree("lat", i, j)
                    ? 1
                    : 0));
    Oracle.assertClose(
        three.withCovariance(Covariance.pattern(ConleyTest.local(three.pattern()))).vcov(),
        three
            .withCovariance(Clusters.by("unit", "sector", "lat").withSmallSample(SmallSample.NONE))
            .vcov());
  }

  @Test
  void frequencyWeightsEqualRepeatedRows() {
    Observations repeated =
        data.rows(
            IntStream.range(0, n)
                .flatMap(i -> IntStream.range(0, (int) data.number("times", i)).map(copy -> i))
                .toArray());
    Regression model =
        Regression.of("y ~ x1 | sector | p1 ~ z1 + z2")
            .withCovariance(Conley.latLon("lat", "lon").withCutoff(100, 0));
    RegressionResult weighted = model.withWeights("times", WeightType.FREQUENCY).fit(data.table(2));
    RegressionResult plain = model.fit(repeated.table(2));
    assertThat(weighted.n()).isEqualTo(repeated.size());
    for (Covariance covariance :
        List.of(
            Conley.latLon("lat", "lon").withCutoff(100),
            Conley.latLon("lat", "lon").withCutoff(0),
            Covariance.robust(),
            Covariance.iid(),
            Clusters.by("sector"))) {
      RegressionResult one = weighted.withCovariance(covariance);
      RegressionResult other = plain.withCovariance(covariance);
      Oracle.assertClose(one.vcov(), other.vcov());
      for (String stat : List.of("rss", "r2_within", "kp_f", "hansen_j")) {
        assertThat(one.stats().get(stat))
            .isCloseTo(other.stats().get(stat), withinPercentage(1e-7));
      }
    }
    Conley given = Conley.distances(ConleyTest.local(weighted.distances()));
    for (double cutoff : new double[] {0, 100}) {
      Covariance located = Conley.latLon("lat", "lon").withCutoff(cutoff);
      Covariance stored =
          Covariance.pattern(ConleyTest.local(weighted.withCovariance(located).pattern()));
      double[][] expected = plain.withCovariance(located).vcov();
      Oracle.assertClose(weighted.withCovariance(stored).vcov(), expected);
      Oracle.assertClose(weighted.withCovariance(given.withCutoff(cutoff)).vcov(), expected);
    }
  }

  @Test
  void singletonsAreDroppedUntilNoneIsLeft() {
    // Units 0 to 5 form a chain that unravels from its end; the others are well connected.
    Observations chain =
        new Observations(42)
            .put("unit", i -> i < 12 ? i / 2 : 6 + i % 10)
            .put("firm", i -> i < 11 ? 10 + (i + 1) / 2 : i % 3);
    chain
        .put("x1", i -> Math.sin(i))
        .put("x2", i -> Math.cos(i * i))
        .put("y", i -> Math.sin(3 * i));
    Regression model = Regression.of("y ~ x1 + x2 | unit + firm").withCovariance(Covariance.iid());
    RegressionResult fit = model.withDropSingletons(true).fit(chain.table(2));
    assertThat(fit.droppedRows()).isEqualTo(12);
    Oracle oracle = Oracle.ols(chain.where(i -> i >= 12), SLOPES, "unit", "firm");
    oracle.check(fit, oracle.classical());
    assertThat(model.fit(chain.table(2)).n()).isEqualTo(42);
  }

  @Test
  void predictionsAndFixedEffectsAddUp() {
    Observations complete = data.where(i -> i % 9 != 0);
    data.put("x2", i -> i % 9 == 0 ? null : data.cell("x2", i));
    RegressionResult fit = Regression.of("y ~ x1 + x2 | unit + year").fit(data.table(3));
    Oracle oracle = Oracle.ols(complete, SLOPES, "unit", "year");
    Map<String, Double> effects = new HashMap<>();
    fit.fixedEffects()
        .collectAsList()
        .forEach(row -> effects.put(row.getString(1), row.getDouble(2)));
    assertThat(effects).containsEntry("2000", 0.0);
    List<Row> rows = fit.predictions().collectAsList();
    assertThat(rows).hasSize(n);
    assertThat(fit.droppedRows()).isEqualTo(n - complete.size());
    List<Row> inSample = rows.stream().filter(row -> row.<Boolean>getAs("in_sample")).toList();
    assertThat(inSample).hasSize(complete.size());
    for (int i = 0; i < complete.size(); i++) {
      double slopes =
          fit.coefficient("x1").estimate() * complete.number("x1", i)
              + fit.coefficient("x2").estimate() * complete.number("x2", i);
      assertThat(inSample.get(i).<Double>getAs("residual"))
          .isCloseTo(oracle.residual(i), within(1e-9));
      assertThat(inSample.get(i).<Double>getAs("fitted"))
          .isCloseTo(
              slopes
                  + effects.get(complete.cell("unit", i))
                  + effects.get(complete.cell("year", i).toString()),
              within(1e-9));
    }
  }

  @Test
  void aRandomColumnIsEvaluatedOnceAndNeverMatchedToAnotherDraw() {
    Dataset<Row> table =
        data.table(2)
            .withColumn("draw", expr("cast(java_method('java.lang.Math', 'random') AS double)"))
            .withColumn("twice", col("draw").multiply(2));
    RegressionResult fit = Regression.of("twice ~ draw | unit + year").fit(table);
    assertThat(fit.coefficient("draw").estimate()).isCloseTo(2, within(1e-12));
    assertThat(fit.coefficient("draw").stdError()).isLessThan(1e-12);
    assertThatThrownBy(() -> fit.withCovariance(Clusters.by("state")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("data have changed");
  }

  @Test
  void nothingStaysCachedOnceTheLastResultIsClosed() {
    Set<Integer> before = cached();
    RegressionResult fit = Regression.of("y ~ x1 | unit").fit(data.table(2));
    RegressionResult second = fit.withCovariance(Clusters.by("unit"));
    fit.close();
    assertThat(cached()).filteredOn(id -> !before.contains(id)).hasSize(1);
    second.close();
    assertThatThrownBy(() -> Regression.of("y ~ id | unit").fit(data.table(2)))
        .hasMessageContaining("No regressor is left");
    assertThat(cached()).allMatch(before::contains);
  }

  @Test
  void aFactorLosesALevelOnlyWhereOtherTermsSpanIt() {
    Dataset<Row> table = data.put("side", i -> i % 2 == 0 ? "a" : "b").table(1);
    Map.of("y ~ year + i(year):side", 4 * 2, "y ~ 0 + i(year, ref = 2001) + side", 3 + 2)
        .forEach(
            (formula, rank) ->
                assertThat(Regression.of(formula).fit(table).coefficients()).hasSize(rank));
    assertThat(Regression.of("y ~ 0 + x1 | side ~ i(year)").fit(table).stats())
        .containsEntry("hansen_df", 4.0 - 2);
  }

  @Test
  void scoresThatCancelGetAWarningAndUncountableWeightsAnError() {
    Dataset<Row> table = data.put("many", i -> 1e19).table(1);
    RegressionResult fit = Regression.of("y ~ state").fit(table);
    assertThat(fit.warnings()).isEmpty();
    assertThat(fit.withCovariance(Clusters.by("state")).warnings())
        .anyMatch(warning -> warning.contains("0 but for rounding"));
    assertThatThrownBy(
            () -> Regression.of("y ~ x1").withWeights("many", WeightType.FREQUENCY).fit(table))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too large to add up");
  }

  @Test
  void nothingStaysCachedOfResultsThatAreSimplyDropped() throws InterruptedException {
    Set<Integer> before = cached();
    Dataset<Row> table = data.table(1);
    RegressionResult held = Regression.of("y ~ x2").fit(table);
    for (int fits = 0; fits < 10; fits++) {
      assertThat(Regression.of("y ~ x1").fit(table).n()).isEqualTo(n);
    }
    for (int tries = 0;
        tries < 100 && cached().stream().filter(id -> !before.contains(id)).count() > 1;
        tries++) {
      System.gc();
      Thread.sleep(100);
    }
    assertThat(cached()).filteredOn(id -> !before.contains(id)).hasSize(1);
    held.close();
  }

  private static Set<Integer> cached() {
    return Set.copyOf(
        new JavaSparkContext(TestSpark.get().sparkContext()).getPersistentRDDs().keySet());
  }
}
