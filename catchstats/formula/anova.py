"""Tests of whole terms, as comparisons of models that count rank and not columns.

Each type tests a term by adding it to a base (Fox and Weisberg 2019, section 5.3): type 1 to the
terms before it, type 2 to all that do not contain it, and type 3 to all the others.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from catchstats.formula.estimation import estimate, problem_for
from catchstats.formula.robust import robust_errors
from catchstats.formula.solver import LEAST_SQUARES_TOLERANCE, solve_dense
from catchstats.formula.state import Fit
from catchstats.formula.values import Floats
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import listed

_SPELT = {"I": 1, "II": 2, "III": 3, "1": 1, "2": 2, "3": 3}

#: Gives the rank of the model with only some terms, and how much worse it fits than the full one.
Loss = Callable[[frozenset[int]], tuple[int, float]]


def anova_table(fit: Fit, kind: int | str) -> pd.DataFrame:
    """The analysis of variance or deviance, or Wald tests where the errors are robust."""
    kind = _SPELT.get(kind, kind) if isinstance(kind, str) else kind
    require_choice("type", kind, (1, 2, 3))
    model = _summing_to_zero(fit) if kind == 3 else fit
    if kind == 2 and not fit.frame.terms.terms:
        kind = 3  # There is only the intercept to test.
    loss = cache(
        _wald(model) if fit.errors else _squares(model) if fit.is_linear else _refit(model)
    )
    labels, df, change = [], [], []
    for position, base in _comparisons(model, int(kind)):
        (rank_without, without), (rank_with, with_term) = loss(base), loss(base | {position})
        if rank_with == rank_without and kind == 1 and fit.is_linear:
            continue  # R leaves a wholly aliased term out of this one table.
        labels.append(model.design.labels[position])
        df.append(rank_with - rank_without)
        aliased = 0.0 if kind == 1 and not fit.errors else np.nan
        change.append(max(without - with_term, 0.0) if df[-1] else aliased)
    statistic, p_value = _tests(model, np.array(change), np.array(df))
    size = "sum_sq" if fit.is_linear else "deviance"
    columns: dict[str, Any] = {
        "term": labels,
        "df": df,
        size: change,
        "statistic": statistic,
        "p_value": p_value,
    }
    if fit.errors:
        columns[size] = [np.nan] * len(labels)
        if untested := [label for label, x in zip(labels, change, strict=True) if np.isnan(x)]:
            fit.warn(f"There are too few clusters or rows to test {listed(untested, most=5)}.")
    elif fit.is_linear or (fit.family.scaled and kind != 1):
        squares = float(model.pearson @ model.pearson)
        last = ("Residuals", model.df_residual, squares, np.nan, np.nan)
        columns = {
            name: [*old, new] for (name, old), new in zip(columns.items(), last, strict=True)
        }
    return pd.DataFrame(columns)


def _comparisons(fit: Fit, kind: int) -> Iterator[tuple[int, frozenset[int]]]:
    every = frozenset(range(len(fit.design.terms)))
    for position, term in enumerate(fit.design.terms):
        if not term and not (kind == 3 and fit.is_linear):
            continue
        if kind == 1:
            yield position, frozenset(range(position))
        else:
            yield position, every - {position, *(fit.design.containing(position) * (kind == 2))}


def _tests(fit: Fit, change: Floats, df: np.ndarray) -> tuple[Floats, Floats]:
    if np.isinf(fit.df()):
        return change, np.where(df > 0, special.chdtrc(df, change), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = change / df / (1 if fit.errors else fit.dispersion)
    return statistic, special.fdtrc(df, fit.df(), statistic)


def _columns(fit: Fit, terms: frozenset[int]) -> np.ndarray:
    wanted = np.zeros(len(fit.design.terms), dtype=bool)
    wanted[list(terms)] = True
    return wanted[fit.design.term_of_column]


def _squares(fit: Fit) -> Loss:
    """Least squares needs no more passes over the data: its root and effects stand in."""
    full = fit.estimate.solution

    def loss(terms: frozenset[int]) -> tuple[int, float]:
        columns = _columns(fit, terms)
        if columns[: columns.sum()].all():
            rank = int((full.kept < columns.sum()).sum())
            left = full.effects[rank:]
        else:
            augmented = np.column_stack([full.root[:, columns], full.effects])
            part = solve_dense(augmented, LEAST_SQUARES_TOLERANCE)
            rank, left = len(part.kept), full.effects - augmented[:, :-1] @ part.coefficients()
        return rank, float(left @ left)

    return loss


def _refit(fit: Fit) -> Loss:
    """Theta and the Tweedie power stay at the full model's values, as in R."""

    def loss(terms: frozenset[int]) -> tuple[int, float]:
        columns = _columns(fit, terms)
        if columns.all():
            return fit.rank, 0.0
        problem = problem_for(fit.matrix[:, np.flatnonzero(columns)], fit.family)
        smaller = estimate(problem, fit.data, fit.family, rough=True)
        if not smaller.converged:
            fit.warn("A smaller model in the table did not converge, so a test is not reliable.")
        return smaller.rank, smaller.deviance - fit.estimate.deviance

    return loss


def _wald(fit: Fit) -> Loss:
    if fit.estimate.solution.aliased.any():
        raise InputError(
            "Robust tests of terms need every coefficient, and some are aliased. "
            "Simplify the model, or take the table from the model with ordinary errors."
        )

    def loss(terms: frozenset[int]) -> tuple[int, float]:
        columns = _columns(fit, terms)
        root, dropped = fit.root[~columns], fit.estimate.coefficients[~columns]
        errors = np.linalg.norm(root, axis=1)
        if not len(dropped) or not (errors > 0).all():
            return int(columns.sum()), np.nan if len(dropped) else 0.0
        whitened, _, rank, _ = np.linalg.lstsq(root / errors[:, None], dropped / errors, rcond=1e-6)
        return int(columns.sum()), float(whitened @ whitened) if rank == len(dropped) else np.nan

    return loss


def _summing_to_zero(fit: Fit) -> Fit:
    """The same fit under sum-to-zero contrasts, without which type 3 tests mean nothing."""
    if fit.estimate.solution.aliased.any():
        problem = (
            "Type 3 tests are not defined when coefficients are aliased, as with an empty cell or "
            "nested factors. Use type 2."
        )
        if fit.is_linear:
            raise InputError(problem)
        fit.warn(problem)
    terms = fit.frame.terms
    crossed = {variable for term in terms.terms if len(term) > 1 for variable in term}
    # Only the intercept's test, which a GLM's table lacks, depends on the other factors' coding.
    recoded = crossed if terms.intercept and not fit.is_linear else terms.predictors
    design = fit.design.summing_to_zero(recoded)
    if design.terms == fit.design.terms:
        return fit
    matrix = design.matrix(fit.frame.variables, len(fit.frame.rows))
    refitted = estimate(problem_for(matrix, fit.family), fit.data, fit.family)
    if not fit.is_exact and not np.isclose(refitted.deviance, fit.estimate.deviance, rtol=1e-6):
        fit.warn(
            "Type 3 tests are of a different fit, because the formula has an interaction without "
            "all of its lower terms. Add those, or use type 2."
        )
    model = replace(fit, design=design, matrix=matrix, estimate=refitted, errors=None)
    return replace(model, errors=robust_errors(model, fit.errors.request)) if fit.errors else model


def side_by_side(fit: Fit, kind: int | str) -> pd.DataFrame:
    """Sequential and adjusted sums of squares, laid out as Minitab prints them in W27."""
    plain = replace(fit, errors=None)
    size = "sum_sq" if fit.is_linear else "deviance"
    labels = list(fit.frame.terms.labels)
    sequential = anova_table(plain, 1).set_index("term").reindex(labels)
    adjusted = anova_table(plain, kind).set_index("term").loc[labels]
    error, df = fit.estimate.deviance, fit.df_residual
    total = float(sequential[size].sum()) + error
    blank = [np.nan, np.nan]
    return pd.DataFrame(
        {
            "term": [*labels, "Residuals", "Total"],
            "df": [*adjusted["df"], df, int(sequential["df"].sum()) + df],
            "sequential": [*sequential[size], error, total],
            "adjusted": [*adjusted[size], error, np.nan],
            "mean_square": [*adjusted[size] / adjusted["df"], error / (df or np.nan), np.nan],
            "statistic": [*adjusted["statistic"], *blank],
            "p_value": [*adjusted["p_value"], *blank],
        }
    )
