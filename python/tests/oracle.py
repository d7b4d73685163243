"""The estimators' definitions, by brute force on dense matrices."""

from typing import TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

Array: TypeAlias = npt.NDArray[np.float64]
UNITS, PERIODS = 40, 6


def ring() -> Array:
    """Row-normalised weights that link each unit to the next and the one before."""
    after = np.roll(np.eye(UNITS), 1, axis=1)
    return np.asarray((after + after.T) / 2)


def dummies(panel: pd.DataFrame, *effects: str) -> Array:
    return np.hstack([pd.get_dummies(panel[name]).to_numpy(float) for name in effects])


def within(values: Array, effects: Array) -> Array:
    return np.asarray(values - effects @ np.linalg.lstsq(effects, values, rcond=1e-10)[0])


def conley_pattern(panel: pd.DataFrame, cutoff: float, lag: int) -> Array:
    lat, lon = np.radians(panel[["lat", "lon"]].to_numpy().T)
    haversine = np.sin(np.subtract.outer(lat, lat) / 2) ** 2
    haversine += np.outer(np.cos(lat), np.cos(lat)) * np.sin(np.subtract.outer(lon, lon) / 2) ** 2
    km = 2 * 6371 * np.arcsin(np.sqrt(haversine))
    unit, year = panel["unit"].to_numpy(), panel["year"].to_numpy()
    gap = abs(np.subtract.outer(year, year))
    weights = np.where(
        np.equal.outer(unit, unit), 1 - gap / (lag + 1), (1 - km / cutoff) * (gap == 0)
    )
    return np.asarray(weights.clip(0))


def two_way(panel: pd.DataFrame, pattern: Array) -> tuple[Array, Array, Array]:
    """The estimates, covariance and residuals of y ~ x1 + x2 | unit + year."""
    effects = dummies(panel, "unit", "year")
    x = within(panel[["x1", "x2"]].to_numpy(), effects)
    y = within(panel["y"].to_numpy(float), effects)
    bread = np.linalg.inv(x.T @ x)
    estimates = bread @ x.T @ y
    residuals = y - x @ estimates
    scores = x * residuals[:, None]
    return estimates, bread @ scores.T @ pattern @ scores @ bread, residuals


def poisson_means(x: Array, y: Array, offset: Array) -> Array:
    estimates = np.linalg.lstsq(x, np.log(y + 1) - offset, rcond=None)[0]
    for _ in range(30):
        means = np.exp(x @ estimates + offset)
        estimates += np.linalg.solve(x.T * means @ x, x.T @ (y - means))
    return np.asarray(means)


def sar(panel: pd.DataFrame) -> tuple[Array, float, Array]:
    """The slopes, rho and reduced form of lagged ~ x1 + x2 with unit effects, on the ring."""
    w = np.kron(np.eye(PERIODS), ring())
    y = panel["lagged"].to_numpy(float)
    x = np.hstack([panel[["x1", "x2"]].to_numpy(), dummies(panel, "unit")])
    own, lag = within(y, x), within(w @ y, x)
    roots = np.linalg.eigvalsh(w)
    low, high = -0.99, 0.99
    for _ in range(60):  # Bisects the score of the concentrated likelihood.
        rho = (low + high) / 2
        errors = own - rho * lag
        score = len(y) * (lag @ errors) / (errors @ errors) - np.sum(roots / (1 - rho * roots))
        low, high = (rho, high) if score > 0 else (low, rho)
    estimates = np.linalg.lstsq(x, y - rho * w @ y, rcond=None)[0]
    reduced = np.linalg.solve(np.eye(len(y)) - rho * w, x @ estimates)
    return np.asarray(estimates[:2]), rho, np.asarray(reduced)
