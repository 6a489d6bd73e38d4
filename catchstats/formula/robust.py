"""Covariances that allow for unequal variance, clusters and serial correlation.

Each is a sandwich (Zeileis 2006). With `Q` the weighted design in an orthonormal basis, the
filling is ``Q' V Q`` for some estimate `V` of the covariance of the Pearson residuals.
"""

from collections.abc import Callable
from numbers import Integral

import numpy as np
from scipy import linalg, sparse

from catchstats.formula.design import Matrix
from catchstats.formula.nesting import decides
from catchstats.formula.solver import dense, householder, scale_rows
from catchstats.formula.state import ErrorsRequest, Fit, RobustErrors
from catchstats.formula.values import (
    Factor,
    Floats,
    Integers,
    Value,
    as_dates,
    as_factor,
    column_value,
)
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import counted, listed

KINDS = ("HC0", "HC1", "HC2", "HC3", "cluster", "HAC", "AR1")
MOST_AUTOCORRELATION = 0.95


def robust_errors(fit: Fit, request: ErrorsRequest) -> RobustErrors:
    kind = request.kind
    require_choice("kind", kind, KINDS)
    for option, kinds in (("by", KINDS[4:]), ("time", KINDS[5:]), ("lags", ("HAC",))):
        if getattr(request, option) is not None and kind not in kinds:
            raise InputError(f"{option} does not apply to {kind!r}. It is for {', '.join(kinds)}.")
    if not fit.df_residual:
        raise InputError("Robust errors need residuals, and the model fits every row exactly.")
    if kind == "cluster":
        return _clustered(fit, request)
    if kind == "HAC":
        return _newey_west(fit, request)
    return _autoregressive(fit, request) if kind == "AR1" else _heteroscedastic(fit, request)


def sandwiched(fit: Fit, factors: Floats, middle: Matrix) -> Floats:
    """``Q' D middle D Q``, where `D` is the diagonal matrix of `factors`."""
    inverse = fit.estimate.solution.inverse
    rows = scale_rows(fit.matrix, np.sqrt(fit.working_weights) * factors)
    if sparse.issparse(rows):
        return inverse.T @ dense(rows.T @ (middle @ rows)) @ inverse
    rows = rows @ inverse
    return rows.T @ (middle @ rows)


def _root(fit: Fit, filling: Floats) -> Floats:
    values, vectors = np.linalg.eigh(filling)
    return fit.estimate.solution.inverse @ (vectors * np.sqrt(np.maximum(values, 0)))


def _heteroscedastic(fit: Fit, request: ErrorsRequest) -> RobustErrors:
    """MacKinnon and White (1985)."""
    residuals = fit.pearson * np.sqrt(fit.n / fit.df_residual if request.kind == "HC1" else 1)
    if request.kind in ("HC2", "HC3"):
        if (exact := fit.leverage == 1).any():
            raise InputError(
                f"{request.kind} is not defined, because the model fits "
                f"{fit.frame.name_rows(exact)} exactly. Use 'HC1', or merge the rare levels."
            )
        residuals = residuals / (1 - fit.leverage) ** (0.5 if request.kind == "HC2" else 1)
    filling = sandwiched(fit, residuals, sparse.eye_array(len(residuals)))
    return RobustErrors(
        request, f"robust to unequal variance ({request.kind})", _root(fit, filling)
    )


def _column(fit: Fit, option: str, name: object) -> Value:
    if not isinstance(name, str):
        raise InputError(f"{option} must be one column's name. Join several into one first.")
    require_columns(fit.table, [name])
    return column_value(fit.table[name]).take(fit.frame.rows)


def _groups(fit: Fit, by: str | None) -> Integers:
    if by is None:
        return np.zeros(len(fit.frame.rows), dtype=np.intp)
    groups = as_factor(_column(fit, "by", by)).without_unused()
    if groups.missing.any():
        rows = fit.frame.name_rows(groups.missing)
        raise InputError(f"Column {by!r} is empty in {rows}. Fill it in, or drop those rows.")
    return groups.codes


def _clustered(fit: Fit, request: ErrorsRequest) -> RobustErrors:
    """Liang and Zeger (1986), with the small-sample factors of R's ``vcovCL``."""
    groups = _groups(fit, request.by)
    count = len(np.unique(groups[fit.data.counted]))
    if count < 2:
        raise InputError("Clustered errors need by= a column with at least two groups.")
    scores = np.sqrt(fit.working_weights) * fit.pearson
    members = sparse.csr_array((scores, (groups, np.arange(len(groups)))))
    inverse = fit.estimate.solution.inverse
    totals = householder(members @ fit.matrix @ inverse)
    factor = count / (count - 1) * ((fit.n - 1) / fit.df_residual if fit.is_linear else 1)
    description = f"clustered by {request.by} ({counted(count, 'cluster')})"
    root = inverse @ totals.T * np.sqrt(factor)
    used = fit.data.counted
    caution = _caution(fit, "one cluster", lambda codes: decides(codes[used], groups[used]))
    return RobustErrors(request, description, root, count - 1.0, caution=caution)


def _caution(fit: Fit, place: str, lies_within: Callable[[Integers], bool]) -> str:
    """Residuals sum to zero within a fitted level, so their total shows nothing of its error."""
    factors = [
        text
        for text, value in fit.frame.variables.items()
        if isinstance(value, Factor) and (text,) in fit.frame.terms.terms
        if lies_within(value.codes)
    ]
    if not factors:
        return ""
    return (
        f"Each level of {listed(factors)} lies within {place}, so the errors of its own "
        "coefficients and means are far too small. For those, use robust('AR1')."
    )


def time_order(fit: Fit, by: str | None, time: str | None) -> tuple[Integers, Floats]:
    """The counted rows in order of time, and the steps between them: infinite between series."""
    rows = np.flatnonzero(fit.data.counted)
    groups = _groups(fit, by)[rows]
    if time is None:
        order = np.argsort(groups, kind="stable")
        return rows[order], np.where(np.diff(groups[order]) == 0, 1, np.inf)
    value = _column(fit, "time", time)
    if isinstance(value, Factor):
        value = as_dates(value)
    times = value.values
    if (wrong := ~(times % 1 == 0) & fit.data.counted).any():
        raise InputError(
            f"Column {time!r} has no date or whole number in {fit.frame.name_rows(wrong)}. "
            "Time is counted in whole steps, such as year * 12 + month."
        )
    order = np.lexsort([times[rows], groups])
    steps = np.where(np.diff(groups[order]) == 0, np.diff(times[rows][order]), np.inf)
    if (steps == 0).any():
        repeats = np.bincount(rows[order][1:][steps == 0], minlength=len(times)) > 0
        raise InputError(
            f"Column {time!r} repeats a time in {fit.frame.name_rows(repeats)}. "
            "Name the column that separates the series, as in by='river'."
        )
    return rows[order], steps


def neighbours(size: int, rows: Integers, weights: Floats, apart: int = 1) -> Matrix:
    """The symmetric matrix with `weights` between rows that are `apart` in an order."""
    upper = sparse.csr_array((weights, (rows[:-apart], rows[apart:])), shape=(size, size))
    return upper + upper.T


def _newey_west(fit: Fit, request: ErrorsRequest) -> RobustErrors:
    """Newey and West (1987), with Bartlett's weights and no prewhitening."""
    lags = int(4 * (fit.n / 100) ** (2 / 9)) if request.lags is None else request.lags
    if not isinstance(lags, Integral) or not 0 <= lags < fit.n:
        raise InputError(f"lags is {lags!r}. Expected a whole number from 0 to {fit.n - 1}.")
    rows, steps = time_order(fit, request.by, request.time)
    clock, size = np.cumsum([0, *np.minimum(steps, lags + 1)]), len(fit.pearson)
    kernel = sparse.eye_array(size, format="csr")
    for apart in range(1, lags + 1):
        weights = np.maximum(1 - (clock[apart:] - clock[:-apart]) / (lags + 1), 0)
        kernel = kernel + neighbours(size, rows, weights, apart)
    description = f"robust to serial correlation (Newey-West, {counted(lags, 'lag')})"

    def in_short_runs(codes: Integers) -> bool:
        runs = 1 + np.count_nonzero(np.diff(codes[rows]))
        return bool(lags and runs == codes.max() + 1 and len(rows) < 10 * lags * runs)

    root = _root(fit, sandwiched(fit, fit.pearson, kernel))
    caution = _caution(fit, "one short run of time", in_short_runs)
    return RobustErrors(request, description, root, caution=caution)


def _correlate(columns: Floats, links: Floats) -> Floats:
    """Multiply by the AR(1) correlation matrix, whose inverse has only three diagonals."""
    extra = links**2 / (1 - links**2)
    bands = np.array([[0, *(-links / (1 - links**2))], 1 + np.r_[0, extra] + np.r_[extra, 0]])
    return linalg.solveh_banded(bands, columns, check_finite=False)


def _autoregressive(fit: Fit, request: ErrorsRequest) -> RobustErrors:
    """The covariance when errors `k` steps apart have the correlation ``rho^k``.

    Fitting a factor such as year takes correlation and variance out of the residuals. So rho and
    the variance are those under which the residuals would be expected to look as they do.
    """
    from scipy.optimize import brentq

    rows, steps = time_order(fit, request.by, request.time)
    adjacent = (steps == 1).astype(float)
    if not adjacent.any():
        raise InputError("No two rows are one step apart, so their correlation is unknown.")
    whitened = scale_rows(fit.matrix, np.sqrt(fit.working_weights))[rows]
    basis, residuals = whitened @ fit.estimate.solution.inverse, fit.pearson[rows]
    shifted = neighbours(len(rows), np.arange(len(rows)), adjacent / 2) @ basis
    projected = 2 * shifted - basis @ (basis.T @ shifted)
    observed = adjacent @ (residuals[1:] * residuals[:-1]) / max(residuals @ residuals, 1e-300)

    def correlated(rho: float) -> Floats:
        return _correlate(basis, np.where(np.isfinite(steps), rho ** np.minimum(steps, 1e6), 0))

    def excess(rho: float) -> float:
        spread = correlated(rho)
        products = rho * adjacent.sum() - np.vdot(projected, spread)
        return float(products / (len(rows) - np.vdot(basis, spread)) - observed)

    most = MOST_AUTOCORRELATION
    if excess(-most) >= 0 or excess(most) <= 0:
        rho = 0.0 if fit.df_residual < 3 else most if excess(most) <= 0 else -most
    else:
        rho = float(brentq(excess, -most, most, xtol=1e-6))
    filling = basis.T @ correlated(rho)
    variance = residuals @ residuals / (len(rows) - np.trace(filling))
    description = f"adjusted for serial correlation (AR(1), rho {rho:.2f})"
    return RobustErrors(request, description, _root(fit, variance * filling), None, rho)
