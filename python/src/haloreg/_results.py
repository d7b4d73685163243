"""Fitted models and tables of them. Every number comes from the JVM."""

from __future__ import annotations

import copy
import inspect
import os
import weakref
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeVar
from warnings import warn

import pandas as pd

from haloreg._bridge import Bridge, in_python, plain_errors
from haloreg._frames import to_pandas

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

Format = Literal["table", "json", "csv", "markdown", "latex", "html"]
_R = TypeVar("_R", bound="Result")
_NUMBERS = ["estimate", "std_error", "statistic", "p_value", "conf_low", "conf_high"]
_BY_EXTENSION: dict[str, Format] = {
    ".txt": "table",
    ".json": "json",
    ".csv": "csv",
    ".md": "markdown",
    ".tex": "latex",
    ".html": "html",
}


@dataclass(frozen=True)
class Test:
    """A chi-square test. Where the model uses t, a Wald test's p-value is that of chi2/df as F."""

    __test__ = False

    chi2: float
    df: int
    p_value: float


class Report(str):
    """One self-contained HTML page. It shows when it ends a notebook's cell."""

    def _repr_html_(self) -> str:
        return self.partition("<body>")[2].rpartition("</body>")[0]


class _Printable:
    def format(self, format: Format) -> str:
        """As table (plain text), json, csv, markdown, latex or html."""
        raise NotImplementedError

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file in the format of its extension."""
        file = Path(path)
        if file.suffix.lower() not in _BY_EXTENSION:
            raise ValueError(f"End the name {file.name} in one of {', '.join(_BY_EXTENSION)}.")
        file.write_text(self.format(_BY_EXTENSION[file.suffix.lower()]), encoding="utf-8")


class Result(_Printable):
    """What every fitted model reports.

    Its sample stays in Spark's cache until `close`, or until nothing refers to the result.
    """

    def __init__(self, bridge: Bridge, described: dict[str, Any], data: object) -> None:
        self._bridge = bridge
        self._pandas = data.copy(deep=False) if isinstance(data, pd.DataFrame) else None
        self._handle: str = described["handle"]
        self._report: dict[str, Any] = described["report"]
        self._text: str = described["text"]
        self._html: str = described["html"]
        self._free = weakref.finalize(self, bridge.unwanted.append, self._handle)
        for message in self._report["warnings"]:  # tidy() alone would not show them.
            warn(in_python(message), stacklevel=_outside_package())

    @property
    def n(self) -> int:
        """The number of observations."""
        return int(self._report["n"])

    @property
    def stats(self) -> dict[str, float]:
        """By the keys of the JSON, such as r2."""
        return {key: _number(value) for key, value in self._report["stats"].items()}

    @property
    def warnings(self) -> list[str]:
        return list(self._report["warnings"])

    def tidy(self) -> pd.DataFrame:
        """One row a term: estimate, std_error, statistic, p_value, conf_low, conf_high."""
        return tidy(self._report)

    def coef(self) -> pd.Series[float]:
        """The estimates, by term."""
        return self.tidy().set_index("term")["estimate"]

    def se(self) -> pd.Series[float]:
        """The standard errors, by term."""
        return self.tidy().set_index("term")["std_error"]

    def vcov(self) -> pd.DataFrame:
        """The covariance of the estimates, with the terms as index and columns."""
        terms = list(self.tidy()["term"])
        return pd.DataFrame(self._report["vcov"], index=terms, columns=terms, dtype="float64")

    def section(self, key: str) -> pd.DataFrame:
        """A further table of the JSON, such as cutoff_curve."""
        sections = {
            name: rows
            for name, rows in self._report.items()
            if isinstance(rows, list) and rows and isinstance(rows[0], dict)
        }
        if key not in sections:
            raise ValueError(f"This result has no table {key}. It has: {', '.join(sections)}.")
        return pd.DataFrame(sections[key])

    def to_dict(self) -> dict[str, Any]:
        """All of the result, as the command line's JSON has it."""
        return copy.deepcopy(self._report)

    def summary(self) -> str:
        """All of the result as text."""
        return self._text

    def format(self, format: Format) -> str:
        return str(self._ask("format", format=format))

    def report(self, path: str | os.PathLike[str] | None = None) -> Report:
        """The table with plots and diagnostics of the residuals, also written to `path`."""
        page = Report(self._ask("report"))
        if path is not None:
            Path(path).write_text(page, encoding="utf-8")
        return page

    def test(self, *restrictions: str) -> Test:
        """A joint Wald test, such as test("x1 = x2", "x3 / x4 = 1")."""
        return _test(self._ask("test", restrictions=restrictions))

    def close(self) -> None:
        """Frees the cached sample. The estimates stay readable."""
        self._free()
        self._bridge.call("nothing")

    def __enter__(self: _R) -> _R:
        return self

    def __exit__(self, *raised: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError('A result lives in Spark. Keep its to_dict(), or save("fit.json").')

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._html

    def _ask(self, do: str, **fields: Any) -> Any:
        return self._bridge.call(do, of=self._handle, **fields)

    def _table(self, do: str, **fields: Any) -> Any:
        """A pandas DataFrame if the model was fitted to one, else a Spark DataFrame."""
        table = self._bridge.frame(do, of=self._handle, **fields)
        with plain_errors():
            return table if self._pandas is None else to_pandas(table)


_M = TypeVar("_M", bound="_Model")


class _Model(Result):
    """A result that has kept its sample."""

    def with_covariance(self: _M, **options: object) -> _M:
        """The same estimates under another covariance, without a refit.

        Options that name a kind of errors, such as cluster or lat and lon, replace the model's.
        After `fit`, others alone, such as cutoff or lag, amend them.
        """
        return type(self)(self._bridge, self._ask("covariance", options=options), self._pandas)

    def _predict(self, rows: Any) -> Any:
        if not isinstance(rows, pd.DataFrame):
            return self._bridge.frame("predict", rows, of=self._handle, column="prediction")
        numbered = rows.assign(haloreg_row=range(len(rows)))
        table = self._bridge.frame("predict", numbered, of=self._handle, column="prediction")
        with plain_errors():
            found = to_pandas(table.select("haloreg_row", "prediction"))
        values = found.sort_values("haloreg_row")["prediction"]
        return rows.assign(prediction=values.to_numpy("float64"))


class RegressionResult(_Model):
    """The result of `fit`. Its tables are pandas DataFrames if the data were, else Spark's."""

    def predict(self, rows: pd.DataFrame | DataFrame | None = None) -> Any:
        """The data with in_sample, fitted and residual; or new `rows` with prediction.

        Both include the fixed effects. A row with a level that the sample lacked gets no value.
        """
        if rows is not None:
            return self._predict(rows)
        table = self._table("predictions")
        if self._pandas is None or len(table) != len(self._pandas):  # Fewer after `where`.
            return table
        return self._pandas.assign(**{name: table[name].to_numpy() for name in table.columns[-3:]})

    def fixed_effects(self) -> Any:
        """The columns effect, level and estimate."""
        return self._table("fixed_effects")

    def pattern(self) -> Any:
        """The weights S, as the option pattern reads them."""
        return self._table("pattern")

    def distances(self) -> Any:
        """The pairs within the cutoff, as the option distances reads them."""
        return self._table("distances")


class SpatialResult(_Model):
    """The result of `spatial`. Its tables are pandas DataFrames if the data were, else Spark's."""

    def predict(
        self,
        rows: pd.DataFrame | DataFrame | None = None,
        *,
        predictor: Literal["rform", "naive", "xb", "a", "limited", "full"] = "rform",
        unit_effects: bool = True,
    ) -> Any:
        """The unit, the period and prediction for the sample; or new `rows` with prediction."""
        if rows is None:
            return self._table(
                "spatial_predictions", predictor=predictor, unit_effects=unit_effects
            )
        if predictor != "rform" or not unit_effects:
            raise ValueError("New rows get the reduced form: leave out predictor and unit_effects.")
        return self._predict(rows)

    def impacts(self) -> pd.DataFrame:
        """The direct, indirect and total effects of each term."""
        return _impacts(self._ask("impacts"))

    def margins(self, *columns: str) -> pd.DataFrame:
        """The average total effect of columns, by default of all, through all their terms."""
        return _impacts(self._ask("margins", columns=columns))

    def scores(self) -> Any:
        """The unit, the period and score_TERM for each term."""
        return self._table("scores")

    def likelihood_ratio(self, restricted: SpatialResult) -> Test:
        """Tests this model against one that it nests."""
        return _test(self._ask("likelihood_ratio", restricted=restricted._handle))


class StataResult(Result):
    """A model of `stata`. Its tables are pandas DataFrames if the data were, else Spark's."""

    def data(self) -> Any:
        """The data as the last command left them, with what predict and generate made."""
        return self._table("stored", name="data")

    def stored(self, name: Literal["weightsmat", "distancesmat", "scores"]) -> Any:
        """What acreg's storeweights or storedistances, or xsmle's postscore, left."""
        return self._table("stored", name=name)


class Table(_Printable):
    """Models side by side. It shows as HTML in a notebook, and prints as text."""

    def __init__(self, models: list[Result]) -> None:
        self._models = models

    def format(self, format: Format) -> str:
        handles = [model._handle for model in self._models]
        return str(self._models[0]._bridge.call("table", of=handles, format=format))

    def __repr__(self) -> str:
        return self.format("table")

    def _repr_html_(self) -> str:
        return self.format("html")


def tidy(report: dict[str, Any]) -> pd.DataFrame:
    rows = pd.DataFrame(report["coefficients"], columns=["term", *_NUMBERS])
    return rows.astype(dict.fromkeys(_NUMBERS, "float64"))


def _outside_package() -> int:
    """The stack level of the user's own line."""
    level, frame = 0, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


def _number(value: float | str | None) -> float:
    return float("nan" if value is None else value)


def _test(reply: dict[str, Any]) -> Test:
    return Test(_number(reply["chi2"]), reply["df"], _number(reply["pValue"]))


def _impacts(rows: list[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=["term", "horizon", "kind", "estimate", "stdError"])
    numbers = table.astype({"estimate": "float64", "stdError": "float64"})
    return numbers.rename(columns={"stdError": "std_error"})
