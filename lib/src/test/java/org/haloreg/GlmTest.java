package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.testing.Observations;
import org.haloreg.testing.Oracle;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Poisson, logit and probit against Fisher scoring on explicit dummies, with a dense sandwich. */
class GlmTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final List<String> SLOPES = List.of("x1", "x2");

  /** The outcome is "events", which varies in every state, sector and year. */
  private static Observations panel(Family family) {
    Observations data = Observations.panel(5, 36, 48, 10);
    Random random = new Random(5);
    data.put("exposure", i -> data.number("z1", i) / 4);
    return data.put(
        "events",
        i -> {
          double count =
              Math.floor(Math.exp(data.number("x1", i) / 2 + random.nextGaussian() + 0.1));
          return family == Family.POISSON ? count : Math.min(1, count);
        });
  }

  private static Regression model(String formula, Family family) {
    return Regression.of(formula).withFamily(family).withWeights("w").withOffset("exposure");
  }

  /** The mean, its derivative in the index, and the variance. */
  private static double[] moments(Family family, double index) {
    if (family == Family.POISSON) {
      return new double[] {Math.exp(index), Math.exp(index), Math.exp(index)};
    }
    boolean logit = family == Family.LOGIT;
    double p = logit ? 1 / (1 + Math.exp(-index)) : NORMAL.cumulativeProbability(index);
    return new double[] {p, logit ? p * (1 - p) : NORMAL.density(index), p * (1 - p)};
  }

  /** The last least-squares step, whose sandwich is the model's. Leaves "mean" in the data. */
  private static Oracle scoring(Observations data, Family family, String... effects) {
    double[] index = new double[data.size()];
    for (int step = 0; step < 100; step++) {
      double[][] at = new double[index.length][];
      Arrays.setAll(at, i -> moments(family, index[i]));
      data.put("mean", i -> at[i][0]);
      data.put("working", i -> data.number("w", i) * at[i][1] * at[i][1] / at[i][2]);
      data.put(
          "y",
          i ->
              index[i]
                  - data.number("exposure", i)
                  + (data.number("events", i) - at[i][0]) / at[i][1]);
      Oracle oracle = new Oracle(data, SLOPES, SLOPES, List.of(effects), "working");
      double moved = 0;
      for (int i = 0; i < index.length; i++) {
        double next = data.number("y", i) - oracle.residual(i) + data.number("exposure", i);
        moved = Math.max(moved, Math.abs(next - index[i]));
        index[i] = next;
      }
      if (moved < 1e-11) {
        return oracle;
      }
    }
    throw new AssertionError("Fisher scoring did not converge");
  }

  private static Oracle.Pairwise conley(Observations data) {
    return Oracle.conley(
        data,
        "unit",
        "year",
        Oracle.greatCircle(data),
        150,
        Kernel.BARTLETT,
        2,
        0,
        TimeKernel.BARTLETT);
  }

  private static Conley conley() {
    return Conley.latLon("lat", "lon").withCutoffKm(150).withLag(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"POISSON", "LOGIT", "PROBIT"})
  void conleyErrorsAreTheDenseSandwich(Family family) {
    Observations data = panel(family);
    Oracle oracle = scoring(data, family, "state", "sector", "year");
    try (RegressionResult fit =
        model("events ~ x1 + x2 | state + sector + year", family)
            .withPanel("unit", "year")
            .withCovariance(conley())
            .fit(data.table(3))) {
      oracle.check(fit, conley(data));
    }
  }

  @Test
  void otherCovariancesPredictionsAndEffectsFollowFromOneFit() {
    Observations data = panel(Family.POISSON);
    Oracle oracle = scoring(data, Family.POISSON, "state", "year");
    Dataset<Row> path = TestSpark.get().range(35).selectExpr("id as from", "id + 1 as to");
    try (RegressionResult fit =
            model("events ~ x1 + x2 | state + year", Family.POISSON)
                .withPanel("id", "year")
                .withCovariance(Network.of(path))
                .fit(data.table(2));
        RegressionResult twoWay =
            fit.withCovariance(Clusters.by("unit", "sector").withSmallSample(SmallSample.NONE));
        RegressionResult pooled = fit.withCovariance(Serial.driscollKraay().withLag(1))) {
      Oracle.Pairwise years = (i, j) -> Math.abs(data.number("year", i) - data.number("year", j));
      Oracle.Pairwise hops = (i, j) -> Math.abs(data.number("id", i) - data.number("id", j));
      oracle.check(fit, (i, j) -> years.at(i, j) == 0 && hops.at(i, j) <= 1 ? 1 : 0);
      oracle.check(twoWay, (i, j) -> hops.at(i, j) == 0 || data.agree("sector", i, j) ? 1 : 0);
      oracle.check(pooled, (i, j) -> Oracle.inTime(years.at(i, j), 1, TimeKernel.BARTLETT));

      Map<String, Double> effects = new HashMap<>();
      fit.fixedEffects().collectAsList().forEach(r -> effects.put(r.getString(1), r.getDouble(2)));
      List<Row> predicted = fit.predictions().select("fitted").collectAsList();
      for (int i = 0; i < data.size(); i++) {
        double index =
            data.number("exposure", i)
                + effects.get(data.cell("state", i).toString())
                + effects.get(data.cell("year", i).toString());
        for (Coefficient slope : fit.coefficients()) {
          index += slope.estimate() * data.number(slope.term(), i);
        }
        assertThat(new double[] {predicted.get(i).getDouble(0), Math.exp(index)})
            .containsOnly(new double[] {data.number("mean", i)}, within(1e-8));
      }
    }
  }

  /** No single regressor separates: x2 - blend does, where it is not 0. */
  @ParameterizedTest
  @EnumSource(names = {"POISSON", "PROBIT"})
  void separatedRowsAreDroppedAndTheirCauseIsNamed(Family family) {
    Observations data = panel(family);
    IntPredicate separated = i -> data.number("events", i) == 0 && i % 7 == 0;
    data.put("blend", i -> data.number("x2", i) + (separated.test(i) ? 1 + i % 3 : 0));
    Observations rest = data.where(separated.negate());
    try (RegressionResult fit =
            model("events ~ x1 + x2 + blend | state", family)
                .withPanel("unit", "year")
                .fit(data.table(2));
        RegressionResult readAgain = fit.withCovariance(conley())) {
      scoring(rest, family, "state").check(readAgain, conley(rest));
      assertThat(fit.droppedTerms()).containsExactly("blend");
      assertThat(fit.warnings())
          .singleElement()
          .asString()
          .contains("Separation: dropped " + (data.size() - rest.size()) + " rows", "x2, blend");
    }
  }

  /** Once sector 0, all ones, is gone, only zeros are left in state s0. */
  @Test
  void groupsWithoutVariationAreDroppedInTurn() {
    Observations data = panel(Family.LOGIT);
    IntPredicate ones = i -> data.number("sector", i) == 0;
    IntPredicate zeros = i -> data.cell("state", i).equals("s0");
    assertThat(IntStream.range(0, data.size()).anyMatch(ones.and(zeros))).isTrue();
    data.put("events", i -> ones.test(i) ? 1 : zeros.test(i) ? 0 : data.number("events", i));
    Observations rest = data.where(ones.or(zeros).negate());
    try (RegressionResult fit =
        model("events ~ x1 + x2 | state + sector", Family.LOGIT)
            .withCovariance(Covariance.robust().withSmallSample(SmallSample.NONE))
            .fit(data.table(2))) {
      scoring(rest, Family.LOGIT, "state", "sector").check(fit, (i, j) -> i == j ? 1 : 0);
      assertThat(fit.droppedRows()).isEqualTo(data.size() - rest.size());
      assertThat(fit.summary()).contains("always 0 or always 1", "incidental parameters");
    }
  }

  /** The score equations define the maximum: residuals sum to 0 in each level, and against x. */
  @Test
  void solvesTwoLargeEffectsOverSeveralBlocks() {
    Dataset<Row> flows =
        TestSpark.get()
            .range(0, 24_000, 1, 2)
            .selectExpr("id % 2000 as a", "pmod(hash(id), 1600) as b", "randn(1) as x")
            .selectExpr("*", "floor(exp(x / 2 + sin(a) + cos(b) + randn(2))) as y");
    try (RegressionResult fit =
        Regression.of("y ~ x | a + b").withFamily(Family.POISSON).fit(flows)) {
      Map<String, Double> scores = new HashMap<>();
      for (Row row :
          fit.predictions().where("in_sample").select("a", "b", "x", "residual").collectAsList()) {
        scores.merge("a" + row.get(0), row.getDouble(3), Double::sum);
        scores.merge("b" + row.get(1), row.getDouble(3), Double::sum);
        scores.merge("x", row.getDouble(2) * row.getDouble(3), Double::sum);
      }
      assertThat(scores).hasSizeGreaterThan(3_500);
      assertThat(scores.values()).allMatch(score -> Math.abs(score) < 1e-7);
    }
  }

  @Test
  void refusesWhatHasNoEstimate() {
    Dataset<Row> data = panel(Family.POISSON).table(1);
    refuses("events ~ x1", Family.LOGIT, data, "must be 0 or 1", "I(y > 0)");
    refuses("x2 ~ x1", Family.POISSON, data, "must be 0 or more", "x2 is -");
    refuses("I(0 * x2) ~ x1", Family.POISSON, data, "nothing to explain");
    refuses("I(x1 > 0.2) ~ x1", Family.LOGIT, data, "Separation", "x1");
    refuses("events ~ 1 | p1 ~ z1", Family.POISSON, data, "Instruments are not available");
    assertThatThrownBy(() -> model("events ~ x1", Family.POISSON).withMaxIterations(1).fit(data))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("did not converge in 1 step");
  }

  private static void refuses(String formula, Family family, Dataset<Row> data, String... words) {
    assertThatThrownBy(() -> Regression.of(formula).withFamily(family).fit(data))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }
}
