"""Beverton-Holt curves added over kinds of habitat, and chained over ages (W64 2.6.2, 4.4.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from catchstats.foundation.checks import name_rows, numbers, require_columns, require_share
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.results import Result
from catchstats.foundation.wording import significant
from catchstats.limits.classic import BevertonHolt
from catchstats.limits.curve import Curve, require_positive
from catchstats.limits.error_models import ERROR_MODELS, Array
from catchstats.limits.forms import FORMS
from catchstats.limits.reaches import SHARE_ROUNDING
from catchstats.limits.series import read_series, require_spread
from catchstats.limits.solver import Shape, identified, solve
from catchstats.limits.summed import SummedCurve


def habitat_curve(sections: pd.DataFrame) -> Curve:
    """A river's curve from those of its sections: ``R = Σ 1 / (aᵢ / pᵢ + bᵢ / (S qᵢ))``.

    Parameters
    ----------
    sections
        One row for each kind of habitat, with ``area_share`` (p), ``capacity`` (1 / a, the most
        recruits per unit of area), ``b`` (the stock for each recruit at low density) and,
        unless spawners spread evenly, ``spawner_share`` (q).

    Returns
    -------
    Curve
        Recruits against stock, both per unit of the whole area.

    References
    ----------
    Wyatt and Barnard (1997), W64 section 2.6.2.

    Examples
    --------
    >>> grades = pd.DataFrame({"area_share": [0.5, 0.5], "capacity": [7.26, 3.63], "b": 17.3})
    >>> round(habitat_curve(grades).max_gain(644.64))
    495
    """
    require_columns(sections, ["area_share", "capacity", "b"], "The table of sections")
    area = _shares(sections, "area_share")
    spawners = _shares(sections, "spawner_share") if "spawner_share" in sections else area
    capacity, b = (numbers(sections, name, minimum=0) for name in ("capacity", "b"))
    used = spawners > 0
    if (lacking := used & ~((capacity > 0) & (b > 0) & (area > 0))).any():
        raise InputError(
            f"The table of sections has spawners, but no area, capacity or b, in "
            f"{name_rows(lacking)}. Give each a number above 0, or set spawner_share to 0."
        )
    alpha = spawners[used] / b[used]
    return SummedCurve(BevertonHolt(alpha, alpha / (area * capacity)[used]))


@dataclass(frozen=True, repr=False, eq=False)
class HabitatFit(Result):
    """What `fit_habitat_curve` returns: the `sections` with their estimates, and their `curve`."""

    sections: pd.DataFrame
    curve: Curve
    errors: str
    deviance: float

    def _summary(self) -> list[str | pd.DataFrame]:
        title = f"Beverton-Holt curves by habitat, with {self.errors} errors"
        return [title, self.sections, f"Deviance {significant(self.deviance, 4)}."]


def fit_habitat_curve(
    table: pd.DataFrame, sections: pd.DataFrame, *, errors: str = "lognormal"
) -> HabitatFit:
    """Fit a `habitat_curve` to a series, given how the sections' capacities compare.

    Parameters
    ----------
    table
        ``stock`` and ``recruits``, per unit of the sections' whole area.
    sections
        As for `habitat_curve`, but ``capacity`` is relative, and one ``b`` is estimated for all.
    errors
        ``"normal"``, ``"poisson"`` or ``"lognormal"``.

    References
    ----------
    Wyatt and Barnard (1997), W64 section 2.6.2 and Table 2.26.
    """
    require_columns(sections, ["area_share", "capacity"], "The table of sections")
    series, relative = read_series(table, errors), habitat_curve(sections.assign(b=1.0))
    require_spread(series.stock, 2)
    assert isinstance(relative, SummedCurve)
    typical_beta = relative.parts.beta.mean()
    parts = BevertonHolt(relative.parts.alpha, relative.parts.beta / typical_beta)
    plain, model = FORMS["beverton_holt"].shape, ERROR_MODELS[errors]
    shape = Shape(partial(_log_recruits, parts), plain.starts, plain.low, plain.high)
    found = solve(shape, model, series.stock / series.unit, series.recruits, shape.starts, 1e-15)
    best = found.take(np.nanargmin(found.deviance, keepdims=True))
    if not identified(shape, model, best)[0]:
        raise InputError(
            "The likelihood is flat, so the series does not fix both the capacity and b. "
            "Add cohorts with lower or higher stocks."
        )
    for note in series.notes:
        warn(note)
    height, crowding = np.exp([best.log_height[0], best.parameters[0, 0]])
    capacity = numbers(sections, "capacity") * height * typical_beta / crowding
    fitted = sections.assign(capacity=capacity, b=series.unit / height)
    return HabitatFit(fitted, habitat_curve(fitted), errors, float(best.deviance[0]))


def age_curve(
    capacities: Sequence[float], b: Sequence[float], *, smolting: Sequence[float] | None = None
) -> Curve:
    """The curve from eggs to smolts, when each year in the river has a curve of its own.

    Parameters
    ----------
    capacities
        The most fish that the habitat holds in each year of life.
    b
        For each year, the fish (or eggs) that enter it for each that survives at low density.
    smolting
        For each year, the share of its survivors that leave as smolts. By default, all leave
        after the last.

    Returns
    -------
    Curve
        Smolts of all ages against eggs.

    References
    ----------
    Wyatt and Barnard (1997), W64 section 4.4.2.

    Examples
    --------
    >>> round(age_curve([200, 100, 10], [3, 3, 3]).max_gain(1000))
    785
    """
    if smolting is None:
        smolting = [0] * (len(capacities) - 1) + [1]
    if not len(capacities) == len(b) == len(smolting):
        raise InputError("capacities, b and smolting need one number for each year in the river.")
    # The fish entering a year number 1 / (entering_a + entering_b / eggs).
    entering_a, entering_b, alpha, beta = 0.0, 1.0, [], []
    for capacity, loss, leaving in zip(capacities, b, smolting, strict=True):
        if require_positive("b", loss) < 1:
            raise InputError(f"b has {loss}. Expected 1 or more: it is 1 over a survival.")
        surviving_a = 1 / require_positive("capacities", capacity) + loss * entering_a
        surviving_b = loss * entering_b
        if require_share("smolting", leaving) > 0:
            alpha.append(leaving / surviving_b)
            beta.append(surviving_a / surviving_b)
        if leaving == 1:
            break
        entering_a, entering_b = surviving_a / (1 - leaving), surviving_b / (1 - leaving)
    if not alpha:
        raise InputError("smolting is 0 in every year. Give the share that leaves in at least one.")
    return SummedCurve(BevertonHolt(np.array(alpha), np.array(beta)))


def _shares(sections: pd.DataFrame, column: str) -> Array:
    shares = numbers(sections, column, minimum=0, allow_missing=False)
    if abs((total := shares.sum()) - 1) > SHARE_ROUNDING:
        percentages = abs(total / 100 - 1) <= SHARE_ROUNDING
        raise InputError(
            f"Column {column!r} adds up to {significant(total)}"
            f"{', which looks like percentages' if percentages else ''}. "
            "Give fractions that add up to 1."
        )
    return shares / total


def _log_recruits(parts: BevertonHolt, stock: Array, log_beta: Array) -> tuple[Array, Array]:
    crowding = (np.exp(log_beta) * stock)[..., np.newaxis] * parts.beta
    survival = parts.alpha / (1 + crowding)
    slope = -(survival * crowding / (1 + crowding)).sum(axis=-1) / survival.sum(axis=-1)
    return np.log(stock * survival.sum(axis=-1)), slope[:, np.newaxis]
