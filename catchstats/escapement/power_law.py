"""A power law, fitted as a straight line through logarithms."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from catchstats.formula import Model


class PowerLaw(NamedTuple):
    """``y = multiplier × x^power``, with the interval of the power."""

    multiplier: float
    power: float
    lower: float
    upper: float


def power_law(model: "Model", level: float = 0.95) -> PowerLaw:
    """Read it from a fit of ``log(y) ~ log(x)``."""
    intercept, slope = model.coefficients(level=level).itertuples()
    return PowerLaw(float(np.exp(intercept.estimate)), slope.estimate, slope.lower, slope.upper)
