"""A curve that is the sum of the curves of a river's parts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from catchstats.limits.classic import BevertonHolt, Ricker
from catchstats.limits.curve import Curve, Numbers


@dataclass(frozen=True, eq=False)
class SummedCurve(Curve):
    """The sum of `parts`, whose parameters are arrays with one value for each part."""

    parts: BevertonHolt | Ricker

    def _recruits(self, stock: Numbers) -> Numbers:
        return self.parts._recruits(np.asarray(stock)[..., np.newaxis]).sum(axis=-1)

    def _initial_slope(self) -> Numbers:
        return self.parts.alpha.sum()

    def _replacement(self, eggs_per_smolt: Numbers) -> Numbers:
        from scipy.optimize import brentq

        if self._initial_slope() * eggs_per_smolt <= 1:
            return 0.0
        # Survival falls as the stock grows, so there is one root. It lies between those of the
        # curves that give every part the least and the most crowding.
        ends = replace(self.parts, alpha=self._initial_slope())._replacement(eggs_per_smolt)
        low, high = np.log(ends.min() / 2), np.log(ends.max() * 2)

        def surplus(log_stock: float) -> float:
            stock = np.exp(log_stock)
            return float(eggs_per_smolt * self._recruits(stock) / stock - 1)

        return np.exp(brentq(surplus, low, high))

    def _max_gain(self, eggs_per_smolt: Numbers) -> Numbers:
        if (replacement := self._replacement(eggs_per_smolt)) == 0:
            return 0.0
        return _highest(
            lambda stock: eggs_per_smolt * self._recruits(stock) - stock,
            min(replacement, 1 / self.parts.beta.max()) / 100,
            replacement,
        )

    def _peak(self) -> Numbers:
        peaks = self.parts._peak()
        if np.isinf(peaks).any():
            return np.inf
        return _highest(self._recruits, peaks.min() / 2, peaks.max() * 2)

    def _scaled(self, factor: float) -> Self:
        return replace(self, parts=self.parts._scaled(factor))


def _highest(height: Callable[[Numbers], Numbers], low: float, high: float) -> float:
    """The stock at the highest of a function's peaks: a sum of domes can have several."""
    from scipy.optimize import minimize_scalar

    grid = np.geomspace(low, high, 400)
    best = int(np.clip(np.argmax(height(grid)), 1, len(grid) - 2))
    found = minimize_scalar(
        lambda stock: -height(stock),
        bounds=(grid[best - 1], grid[best + 1]),
        method="bounded",
        options={"xatol": grid[best] * 1e-9},
    )
    return float(found.x)
