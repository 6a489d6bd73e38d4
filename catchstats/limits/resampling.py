"""Draws of a fitted curve, and intervals from them."""

from collections.abc import Callable

import numpy as np

from catchstats.limits.curve import Curve, Numbers
from catchstats.limits.error_models import Array, ErrorModel
from catchstats.limits.solver import Shape, Solutions, solve

# An end this far from the estimate marks where the search stopped, not what the data allow.
_UNBOUNDED = 1000.0


def scatter_scales(cohorts: int, parameters: int, draws: int, random: np.random.Generator) -> Array:
    """What to multiply each resample's residuals by, as a column.

    Residuals understate the scatter, whose size is itself uncertain. A draw of sqrt(n / χ²) allows
    for both, and gives Student's intervals where the curve is linear.
    """
    return np.sqrt(cohorts / random.chisquare(cohorts - parameters, (draws, 1)))


def bootstrap(
    shape: Shape,
    errors: ErrorModel,
    stock: Array,
    recruits: Array,
    best: Solutions,
    draws: int,
    random: np.random.Generator,
) -> Solutions:
    """Refit to series made from the fitted curve and its resampled residuals."""
    fitted, size = best.fitted[0], len(stock)
    residuals = errors.residuals(recruits, fitted)
    scale = scatter_scales(size, 1 + len(shape.low), draws, random)
    # Cohorts draw in order of stock, so that the order of a table's rows changes no interval.
    order = np.lexsort([recruits, stock])
    resampled = np.empty((draws, size))
    resampled[:, order] = random.choice(residuals[order] - residuals.mean(), (draws, size)) * scale
    with np.errstate(over="ignore"):
        series = errors.recruits(fitted, resampled)
    starts = np.repeat(best.parameters, draws, axis=0)
    return solve(shape, errors, stock, series, starts, tolerance=1e-6)


def normal_approximation(
    curve: Callable[..., Curve],
    estimates: Array,
    covariance: Array,
    eggs_per_smolt: Array,
    random: np.random.Generator,
) -> tuple[Curve, Array]:
    """W64's draws (2.4.4), one for each replacement line, with the lines of those that are kept.

    A draw is kept if it has a target, and is a dome just when the estimate is. W64 does not state
    this rule, but its Shepherd percentiles follow from no other that was tried.
    """
    spread = np.maximum(np.sqrt(np.diag(covariance)), 1e-100)
    correlation = covariance / np.outer(spread, spread)
    standard = random.multivariate_normal(np.zeros(len(spread)), correlation, len(eggs_per_smolt))
    terms = (estimates + spread * standard).T
    with np.errstate(all="ignore"):
        gain = curve(*terms)._max_gain(eggs_per_smolt)
        alike = np.isinf(curve(*terms)._peak()) == np.isinf(curve(*estimates)._peak())
    kept = np.isfinite(gain) & (gain > 0) & (terms > 0).all(axis=0) & alike
    return curve(*terms[:, kept]), eggs_per_smolt[kept]


def vary(value: float, cv: float, normal: Array) -> Array:
    """Lognormal draws with `value` as their median."""
    return value * np.exp(np.sqrt(np.log1p(cv**2)) * normal)


def interval(estimate: float, draws: Numbers, tails: tuple[float, float]) -> tuple[float, float]:
    """Percentiles of a positive quantity: 0 or infinity on a side that the data leave open."""
    ordered = np.where(np.isnan(draws), np.inf, draws)
    lower = np.quantile(ordered, tails[0], method="lower")
    upper = np.quantile(ordered, tails[1], method="higher")
    if estimate <= 0 or lower < 0:
        return float(lower), float(upper)
    return (
        0.0 if lower < estimate / _UNBOUNDED else float(lower),
        np.inf if upper > estimate * _UNBOUNDED else float(upper),
    )
