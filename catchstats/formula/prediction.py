"""Predictions for new rows, with intervals for the mean or for one more observation."""

import numpy as np
import pandas as pd
from scipy import special

from catchstats.formula.design import Matrix
from catchstats.formula.frame import new_rows
from catchstats.formula.scales import rescaled, undo_transformation
from catchstats.formula.solver import dense
from catchstats.formula.state import Fit, critical_value
from catchstats.formula.values import Floats, Integers, Mask
from catchstats.foundation.checks import name_rows, numbers, tails
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError, require_choice

_DRAWS = 20_000


def rows_for(
    fit: Fit, new: pd.DataFrame | None, positions: Integers | None = None
) -> tuple[Matrix, Floats, Mask, pd.Index]:
    """The design and offset of the complete rows, which rows those are, and the table's index."""
    if new is None:
        return fit.matrix, fit.data.offset, np.ones(len(fit.frame.rows), dtype=bool), fit.index
    values, offset, complete = new_rows(fit.frame, fit.design, new, positions)
    return fit.design.matrix(values, len(offset)), offset, complete, new.index


def spread_over(values: Floats, complete: Mask) -> Floats:
    """Values for the complete rows, with NaN for the others."""
    full = np.full((len(complete), *values.shape[1:]), np.nan)
    full[complete] = values
    return full


def prediction_table(
    fit: Fit,
    new: pd.DataFrame | None,
    interval: str,
    scale: str,
    level: float,
    positions: Integers | None = None,
) -> pd.DataFrame:
    require_choice("interval", interval, ("confidence", "prediction"))
    require_choice("scale", scale, ("response", "link", "original"))
    matrix, offset, complete, index = rows_for(fit, new, positions)
    eta, error = fit.combine(matrix)
    eta, error = spread_over(eta + offset, complete), spread_over(error, complete)
    for lost, reason in (
        (~complete, "a value that the formula needs is missing or undefined"),
        (complete & np.isnan(eta), "the data did not have that combination"),
    ):
        if lost.any():
            rows = name_rows(lost if positions is None else np.bincount(positions[lost]) > 0)
            fit.warn(f"There is no prediction for {rows}: {reason}.")
    spread = error
    if interval == "prediction" and fit.is_linear:
        spread = np.sqrt(error**2 + fit.dispersion / _weights(fit, new))
    reach = critical_value(level, fit.df()) * spread
    centre, std_error, lower, upper = rescaled(fit, scale, eta, error, eta - reach, eta + reach)
    if interval == "prediction" and not fit.is_linear:
        if scale == "link":
            raise InputError("An observation has no link scale. Use scale='response'.")
        ends = _simulated_limits(fit, eta, error, _weights(fit, new), level)
        lower, upper = np.sort(
            undo_transformation(fit, ends)[0] if scale == "original" else ends, 0
        )
    columns = {"fit": centre, "std_error": std_error, "lower": lower, "upper": upper}
    return pd.DataFrame(columns, index=index)


def _weights(fit: Fit, new: pd.DataFrame | None) -> Floats:
    """The weight of each new observation, which sets how much it may vary."""
    name = fit.request.weights
    if new is None:
        weights = fit.data.weights
    elif name in new.columns:
        weights = numbers(new, str(name), minimum=0)
    else:
        if (fit.data.weights != 1).any():
            cure = f" Add the column {name!r} to set it." if name else ""
            fit.warn(f"Each prediction interval is for a weight, or number of trials, of 1.{cure}")
        weights = np.ones(len(new))
    return np.where(weights > 0, weights, np.nan)


def _simulated_limits(
    fit: Fit, eta: Floats, error: Floats, weights: Floats, level: float
) -> Floats:
    """Quantiles of observations drawn around means that are themselves uncertain.

    Every row starts from the same seed, so its limits do not depend on the other rows.
    """
    shares = (np.arange(_DRAWS) + 0.5) / _DRAWS
    scores = special.ndtri(shares) if np.isinf(fit.df()) else special.stdtrit(fit.df(), shares)
    limits = np.full((2, len(eta)), np.nan)
    for row in np.flatnonzero(np.isfinite(eta + error + weights)):
        means = np.minimum(fit.family.mean(eta[row] + error[row] * scores), 1e100)
        drawn = fit.family.draw(means, weights[row], fit.dispersion, generator(0, "prediction"))
        limits[:, row] = np.quantile(drawn, tails(level), method="inverted_cdf")
    return limits


def contributions_table(fit: Fit, new: pd.DataFrame | None) -> pd.DataFrame:
    """Each term's part in the linear predictor, less its mean part where there is an intercept."""
    matrix, _, complete, index = rows_for(fit, new)
    design, intercept = fit.design, fit.frame.terms.intercept
    by_term = np.eye(len(design.terms))[design.term_of_column] * fit.estimate.coefficients[:, None]
    parts = dense(matrix @ by_term)
    if intercept:
        parts = (parts - (fit.matrix @ by_term).mean(axis=0))[:, 1:]
    return pd.DataFrame(spread_over(parts, complete), index, list(fit.frame.terms.labels))
