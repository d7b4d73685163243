"""Requests to org.haloreg.bridge.Bridge: JSON both ways, and DataFrames as temporary views."""

from __future__ import annotations

import json
import os
import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from haloreg import _frames
from haloreg._session import session
from haloreg._transport import is_connect, transport

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

_PROTOCOL = 1
_FROM_TASK = re.compile(r"<haloreg>(.*?)</haloreg>", re.DOTALL)
_FLAG = re.compile(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)( (?=\d))?")
_TAKE_TABLES = ("w", "m", "d", "network", "distances", "pattern")
_SEMICOLON_LISTS = ("constraints", "impute")


class Bridge:
    """The way to haloreg in one Spark session."""

    def __init__(self, spark: SparkSession) -> None:
        self.spark = spark
        self._send = transport(spark)
        # The garbage collector must not call the JVM, so these go with the next request.
        self.unwanted: list[str] = []

    @staticmethod
    def of(data: object = None) -> Bridge:
        """That of a Spark DataFrame's session, or else of the running one."""
        spark: Any = data.sparkSession if _frames.is_spark(data) else session()
        if "_haloreg" not in vars(spark):
            bridge = Bridge(spark)
            bridge.call("nothing")
            spark._haloreg = bridge
        return spark._haloreg  # type: ignore[no-any-return]

    def call(
        self,
        do: str,
        data: object = None,
        options: Mapping[str, object] | None = None,
        tables: Mapping[str, object] | None = None,
        **fields: object,
    ) -> Any:
        texts, frames = self._translate(options or {})
        for name, value in (tables or {}).items():
            frames[name] = _frames.pairs(self.spark, value, weighted=True)
        if isinstance(data, (str, os.PathLike)):
            fields["data"] = os.fspath(data)
        elif data is not None:
            frames["data"] = _frames.to_spark(self.spark, data)
        free = [self.unwanted.pop() for _ in range(len(self.unwanted))]
        with self._explaining_its_end(), self._views(frames) as views:
            request = {"protocol": _PROTOCOL, "do": do, "options": texts, "views": views}
            reply = json.loads(self._send(json.dumps({**request, **fields, "free": free})))
        if "error" in reply:
            raise ValueError(in_python(reply["error"]))
        return reply["value"]

    def frame(self, do: str, data: object = None, **fields: Any) -> DataFrame:
        """The table with which a request is answered."""
        view = self.call(do, data, **fields)
        table = self.spark.table(view)
        if not is_connect(self.spark):  # Connect looks the name up again at each use.
            self.spark.catalog.dropTempView(view)
        return table

    def _translate(
        self, options: Mapping[str, object]
    ) -> tuple[dict[str, str], dict[str, DataFrame]]:
        texts, frames = {}, {}
        for name, value in options.items():
            if value is None:
                continue
            if name == "distances" and _frames.is_libpysal(value):
                raise ValueError("libpysal's weights are no distances. Give them as network.")
            if name in _TAKE_TABLES and not isinstance(value, (str, os.PathLike)):
                texts[name] = f"DataFrame {name}"
                frames[texts[name]] = _frames.pairs(self.spark, value, weighted=name != "network")
            else:
                texts[name] = as_text(name, value)
        return texts, frames

    @contextmanager
    def _explaining_its_end(self) -> Iterator[None]:
        try:
            yield
        except Exception:
            spark: Any = self.spark
            if spark.is_stopped if is_connect(spark) else spark._sc._jsc is None:
                raise ValueError("That Spark session has ended. Fit the model again.") from None
            raise

    @contextmanager
    def _views(self, frames: Mapping[str, DataFrame]) -> Iterator[dict[str, str]]:
        views = {name: f"haloreg_{uuid.uuid4().hex}" for name in frames}
        try:
            for name, frame in frames.items():
                # Dropping a view of the frame itself would drop the user's cache of it.
                frame.where("true").createTempView(views[name])
            yield views
        finally:
            for view in views.values():
                self.spark.catalog.dropTempView(view)


def as_text(name: str, value: object) -> str:
    """An option's value as the command line would have it."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, (str, int, float, np.number, os.PathLike)):
        return "all" if value == float("inf") else str(value)
    if isinstance(value, Mapping):
        return ",".join(f"{key}={as_text(name, item)}" for key, item in value.items())
    if isinstance(value, (list, tuple, range, np.ndarray, pd.Index)):
        separator = ";" if name in _SEMICOLON_LISTS else ","
        return separator.join(as_text(name, item) for item in value)
    raise ValueError(
        f"{name} takes a column's name, a number or a list of them, not a {type(value).__name__}."
    )


def in_python(message: str) -> str:
    """Names options as keywords: --time-kernel becomes time_kernel."""
    return _FLAG.sub(lambda flag: flag[1].replace("-", "_") + ("=" if flag[2] else ""), message)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raises what a task of a lazy table says of the input as a ValueError."""
    try:
        yield
    except Exception as failure:
        marked = _FROM_TASK.search(str(failure))
        if marked is None:
            raise
        raise ValueError(in_python(marked[1])) from None
