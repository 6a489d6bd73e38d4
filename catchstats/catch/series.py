"""Each river's monthly catches and flows, ready for a model, or the reason that they are not."""

import calendar
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np
import pandas as pd

from catchstats.catch.periods import monthly_table
from catchstats.catch.selection import METHODS, SPECIES, choose_method, choose_rivers
from catchstats.catch.totals import catch_totals
from catchstats.formula import Model, fit
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import counted, label, listed
from catchstats.inputs.dataset import Dataset, require_dataset

Outcome = TypeVar("Outcome")

KEYS = ["river", "species", "method"]
#: What a formula for monthly catches can name.
COLUMNS = ["year", "month", "catch", "effort", "flow", "previous_flow"]

_LEAST_DF = 4


class TooLittleDataError(Exception):
    """A series cannot be modelled. The message reads on from the river's name."""


@dataclass(frozen=True, eq=False)
class MonthlySeries:
    """One river's catches of one species by one method, in the months that have a flow.

    `left_out` says in words what the rows lack or assume.
    """

    river: str
    species: str
    method: str
    rows: pd.DataFrame
    left_out: str

    @property
    def subject(self) -> str:
        """'salmon rod catch'."""
        return _subject(self.species, self.method)

    @property
    def keys(self) -> dict[str, str]:
        """The columns that tell this series from the others."""
        return {"river": self.river, "species": self.species, "method": self.method}


def monthly_series(
    data: Dataset, river: str | Iterable[str] | None, species: str | None, method: str | None
) -> tuple[list[MonthlySeries], list[Skipped]]:
    """The series that have enough data, and the reason for each that has not."""
    require_dataset(data, "catches")
    if species is not None:
        require_choice("species", species, SPECIES)
    if method is not None:
        require_choice("method", method, (*METHODS, "both"))
    methods = METHODS if method == "both" else [choose_method(data, method)]
    data = choose_rivers(data, river)
    gauged = set(data.flows.loc[data.flows["flow_m3s"].notna(), "river"].unique())
    catches = data.catches
    fishes = [species] if species else SPECIES
    wanted = catches["method"].isin(methods) & catches["species"].isin(fishes)
    data = data.with_tables(catches=catches[wanted & catches["river"].isin(gauged)])
    table = monthly_table(data)
    totals = catch_totals(data, [*KEYS, "month"])
    undated = totals[totals["month"].isna()].set_index(KEYS)["catch"].dropna().to_dict()
    monthly = set(table["river"].unique())
    subject = _subject(species, None if method == "both" else methods[0])
    skipped = [
        Skipped(key, f"has no {subject} by month" if key in gauged else "has no flows")
        for key in data.names
        if key not in monthly
    ]
    found = []
    least_share, least_years = data.setting("least_month_share"), data.setting("least_index_years")
    for (key, fish, fishery), rows in table.groupby(KEYS):
        try:
            usable, left_out = _usable(rows, _subject(fish, fishery), least_share, least_years)
            if count := undated.get((key, fish, fishery)):
                left_out.append(f"{counted(count, 'fish', 'fish')} without a month")
            found.append(MonthlySeries(key, fish, fishery, usable, "; ".join(left_out)))
        except TooLittleDataError as reason:
            skipped.append(Skipped(key, str(reason)))
    return found, skipped


def map_series(
    work: Callable[[MonthlySeries], Outcome], series: Sequence[MonthlySeries], description: str
) -> tuple[list[Outcome], list[Skipped]]:
    """What `work` makes of each series. One that fails is named, and the others go on."""
    outcomes = map_parallel(partial(_attempt, work), series, description)
    return (
        [outcome for outcome in outcomes if not isinstance(outcome, Skipped)],
        [outcome for outcome in outcomes if isinstance(outcome, Skipped)],
    )


def checked_formula(data: Dataset, formula: str | None, setting: str) -> tuple[str, Model]:
    """The formula given, or else the setting's, and its fit to made-up months.

    That fit raises a fault in the formula once, and not for every river.
    """
    origin = f"The setting {setting}" if formula is None else "The formula"
    formula = data.setting(setting) if formula is None else formula
    steps = np.arange(120.0)
    rows = pd.DataFrame({name: 2 + np.sin(steps**2 + place) for place, name in enumerate(COLUMNS)})
    rows = rows.assign(year=2000 + steps // 12, month=1 + steps % 12).astype(
        {"year": int, "month": int}
    )
    try:
        model = fit(formula, rows, quiet=True)
    except InputError as error:
        raise InputError(f"{origin}: {error}") from error
    if not {"factor(year)", "as.factor(year)", "C(year)"} & set(model.terms):
        raise InputError(f"{origin} has no effect for each year. Add factor(year) to {formula!r}.")
    return formula, model


def require_months(series: MonthlySeries, df_residual: float) -> None:
    """Give up on a series whose model leaves too little to judge its error by."""
    if df_residual < _LEAST_DF:
        raise TooLittleDataError(f"has too few months of {series.subject} with a flow")


def stacked(tables: Iterable[pd.DataFrame], columns: Sequence[str]) -> pd.DataFrame:
    """The series' tables as one, which has its columns even where there are none."""
    parts = list(tables)
    if not parts:
        return pd.DataFrame(columns=columns)
    return pd.concat(parts, ignore_index=True)[list(columns)]


def month_names(months: Iterable[int]) -> str:
    """'January and February'."""
    return listed(calendar.month_name[month] for month in months)


def _attempt(work: Callable[[MonthlySeries], Outcome], series: MonthlySeries) -> Outcome | Skipped:
    try:
        return work(series)
    except TooLittleDataError as reason:
        return Skipped(series.river, str(reason))
    except InputError as error:
        problem = str(error).splitlines()[0].rstrip(".")
        return Skipped(
            series.river, f"has a {series.subject} that the model cannot fit ({problem})"
        )


def _subject(species: str | None, method: str | None) -> str:
    return " ".join(label(word) for word in (species, method, "catch") if word)


def _usable(
    rows: pd.DataFrame, subject: str, least_share: float, least_years: int
) -> tuple[pd.DataFrame, list[str]]:
    catch, month, year = (rows[name].to_numpy() for name in ("catch", "month", "year"))
    closed = rows["closed"].to_numpy()
    fished = ~np.isnan(catch) & ~closed
    known = fished & rows["flow"].notna().to_numpy()
    if not np.any(catch[fished] > 0):
        raise TooLittleDataError(f"has no {subject} by month")
    times = np.bincount(month[known], minlength=13)
    usual = np.bincount(month[known], catch[known], minlength=13) / np.maximum(times, 1)
    sparse = (times > 0) & ((usual == 0) | (usual < least_share * usual.sum()))
    kept = known & ~sparse[month]
    if len(set(year[kept & (catch > 0)])) < least_years:
        raise TooLittleDataError(
            f"has fewer than {least_years} years with both a monthly {subject} and flows"
        )
    if len(set(month[kept])) < 2:
        raise TooLittleDataError(f"has nearly all of its {subject} in one month")
    counts = {
        "without a catch figure": np.isnan(catch).sum(),
        "without fishing": closed.sum(),
        "without a flow": (fished & ~known).sum(),
    }
    notes = [f"{counted(count, 'month')} {why}" for why, count in counts.items() if count]
    if sparse.any():
        notes.insert(0, f"{month_names(np.flatnonzero(sparse))} (almost no catch)")
    if dry := (kept & rows["dry"].to_numpy()).sum():
        notes.append(f"the zero flow of {counted(dry, 'month')} (half the lowest other is used)")
    return rows.loc[kept, COLUMNS].reset_index(drop=True), notes
