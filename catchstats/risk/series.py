"""Each river's eggs and limit over the window, with their errors, from a table."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtri

from catchstats.foundation import wording
from catchstats.foundation.checks import name_rows, numbers, require_columns
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.inputs.assumptions import default
from catchstats.risk.rules import Rules
from catchstats.risk.trend import Floats, Trend

#: The coverage of every interval that status reads or gives.
LEVEL = 0.9
_NORMAL_QUANTILES = ndtri((np.arange(2000) + 0.5) / 2000)


@dataclass(frozen=True, eq=False)
class EggSeries:
    """One river's years with eggs, inside the window that ends in `year`.

    The errors are draws of ln(true / estimate), and are None where a figure is taken as exact.
    `smoothing_sd` is each year's scatter that the true eggs have and the estimates lack.
    """

    river: Any
    year: int
    rules: Rules
    years: NDArray[np.int64]
    eggs: Floats
    limits: Floats
    egg_errors: Floats | None = None  # (draw, year)
    limit_errors: Floats | None = None  # (draw,)
    note: str = ""
    smoothing_sd: Floats | None = None

    @property
    def uncertain(self) -> bool:
        """Whether the eggs or the limit come with an error."""
        errors = [draws for draws in (self.egg_errors, self.limit_errors) if draws is not None]
        return any(np.abs(draws).max(initial=0) > 1e-9 for draws in errors)

    @cached_property
    def log_attainment(self) -> Floats:
        """ln(eggs / limit). A zero has no logarithm, and enters below every other year."""
        attainment = self.eggs / self.limits
        floor = min(self.rules.zero_eggs, attainment[attainment > 0].min(initial=np.inf) / 2)
        return np.log(np.maximum(attainment, floor))

    def trend(self) -> Trend:
        """The line through `log_attainment`, with the scatter of the true eggs about it."""
        values = self.log_attainment
        return Trend.fit(self.years, values, self.rules, smoothing_sd=self.smoothing_sd)

    def during(self, chosen: NDArray[np.bool_]) -> Self:
        """The same river in some of its years."""
        return replace(
            self,
            years=self.years[chosen],
            eggs=self.eggs[chosen],
            limits=self.limits[chosen],
            egg_errors=None if self.egg_errors is None else self.egg_errors[:, chosen],
            smoothing_sd=None if self.smoothing_sd is None else self.smoothing_sd[chosen],
        )

    def errors(self) -> Floats:
        """Draws of the whole error in ln(eggs / limit), for each year with eggs."""
        eggs = np.zeros((1, len(self.years))) if self.egg_errors is None else self.egg_errors
        return eggs if self.limit_errors is None else eggs - self.limit_errors[:, None]

    def persistent_errors(self, years: NDArray[np.int64]) -> Floats:
        """Draws of the error that the fitted line cannot see, at each of `years`.

        Error that is new each year is already in the scatter of `trend`, and adding its draws
        would count it twice. What is left is the part that the years share. Each year carries
        its own amount of that (a counted year, none), so it can tilt the line as well as lift it.
        """
        errors = np.zeros((1, len(years)))
        if self.egg_errors is not None:
            shared = self.egg_errors.mean(axis=1)
            centred, loading = shared - shared.mean(), np.ones(len(years))
            if centred.std() > 1e-9 and len(self.years) > 1:
                loadings = centred @ self.egg_errors / (centred @ centred)
                loading = np.polynomial.Polynomial.fit(self.years, loadings, 1)(years)
            errors = np.outer(shared, loading)
        return errors if self.limit_errors is None else errors - self.limit_errors[:, None]


def table_series(
    table: pd.DataFrame, rules: Rules, year: int | None, back: int = 0
) -> tuple[list[EggSeries], tuple[Skipped, ...]]:
    """Check a table of ``river, year, eggs, limit_eggs``, and split it by river.

    Each window ends `back` years before `year`, or before the river's own last year.
    """
    require_columns(table, ["river", "year", "eggs", "limit_eggs"])
    years = _years(table)
    eggs, limits = numbers(table, "eggs", minimum=0), numbers(table, "limit_eggs", minimum=0)
    egg_spread = _spread(table, eggs, "eggs", "eggs")
    limit_spread = _spread(table, limits, "limit_eggs", "limit")
    series, skipped = [], []
    for river, rows in _rows_by_river(table, years, ~_sea_trout(table, eggs)).items():
        last = int(years[rows[-1]] if year is None else year) - back
        first = last - rules.window + 1
        rows = rows[(years[rows] >= first) & (years[rows] <= last) & ~np.isnan(eggs[rows])]
        used, unlimited = rows[limits[rows] > 0], years[rows[~(limits[rows] > 0)]]
        if used.size == 0:
            lack = "limit above zero" if rows.size else f"eggs in {wording.span(first, last)}"
            skipped.append(Skipped(str(river), f"has no {lack}"))
            continue
        egg_errors = _errors(egg_spread[:, used], "egg error", river)
        limit_errors = _errors(limit_spread[:, used[-1:]], "limit error", river)
        note = f"has no limit in {wording.listed(unlimited)}, which is treated as a gap"
        series.append(
            EggSeries(
                river,
                last,
                rules,
                years[used],
                eggs[used],
                limits[used],
                egg_errors,
                None if limit_errors is None else limit_errors[:, 0],
                note if unlimited.size else "",
            )
        )
    return series, tuple(skipped)


def require_rivers(table: pd.DataFrame) -> None:
    """Refuse a table with no rows, or with a row that names no river."""
    if table.empty:
        raise InputError("The table has no rows. Expected at least one river.")
    if (unnamed := table["river"].isna()).any():
        raise InputError(
            f"Column 'river' is empty in {name_rows(unnamed)}. Fill it in or drop the row."
        )


def _years(table: pd.DataFrame) -> NDArray[np.int64]:
    require_rivers(table)
    years = numbers(table, "year", allow_missing=False)
    if (odd := (years % 1 != 0) | (abs(years) > 9999)).any():
        raise InputError(
            f"Column 'year' has {str(table['year'][odd].iloc[0])!r} ({name_rows(odd)}). "
            "Expected a whole year, such as 2024."
        )
    return years.astype(np.int64)


def _sea_trout(table: pd.DataFrame, eggs: Floats) -> NDArray[np.bool_]:
    """The rows that `estimate_runs` gives for sea trout, which have no eggs to lose."""
    if "species" not in table or np.isnan(eggs).all():
        return np.zeros(len(table), dtype=bool)
    return table["species"].isin(["sea_trout"]).to_numpy() & np.isnan(eggs)


def _rows_by_river(
    table: pd.DataFrame, years: NDArray[np.int64], wanted: NDArray[np.bool_]
) -> dict[Any, NDArray[np.intp]]:
    """Each river's wanted row numbers in order of year, with the rivers sorted."""
    codes = np.full(len(table), -1)
    codes[wanted], rivers = pd.factorize(table["river"][wanted], sort=True)
    order = np.lexsort([years, codes])[(~wanted).sum() :]
    repeats = order[1:][(np.diff(codes[order]) == 0) & (np.diff(years[order]) == 0)]
    if repeats.size:
        row = repeats[0]
        rows = name_rows((codes == codes[row]) & (years == years[row]))
        raise InputError(
            f"River {str(rivers[codes[row]])!r} has more than one row for {years[row]} ({rows}). "
            "Give one row for each river and year, and for one species."
        )
    starts = np.cumsum(np.bincount(codes[order]))[:-1]
    return dict(zip(rivers, np.split(order, starts), strict=True))


def _spread(table: pd.DataFrame, estimate: Floats, column: str, prefix: str) -> Floats:
    """The standard deviation in logs below and above each estimate: 0 with no interval."""
    names = [f"{prefix}_lower", f"{prefix}_upper"]
    if not any(name in table for name in names):
        return np.zeros((2, len(table)))
    require_columns(table, names)
    lower, upper = (numbers(table, name, minimum=0) for name in names)
    if (outside := (lower > estimate) | (upper < estimate)).any():
        raise InputError(
            f"Column {column!r} is outside its interval in {name_rows(outside)}. "
            f"Check {names[0]!r} and {names[1]!r}."
        )
    ends = log_errors(np.array([lower, upper]), estimate)
    return np.nan_to_num(abs(ends)) / ndtri((1 + LEVEL) / 2)


def _errors(spread: Floats, purpose: str, river: Any) -> Floats | None:
    """An interval does not say how much of its error persists, so all of it is taken to."""
    if not spread.any():
        return None
    normal = generator(default("seed"), purpose, river).permutation(_NORMAL_QUANTILES)[:, None]
    return normal * np.where(normal < 0, spread[0], spread[1])


def log_errors(draws: Floats, estimate: Floats | float) -> Floats:
    """ln(draw / estimate). A draw of zero counts as a hundredth, and a zero has no error."""
    ratio = np.divide(draws, estimate, out=np.ones(np.shape(draws)), where=np.greater(estimate, 0))
    return np.log(np.maximum(ratio, 0.01))
