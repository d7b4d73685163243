import numpy as np
import oracle
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import haloreg


def test_commands_run_in_order_and_leave_their_data(panel: pd.DataFrame) -> None:
    within, pooled = haloreg.stata(
        panel, "xtreg y x1 x2 i.year, fe", "predict e, e", "reg y x1", xtset=("unit", "year")
    )
    estimates, _, residuals = oracle.two_way(panel, np.eye(len(panel)))
    assert_allclose(within.coef()[["x1", "x2"]], estimates, rtol=1e-9)
    assert_allclose(pooled.coef()[["x1", "_cons"]], np.polyfit(panel["x1"], panel["y"], 1))
    assert_allclose(within.data().sort_values(["year", "unit"])["e"], residuals, atol=1e-6)


def test_a_matrix_without_ids(panel: pd.DataFrame) -> None:
    first = panel[panel["year"] == 2001]
    adjacent = 2 * oracle.ring()
    fit = haloreg.stata(first, "acreg y x1, network links_mat(A) dist(1)", matrices={"A": adjacent})
    x = np.column_stack([first["x1"], np.ones(len(first))])
    scores = x * oracle.within(first["y"].to_numpy(float), x)[:, None]
    bread = np.linalg.inv(x.T @ x)
    meat = scores.T @ (np.eye(len(first)) + adjacent) @ scores
    assert_allclose(fit.vcov(), bread @ meat @ bread, rtol=1e-9)


def test_a_mistake_names_its_command(panel: pd.DataFrame) -> None:
    with pytest.raises(ValueError, match="in: regress y nothing"):
        haloreg.stata(panel, "regress y nothing")
