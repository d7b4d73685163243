"""Makes the inputs of tour.batch, and compares the results of two runs of it.

tour.py inputs FOLDER
tour.py compare EXPECTED.json FOUND.json
"""

import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

UNITS, PERIODS = 60, 5


def inputs(folder: Path) -> None:
    random = np.random.default_rng(1)
    unit = np.repeat(np.arange(UNITS), PERIODS)
    z, noise, error = random.normal(size=(3, len(unit)))
    panel = pd.DataFrame(
        {
            "id": unit,
            "year": np.tile(np.arange(2001, 2001 + PERIODS), UNITS),
            "region": random.choice(list("abcdef"), len(unit)),
            "lat": random.uniform(40, 43, UNITS)[unit],
            "lon": random.uniform(-3, 1, UNITS)[unit],
            "z": z,
            "x": z + noise,
            "y": z + noise + error + random.normal(size=UNITS)[unit],
            "count": random.poisson(np.exp(1 + z / 3)),
            "size": random.uniform(1, 2, len(unit)),
        }
    )
    panel["date"] = panel["year"].astype(str) + "-06-30"
    panel["shape"] = "POINT (" + panel["lon"].astype(str) + " " + panel["lat"].astype(str) + ")"
    panel.to_csv(folder / "panel.csv", index=False)
    panel.to_parquet(folder / "panel.parquet")
    panel.to_stata(folder / "panel.dta", write_index=False)
    panel.to_excel(folder / "panel.xlsx", index=False)
    panel.to_json(folder / "panel.json", orient="records")
    ring = [(one, (one + step) % UNITS) for one in range(UNITS) for step in (-1, 1)]
    pd.DataFrame(ring, columns=["from", "to"]).to_csv(folder / "links.csv", index=False)


def compare(expected: Any, found: Any, where: str) -> None:
    if isinstance(expected, dict):
        assert expected.keys() == found.keys(), f"{where}: {found}"
        for key in expected.keys() - {"seconds"}:
            compare(expected[key], found[key], f"{where}.{key}")
    elif isinstance(expected, list):
        for at, pair in enumerate(zip(expected, found, strict=True)):
            compare(*pair, where=f"{where}[{at}]")
    else:
        numbers = isinstance(expected, float) and isinstance(found, (int, float))
        close = numbers and math.isclose(expected, found, rel_tol=1e-7, abs_tol=1e-10)
        assert close or expected == found, f"{where} is {found}, not {expected}"


if __name__ == "__main__":
    if sys.argv[1] == "inputs":
        inputs(Path(sys.argv[2]))
    else:
        first, second = (json.loads(Path(name).read_text("utf-8")) for name in sys.argv[2:])
        compare(first, second, sys.argv[3])
        print(f"{len(first)} models agree.")
