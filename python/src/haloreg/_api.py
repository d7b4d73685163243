"""The functions of the package."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, overload

import pandas as pd

from haloreg._bridge import Bridge
from haloreg._frames import is_libpysal, with_units_of
from haloreg._results import Format, RegressionResult, Result, SpatialResult, StataResult, Table

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

Data: TypeAlias = "DataFrame | pd.DataFrame | str | os.PathLike[str]"
_R = TypeVar("_R", bound=Result)


def fit(data: Data, formula: str, **options: object) -> RegressionResult:
    """OLS, 2SLS, Poisson, logit or probit, with standard errors that allow for dependence.

    `formula` reads as in fixest: y ~ exogenous | fixed effects | endogenous ~ instruments.
    The commonest options, of all that `haloreg.options()` lists:

    unit, time: the panel's columns.
    lat, lon, cutoff, kernel: Conley errors within `cutoff` km; x and y for a plane.
    lag: links a unit's own rows up to this far apart in time.
    network, hops: an edge list as a DataFrame, a file or libpysal weights.
    cluster: a column, or a list of them.

    Raises ValueError if the data, the formula or an option is wrong.
    """
    return _fitted(RegressionResult, "fit", data, formula, options)


def spatial(data: Data, formula: str, **options: object) -> SpatialResult:
    """A spatial panel model by quasi-maximum likelihood.

    The commonest options, of all that `haloreg.options("spatial")` lists:

    unit, time: the panel's columns.
    w: libpysal weights, a DataFrame of pairs, a file, or a rule such as "knn:8" with lat and lon.
       Weights are matched to units by id, and normalised by row unless `normalize` says otherwise.
    model: sar, sdm, sem, sac or gspre.
    effects: unit, time, both or random.

    Raises ValueError if the data, the formula or an option is wrong.
    """
    return _fitted(SpatialResult, "spatial", data, formula, options)


def stata(
    data: Data,
    *commands: str,
    xtset: str | tuple[str, str] | None = None,
    matrices: Mapping[str, object] | None = None,
    **options: object,
) -> Any:
    """Runs commands such as acreg or xsmle as typed in Stata, in order.

    `xtset` is the unit and the time column. `matrices` holds Stata's matrices by name, each a
    file, a DataFrame or libpysal weights, and used as given.
    Returns the StataResult of the one model that the commands fit, or a list if they fit several.
    """
    if not all(isinstance(command, str) for command in commands):
        raise ValueError('Give each command as text: stata(data, "regress y x", "test x").')
    bridge = Bridge.of(data)
    named, tables = {}, {}
    for name, matrix in (matrices or {}).items():
        if isinstance(matrix, (str, os.PathLike)):
            named[name] = os.fspath(matrix)
        else:
            named[name] = f"DataFrame {name}"
            tables[named[name]] = matrix
    options = {**options, "xtset": xtset}
    replies = bridge.call("stata", _given(data), options, tables, commands=commands, matrices=named)
    results = [StataResult(bridge, reply, data) for reply in replies]
    return results[0] if len(results) == 1 else results


@overload
def table(*models: Result | Iterable[Result], format: None = None) -> Table: ...
@overload
def table(*models: Result | Iterable[Result], format: Format) -> str: ...
def table(*models: Result | Iterable[Result], format: Format | None = None) -> Table | str:
    """Models side by side, with stars, fixed effects and a note on the standard errors."""
    flat = [one for some in models for one in (some if isinstance(some, Iterable) else [some])]
    if not flat or not all(isinstance(model, Result) for model in flat):
        raise ValueError('Give fitted models, as in table(first, second, format="latex").')
    return Table(flat) if format is None else Table(flat).format(format)


def read(source: str | os.PathLike[str], **options: object) -> DataFrame:
    """A CSV, Stata, Excel, JSON, GeoJSON or Parquet file, read as the command line reads it."""
    return Bridge.of().frame("read", source, options=options)


def options(command: Literal["fit", "spatial"] = "fit") -> pd.DataFrame:
    """The options of `fit` or `spatial`, with their help."""
    if command not in ("fit", "spatial"):
        raise ValueError(f"Options are listed for fit and spatial, not for {command}.")
    known = pd.DataFrame(Bridge.of().call("options", command=command))
    known["option"] = known["name"].str.replace("-", "_")
    return known.set_index("option")[["value", "help"]]


def _fitted(kind: type[_R], do: str, data: Data, formula: str, options: dict[str, object]) -> _R:
    if not isinstance(formula, str):
        raise ValueError(f'The data come first, then the formula: {do}(data, "y ~ x").')
    bridge = Bridge.of(data)
    sent, weights = _given(data), [value for value in options.values() if is_libpysal(value)]
    if weights and options.get("unit") is None:
        sent, options["unit"] = with_units_of(weights, data)
    reply = bridge.call(do, sent, options, formula=formula)
    return kind(bridge, reply, data)


def _given(data: Data | None) -> Data:
    if data is None:
        raise ValueError("The data are None. Give a Spark or pandas DataFrame or a file's name.")
    return data
