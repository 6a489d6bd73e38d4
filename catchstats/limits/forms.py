"""Each classic curve as the solver sees it: a height times a shape.

The solver works on stocks divided by their geometric mean, so a fit is the same in any units.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

from catchstats.limits.classic import BevertonHolt, Cushing, Ricker, Shepherd
from catchstats.limits.curve import Curve, Numbers
from catchstats.limits.error_models import Array
from catchstats.limits.solver import Shape

# Beyond these, a curve is a level or a straight line to within a part in a hundred million.
_LOG_BETA_BOUND = np.log(1e8)
_LOG_LAMBDA_BOUNDS = np.log([0.05, 25.0])
_LOG_BETA_STARTS = np.linspace(-4, 4, 9)


@dataclass(frozen=True, eq=False)
class Form:
    """A curve that can be fitted.

    `terms` takes the solver's height and parameters, and the unit of stock, to alpha, beta and
    lambda. `curve` builds the curve from those.
    """

    title: str
    shape: Shape
    terms: Callable[[Numbers, Array, float], tuple[Numbers, ...]]
    curve: Callable[..., Curve]


def _cushing(stock: Array, beta: Array) -> tuple[Array, Array]:
    log_stock = np.log(stock)
    return (1 - beta) * log_stock, -log_stock[:, np.newaxis]


def _ricker(stock: Array, beta: Array) -> tuple[Array, Array]:
    return np.log(stock) - beta * stock, -stock[:, np.newaxis]


def _beverton_holt(stock: Array, log_beta: Array) -> tuple[Array, Array]:
    crowding = np.exp(log_beta) * stock
    return np.log(stock / (1 + crowding)), -(crowding / (1 + crowding))[:, np.newaxis]


def _shepherd(stock: Array, logs: Array) -> tuple[Array, Array]:
    log_stock, power = np.log(stock), np.exp(logs[:, 1:])
    log_crowding = power * (logs[:, :1] + log_stock)
    crowding = np.exp(log_crowding)
    share = crowding / (1 + crowding)
    return log_stock - np.log1p(crowding), -np.stack([power * share, log_crowding * share], axis=1)


def _free(log_value: Callable[[Array, Array], tuple[Array, Array]], starts: list[float]) -> Shape:
    return Shape(
        log_value, np.array(starts)[:, np.newaxis], np.array([-np.inf]), np.array([np.inf])
    )


FORMS = {
    "cushing": Form(
        "Cushing",
        _free(_cushing, [-1, 0, 0.5, 1, 2]),
        lambda height, found, unit: (height * unit ** (found[0] - 1), found[0]),
        Cushing,
    ),
    "beverton_holt": Form(
        "Beverton-Holt",
        Shape(
            _beverton_holt,
            _LOG_BETA_STARTS[:, np.newaxis],
            np.array([-_LOG_BETA_BOUND]),
            np.array([_LOG_BETA_BOUND]),
        ),
        lambda height, found, unit: (height / unit, np.exp(found[0]) / unit),
        BevertonHolt,
    ),
    "ricker": Form(
        "Ricker",
        _free(_ricker, [0, 0.03, 0.1, 0.3, 1, 3]),
        lambda height, found, unit: (height / unit, found[0] / unit),
        Ricker,
    ),
    "shepherd": Form(
        "Shepherd",
        Shape(
            _shepherd,
            np.array(list(product(_LOG_BETA_STARTS / 1.5, np.log([0.5, 1, 2, 4])))),
            np.array([-_LOG_BETA_BOUND, _LOG_LAMBDA_BOUNDS[0]]),
            np.array([_LOG_BETA_BOUND, _LOG_LAMBDA_BOUNDS[1]]),
        ),
        lambda height, found, unit: (height / unit, np.exp(found[0]) / unit, np.exp(found[1])),
        Shepherd,
    ),
}
