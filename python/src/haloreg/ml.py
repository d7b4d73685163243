"""haloreg's models as stages of a pyspark.ml Pipeline.

    stage = RegressionEstimator(formula="y ~ x | unit", lat="lat", lon="lon", cutoff=100)

Each option of `haloreg.fit` or `haloreg.spatial` is a Param of the same name.
"""

from __future__ import annotations

import json
from typing import Any, ClassVar, Literal

import pandas as pd
from pyspark.ml import Estimator, Model
from pyspark.ml.param import Param
from pyspark.ml.param.shared import HasPredictionCol
from pyspark.ml.util import (
    DefaultParamsReadable,
    DefaultParamsReader,
    DefaultParamsWritable,
    DefaultParamsWriter,
)
from pyspark.sql import DataFrame

import haloreg
from haloreg._bridge import Bridge
from haloreg._results import tidy

__all__ = ["RegressionEstimator", "RegressionModel", "SpatialEstimator", "SpatialPanelModel"]


class _Model(Model, HasPredictionCol, DefaultParamsReadable[Any], DefaultParamsWritable):
    """Holds the estimates, fixed effects included, in the JVM's saved format, and no data."""

    def __init__(self, saved: str = "") -> None:
        super().__init__()
        self._saved = saved

    def setPredictionCol(self, value: str) -> _Model:
        return self._set(predictionCol=value)

    def tidy(self) -> pd.DataFrame:
        """One row a term, as from `Result.tidy`."""
        return tidy(self.to_dict())

    def to_dict(self) -> dict[str, Any]:
        """All of the result, as the command line's JSON has it."""
        return dict(json.loads(self._saved)["report"])

    def summary(self) -> str:
        """All of the result as text."""
        return str(json.loads(self._saved)["summary"])

    def _transform(self, dataset: DataFrame) -> DataFrame:
        column = self.getPredictionCol()
        return Bridge.of(dataset).frame("apply", dataset, saved=self._saved, column=column)

    def write(self) -> _Writer:
        return _Writer(self)

    @classmethod
    def read(cls) -> _Reader:
        return _Reader(cls)


class _Writer(DefaultParamsWriter):
    instance: _Model

    def saveImpl(self, path: str) -> None:
        super().saveImpl(path)
        text = self.sparkSession.createDataFrame([(self.instance._saved,)], "value string")
        text.coalesce(1).write.text(f"{path}/data")


class _Reader(DefaultParamsReader[Any]):
    def load(self, path: str) -> Any:
        model = super().load(path)
        model._saved = "".join(
            row[0] for row in self.sparkSession.read.text(f"{path}/data").collect()
        )
        return model


class _Estimator(
    Estimator[Any], HasPredictionCol, DefaultParamsReadable[Any], DefaultParamsWritable
):
    _command: ClassVar[Literal["fit", "spatial"]]
    _model: ClassVar[type[_Model]]

    def __init__(self, **params: object) -> None:
        super().__init__()
        helps = {"formula": "y ~ x, as in fixest", **haloreg.options(self._command)["help"]}
        for name, text in helps.items():
            setattr(self, name, Param(self, name, text))
        self._params = None  # Makes Spark list the Params again.
        self.setParams(**params)

    def setParams(self, **params: object) -> _Estimator:
        unknown = params.keys() - {param.name for param in self.params}
        if unknown:
            raise ValueError(f"There is no option {min(unknown)}. explainParams() lists them.")
        return self._set(**params)

    def _fit(self, dataset: DataFrame) -> _Model:
        options = {param.name: value for param, value in self.extractParamMap().items()}
        column = options.pop("predictionCol")
        if "formula" not in options:
            raise ValueError('Give the model, as in formula="y ~ x".')
        with getattr(haloreg, self._command)(dataset, **options) as result:
            return self._model(result._ask("save")).setPredictionCol(column)


class RegressionModel(_Model):
    """A fitted RegressionEstimator. It predicts as `RegressionResult.predict` does for new rows."""


class SpatialPanelModel(_Model):
    """A fitted SpatialEstimator. It predicts as `SpatialResult.predict` does for new rows."""


class RegressionEstimator(_Estimator):
    """`haloreg.fit` as a stage."""

    _command = "fit"
    _model = RegressionModel


class SpatialEstimator(_Estimator):
    """`haloreg.spatial` as a stage."""

    _command = "spatial"
    _model = SpatialPanelModel
