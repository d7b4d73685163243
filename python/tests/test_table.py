import io
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import haloreg

ODD = "[1] a_b & 50% #$ {~^} \\ <i>|* é Δλ"


@pytest.fixture(scope="module")
def models(panel: pd.DataFrame) -> list[haloreg.RegressionResult]:
    data = panel.assign(**{ODD: panel["x2"] * 1e9})
    return [
        haloreg.fit(data, "y ~ x1"),
        haloreg.fit(data, f"y ~ x1 + `{ODD}` | unit", cluster="unit"),
    ]


def test_models_stand_side_by_side(models: list[haloreg.RegressionResult], tmp_path: Path) -> None:
    haloreg.table(*models).save(tmp_path / "table.csv")
    text = (tmp_path / "table.csv").read_text("utf-8")
    assert text == haloreg.table(models, format="csv")
    table = pd.read_csv(io.StringIO(text), index_col=0)
    assert list(table.loc["unit fixed effects"]) == ["No", "Yes"]
    assert list(table.loc["x1"]) == [f"{model.coef()['x1']:#.4g}***" for model in models]
    assert table.index.str.contains("Errors: clustered", na=False).any()


def test_names_stay_text_in_html(models: list[haloreg.RegressionResult]) -> None:
    for html in haloreg.table(models)._repr_html_(), models[1]._repr_html_():
        assert "&lt;i&gt;" in html
        assert "<i>|" not in html


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")
def test_latex_compiles(models: list[haloreg.RegressionResult], tmp_path: Path) -> None:
    haloreg.table(models).save(tmp_path / "table.tex")
    paper = r"\documentclass{article}\begin{document}\input{table}\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout.decode(errors="replace")
