package org.haloreg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.testing.SmallPanel.column;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.haloreg.testing.SmallPanel;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The sample, given as new rows, must get the fitted values, which are computed another way. */
class PredictTest {
  private static final SpatialRegression SPATIAL =
      SpatialRegression.of("y ~ x + kind")
          .withPanel("id", "year")
          .withW(SpatialWeights.fromPairs(SmallPanel.links()));

  static Stream<Regression> regressions() {
    return Stream.of(
        Regression.of("y ~ x * kind + I(2 * x) + log(size)"),
        Regression.of("y ~ size | id + year^kind | x ~ z").withWeights("size"),
        Regression.of("y ~ x + i(year) | id").withIntercept(Intercept.MEAN),
        Regression.of("y ~ x | id + year").withIntercept(Intercept.ZERO),
        Regression.of("y ~ x | id").withOffset("z"),
        Regression.of("I(y^2) ~ x | id + year").withFamily(Family.POISSON).withOffset("log(size)"),
        Regression.of("I(y > 1) ~ x | kind").withFamily(Family.PROBIT));
  }

  @ParameterizedTest
  @MethodSource("regressions")
  void aRegressionPredictsItsFittedValues(Regression model) {
    try (RegressionResult fit = model.fit(SmallPanel.rows())) {
      assertThat(column(fit.predict(SmallPanel.rows().drop("y")), "prediction"))
          .containsExactly(column(fit.predictions(), "fitted"), within(1e-8));
    }
  }

  static Stream<SpatialRegression> spatialModels() {
    return Stream.of(
        SPATIAL.withModel(SpatialModel.SDM).withEffects(PanelEffects.BOTH),
        SPATIAL.withModel(SpatialModel.SEM).withEffects(PanelEffects.RANDOM),
        SPATIAL.withDynamic(DynamicLags.BOTH));
  }

  @ParameterizedTest
  @MethodSource("spatialModels")
  void aSpatialModelPredictsItsReducedForm(SpatialRegression model) {
    Dataset<Row> rows =
        SmallPanel.rows()
            .withColumn(
                "L.y", functions.lag("y", 1).over(Window.partitionBy("id").orderBy("year")));
    try (SpatialResult fit = model.fit(SmallPanel.rows())) {
      assertThat(column(fit.predict(rows).where("prediction IS NOT NULL"), "prediction"))
          .containsExactly(column(fit.predict(Predictor.RFORM), "prediction"), within(1e-8));
    }
  }

  @Test
  void anUnseenLevelOrAMissingValueGetsNoPrediction() {
    Dataset<Row> rows =
        TestSpark.get()
            .sql(
                "SELECT * FROM VALUES (1.0D, 'a', '1'), (99, 'a', '1'), (1, 'z', '1'), (1, 'a', 'NA'), (1, NULL, '1') AS t(id, kind, x)");
    try (RegressionResult fit = Regression.of("y ~ x + kind | id").fit(SmallPanel.rows())) {
      assertThat(fit.predict(rows).collectAsList())
          .extracting(row -> row.isNullAt(3))
          .containsExactly(false, true, true, true, true);
    }
  }

  @Test
  void resultsComeAsDataFrames() {
    SparkSession spark = TestSpark.get();
    try (SpatialResult fit = SPATIAL.fit(SmallPanel.rows())) {
      Row x = fit.coefficientsFrame(spark).where("term = 'x'").first();
      assertThat(x.<Double>getAs("std_error")).isEqualTo(fit.coefficient("x").stdError());
      List<Row> vcov = fit.vcovFrame(spark).where("term = 'x'").collectAsList();
      assertThat(vcov.stream().mapToDouble(row -> row.getDouble(2)).toArray())
          .containsExactly(fit.vcov()[0]);
      assertThat(fit.impactsFrame(spark).collectAsList())
          .extracting(row -> row.<Double>getAs("estimate"))
          .isEqualTo(fit.impacts().stream().map(Impact::estimate).toList());
    }
  }
}
