"""Simulated data for scripts/benchmark, and the model that each set is fitted with."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

Column = npt.NDArray[np.float64 | np.int64]
Table = dict[str, Column]
Places = tuple[Column, Column]
Random = np.random.Generator


def even(random: Random, count: int) -> Places:
    """Over a box the size of the contiguous United States."""
    return 25 + 24 * random.random(count), -124 + 57 * random.random(count)


def crowded(random: Random, count: int, largest: float = 1) -> Places:
    """In 300 cities of Zipf's sizes, the first of them `largest` times its due."""
    sizes = np.append(largest, 1 / np.arange(2, 301))
    home = random.choice(len(sizes), count, p=sizes / sizes.sum())
    north, east = even(random, len(sizes))
    return random.normal(north[home], 0.15), random.normal(east[home], 0.2)


def raster(_: Random, count: int) -> Places:
    row, column = np.divmod(np.arange(count), 2000)
    return 25 + 0.024 * row, -124 + 0.0285 * column


def regression(random: Random, table: Table, regressors: int, pattern: Column) -> Table:
    """Adds regressors and an outcome, which share a pattern with the errors."""
    outcome = random.normal(np.cos(pattern))
    for j in range(1, regressors + 1):
        table[f"x{j}"] = random.normal(np.cos(pattern + j)).round(6)
        outcome += table[f"x{j}"] / j
    return table | {"y": outcome.round(6)}


def panel(
    units: int,
    periods: int,
    random: Random,
    regressors: int = 10,
    places: Callable[[Random, int], Places] = even,
) -> dict[str, Table]:
    period, unit = np.divmod(np.arange(units * periods), units)
    lat, lon = (axis.round(6)[unit] for axis in places(random, units))
    table = {"unit": unit, "year": 1000 + period, "lat": lat, "lon": lon}
    return {"data": regression(random, table, regressors, 0.5 * lat + 0.1 * lon * (period % 7))}


def careers(random: Random) -> dict[str, Table]:
    """200,000 workers over 5 years, who seldom move, and only to a firm next to theirs in a row."""
    steps = random.choice([-1, 0, 1], (200_000, 5), p=[0.05, 0.9, 0.05])
    firm = (random.integers(20_000, size=(200_000, 1)) + steps.cumsum(axis=1)).ravel()
    worker, year = np.divmod(np.arange(firm.size), 5)
    table = {"worker": worker, "firm": firm, "year": year}
    return {"data": regression(random, table, 10, firm / 500)}


def network(random: Random) -> dict[str, Table]:
    """A million nodes of mean degree 10."""
    node = np.arange(1_000_000)
    ends = random.integers(node.size, size=(2, 5 * node.size))
    return {
        "data": regression(random, {"unit": node}, 10, node / 500),
        "edges": {"from": ends[0], "to": ends[1]},
    }


class Workload(NamedTuple):
    simulate: Callable[[Random], dict[str, Table]]
    effects: str
    options: str
    regressors: int = 10
    heap: str = "4g"

    def formula(self) -> str:
        slopes = " + ".join(f"x{j}" for j in range(1, self.regressors + 1))
        return f"y ~ {slopes} | {self.effects}" if self.effects else f"y ~ {slopes}"


TWO_WAY = "unit + year"
HAC = "--unit unit --time year --lat lat --lon lon --lag 5 --cutoff "
UNIFORM = "--lat lat --lon lon --kernel uniform --cutoff "
WORKLOADS = {
    "cross": Workload(partial(panel, 100_000, 1), "", UNIFORM + "500"),
    "panel": Workload(partial(panel, 100_000, 6), TWO_WAY, HAC + "500"),
    "cities": Workload(partial(panel, 100_000, 6, places=crowded), TWO_WAY, HAC + "100"),
    "metropolis": Workload(
        partial(panel, 100_000, 6, places=partial(crowded, largest=5.3)), TWO_WAY, HAC + "100"
    ),
    "million": Workload(partial(panel, 1_000_000, 1), "", UNIFORM + "100"),
    "panel10x": Workload(partial(panel, 1_000_000, 6), TWO_WAY, HAC + "158", heap="8g"),
    "long": Workload(partial(panel, 2_000, 1_000), TWO_WAY, HAC + "500"),
    "wide": Workload(partial(panel, 50_000, 2, regressors=200), TWO_WAY, HAC + "500", 200),
    "raster": Workload(partial(panel, 2_000_000, 1, places=raster), "", UNIFORM + "50"),
    "careers": Workload(careers, "worker + firm + year", "--cluster firm"),
    "network": Workload(network, "", "--unit unit --network {edges} --hops 2"),
}
