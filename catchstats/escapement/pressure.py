"""Fishing pressure: the scale on which exploitation is modelled.

Rods that put a pressure F on a run catch the share ``1 − exp(−F)`` of it (W64 section 5.3.1). A
released fish can be caught again, so where the share k of the catch is kept,

    retained = run × (1 − exp(−k F)),    catch = retained / k.

Any positive pressure gives a run above the retained catch, even where the catch exceeds the run.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

#: What a season with no catch is taken to have caught: the Jeffreys estimate of a Poisson mean.
LEAST_CATCH = 0.5
_LEAST_KEPT = 1e-9


def pressure_from_rate(rate: Floats, kept_share: Floats) -> Floats:
    """The pressure at which the catch is `rate` times the run."""
    kept = np.maximum(kept_share, _LEAST_KEPT)
    return -np.log1p(-kept * rate) / kept


def rate_from_pressure(pressure: Floats, kept_share: Floats) -> Floats:
    """The catch over the run."""
    kept = np.maximum(kept_share, _LEAST_KEPT)
    return -np.expm1(-kept * pressure) / kept


def log_pressure_per_log_rate(rate: Floats, kept_share: Floats) -> Floats:
    """What turns a relative error in the rate into one in the pressure."""
    return rate / ((1 - kept_share * rate) * pressure_from_rate(rate, kept_share))
