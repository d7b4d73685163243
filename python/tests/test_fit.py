import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import oracle
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession

import haloreg

FORMULA = "y ~ x1 + x2 | unit + year"
CONLEY: dict[str, Any] = {"unit": "unit", "time": "year", "lat": "lat", "lon": "lon"}


@pytest.fixture(scope="module")
def fit(frame: DataFrame) -> Iterator[haloreg.RegressionResult]:
    with haloreg.fit(frame, FORMULA, **CONLEY, cutoff=120, lag=2) as result:
        yield result


def test_conley_errors_are_those_of_the_definition(
    fit: haloreg.RegressionResult, panel: pd.DataFrame
) -> None:
    estimates, vcov, _ = oracle.two_way(panel, oracle.conley_pattern(panel, 120, 2))
    tidy = fit.tidy()
    assert list(tidy) == list(fit.to_dict()["coefficients"][0])
    assert list(tidy["term"]) == list(fit.vcov()) == ["x1", "x2"]
    assert fit.n == len(panel)
    assert_allclose(fit.coef(), estimates, rtol=1e-10)
    assert_allclose(fit.vcov(), vcov, rtol=1e-9)
    assert_allclose(fit.se(), np.sqrt(np.diag(vcov)), rtol=1e-9)
    assert fit.test("x1 = 1").chi2 == pytest.approx((estimates[0] - 1) ** 2 / vcov[0, 0])


def test_another_covariance_and_a_curve(fit: haloreg.RegressionResult, panel: pd.DataFrame) -> None:
    other = fit.with_covariance(lat="lat", lon="lon", cutoff=[60, 200], lag=math.inf)
    curve = other.section("cutoff_curve").set_index(["cutoff", "term"])["std_error"]
    for cutoff in 60, 200:
        _, vcov, _ = oracle.two_way(panel, oracle.conley_pattern(panel, cutoff, 10**15))
        assert_allclose(curve[cutoff], np.sqrt(np.diag(vcov)), rtol=1e-9)


def test_options_that_name_no_kind_amend_the_covariance(
    fit: haloreg.RegressionResult, panel: pd.DataFrame
) -> None:
    other = fit.with_covariance(cutoff=80, unit="unit").with_covariance(time_kernel="bartlett")
    _, vcov, _ = oracle.two_way(panel, oracle.conley_pattern(panel, 80, 2))
    assert_allclose(other.vcov(), vcov, rtol=1e-9)
    with pytest.raises(ValueError, match="unit belongs to the fit"):
        fit.with_covariance(unit="year")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_network_from_a_dataframe(
    fit: haloreg.RegressionResult, panel: pd.DataFrame, links: pd.DataFrame
) -> None:
    pattern = np.kron(np.eye(oracle.PERIODS), np.eye(oracle.UNITS) + 2 * oracle.ring())
    _, vcov, _ = oracle.two_way(panel, pattern.astype(float))
    two_hops = fit.with_covariance(network=links, hops=2)
    assert_allclose(two_hops.with_covariance(hops=1).vcov(), vcov, rtol=1e-9)


def test_predictions_of_a_spark_frame_stay_in_spark(
    fit: haloreg.RegressionResult, frame: DataFrame, panel: pd.DataFrame
) -> None:
    _, _, residuals = oracle.two_way(panel, np.eye(len(panel)))
    assert_allclose([row.residual for row in fit.predict().collect()], residuals, atol=1e-9)
    predicted = [row.prediction for row in fit.predict(frame).collect()]
    assert_allclose(predicted, panel["y"] - residuals, atol=1e-9)
    assert fit.fixed_effects().count() == oracle.UNITS + oracle.PERIODS


def test_pandas_keeps_its_index_and_its_missing_values(panel: pd.DataFrame) -> None:
    data = panel.assign(x1=panel["x1"].astype("Float64").mask(panel.index == 3))
    data = data.sample(frac=1, random_state=1).set_index(["unit", "year"])
    fit = haloreg.fit(data, FORMULA)
    complete = data.dropna().reset_index().astype({"x1": float})
    _, _, residuals = oracle.two_way(complete, np.eye(len(complete)))
    predicted = fit.predict()
    assert predicted.index.equals(data.index)
    assert_allclose(predicted.loc[predicted["in_sample"], "residual"], residuals, atol=1e-9)
    assert_allclose(fit.predict(data)["prediction"], predicted["fitted"], atol=1e-9)


def test_pandas_types(panel: pd.DataFrame) -> None:
    data = panel.assign(
        unit=[f"é{unit}" for unit in panel["unit"]],
        year=pd.to_datetime(panel["year"].astype(str), format="%Y"),
        era=pd.Categorical(panel["year"] // 2),
        flag=panel["x2"] > 0,
        unused=pd.Series([[1, 2]] * len(panel)),
        empty=None,
    ).rename(columns={"x1": "x.1 `a`"})
    fit = haloreg.fit(data, "y ~ flag + era | unit", unit="unit", time="year", lag=366)
    x = np.column_stack([data["flag"], oracle.dummies(data, "era")[:, 1:]])
    expected = np.linalg.lstsq(oracle.within(x, oracle.dummies(data, "unit")), panel["y"], None)[0]
    assert list(fit.coef().index) == ["flag", "era::1001", "era::1002", "era::1003"]
    assert_allclose(fit.coef(), expected, rtol=1e-9)


def test_poisson_predicts_means_with_the_offset(panel: pd.DataFrame) -> None:
    fit = haloreg.fit(panel, "count ~ x1 | year", family="poisson", offset="log(size)")
    x = np.column_stack([panel["x1"], oracle.dummies(panel, "year")])
    means = oracle.poisson_means(
        x, panel["count"].to_numpy(float), np.log(panel["size"].to_numpy())
    )
    doubled = panel.assign(size=2 * panel["size"]).drop(columns="count")
    assert_allclose(fit.predict(doubled)["prediction"], 2 * means, rtol=1e-7)


def test_a_file_and_a_filter(panel: pd.DataFrame, tmp_path: Path) -> None:
    panel.to_csv(tmp_path / "panel.csv", index=False)
    later = panel[panel["year"] > 2002]
    estimates, _, _ = oracle.two_way(later, np.eye(len(later)))
    fit = haloreg.fit(tmp_path / "panel.csv", FORMULA, where="year > 2002")
    assert_allclose(fit.coef(), estimates, rtol=1e-9)
    assert haloreg.read(tmp_path / "panel.csv").count() == len(panel)


def test_a_result_shows_as_html_and_reports_with_plots(
    fit: haloreg.RegressionResult, tmp_path: Path
) -> None:
    assert "<table" in fit._repr_html_()
    assert "x1" in repr(fit)
    report = fit.report(tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text("utf-8") == report
    assert report._repr_html_().count("<svg") > fit._repr_html_().count("<svg")
    assert "<html" not in report._repr_html_()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_an_automatic_cutoff(fit: haloreg.RegressionResult, panel: pd.DataFrame) -> None:
    auto = fit.with_covariance(lat="lat", lon="lon", cutoff="auto")
    pattern = oracle.conley_pattern(panel, max(auto.stats["cutoff"], 1e-9), 0)
    assert_allclose(auto.vcov(), oracle.two_way(panel, pattern)[1], rtol=1e-9)


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("y ~ x11", {}, "no column.*x11"),
        ("y ~ x1 +", {}, "formula"),
        ("y ~ x1", {"cutof": 1}, "cutoff"),
        ("y ~ x1", {"time_kernel": "uniform"}, "^time_kernel needs lag"),
        ("y ~ x1", {"lat": pd.Series([1.0])}, "lat takes a column's name"),
        ("y ~ log(x1)", {}, r"log\(x1\) is undefined in row"),
        ("y ~ x1", {"where": "nothing > 1"}, "nothing"),
    ],
)
def test_mistakes_raise_our_message(
    frame: DataFrame, formula: str, options: dict[str, Any], message: str
) -> None:
    with pytest.raises(ValueError, match=message) as raised:
        haloreg.fit(frame, formula, **options)
    assert "org.apache" not in str(raised.value)
    assert raised.value.__context__ is None


def test_a_closed_result_says_so_and_leaves_nothing(spark: SparkSession, frame: DataFrame) -> None:
    views = len(spark.catalog.listTables())
    with haloreg.fit(frame, "y ~ x1") as fit:
        pass
    assert len(fit.tidy()) == 2
    with pytest.raises(ValueError, match="closed"):
        fit.with_covariance(vcov="iid")
    assert len(spark.catalog.listTables()) == views


def test_the_users_cache_stays(frame: DataFrame) -> None:
    try:
        cached = frame.select("y", "x1").cache()
    except PySparkException:
        pytest.skip("this Spark has no cache")
    haloreg.fit(cached, "y ~ x1").close()
    assert cached.storageLevel.useMemory
