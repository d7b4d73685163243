package org.haloreg.internal.spatialpanel;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.haloreg.Coefficient;
import org.haloreg.Conley;
import org.haloreg.Covariance;
import org.haloreg.DynamicLags;
import org.haloreg.Impact;
import org.haloreg.InputException;
import org.haloreg.LikelihoodRatio;
import org.haloreg.Normalization;
import org.haloreg.PanelEffects;
import org.haloreg.Predictor;
import org.haloreg.SpatialModel;
import org.haloreg.SpatialRegression;
import org.haloreg.SpatialResult;
import org.haloreg.SpatialWeights;
import org.haloreg.TimeKernel;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.linalg.Vectors;
import org.haloreg.internal.sparse.SparseMatrix;
import org.haloreg.internal.spatialpanel.likelihood.Dense;
import org.haloreg.internal.spatialpanel.likelihood.WeightSet;
import org.haloreg.internal.spatialpanel.panel.Algebra;
import org.haloreg.internal.spatialpanel.panel.Model;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

/** The public API on shuffled rows, against the same panel fitted in memory. */
class SpatialRegressionTest {
  private static final WeightSet MATRICES = Simulation.irregular(60);
  private static final LocalPanel PANEL = draw(MATRICES, 6);
  private static final Dataset<Row> DATA = table(PANEL);
  private static final SpatialRegression SAR =
      SpatialRegression.of("y ~ x1 + x2 + x3")
          .withPanel("id", "year")
          .withW(weights(MATRICES.w().matrix()));

  private static LocalPanel draw(WeightSet matrices, int periods) {
    Simulation design = new Simulation();
    design.rho = 0.3;
    design.durbin = new double[] {0.3, 0, 0};
    return design.draw(matrices, periods, 7);
  }

  private static Dataset<Row> table(LocalPanel panel) {
    List<Row> rows = new ArrayList<>();
    for (int t = 0; t < panel.values().length; t++) {
      double[][] v = panel.values()[t];
      for (int i = 0; i < v[0].length; i++) {
        rows.add(RowFactory.create(i + 1, 2000 + t, v[0][i], v[1][i], v[2][i], v[3][i]));
      }
    }
    Collections.shuffle(rows, new Random(1));
    return TestSpark.get()
        .createDataFrame(
            rows,
            StructType.fromDDL("id int, year int, y double, x1 double, x2 double, x3 double"));
  }

  private static SpatialWeights weights(SparseMatrix w) {
    List<Row> pairs = new ArrayList<>();
    for (int i = 0; i < w.size(); i++) {
      for (int at = w.start(i); at < w.end(i); at++) {
        pairs.add(RowFactory.create(i + 1, w.column(at) + 1, w.value(at)));
      }
    }
    StructType schema = StructType.fromDDL("`from` int, `to` int, weight double");
    return SpatialWeights.fromPairs(TestSpark.get().createDataFrame(pairs, schema))
        .withNormalization(Normalization.NONE);
  }

  private static double[] estimates(SpatialResult fit) {
    return fit.coefficients().stream().mapToDouble(Coefficient::estimate).toArray();
  }

  private static void assertRefused(SpatialRegression model, Dataset<Row> data, String... words) {
    assertThatThrownBy(() -> model.fit(data))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void separateMatricesAndAnalyticWeightsReachTheLikelihood() {
    double[] weights = new double[60];
    Arrays.setAll(weights, i -> (1 + (i + 1) % 3) / 2.0);
    LocalPanel weighted = new LocalPanel(PANEL.names(), PANEL.values(), weights, MATRICES);
    SpatialRegression gspre =
        SAR.withModel(SpatialModel.GSPRE).withM(weights(MATRICES.m().matrix()));
    try (SpatialResult fit =
        gspre.withWeights("size").fit(DATA.withColumn("size", expr("1 + id % 3")))) {
      Model model = Model.of(SpatialModel.GSPRE, PanelEffects.RANDOM, false, 1, null, false);
      assertThat(estimates(fit)).containsExactly(weighted.fit(model).coefficients(), within(1e-7));
      assertThat(fit.warnings()).anyMatch(warning -> warning.contains("Islands"));
      double[][] inverse = Dense.inverse(Matrices.scaled(fit.hessian(), -1));
      assertThat(inverse).isNotNull();
      assertThat(inverse[3]).containsExactly(fit.vcov()[3], within(1e-9));
      Row sums = fit.scores().drop("id", "year").groupBy().sum().first();
      for (int j = 0; j < sums.size(); j++) {
        assertThat(sums.getDouble(j)).isCloseTo(0, within(1e-5));
      }
    }
  }

  /** Above 40,000 rows the periods are split among tasks, which overlap by the lag. */
  @Test
  void aDynamicPanelInSeveralPiecesFitsAsOne() {
    WeightSet circle = Simulation.circle(300, 1, 2);
    LocalPanel panel = draw(circle, 140);
    SpatialRegression dynamic =
        SAR.withW(weights(circle.w().matrix())).withDynamic(DynamicLags.BOTH);
    try (SpatialResult fit = dynamic.fit(table(panel))) {
      Model model =
          Model.of(SpatialModel.SAR, PanelEffects.UNIT, false, 1, DynamicLags.BOTH, false);
      assertThat(estimates(fit)).containsExactly(panel.fit(model).coefficients(), within(1e-9));
      assertThat(fit.predict(Predictor.XB).count()).isEqualTo(fit.n()).isEqualTo(300 * 139);
    }
  }

  @Test
  void aCrossSectionNeedsNoPanelColumns() {
    LocalPanel first =
        new LocalPanel(PANEL.names(), Arrays.copyOf(PANEL.values(), 1), PANEL.weights(), MATRICES);
    SpatialRegression model =
        SpatialRegression.of("y ~ x1 + x2 + x3").withW(weights(MATRICES.w().matrix()));
    try (SpatialResult fit = model.fit(DATA.where("year = 2000").orderBy("id"))) {
      Model pooled = Model.of(SpatialModel.SAR, PanelEffects.NONE, false, 1, null, false);
      assertThat(estimates(fit)).containsExactly(first.fit(pooled).coefficients(), within(1e-9));
    }
  }

  @Test
  void periodEffectsAreDummiesInEstimatesAndPredictions() {
    SpatialWeights m = weights(MATRICES.m().matrix());
    SpatialRegression dummies =
        SpatialRegression.of("y ~ x1 + x2 + x3 + i(year)")
            .withPanel("id", "year")
            .withW(weights(MATRICES.w().matrix()));
    try (SpatialResult absorbed =
            SAR.withModel(SpatialModel.SAC).withM(m).withEffects(PanelEffects.BOTH).fit(DATA);
        SpatialResult explicit = dummies.withModel(SpatialModel.SAC).withM(m).fit(DATA)) {
      for (Coefficient row : absorbed.coefficients()) {
        assertThat(row.estimate())
            .isCloseTo(explicit.coefficient(row.term()).estimate(), within(1e-8));
        assertThat(row.stdError())
            .isCloseTo(explicit.coefficient(row.term()).stdError(), within(1e-8));
      }
      Row gap =
          absorbed
              .predict(Predictor.RFORM)
              .withColumnRenamed("prediction", "own")
              .join(explicit.predict(Predictor.RFORM), new String[] {"id", "year"})
              .selectExpr("max(abs(own - prediction))")
              .first();
      assertThat(gap.getDouble(0)).isLessThan(1e-7);
    }
  }

  @Test
  void conleyErrorsWithinUnitsAloneAreRobustOnesWithoutTheirFactor() {
    Dataset<Row> placed = DATA.withColumn("east", expr("10.0 * id")).withColumn("north", lit(0));
    Covariance conley =
        Conley.xy("east", "north").withCutoff(1).withLag(10).withTimeKernel(TimeKernel.UNIFORM);
    try (SpatialResult robust = SAR.withCovariance(Covariance.robust()).fit(placed);
        SpatialResult spatial = robust.withCovariance(conley)) {
      assertThat(Algebra.scaled(60.0 / 59, spatial.vcov()[3]))
          .containsExactly(robust.vcov()[3], within(1e-12));
    }
  }

  @Test
  void constraintsAndDurbinSubsetsAgreeAndAreTested() {
    SpatialRegression sdm = SAR.withModel(SpatialModel.SDM).withD(weights(MATRICES.d()));
    try (SpatialResult subset = sdm.withDurbin("x1").fit(DATA);
        SpatialResult constrained =
            sdm.withConstraints("Wx:x2 = 0", "2 * Wx:x3 = `Wx:x2`").fit(DATA);
        SpatialResult sar = SAR.withCompare(true).withHausman(true).fit(DATA)) {
      assertThat(constrained.coefficient("Wx:x1").estimate())
          .isCloseTo(subset.coefficient("Wx:x1").estimate(), within(1e-8));
      LikelihoodRatio ratio = constrained.likelihoodRatio(sar);
      assertThat(ratio.df()).isEqualTo(1);
      assertThat(ratio.chi2())
          .isCloseTo(subset.test("`Wx:x1` = 0").chi2(), within(0.05 * ratio.chi2()));
      assertThat(sar.summary()).contains("SDM is SEM (likelihood ratio)", "robust Hausman");
      assertThatThrownBy(() -> sar.likelihoodRatio(subset)).hasMessageContaining("not nested");
    }
    assertRefused(SAR.withConstraints("x1 * x2 = 0"), DATA, "must be linear");
  }

  /** By hand: the mean of (I - rho W)^-1 (b1 + 2 b11 x1 + b12 x2). */
  @Test
  void marginsFollowSquaresAndInteractions() {
    SpatialRegression curved =
        SpatialRegression.of("y ~ x1 * x2 + I(x1^2) + x3")
            .withPanel("id", "year")
            .withW(weights(MATRICES.w().matrix()));
    try (SpatialResult fit = curved.fit(DATA)) {
      double expected = 0;
      for (double[][] period : PANEL.values()) {
        double[] push = Vectors.filled(60, fit.coefficient("x1").estimate());
        Algebra.add(push, 2 * fit.coefficient("I(x1^2)").estimate(), period[1]);
        Algebra.add(push, fit.coefficient("x1:x2").estimate(), period[2]);
        expected +=
            Algebra.mean(
                    MATRICES.w().resolvent().solver(fit.coefficient("rho").estimate()).solve(push))
                / 6;
      }
      List<Impact> margins = fit.margins("x1", "x3");
      assertThat(margins.get(0).estimate()).isCloseTo(expected, within(1e-8));
      Impact total =
          fit.impacts().stream()
              .filter(i -> i.term().equals("x3") && i.kind().equals("total"))
              .findFirst()
              .orElseThrow();
      assertThat(margins.get(1).estimate()).isCloseTo(total.estimate(), within(1e-8));
      assertThat(margins.get(1).stdError()).isCloseTo(total.stdError(), within(1e-8));
    }
  }

  @Test
  void imputationByRegressionStaysNearTheCompleteFitAndCostsPrecision() {
    Dataset<Row> holes =
        DATA.withColumn("z", expr("x1 + 0.5 * sin(1000 * x2)"))
            .withColumn("x1", expr("if(pmod(hash(id, year), 5) = 0, null, x1)"));
    Model model = Model.of(SpatialModel.SAR, PanelEffects.UNIT, false, 1, null, false);
    double[] complete = PANEL.fit(model).coefficients();
    double error = Math.sqrt(PANEL.fit(model).estimate().observedCovariance()[0][0]);
    try (SpatialResult fit = SAR.withImpute("x1 ~ z + y").withImputations(6).fit(holes)) {
      assertThat(fit.n()).isEqualTo(360);
      assertThat(estimates(fit)).containsExactly(complete, within(error));
      assertThat(fit.coefficient("x1").stdError()).isBetween(error, 1.3 * error);
      assertThatThrownBy(() -> fit.predict(Predictor.XB)).hasMessageContaining("pools imputations");
    }
    assertRefused(SAR, holes, "balanced panel", " in 2000", "dropped for x1", "--impute");
  }

  /** Doubling x1 halves its coefficient b, so the between variance of the two is b^2 / 8. */
  @Test
  void broughtImputationsArePooledByRubinsRules() {
    Dataset<Row> copies =
        DATA.crossJoin(TestSpark.get().range(3).toDF("m"))
            .withColumn("x1", expr("nullif(m, 0) * x1"));
    var single =
        PANEL.fit(Model.of(SpatialModel.SAR, PanelEffects.UNIT, false, 1, null, false)).estimate();
    double b = single.values()[0];
    try (SpatialResult fit = SAR.withImputationId("m").fit(copies)) {
      assertThat(fit.coefficient("x1").estimate()).isCloseTo(0.75 * b, within(1e-9));
      assertThat(fit.vcov()[0][0])
          .isCloseTo(0.625 * single.observedCovariance()[0][0] + 1.5 * b * b / 8, within(1e-9));
    }
  }

  @Test
  void flawedPanelsAreNamed() {
    assertRefused(
        SAR, DATA.where("not (id = 7 and year > 2003)"), "2 of 360", "id 7 in 2004, id 7 in 2005");
    assertRefused(
        SAR, DATA.union(DATA.where("id = 9 and year = 2001")), "several for id 9 in 2001");
    assertRefused(
        SAR.withDynamic(DynamicLags.TIME), DATA.where("year != 2002"), "from 2001 to 2003");
    assertRefused(SAR.withWeights("year"), DATA, "same in all periods");
    assertRefused(SAR, DATA.where("id != 5"), "Only in the weights", "(5)");
    assertRefused(SAR.withEffects(PanelEffects.RANDOM), DATA.where("year = 2000"), "two periods");
  }

  @Test
  void aRegressorCannotPassForAParameter() {
    for (String name : List.of("rho", "L.y")) {
      SpatialRegression sem =
          SpatialRegression.of("y ~ " + name)
              .withPanel("id", "year")
              .withModel(SpatialModel.SEM)
              .withW(weights(MATRICES.w().matrix()));
      assertRefused(sem, DATA.withColumnRenamed("x1", name), "Rename that column");
    }
  }

  @Test
  void impossibleModelsAreRefusedBeforeReading() {
    assertRefused(
        SAR.withModel(SpatialModel.SAC).withEffects(PanelEffects.RANDOM),
        DATA,
        "SAC has no random");
    assertRefused(
        SAR.withModel(SpatialModel.SEM).withDynamic(DynamicLags.TIME), DATA, "Only SAR and SDM");
    assertRefused(SAR.withDurbin("x1"), DATA, "--model sdm");
    assertRefused(SAR.withHausman(true).withDynamic(DynamicLags.TIME), DATA, "Hausman");
    assertRefused(SpatialRegression.of("y ~ x1"), DATA, "--w");
    assertThatThrownBy(() -> SpatialRegression.of("y ~ x1 | id")).hasMessageContaining("--effects");
  }
}
