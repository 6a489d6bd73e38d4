"""The studentised range distribution, for thousands of contrasts at once.

scipy integrates each value separately and adaptively, which takes minutes for the 2,415 pairs of
70 years. Both integrands are smooth and die away at each end, so the trapezium rule on a fixed
grid converges geometrically, and the inner integral can be tabulated once.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import special

from catchstats.formula.values import Floats

_WIDEST_RANGE = 30.0


@lru_cache(maxsize=32)
def _normal_range_tail(means: int) -> Callable[[Floats], Floats]:
    """The chance that the range of `means` standard normal values exceeds a width."""
    from scipy.interpolate import CubicSpline

    widths = np.linspace(0, _WIDEST_RANGE, 1501)
    greatest, step = np.linspace(-8, 23, 311, retstep=True)
    log_below = special.log_ndtr(greatest)
    density = means * np.exp((means - 1) * log_below - greatest**2 / 2) / np.sqrt(2 * np.pi)
    far_below = np.minimum(special.ndtr(greatest - widths[:, None]) / np.exp(log_below), 1)
    with np.errstate(divide="ignore"):
        tail = -np.expm1((means - 1) * np.log1p(-far_below)) @ density * step
    spline = CubicSpline(widths, np.log(tail))
    return lambda width: np.exp(spline(np.minimum(width, _WIDEST_RANGE))) * (width < _WIDEST_RANGE)


def range_tail(q: Floats, means: int, df: float) -> Floats:
    """The chance that the studentised range exceeds `q`."""
    tail = _normal_range_tail(means)
    if not np.isfinite(df) or df <= 0:
        return np.minimum(tail(q), 1) if df > 0 else np.full(len(q), np.nan)
    ends = np.log([special.gammaincinv(df / 2, 1e-17), special.gammainccinv(df / 2, 1e-17)])
    low, high = (ends - np.log(df / 2)) / 2
    log_scale = np.linspace(low, high, max(40, int((high - low) / 0.04)))
    weights = np.exp(df * (log_scale - np.expm1(2 * log_scale) / 2))
    pieces = np.array_split(q, 1 + len(q) // 20_000)
    sums = [tail(piece[:, None] * np.exp(log_scale)) @ weights for piece in pieces]
    return np.minimum(np.concatenate(sums) / weights.sum(), 1)


def range_quantile(level: float, means: int, df: float) -> float:
    """The value that the studentised range stays under with probability `level`."""
    from scipy.optimize import brentq

    if not df > 0:
        return np.nan
    return float(brentq(lambda q: range_tail(np.array([q]), means, df)[0] - (1 - level), 0, 1e7))
