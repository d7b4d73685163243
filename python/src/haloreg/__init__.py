"""Regression with errors that are correlated across space, networks and time, on Spark.

    fit = haloreg.fit(df, "y ~ x1 + x2 | unit + year", unit="unit", time="year",
                      lat="lat", lon="lon", cutoff=120, lag=2)
    fit.tidy()

The options are those of the command line, with _ for -; `haloreg.options()` lists them.
"""

from haloreg._api import fit, options, read, spatial, stata, table
from haloreg._results import (
    RegressionResult,
    Report,
    Result,
    SpatialResult,
    StataResult,
    Table,
    Test,
)
from haloreg._session import jar, session

__version__ = "0.1.0"
__all__ = [
    "RegressionResult",
    "Report",
    "Result",
    "SpatialResult",
    "StataResult",
    "Table",
    "Test",
    "fit",
    "jar",
    "options",
    "read",
    "session",
    "spatial",
    "stata",
    "table",
]
