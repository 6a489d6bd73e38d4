"""Rod effort for years in which it was not recorded (W27 section 9.2.3)."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from catchstats.escapement.catch_series import logbook_months, yearly_series
from catchstats.escapement.power_law import power_law
from catchstats.escapement.pressure import Floats
from catchstats.foundation.checks import name_rows, numbers, require_columns, require_number
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.wording import counted
from catchstats.inputs.dataset import Dataset

#: Each way to model effort: the columns that it reads, its options, and its equation.
_METHODS: dict[str, tuple[list[str], list[str], Callable[..., Floats]]] = {
    "line": (
        ["year"],
        ["benchmark_year", "benchmark_effort", "yearly_change"],
        lambda year, benchmark_year, effort, change: effort + change * (year - benchmark_year),
    ),
    "beat": (["catch", "beat_cpue"], [], lambda catch, beat_cpue: catch / beat_cpue),
    "power": (["catch"], ["e", "f"], lambda catch, e, f: e * catch**f),
    "linear": (["catch"], ["e", "f"], lambda catch, e, f: e + f * catch),
}


def estimate_effort(
    data: Dataset | pd.DataFrame,
    method: str,
    *,
    river: str | None = None,
    species: str = "salmon",
    beat_cpue: Mapping[int, float] | pd.Series | None = None,
    benchmark_year: int | None = None,
    benchmark_effort: float | None = None,
    yearly_change: float | None = None,
    e: float | None = None,
    f: float | None = None,
) -> pd.DataFrame:
    """Fill in the effort that was not recorded. Recorded effort is kept.

    Parameters
    ----------
    data
        A table with a row for each year: ``year`` and ``catch``, and ``effort`` where it is known.
        Or a dataset, of which `river` and `species` are taken.
    method
        ``"line"``: `benchmark_effort` in `benchmark_year`, changing by `yearly_change` units a
        year. ``"beat"``: the catch over `beat_cpue`, a typical beat's catch rate by year, which a
        table may have as a column. ``"power"``: ``e × catch^f``. ``"linear"``: ``e + f × catch``,
        which suits spring fish. `fit_effort_relation` gives `e` and `f`. All must be in the unit
        of any recorded effort.

    Returns
    -------
    The years with ``effort`` and ``effort_basis``, which is ``recorded`` or the method, ready for
    `run_trends`.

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
    require_choice("method", method, _METHODS)
    columns, options, equation = _METHODS[method]
    given = {"benchmark_year": benchmark_year, "benchmark_effort": benchmark_effort}
    given |= {"yearly_change": yearly_change, "e": e, "f": f}
    if unused := [name for name in given if given[name] is not None and name not in options]:
        raise InputError(f"The method {method!r} has no use for {unused[0]}. Leave it out.")
    values = [require_number(name, given[name]) for name in options]
    table = _years_of(data, river, species) if isinstance(data, Dataset) else data
    if beat_cpue is not None:
        require_columns(table, ["year"])
        table = table.assign(beat_cpue=table["year"].map(beat_cpue))
    require_columns(table, columns)
    with np.errstate(divide="ignore", invalid="ignore"):
        modelled = equation(*(numbers(table, name, minimum=0) for name in columns), *values)
    return _filled(table, modelled, method)


def _years_of(data: Dataset, river: str | None, species: str) -> pd.DataFrame:
    years = yearly_series(data, species)
    require_choice("river", river, years["river"].unique())
    return years[years["river"] == river].reset_index(drop=True)


def _filled(table: pd.DataFrame, modelled: Floats, method: str) -> pd.DataFrame:
    recorded = numbers(table, "effort", minimum=0) if "effort" in table else modelled * np.nan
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
        ``catch`` and ``effort`` by month or year. Or one river's logbooks, to be summed by month.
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
    if method == "power":
        law = power_law(fit("log(effort) ~ log(catch)", rows[usable], quiet=True))
        return {"e": law.multiplier, "f": law.power}
    intercept, slope = fit("effort ~ catch", rows[usable], quiet=True).coefficients()["estimate"]
    return {"e": float(intercept), "f": float(slope)}
