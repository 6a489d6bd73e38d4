"""How recruits scatter about a curve: normal, Poisson and lognormal errors (W64 2.4.2).

Every method takes arrays whose last axis is the cohorts, so one call serves many series.
"""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_TINY = 1e-300


class ErrorModel(ABC):
    """What fitting and resampling need to know of the errors."""

    @abstractmethod
    def height(self, recruits: Array, shape: Array) -> Array:
        """The multiple of `shape` that fits the recruits best."""

    @abstractmethod
    def weights(self, fitted: Array) -> Array:
        """The information that each cohort holds on the logarithm of its fitted value."""

    @abstractmethod
    def residuals(self, recruits: Array, fitted: Array) -> Array:
        """Departures from the curve, on the scale where they all have the same variance."""

    @abstractmethod
    def recruits(self, fitted: Array, residuals: Array) -> Array:
        """The recruits that would leave these residuals."""

    def deviances(self, recruits: Array, fitted: Array) -> Array:
        """Each cohort's part of what a fit minimises."""
        return self.residuals(recruits, fitted) ** 2

    def curvature(self, recruits: Array, fitted: Array) -> Array:
        """The weights behind standard errors: the squared slope of each deviance residual."""
        return self.weights(fitted)


class _Normal(ErrorModel):
    def height(self, recruits: Array, shape: Array) -> Array:
        return np.maximum((recruits * shape).sum(axis=-1) / (shape**2).sum(axis=-1), _TINY)

    def weights(self, fitted: Array) -> Array:
        return fitted**2

    def residuals(self, recruits: Array, fitted: Array) -> Array:
        return recruits - fitted

    def recruits(self, fitted: Array, residuals: Array) -> Array:
        return fitted + residuals


class _Poisson(ErrorModel):
    def height(self, recruits: Array, shape: Array) -> Array:
        return np.maximum(recruits.sum(axis=-1) / shape.sum(axis=-1), _TINY)

    def weights(self, fitted: Array) -> Array:
        return fitted

    def residuals(self, recruits: Array, fitted: Array) -> Array:
        return (recruits - fitted) / np.sqrt(fitted)

    def recruits(self, fitted: Array, residuals: Array) -> Array:
        return np.maximum(fitted + residuals * np.sqrt(fitted), 0)

    def deviances(self, recruits: Array, fitted: Array) -> Array:
        ratio = np.where(recruits > 0, recruits / fitted, 1)
        return np.maximum(2 * (recruits * np.log(ratio) - (recruits - fitted)), 0)

    def curvature(self, recruits: Array, fitted: Array) -> Array:
        close = np.isclose(recruits, fitted, rtol=1e-4, atol=0)
        deviances = np.where(close, 1, self.deviances(recruits, fitted))
        return np.where(close, fitted, (recruits - fitted) ** 2 / deviances)


class _Lognormal(ErrorModel):
    def height(self, recruits: Array, shape: Array) -> Array:
        return np.exp(np.log(recruits / shape).mean(axis=-1))

    def weights(self, fitted: Array) -> Array:
        return np.ones_like(fitted)

    def residuals(self, recruits: Array, fitted: Array) -> Array:
        return np.log(recruits / fitted)

    def recruits(self, fitted: Array, residuals: Array) -> Array:
        return fitted * np.exp(residuals)


ERROR_MODELS: dict[str, ErrorModel] = {
    "normal": _Normal(),
    "poisson": _Poisson(),
    "lognormal": _Lognormal(),
}
