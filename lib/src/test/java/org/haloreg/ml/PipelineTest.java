package org.haloreg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.haloreg.testing.SmallPanel.column;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.Clusters;
import org.haloreg.Family;
import org.haloreg.InputException;
import org.haloreg.Predictor;
import org.haloreg.Regression;
import org.haloreg.RegressionResult;
import org.haloreg.SpatialModel;
import org.haloreg.SpatialRegression;
import org.haloreg.SpatialResult;
import org.haloreg.SpatialWeights;
import org.haloreg.internal.predict.SavedModel;
import org.haloreg.testing.SmallPanel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
  /** Written by release 0.1.0. Every later release must open it, so it is never written again. */
  private static final String STORED = "lib/src/test/resources/saved/format-1";

  private static final String FORMULA = "I(y^2) ~ I(x / 2) * kind | id + year";
  private static final Dataset<Row> ROWS = SmallPanel.rows();

  private static RegressionResult regression;
  private static SpatialResult spatial;

  @BeforeAll
  static void fitWithoutAPipeline() {
    SmallPanel.links().createOrReplaceTempView("ring");
    regression =
        Regression.of(FORMULA)
            .withFamily(Family.POISSON)
            .withOffset("log(size)")
            .withCovariance(Clusters.by("id"))
            .fit(ROWS);
    spatial =
        SpatialRegression.of("y ~ x")
            .withPanel("id", "year")
            .withModel(SpatialModel.SDM)
            .withW(SpatialWeights.fromPairs(SmallPanel.links()))
            .fit(ROWS);
  }

  @AfterAll
  static void close() {
    regression.close();
    spatial.close();
  }

  private static Pipeline pipeline() {
    PipelineStage[] stages = {
      new RegressionEstimator()
          .setFormula(FORMULA)
          .setFamily(Family.POISSON)
          .setOption("offset", "log(size)")
          .setCluster("id"),
      new SpatialEstimator()
          .setFormula("y ~ x")
          .setPanel("id", "year")
          .setModel(SpatialModel.SDM)
          .setW("table:ring")
          .setPredictionCol("reduced")
    };
    return new Pipeline().setStages(stages);
  }

  private static void assertSameAsWithoutAPipeline(PipelineModel model) {
    Dataset<Row> predicted = model.transform(ROWS);
    assertThat(predicted.schema()).isEqualTo(model.transformSchema(ROWS.schema()));
    assertThat(column(predicted, "prediction"))
        .containsExactly(column(regression.predictions(), "fitted"), within(1e-5));
    assertThat(column(predicted, "reduced"))
        .containsExactly(column(spatial.predict(Predictor.RFORM), "prediction"), within(1e-5));
    assertThat(((RegressionModel) model.stages()[0]).coefficients().get(0).stdError())
        .isCloseTo(regression.coefficients().get(0).stdError(), within(1e-6));
  }

  @Test
  void aPipelineAndItsModelAreSavedAndLoaded(@TempDir Path folder) throws IOException {
    pipeline().save(folder + "/pipeline");
    Pipeline.load(folder + "/pipeline").fit(ROWS).save(folder + "/model");
    assertSameAsWithoutAPipeline(PipelineModel.load(folder + "/model").copy(ParamMap.empty()));
  }

  @Test
  void theFirstFormatStillOpens() {
    assertSameAsWithoutAPipeline(PipelineModel.load(STORED));
  }

  @Test
  void aParamMapOverridesAnOption() {
    RegressionEstimator stage = new RegressionEstimator().setFormula("y ~ z");
    RegressionModel model = stage.fit(ROWS, new ParamMap().put(stage.option("formula"), "y ~ x"));
    assertThat(model.coefficients().get(1).term()).isEqualTo("x");
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> new RegressionEstimator().setOption("cutof", 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cutoff");
    assertThatThrownBy(() -> new SpatialEstimator().fit(ROWS)).hasMessageContaining("setFormula");
    assertThatThrownBy(() -> SavedModel.parse("{\"format_version\": 2}"))
        .hasMessageContaining("Install a newer release");
  }
}
