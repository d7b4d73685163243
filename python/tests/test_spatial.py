from collections.abc import Iterator

import numpy as np
import oracle
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import haloreg

FORMULA = "lagged ~ x1 + x2"


@pytest.fixture(scope="module")
def fit(panel: pd.DataFrame, links: pd.DataFrame) -> Iterator[haloreg.SpatialResult]:
    with haloreg.spatial(panel, FORMULA, unit="unit", time="year", w=links) as result:
        yield result


def test_estimates_and_impacts(fit: haloreg.SpatialResult, panel: pd.DataFrame) -> None:
    slopes, rho, _ = oracle.sar(panel)
    assert_allclose(fit.coef()[["x1", "x2", "rho"]], [*slopes, rho], rtol=1e-6)
    impacts = fit.impacts()
    assert_allclose(impacts[impacts["kind"] == "total"]["estimate"], slopes / (1 - rho), rtol=1e-6)


def test_new_rows_get_the_reduced_form(fit: haloreg.SpatialResult, panel: pd.DataFrame) -> None:
    _, _, reduced = oracle.sar(panel)
    assert_allclose(fit.predict(panel[::-1])["prediction"], reduced[::-1], atol=1e-5)
    assert_allclose(fit.predict().sort_values(["year", "unit"])["prediction"], reduced, atol=1e-5)
    with pytest.raises(ValueError, match=r"^unit 0 has no row in year 2001"):
        fit.predict(panel[1:])


def test_another_covariance(fit: haloreg.SpatialResult) -> None:
    for other in fit.with_covariance(vcov="opg"), fit.with_covariance(cluster="unit"):
        assert other.coef().equals(fit.coef())
        assert not np.allclose(other.se(), fit.se())


@pytest.mark.parametrize("kind", ["W", "Graph", "matrix"])
def test_weights_are_matched_by_id(
    kind: str, fit: haloreg.SpatialResult, panel: pd.DataFrame
) -> None:
    ids = [int(unit) for unit in np.random.default_rng(1).permutation(oracle.UNITS)]
    weights = pd.DataFrame(oracle.ring()).loc[ids, ids]
    if kind != "matrix":
        libpysal = pytest.importorskip("libpysal")
        weights = libpysal.weights.util.full2W(weights.to_numpy(), ids)
        weights = libpysal.graph.Graph.from_W(weights) if kind == "Graph" else weights
    same = haloreg.spatial(panel, FORMULA, unit="unit", time="year", w=weights)
    assert_allclose(same.coef(), fit.coef(), rtol=1e-7)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_cross_section_is_matched_by_its_index(panel: pd.DataFrame) -> None:
    libpysal = pytest.importorskip("libpysal")
    first = panel[panel["year"] == 2001]
    matrix = oracle.ring()
    matrix[0] = matrix[:, 0] = 0  # An island.
    weights = libpysal.weights.util.full2W(matrix)
    by_id = haloreg.spatial(first, FORMULA, unit="unit", w=pd.DataFrame(matrix))
    assert_allclose(haloreg.spatial(first, FORMULA, w=weights).coef(), by_id.coef(), rtol=1e-7)
    with pytest.raises(ValueError, match="Name the column"):
        haloreg.spatial(first[::-1], FORMULA, w=weights)
