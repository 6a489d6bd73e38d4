"""Fit a curve to many series at once.

Every curve here is a height times a shape, and for any shape the best height has a closed form.
That leaves a search in one or two dimensions, with no long ridge between height and shape for it
to stall on. The search is Levenberg and Marquardt's. It is written here because scipy's takes one
series to a call, and a bootstrap has a thousand.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from catchstats.limits.error_models import Array, ErrorModel

_MOST_STEPS = 300
_LONGEST_STEP = 3.0
_MOST_DAMPING = 1e7
_LEAST_INFORMATION = 1e-11


@dataclass(frozen=True, eq=False)
class Shape:
    """A curve less its height.

    `log_value` takes stocks (series, cohort) and parameters (series, parameter). It returns the
    shape's logarithm (series, cohort) and the gradient of that (series, parameter, cohort).
    `starts` has a row for each place to search from, and `low` and `high` bound the search.
    """

    log_value: Callable[[Array, Array], tuple[Array, Array]]
    starts: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class Solutions:
    """The fit of each series. Every field has the series on its first axis."""

    parameters: Array
    log_height: Array
    fitted: Array
    gradient: Array
    deviance: Array

    def take(self, series: NDArray) -> "Solutions":
        return Solutions(*(field[series] for field in vars(self).values()))

    def put(self, series: NDArray, other: "Solutions") -> None:
        for field, values in zip(vars(self).values(), vars(other).values(), strict=True):
            field[series] = values


def solve(
    shape: Shape,
    errors: ErrorModel,
    stock: Array,
    recruits: Array,
    starts: Array,
    tolerance: float = 1e-8,
) -> Solutions:
    """Search from each row of `starts`. `stock` and `recruits` have one row, or one for each."""
    size = (len(starts), stock.shape[-1])
    stock, recruits = np.broadcast_to(stock, size), np.broadcast_to(recruits, size)
    active, damping = np.arange(len(starts)), np.full(len(starts), 1e-4)
    with np.errstate(all="ignore"):
        best = _evaluate(shape, errors, stock, recruits, starts.copy())
        for _ in range(_MOST_STEPS):
            now = best.take(active)
            step, promised = _step(shape, errors, recruits[active], now, damping)
            moved = np.clip(now.parameters + step, shape.low, shape.high)
            trial = _evaluate(shape, errors, stock[active], recruits[active], moved)
            gained = now.deviance - trial.deviance
            best.put(active[gained > 0], trial.take(gained > 0))
            damping = np.where(gained > promised / 4, damping / 4, np.maximum(damping * 8, 0.01))
            going = (promised > tolerance * now.deviance) & (damping < _MOST_DAMPING)
            at_edge = np.abs(step).max(axis=-1) >= _LONGEST_STEP * 0.99
            going |= at_edge & (gained > 0)
            active, damping = active[going], damping[going]
            if not len(active):
                break
    return best


def identified(shape: Shape, errors: ErrorModel, solutions: Solutions) -> NDArray[np.bool_]:
    """Which solutions are true minima, and neither on a bound nor on a plateau."""
    inside = (solutions.parameters > shape.low) & (solutions.parameters < shape.high)
    slopes = _weighted_slopes(errors, solutions)
    information = np.nan_to_num(slopes @ slopes.swapaxes(1, 2))
    least = np.linalg.eigvalsh(information)[:, 0] / errors.weights(solutions.fitted).sum(axis=-1)
    return inside.all(axis=-1) & (least > _LEAST_INFORMATION) & np.isfinite(solutions.deviance)


def _evaluate(
    shape: Shape, errors: ErrorModel, stock: Array, recruits: Array, parameters: Array
) -> Solutions:
    log_value, gradient = shape.log_value(stock, parameters)
    top = log_value.max(axis=-1, keepdims=True)
    value = np.exp(np.maximum(log_value - top, -300))
    height = errors.height(recruits, value)
    fitted = height[:, np.newaxis] * value
    deviance = errors.deviances(recruits, fitted).sum(axis=-1)
    return Solutions(parameters, np.log(height) - top[:, 0], fitted, gradient, deviance)


def _weighted_slopes(errors: ErrorModel, now: Solutions) -> Array:
    """The gradient less the part that a change of height would undo."""
    weights = errors.weights(now.fitted)[:, np.newaxis]
    mean = (now.gradient * weights).sum(-1, keepdims=True) / weights.sum(-1, keepdims=True)
    return (now.gradient - mean) * np.sqrt(weights)


def _step(
    shape: Shape, errors: ErrorModel, recruits: Array, now: Solutions, damping: Array
) -> tuple[Array, Array]:
    """The damped scoring step, and the fall in deviance that it promises."""
    slopes = np.nan_to_num(_weighted_slopes(errors, now))
    score = np.einsum("spc,sc->sp", slopes, errors.residuals(recruits, now.fitted))
    held = np.where(score > 0, now.parameters >= shape.high, now.parameters <= shape.low)
    slopes[held], score[held] = 0, 0
    information = np.einsum("spc,sqc->spq", slopes, slopes)
    ridge = information * (damping[:, np.newaxis, np.newaxis] + 1e-12) + 1e-100
    damped = information + ridge * np.eye(score.shape[-1])
    step = np.linalg.solve(damped, score[..., np.newaxis])[..., 0]
    step *= np.minimum(1, _LONGEST_STEP / np.abs(step).max(axis=-1, keepdims=True))
    promised = 2 * (step * score).sum(axis=-1) - np.einsum("sp,spq,sq->s", step, information, step)
    return step, promised
