"""One Spark session for all tests: a local one, or that of the server which SPARK_REMOTE names."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pytest
from oracle import PERIODS, UNITS, ring
from pyspark.sql import DataFrame, SparkSession

import haloreg


@pytest.fixture(scope="session", autouse=True)
def spark() -> Iterator[SparkSession]:
    session = haloreg.session()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def panel() -> pd.DataFrame:
    """A balanced panel, by period and then by unit. The outcome `lagged` has rho = 0.4."""
    random = np.random.default_rng(7)
    n = UNITS * PERIODS
    unit = np.tile(np.arange(UNITS), PERIODS)
    effect = random.normal(size=UNITS)[unit]
    x1, x2 = random.normal(size=(2, n))
    y = x1 - 0.5 * x2 + effect + random.normal(size=n)
    spillovers = np.linalg.inv(np.eye(UNITS) - 0.4 * ring())
    return pd.DataFrame(
        {
            "unit": unit,
            "year": np.repeat(np.arange(2001, 2001 + PERIODS), UNITS),
            "lat": random.uniform(40, 43, UNITS)[unit],
            "lon": random.uniform(-3, 1, UNITS)[unit],
            "x1": x1,
            "x2": x2,
            "y": y,
            "lagged": (y.reshape(PERIODS, UNITS) @ spillovers.T).ravel(),
            "count": random.poisson(np.exp(1 + 0.3 * x1)),
            "size": random.uniform(1, 2, n),
        }
    )


@pytest.fixture(scope="session")
def frame(spark: SparkSession, panel: pd.DataFrame) -> DataFrame:
    rows = list(panel.itertuples(index=False, name=None))
    return spark.createDataFrame(rows, list(panel.columns))


@pytest.fixture(scope="session")
def links() -> pd.DataFrame:
    start, end = np.nonzero(ring())
    return pd.DataFrame({"from": start, "to": end})
