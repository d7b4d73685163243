from pathlib import Path

import numpy as np
import oracle
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import DataFrame, SparkSession

from haloreg.ml import RegressionEstimator, SpatialEstimator


def predictions(table: DataFrame) -> list[float]:
    return [row.prediction for row in table.orderBy("year", "unit").collect()]


def test_a_pipeline_is_saved_and_loaded(
    frame: DataFrame, panel: pd.DataFrame, tmp_path: Path
) -> None:
    stage = RegressionEstimator(
        formula="y ~ x1 + x2 | unit + year", unit="unit", time="year", lat="lat", lon="lon"
    )
    Pipeline(stages=[stage.setParams(cutoff=120)]).save(str(tmp_path / "pipeline"))
    Pipeline.load(str(tmp_path / "pipeline")).fit(frame).save(str(tmp_path / "model"))
    model = PipelineModel.load(str(tmp_path / "model"))

    _, vcov, residuals = oracle.two_way(panel, oracle.conley_pattern(panel, 120, 0))
    assert_allclose(predictions(model.transform(frame)), panel["y"] - residuals, atol=1e-9)
    errors = model.stages[0].tidy()["std_error"]  # type: ignore[attr-defined]
    assert_allclose(errors, np.sqrt(np.diag(vcov)), rtol=1e-9)


def test_a_spatial_stage_takes_a_param_map(
    spark: SparkSession, frame: DataFrame, panel: pd.DataFrame, links: pd.DataFrame
) -> None:
    spark.createDataFrame(links.to_numpy().tolist(), ["from", "to"]).createTempView("links")
    stage = SpatialEstimator(formula="lagged ~ x1 + x2", unit="unit", time="year", model="sem")
    model = stage.fit(frame, {stage.getParam("w"): "table:links", stage.getParam("model"): "sar"})
    assert_allclose(predictions(model.transform(frame)), oracle.sar(panel)[2], atol=1e-5)


def test_an_unknown_param_is_refused() -> None:
    with pytest.raises(ValueError, match="no option cutof"):
        RegressionEstimator(cutof=1)
