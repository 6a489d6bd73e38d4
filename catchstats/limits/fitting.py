"""Fit a stock-recruitment curve to a series (W64 2.4)."""

from dataclasses import replace

import numpy as np
import pandas as pd

from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.limits.error_models import ERROR_MODELS, Array, ErrorModel
from catchstats.limits.fitted_curve import FittedCurve
from catchstats.limits.forms import FORMS, Form
from catchstats.limits.series import Series, read_series, require_spread
from catchstats.limits.solver import Shape, Solutions, identified, solve

# How far a minimum's deviance may lie above a limiting case's, in dispersions: about χ² at 5%.
_AS_GOOD = 4.0


def fit_stock_recruitment(
    table: pd.DataFrame,
    curve: str = "ricker",
    errors: str = "lognormal",
    *,
    bias_correction: bool = False,
    draws: int = 1000,
    seed: int = 1,
) -> FittedCurve:
    """Fit a stock-recruitment curve, with no starting values and in any units.

    Parameters
    ----------
    table
        One row for each cohort, with ``stock`` and ``recruits``. Rows with a gap or with no stock
        are left out, with a warning. With a ``year``, runs of good years are warned of.
    curve
        ``"cushing"``, ``"beverton_holt"``, ``"ricker"`` or ``"shepherd"``.
    errors
        ``"normal"`` (least squares), ``"poisson"`` (deviance, with a dispersion) or
        ``"lognormal"`` (least squares on logarithms).
    bias_correction
        Raise a lognormal curve from the median of the recruits to their mean.
    draws, seed
        The number of resamples behind each interval, and what starts them.

    Returns
    -------
    FittedCurve
        With ``coefficients``, ``predict``, ``reference_points`` and ``equilibrium``.

    Raises
    ------
    InputError
        Where the likelihood is flat, so that the series does not fix the curve.

    References
    ----------
    Wyatt and Barnard (1997), W64 sections 2.2 to 2.4.

    Examples
    --------
    >>> from catchstats.limits import bush_series
    >>> fit = fit_stock_recruitment(bush_series(), curve="ricker", errors="lognormal")
    >>> round(float(fit.reference_points(eggs_per_smolt=644.64)["stock"][0]))
    548
    """
    require_choice("curve", curve, FORMS)
    if bias_correction and errors != "lognormal":
        raise InputError(f"bias_correction is for lognormal errors, and these are {errors!r}.")
    series = read_series(table, errors)
    fit = fit_form(FORMS[curve], series, errors, bias_correction, draws=draws, seed=seed)
    for note in fit.notes:
        warn(note)
    return fit


def fit_form(
    form: Form, series: Series, errors: str, bias_correction: bool = False, *, draws: int, seed: int
) -> FittedCurve:
    """Fit any form. What the user should know is left in the result's notes."""
    if not isinstance(draws, int | np.integer) or draws < 100:
        raise InputError(f"draws is {draws!r}. Expected a whole number, 100 or more.")
    require_spread(series.stock, 1 + len(form.shape.low))
    best, notes = _best_fit(form, ERROR_MODELS[errors], series.stock / series.unit, series.recruits)
    if np.ptp(series.recruits) == 0:
        raise InputError(
            "Column 'recruits' is the same in every row, so the likelihood is flat at low stocks "
            "and the series does not fix a curve. Check the column."
        )
    fit = FittedCurve(errors, (), form, series, best, bias_correction, int(draws), seed)
    if fit._nearly_flat:
        notes.append(
            f"The likelihood of the {form.title} curve is nearly flat: beta is smaller than its "
            "standard error. Rely on the intervals, not on the estimates."
        )
    elif reason := fit.curve._no_target():
        notes.append(f"The {form.title} curve gives no target: {reason}")
    if _level_fits_better(fit):
        notes.append(
            f"A level line fits better than the {form.title} curve, so the series shows no effect "
            "of stock on recruits. Any target follows from the curve's shape alone."
        )
    if _comes_in_runs(fit):
        notes.append("Good and bad years come in runs, so the intervals are probably too narrow.")
    return replace(fit, notes=(*series.notes, *notes))


def _level_fits_better(fit: FittedCurve) -> bool:
    errors, recruits = ERROR_MODELS[fit.errors], fit._series.recruits
    level = errors.height(recruits, np.ones_like(recruits))
    return bool(errors.deviances(recruits, level).sum() < fit.deviance * (1 - 1e-9))


def _comes_in_runs(fit: FittedCurve) -> bool:
    """Whether one year's residual correlates with the next by over two standard errors."""
    years, residuals = fit._series.years, fit.residuals()["residual"].to_numpy()
    first, second = np.nonzero(years[:, np.newaxis] + 1 == years)
    residuals = residuals - residuals.mean()
    carried = residuals[first] @ residuals[second]
    return bool(carried > 2 * np.sqrt(len(first)) * residuals.var())


def _best_fit(
    form: Form, errors: ErrorModel, stock: Array, recruits: Array
) -> tuple[Solutions, list[str]]:
    """The best true minimum from any start, unless a limiting case fits clearly better."""
    found = solve(form.shape, errors, stock, recruits, form.shape.starts, tolerance=1e-15)
    deviance = np.nan_to_num(found.deviance, nan=np.inf)
    minima = np.where(identified(form.shape, errors, found), deviance, np.inf)
    dispersion = deviance.min() / (len(stock) - 1 - len(form.shape.low))
    rounding = 1e-13 * errors.weights(recruits).sum()
    if minima.min() > deviance.min() + _AS_GOOD * dispersion + rounding:
        limit = _limiting_case(form.shape, found.parameters[deviance.argmin()])
        raise InputError(
            f"The likelihood of the {form.title} curve is flat, so the series does not fix it: "
            f"{limit}. Add cohorts with lower or higher stocks, or try another curve with "
            "cs.limits.compare_curves."
        )
    notes = []
    if minima.min() > deviance.min() * (1 + 1e-6) + rounding:
        limit = _limiting_case(form.shape, found.parameters[deviance.argmin()])
        notes.append(f"This {form.title} curve is only the best nearby: {limit}.")
    return found.take(np.array([minima.argmin()])), notes


def _limiting_case(shape: Shape, parameters: Array) -> str:
    if len(parameters) > 1 and parameters[1] >= shape.high[1]:
        return "the fit improves as lambda grows without end, into a cliff"
    if parameters[0] > 0:
        return "the fit improves as beta grows without end, since recruits barely rise with stock"
    return "the fit improves as beta falls to zero, since recruits show no sign of levelling off"
