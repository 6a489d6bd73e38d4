"""The steps from a formula and a table to a fit."""

from dataclasses import replace

import numpy as np
import pandas as pd

from catchstats.formula import estimation
from catchstats.formula.design import plan_design
from catchstats.formula.estimation import POWER_RANGE, THETA_RANGE, Estimate
from catchstats.formula.families import FAMILIES, Family, NegativeBinomial, Tweedie
from catchstats.formula.frame import Frame, build_frame, frame_notes, read_scope
from catchstats.formula.responses import Observations, read_response, response_notes
from catchstats.formula.solver import Problem
from catchstats.formula.state import Fit, Request
from catchstats.formula.terms import Terms, read_terms, split_formula
from catchstats.formula.values import Integers
from catchstats.foundation.checks import require_columns, require_number
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import listed


def family_of(request: Request) -> Family:
    """The family that was asked for, with its theta or power where that was given."""
    require_choice("family", request.family, FAMILIES)
    for option, owner in (("theta", "negative_binomial"), ("power", "tweedie")):
        if getattr(request, option) is not None and request.family != owner:
            raise InputError(f"{option} belongs to family={owner!r}, not {request.family!r}.")
    if request.theta is not None:
        return NegativeBinomial(require_number("theta", request.theta, THETA_RANGE[0]))
    if request.power is not None:
        if not 1 < require_number("power", request.power) < 2:
            raise InputError(
                f"power is {request.power}. Expected a number between 1 and 2. "
                "A power of 1 is the quasipoisson family, and 2 is gamma."
            )
        return Tweedie(float(request.power))
    return FAMILIES[request.family]()


def checked_terms(request: Request, table: pd.DataFrame, besides: str | None = None) -> Terms:
    """The terms of a request. ``.`` stands for every other column, `besides` one."""
    split_formula(request.formula)
    require_columns(table, [])
    family_of(request)
    return read_terms(request.formula, [name for name in table.columns if name != besides])


def fit_terms(
    request: Request, terms: Terms, table: pd.DataFrame, positions: Integers | None = None
) -> Fit:
    """Fit a model, keeping what there is to say about it in its notes."""
    scope = replace(read_scope(terms, table, request.weights), positions=positions)
    frame = build_frame(terms, scope, request.weights)
    family = family_of(request)
    data = read_response(frame, family)
    notes = [*frame_notes(frame), *response_notes(frame, data, family)]
    design = plan_design(terms, frame.variables, len(frame.rows))
    matrix = design.matrix(frame.variables, len(frame.rows))
    estimate = _estimate(request, estimation.problem_for(matrix, family), data, family)
    if not np.isfinite(estimate.deviance):
        raise InputError(
            "The fit overflowed. Rescale the largest columns, and check that any offset is a "
            "logarithm, as in offset(log(effort))."
        )
    fit = Fit(request, table.copy(deep=False), frame, design, matrix, data, estimate)
    return replace(fit, notes=(*notes, *_estimate_notes(fit)))


def _estimate(request: Request, problem: Problem, data: Observations, family: Family) -> Estimate:
    if isinstance(family, NegativeBinomial) and request.theta is None:
        return estimation.estimate_theta(problem, data)
    if isinstance(family, Tweedie) and request.power is None:
        return estimation.estimate_power(problem, data)
    return estimation.estimate(problem, data, family)


def separation_note(frame: Frame, estimate: Estimate) -> str:
    what = "probability is 0 or 1" if estimate.family.name == "binomial" else "mean is zero"
    return (
        f"Separation: the fitted {what} in {frame.name_rows(estimate.adrift)}, so some estimates "
        "are infinite, and their printed values and standard errors mean nothing. "
        "Merge or drop the levels concerned, or simplify the model."
    )


def _estimate_notes(fit: Fit) -> list[str]:
    estimate, family, notes = fit.estimate, fit.family, []
    if aliased := [fit.design.names[i] for i in np.flatnonzero(estimate.solution.aliased)]:
        notes.append(
            f"Aliased with earlier columns or without data, and so NA: {listed(aliased, most=5)}."
        )
    if not estimate.converged:
        notes.append(
            "The fit did not converge, so its estimates are not reliable. "
            "Look for extreme values, or simplify the model."
        )
    if estimate.adrift.any():
        notes.append(separation_note(fit.frame, estimate))
    if not fit.df_residual:
        notes.append("The model has a coefficient for every row, so its fit cannot be tested.")
    elif fit.is_exact and family.scaled and not estimate.adrift.any():
        notes.append("The model fits every row exactly, so its errors and tests mean nothing.")
    if isinstance(family, NegativeBinomial) and family.theta == THETA_RANGE[1]:
        notes.append("Theta has no finite estimate: the counts vary no more than Poisson counts.")
    power = family.power if isinstance(family, Tweedie) and fit.request.power is None else np.nan
    if np.isclose(power, POWER_RANGE, atol=1e-3).any():
        nearest = "a count family" if power < 1.5 else "the gamma family"
        notes.append(f"The power ran to its limit of {power:.2f}. Consider {nearest}.")
    return notes
