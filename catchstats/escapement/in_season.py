"""The run so far in a season, from the month's catch rate (W27 section 9.5)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.catch.totals import catch_totals
from catchstats.escapement.catch_series import logbook_months
from catchstats.escapement.counts import SPECIES
from catchstats.escapement.power_law import power_law
from catchstats.foundation.checks import require_number, tails
from catchstats.foundation.errors import require_choice
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import percent
from catchstats.inputs.dataset import Dataset, require_dataset

_MONTH = ["river", "year", "month"]
_FEWEST_MONTHS = 6
_ESTIMATES = ["estimate", "lower", "upper"]


@dataclass(frozen=True, repr=False, eq=False)
class InSeasonRuns(Result):
    """The fish that have entered each river by the end of each month.

    Attributes
    ----------
    table
        ``river, year, month, cpue, cumulative_count, estimate, lower, upper``. A month with no
        catch has no estimate, and one from a stated coefficient has no interval.
    relations
        ``river, basis, months, c, d``, the ``lower`` and ``upper`` of `d`, and ``r_squared``.
    """

    table: pd.DataFrame
    relations: pd.DataFrame
    level: float
    skipped: tuple[Skipped, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        return [
            f"Cumulative count = c × CPUE^d, with {percent(self.level)} intervals of d",
            self.relations,
            *skipped_sentences(self.skipped),
        ]


def in_season_runs(
    data: Dataset,
    *,
    species: str = "salmon",
    source: str = "returns",
    months: Sequence[int] = (6, 7, 8, 9, 10),
    c: float | None = None,
    d: float = 1.0,
    level: float = 0.9,
) -> InSeasonRuns:
    """Estimate the run so far as ``c × CPUE^d``, where CPUE is the month's catch per 100 units.

    Parameters
    ----------
    data
        A dataset. The relation is fitted for each river that has monthly counts.
    species
        ``"salmon"`` or ``"sea_trout"``.
    source
        ``"returns"`` for declared rod catch and effort, or ``"logbooks"`` for catch and hours.
    months
        The months in which the relation holds. W27 found it in the second half of the season.
    c, d
        The relation to use for rivers with no monthly counts. W27's values of `c` are for fish
        per 100 rod hours, and run from 50 to 1,600.
    level
        The coverage of the intervals.

    Returns
    -------
    The estimate for each month, and each river's relation.

    References
    ----------
    Champion et al. (1998), R&D Technical Report W27, section 9.5.

    Examples
    --------
    >>> import catchstats as cs
    >>> season = cs.escapement.in_season_runs(cs.load_dataset("data/demo"))
    >>> set(season.relations["basis"])
    {'fitted'}
    """
    from catchstats.formula import fit

    require_dataset(data)
    require_choice("species", species, SPECIES)
    require_choice("source", source, ("returns", "logbooks"))
    tails(level)
    wanted = [require_number("A month", month, 1, 12) for month in np.ravel(months).tolist()]
    rates = _monthly_cpue(data, species, source)
    rates = rates[rates["month"].isin(wanted)].join(_cumulative_counts(data, species), on=_MONTH)
    rates = rates.reset_index(drop=True).assign(**dict.fromkeys(_ESTIMATES, np.nan))

    relations: list[tuple] = []
    for river, rows in rates[rates["cpue"] > 0].groupby("river"):
        seen = rows[rows["cumulative_count"] > 0]
        if len(seen) >= _FEWEST_MONTHS and seen["cpue"].nunique() > 1:
            model = fit("log(cumulative_count) ~ log(cpue)", seen, quiet=True)
            logs = model.predict(rows, interval="prediction", level=level)
            rates.loc[rows.index, _ESTIMATES] = np.exp(logs[["fit", "lower", "upper"]].to_numpy())
            relations.append(
                (river, "fitted", len(seen), *power_law(model, level), model.r_squared)
            )
        elif c is not None:
            stated = require_number("c", c, 0) * rows["cpue"] ** require_number("d", d, 0)
            rates.loc[rows.index, "estimate"] = stated
            relations.append((river, "stated", 0, c, d, np.nan, np.nan, np.nan))

    columns = ["river", "basis", "months", "c", "d", "lower", "upper", "r_squared"]
    related = pd.DataFrame(relations, columns=columns)
    table = rates[rates["river"].isin(related["river"])].reset_index(drop=True)
    return InSeasonRuns(table, related, level, _skipped(data, rates, related, source))


def _skipped(
    data: Dataset, rates: pd.DataFrame, relations: pd.DataFrame, source: str
) -> tuple[Skipped, ...]:
    fished = set(rates["river"][rates["cpue"] > 0])
    uncounted = f"has fewer than {_FEWEST_MONTHS} counted months, and no value of c was given"
    unfished = f"has no monthly catch and effort in its {source}"
    others = data.rivers["river"][~data.rivers["river"].isin(relations["river"])]
    return tuple(Skipped(river, uncounted if river in fished else unfished) for river in others)


def _monthly_cpue(data: Dataset, species: str, source: str) -> pd.DataFrame:
    if source == "logbooks":
        rows = logbook_months(data.logbooks, species)
    else:
        catch = catch_totals(data, [*_MONTH, "species", "method"])
        catch = catch[(catch["species"] == species) & (catch["method"] == "rod")]
        effort = data.effort[(data.effort["method"] == "rod") & data.effort["effort"].notna()]
        effort = effort[effort["unit"].isin(effort["unit"].mode()[:1])]
        effort = effort.groupby(_MONTH, as_index=False)["effort"].sum()
        rows = catch[~catch["incomplete"]].merge(effort, on=_MONTH)
    rows = rows[rows["effort"] > 0].astype({"year": "int64", "month": "int64"})
    return rows[_MONTH].assign(cpue=100 * rows["catch"] / rows["effort"])


def _cumulative_counts(data: Dataset, species: str) -> pd.Series:
    """Missing from the first month that a year lacks and the river's other years have."""
    counts = data.counts[(data.counts["species"] == species) & data.counts["month"].notna()]
    passed = counts["count"] / counts["efficiency"].where(counts["efficiency"] > 0)
    counts = counts.assign(passed=passed).astype({"month": "int64"})
    years, months = (counts[["river", key]].drop_duplicates() for key in ("year", "month"))
    every = pd.MultiIndex.from_frame(years.merge(months, on="river")).sort_values()
    passed = counts.set_index(_MONTH)["passed"].reindex(every)
    return passed.groupby(["river", "year"]).cumsum(skipna=False).rename("cumulative_count")
