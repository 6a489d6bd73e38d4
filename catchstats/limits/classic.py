"""The four classic curves, with their targets in closed form (W64 Tables 2.1 and 2.3)."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from catchstats.foundation.wording import significant
from catchstats.limits.curve import Curve, Numbers, require_positive

_NO_DENSITY_DEPENDENCE = (
    "survival does not fall as the stock grows (beta is {beta}), so the curve never levels off. "
    "The series needs years of higher stock."
)


@dataclass(frozen=True, eq=False)
class _Classic(Curve):
    alpha: Numbers
    beta: Numbers

    def __post_init__(self) -> None:
        if np.ndim(self.alpha) == 0:
            require_positive("alpha", self.alpha)

    def _initial_slope(self) -> Numbers:
        return self.alpha

    def _peak(self) -> Numbers:
        return np.inf

    def _scaled(self, factor: float) -> Self:
        return replace(self, beta=self.beta / factor)

    def _no_target(self) -> str:
        return "" if self.beta > 0 else _NO_DENSITY_DEPENDENCE.format(beta=significant(self.beta))

    def _return_rate(self, eggs_per_smolt: Numbers) -> Numbers:
        """Eggs from each egg at low density. At its floor of 1, every target is zero."""
        return np.maximum(self.alpha * eggs_per_smolt, 1.0)

    def _over_beta(self, value: Numbers) -> Numbers:
        with np.errstate(all="ignore"):
            return np.where(self.beta > 0, np.divide(value, self.beta), np.inf)


@dataclass(frozen=True, eq=False)
class BevertonHolt(_Classic):
    """A curve that levels off: ``R = alpha S / (1 + beta S)``."""

    def _recruits(self, stock: Numbers) -> Numbers:
        return self.alpha * stock / (1 + self.beta * stock)

    def _max_gain(self, eggs_per_smolt: Numbers) -> Numbers:
        return self._over_beta(np.sqrt(self._return_rate(eggs_per_smolt)) - 1)

    def _replacement(self, eggs_per_smolt: Numbers) -> Numbers:
        return self._over_beta(self._return_rate(eggs_per_smolt) - 1)


@dataclass(frozen=True, eq=False)
class Ricker(_Classic):
    """A dome: ``R = alpha S exp(−beta S)``."""

    def _recruits(self, stock: Numbers) -> Numbers:
        return self.alpha * stock * np.exp(-self.beta * stock)

    def _max_gain(self, eggs_per_smolt: Numbers) -> Numbers:
        from scipy.special import lambertw

        root = lambertw(np.e / self._return_rate(eggs_per_smolt)).real
        return self._over_beta(np.maximum(1 - root, 0))

    def _replacement(self, eggs_per_smolt: Numbers) -> Numbers:
        return self._over_beta(np.log(self._return_rate(eggs_per_smolt)))

    def _peak(self) -> Numbers:
        return self._over_beta(1.0)


@dataclass(frozen=True, eq=False)
class Shepherd(_Classic):
    """``R = alpha S / (1 + (beta S)^lambda)``, which is a dome where lambda is over 1."""

    lambda_: Numbers

    def __post_init__(self) -> None:
        super().__post_init__()
        if np.ndim(self.lambda_) == 0:
            require_positive("lambda", self.lambda_)

    def _recruits(self, stock: Numbers) -> Numbers:
        return self.alpha * stock / (1 + (self.beta * stock) ** self.lambda_)

    def _max_gain(self, eggs_per_smolt: Numbers) -> Numbers:
        # With C = (beta S)^lambda and return rate A, a slope of 1 / eggs_per_smolt needs
        # A (1 + (1 − lambda) C) = (1 + C)². Each form of the root is the one that does not cancel.
        rate = self._return_rate(eggs_per_smolt)
        linear = rate * (1 - self.lambda_) - 2
        spread = np.abs(linear) + np.sqrt(linear**2 + 4 * (rate - 1))
        crowding = np.where(linear > 0, spread / 2, 2 * (rate - 1) / spread)
        return self._over_beta(crowding ** (1 / self.lambda_))

    def _replacement(self, eggs_per_smolt: Numbers) -> Numbers:
        return self._over_beta((self._return_rate(eggs_per_smolt) - 1) ** (1 / self.lambda_))

    def _peak(self) -> Numbers:
        with np.errstate(all="ignore"):
            return self._over_beta(np.maximum(self.lambda_ - 1, 0) ** (-1 / self.lambda_))


@dataclass(frozen=True, eq=False)
class Cushing(_Classic):
    """A curve that rises for ever: ``R = alpha S^(1 − beta)``."""

    def _recruits(self, stock: Numbers) -> Numbers:
        return np.where(stock == 0, 0.0, self.alpha * stock ** (1 - self.beta))

    def _initial_slope(self) -> Numbers:
        return np.inf

    def _max_gain(self, eggs_per_smolt: Numbers) -> Numbers:
        return self._replacement(np.maximum(1 - self.beta, 0) * eggs_per_smolt)

    def _replacement(self, eggs_per_smolt: Numbers) -> Numbers:
        with np.errstate(all="ignore"):
            level = np.power(self.alpha * eggs_per_smolt, np.divide(1, self.beta))
        return np.where(self.beta > 0, level, np.inf)

    def _scaled(self, factor: float) -> Self:
        return replace(self, alpha=self.alpha * factor**self.beta)

    def _no_target(self) -> str:
        if self.beta >= 1:
            return (
                f"recruits do not rise with the stock (beta is {significant(self.beta)}), which a "
                "Cushing curve needs. Try the Ricker curve."
            )
        if abs(self.beta) < 1e-9:  # A straight line, but for rounding.
            return _NO_DENSITY_DEPENDENCE.format(beta=0)
        return super()._no_target()
