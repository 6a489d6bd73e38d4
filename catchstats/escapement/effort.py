"""Rod effort for years in which it was not recorded (W27 section 9.2.3)."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from catchstats.foundation.checks import name_rows, numbers, require_columns, require_number
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.wording import counted

if TYPE_CHECKING:
    from catchstats.formula import Model

_NEEDS = {
    "line": ("year", "benchmark_year", "benchmark_effort", "yearly_change"),
    "beat": ("catch",),
    "power": ("catch", "e", "f"),
    "linear": ("catch", "e", "f"),
}


def estimate_effort(
    table: pd.DataFrame,
    method: str,
    *,
    benchmark_year: int | None = None,
    benchmark_effort: float | None = None,
    yearly_change: float | None = None,
    e: float | None = None,
    f: float | None = None,
) -> pd.DataFrame:
    """Fill in the effort that was not recorded. Recorded effort is kept.

    Parameters
    ----------
    table
        A row for each year, with ``year`` and ``catch``, and ``effort`` where it is known.
    method
        ``"line"``: `benchmark_effort` in `benchmark_year`, changing by `yearly_change` units a
        year. ``"beat"``: the catch over the column ``beat_cpue``, a typical beat's catch rate.
        ``"power"``: ``e × catch^f``. ``"linear"``: ``e + f × catch``, which suits spring fish.
        `fit_effort_relation` gives `e` and `f`.

    Returns
    -------
    A copy of the table with ``effort`` and ``effort_basis``, which is ``recorded`` or the method.

    References
    ----------
    Champion et al. (1998), R&D Technical Report W27, section 9.2.3 and Table 27.

    Examples
    --------
    >>> import pandas as pd
    >>> years = pd.DataFrame({"year": [1988, 1989]})
    >>> line = {"benchmark_year": 1989, "benchmark_effort": 41720, "yearly_change": 860}
    >>> estimate_effort(years, "line", **line)["effort"].tolist()
    [40860.0, 41720.0]
    """
    require_choice("method", method, _NEEDS)
    given = {"benchmark_year": benchmark_year, "benchmark_effort": benchmark_effort}
    given |= {"yearly_change": yearly_change, "e": e, "f": f}
    column, *options = _NEEDS[method]
    if unused := [name for name in given if given[name] is not None and name not in options]:
        raise InputError(f"The method {method!r} has no use for {unused[0]}. Leave it out.")
    values = [require_number(name, given[name]) for name in options]
    require_columns(table, [column, "beat_cpue"] if method == "beat" else [column])
    x = numbers(table, column, minimum=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        if method == "line":
            modelled = values[1] + values[2] * (x - values[0])
        elif method == "beat":
            modelled = x / numbers(table, "beat_cpue", minimum=0)
        else:
            modelled = (
                values[0] * x ** values[1] if method == "power" else values[0] + values[1] * x
            )

    recorded = numbers(table, "effort", minimum=0) if "effort" in table else x * np.nan
    usable = np.isfinite(modelled) & (modelled > 0)
    if (unfilled := np.isnan(recorded) & ~usable).any():
        warn(f"The method {method!r} gives no effort above zero in {name_rows(unfilled)}.")
    known = [np.isfinite(recorded), usable]
    return table.assign(
        effort=np.select(known, [recorded, modelled], np.nan),
        effort_basis=np.select(known, ["recorded", method], ""),
    )


def fit_effort_relation(
    table: pd.DataFrame, method: str = "power", *, species: str = "salmon"
) -> dict[str, float]:
    """The ``e`` and ``f`` of ``effort = e × catch^f``, or of ``effort = e + f × catch``.

    Parameters
    ----------
    table
        ``catch`` and ``effort`` by month or year. Or one river's logbooks, which are summed by month.
    method
        ``"power"`` or ``"linear"``.
    species
        The column of the logbooks that is the catch.

    Returns
    -------
    ``e`` and ``f``, to pass to `estimate_effort`.

    Examples
    --------
    >>> import pandas as pd
    >>> months = pd.DataFrame({"catch": [1, 4, 9, 25], "effort": [141, 278, 422, 699]})
    >>> round(fit_effort_relation(months)["f"], 2)
    0.5
    """
    from catchstats.formula import fit

    require_choice("method", method, ("power", "linear"))
    if isinstance(table, pd.DataFrame) and "hours" in table and "effort" not in table:
        require_columns(table, ["date", species])
        table = logbook_months(table, species)
    require_columns(table, ["catch", "effort"])
    rows = pd.DataFrame({name: numbers(table, name, minimum=0) for name in ("catch", "effort")})
    usable = rows.notna().all(axis=1) & ((rows > 0).all(axis=1) | (method == "linear"))
    if usable.sum() < 3 or rows["catch"][usable].nunique() < 2:
        raise InputError("The relation needs three rows with effort, and catches that differ.")
    if not usable.all():
        left_out = counted(int((~usable).sum()), "row")
        warn(f"The relation leaves out {left_out} with no catch or no effort.")
    formula = "log(effort) ~ log(catch)" if method == "power" else "effort ~ catch"
    intercept, slope = fit(formula, rows[usable], quiet=True).coefficients()["estimate"]
    return {"e": float(np.exp(intercept) if method == "power" else intercept), "f": float(slope)}


def logbook_months(trips: pd.DataFrame, species: str) -> pd.DataFrame:
    """``catch`` and ``effort`` in hours, by year and month, and by river where trips name it."""
    dates = pd.to_datetime(trips["date"], errors="coerce").dt
    trips = trips.assign(year=dates.year, month=dates.month, catch=trips[species])
    trips = trips.assign(effort=trips["hours"]).dropna(subset=["catch", "effort"])
    keys = [key for key in ("river", "year", "month") if key in trips]
    return trips.groupby(keys, as_index=False)[["catch", "effort"]].sum()


def power_law(model: "Model", level: float) -> tuple[float, ...]:
    """The multiplier, and the power with its interval, of a straight line fitted to logarithms."""
    intercept, slope = model.coefficients(level=level).itertuples()
    return float(np.exp(intercept.estimate)), slope.estimate, slope.lower, slope.upper
