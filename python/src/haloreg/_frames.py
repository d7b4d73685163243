"""From pandas and libpysal to Spark DataFrames."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np
import pandas as pd
from pandas.api import types

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

_ARROW = "spark.sql.execution.arrow.pyspark.enabled"


def is_spark(data: object) -> TypeGuard[DataFrame]:
    return type(data).__module__.startswith("pyspark.sql") and hasattr(data, "sparkSession")


def is_libpysal(links: object) -> bool:
    """Whether this is a W or a Graph."""
    return hasattr(type(links), "neighbors") or hasattr(type(links), "id_order")


def with_units_of(weights: list[Any], data: object) -> tuple[pd.DataFrame, str]:
    """The data with its index as a column of units, and that column's name.

    libpysal takes its ids from the index or from the rows' places. Only where both orders agree
    is there no doubt which row an id means.
    """
    orders = [list(one.id_order if hasattr(one, "id_order") else one.unique_ids) for one in weights]
    if not isinstance(data, pd.DataFrame) or any(ids != list(data.index) for ids in orders):
        raise ValueError("Weights are matched by id. Name the column that holds their ids: unit=.")
    return data.assign(haloreg_unit=data.index), "haloreg_unit"


def to_spark(spark: SparkSession, data: Any) -> DataFrame:
    """A Spark DataFrame as it is; one of pandas with the named levels of its index as columns."""
    if is_spark(data):
        return data
    if type(data).__module__.startswith("pyspark.pandas"):
        return data.to_spark()  # type: ignore[no-any-return]
    if not isinstance(data, pd.DataFrame):
        raise ValueError(
            f"Give a Spark or pandas DataFrame or a file's name, not a {type(data).__name__}."
        )
    from pyspark.sql import types as sql

    levels = [name for name in data.index.names if name is not None and name not in data.columns]
    flat = pd.DataFrame(data).reset_index(levels).reset_index(drop=True)
    names = [str(name) for name in flat.columns]
    if len(set(names)) < len(names):
        raise ValueError(f"Two columns are named {max(names, key=names.count)}. Rename one.")
    kinds = {"f": sql.DoubleType(), "i": sql.LongType(), "b": sql.BooleanType()}
    columns = {f"c{at}": _plain(flat.iloc[:, at]) for at in range(len(names))}
    schema = sql.StructType()
    for name, (_, kind) in columns.items():
        schema.add(name, kinds.get(kind, sql.StringType()))
    plain = pd.DataFrame({name: values for name, (values, _) in columns.items()})
    with _arrow(spark):
        return spark.createDataFrame(plain, schema).toDF(*names)


def to_pandas(table: DataFrame) -> pd.DataFrame:
    with _arrow(table.sparkSession):
        return pd.DataFrame(table.toPandas())


def _plain(column: pd.Series[Any]) -> tuple[pd.Series[Any], str]:
    """The values, and whether they are f(loats), i(ntegers), b(ooleans) or t(ext)."""
    if column.dtype == object:
        if types.infer_dtype(column) in ("floating", "mixed-integer-float", "decimal"):
            return pd.to_numeric(column).astype("float64"), "f"
        column = column.convert_dtypes()
    if isinstance(column.dtype, pd.CategoricalDtype):
        if types.is_numeric_dtype(column.cat.categories):
            return _objects(column, lambda level: str(level).removesuffix(".0")), "t"
        return _plain(column.astype(column.cat.categories.dtype))
    if types.is_float_dtype(column):
        return pd.Series(column.to_numpy("float64", na_value=float("nan"))), "f"
    if types.is_bool_dtype(column):
        return (_objects(column, bool) if column.hasnans else column.astype("bool")), "b"
    if types.is_integer_dtype(column) and not (column.dropna() >= 2**63).any():
        return (_objects(column, int) if column.hasnans else column.astype("int64")), "i"
    if column.dtype.name == "geometry":
        return _objects(column, lambda shape: shape.wkb_hex), "t"
    # Dates go as text, which no time zone shifts.
    return _objects(column.astype(str).where(column.notna()), str), "t"


def _objects(column: pd.Series[Any], convert: Any) -> pd.Series[Any]:
    cells = zip(column, column.isna(), strict=True)
    return pd.Series([None if missing else convert(cell) for cell, missing in cells], dtype=object)


@contextmanager
def _arrow(spark: SparkSession) -> Iterator[None]:
    """Arrow is many times faster than rows. Serverless compute hides the setting, and has it on."""
    before = None
    with suppress(Exception):
        before = spark.conf.get(_ARROW)
        spark.conf.set(_ARROW, "true")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="pyspark")
            yield
    finally:
        if before is not None:
            with suppress(Exception):
                spark.conf.set(_ARROW, before)


def _is_unlabelled(links: Any) -> bool:
    """Whether this is a square matrix without ids, which is matched by position."""
    if isinstance(links, pd.DataFrame):
        return all(axis.identical(pd.RangeIndex(len(links))) for axis in links.axes)
    return isinstance(links, np.ndarray) and links.ndim == 2 and len(links) == links.shape[1]


def pairs(spark: SparkSession, links: Any, weighted: bool) -> DataFrame:
    """Pairs or a square matrix from a DataFrame, or from libpysal's W or Graph."""
    if is_libpysal(links):
        weights = links.weights
        rows = [
            (unit, neighbor, float(weight))
            for unit, neighbors in links.neighbors.items()
            for neighbor, weight in zip(neighbors, weights[unit], strict=True)
            if weight != 0
        ]
        links = pd.DataFrame(rows, columns=["from", "to", "weight"])
        return to_spark(spark, links if weighted else links[["from", "to"]])
    if _is_unlabelled(links):
        return to_spark(spark, pd.DataFrame(links).rename(columns=lambda at: f"V{at + 1}"))
    if isinstance(links, pd.DataFrame) and {*map(str, links.index)} == {*map(str, links.columns)}:
        return to_spark(spark, links.rename_axis("id"))
    if not isinstance(links, pd.DataFrame) and not is_spark(links):
        raise ValueError(
            "Give links as a file's name, a DataFrame of pairs, a square DataFrame or NumPy "
            f"matrix, or libpysal weights, not a {type(links).__name__}."
        )
    return to_spark(spark, links)
