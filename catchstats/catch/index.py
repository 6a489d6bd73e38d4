"""The abundance index: a season's catch at a standard flow."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from catchstats.catch.season_model import (
    HALF_A_FISH,
    SeasonModel,
    count_formula,
    fit_season,
)
from catchstats.catch.series import (
    KEYS,
    MonthlySeries,
    TooLittleDataError,
    map_series,
    monthly_series,
    stacked,
)
from catchstats.catch.totals import catch_totals
from catchstats.formula import fit
from catchstats.foundation.checks import require_columns, require_number, tails
from catchstats.foundation.errors import warn
from catchstats.foundation.results import Result, Skipped, skipped_sentences, warn_skipped
from catchstats.foundation.wording import counted, listed
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset

_TABLE = [
    *("river", "species", "year", "index", "lower", "upper"),
    *("method", "catch", "months", "relative_flow", "flow_effect"),
]
_SERIES = [*KEYS, "first_year", "last_year", "months", "serial_correlation", "left_out"]
_TRENDS = [*KEYS, "first_year", "last_year", "trend", "lower", "upper", "catch_trend"]
_LEAST_TREND_YEARS = 5
#: With more of its catch undated than this, a year's index is warned of.
_MOST_UNDATED = 0.1


@dataclass(frozen=True, repr=False, eq=False)
class IndexEstimates(Result):
    """The abundance index, with what it rests on.

    Attributes
    ----------
    table
        As from `abundance_index`.
    series
        For each river and species: its years, the ``months`` fitted, their ``serial_correlation``,
        and what was ``left_out``.
    """

    table: pd.DataFrame
    series: pd.DataFrame
    formula: str
    skipped: tuple[Skipped, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        title = f"Catch at a standard flow: {self.formula}"
        return [title, self.table, self.series, *skipped_sentences(self.skipped)]


def abundance_index(
    data: Dataset,
    method: str | None = None,
    *,
    species: str | None = None,
    river: str | Iterable[str] | None = None,
    formula: str | None = None,
    level: float = 0.95,
) -> pd.DataFrame:
    """Each year's catch as it would have been at a standard flow, for every gauged river.

    The index is the expected declared catch of a whole season, had each month's flow been that
    month's long-term geometric mean. It follows the fish in the river as long as effort,
    catchability and reporting at a given flow stay the same. It does not count spawners. As in
    W27's year means, a thin month is evidence of the year's stock just as the peak is, so the index
    can differ from the catch by more than the effect of flow.

    Parameters
    ----------
    data
        A dataset with monthly catches and daily flows. Effort is not needed.
    method
        ``"rod"``, ``"net"`` or ``"both"`` (an index for each). The default is rods, or nets in a
        dataset without rods.
    species, river
        One species, and one river or several. All, by default.
    formula
        A count model in place of the setting ``index_formula``.
    level
        The level of the intervals, which allow for overdispersion and serial correlation.

    Returns
    -------
    ``river``, ``species``, ``year``, ``index``, ``lower``, ``upper`` and ``method``; then the
    ``catch`` declared in the ``months`` that were fitted, their ``relative_flow`` (1 is the
    standard), and the ``flow_effect`` on their catch (-0.2 where flow cost a fifth of it). A
    warning names each river or year left out, and why.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, chapter 7 and Appendix 3.

    Examples
    --------
    >>> import catchstats as cs
    >>> index = cs.abundance_index(cs.load_dataset("data/demo"), river="Aldwen")
    >>> list(index)[:6]
    ['river', 'species', 'year', 'index', 'lower', 'upper']
    """
    found = index_estimates(
        data, method, species=species, river=river, formula=formula, level=level
    )
    warn_skipped("The abundance index", found.skipped)
    warn_of_unused_catch(data, found.table)
    return found.table


def warn_of_unused_catch(data: Dataset, index: pd.DataFrame) -> None:
    """Name the years of indexed rivers whose catch the index lacks, wholly or in good part."""
    if index.empty:
        return
    keys = [*KEYS, "year"]
    totals = catch_totals(data, [*keys, "month"]).merge(index[KEYS].drop_duplicates())
    totals["undated"] = totals["catch"].where(totals["month"].isna(), 0)
    years = totals.groupby(keys, as_index=False)[["catch", "undated"]].sum()
    years = years.merge(index[[*keys, "index"]], how="left")
    lost = years["index"].isna()
    if named := _river_years(years[lost & (years["catch"] > 0)]):
        warn(f"Years that lack flows or monthly catches have no abundance index: {named}.")
    if named := _river_years(years[~lost & (years["undated"] > _MOST_UNDATED * years["catch"])]):
        warn(
            f"The abundance index leaves out fish without a month, which are over "
            f"{_MOST_UNDATED:.0%} of the catch of {named}. It may be too low in those years."
        )


def _river_years(rows: pd.DataFrame) -> str:
    years = rows.groupby("river")["year"].unique()
    return listed((f"{river} ({listed(sorted(some), 3)})" for river, some in years.items()), 6)


def index_estimates(
    data: Dataset,
    method: str | None = None,
    *,
    species: str | None = None,
    river: str | Iterable[str] | None = None,
    formula: str | None = None,
    level: float = 0.95,
) -> IndexEstimates:
    """`abundance_index`, with the months and the rivers that it left out as tables."""
    tails(level)
    series, skipped = monthly_series(data, river, species, method)
    formula = count_formula(data, formula)
    found, failed = map_series(partial(_index, formula, level), series, "Abundance indices")
    return IndexEstimates(
        stacked((table for table, _ in found), _TABLE),
        pd.DataFrame([about for _, about in found], columns=_SERIES),
        formula,
        (*skipped, *failed),
    )


def recent_trends(
    index: pd.DataFrame, *, years: int | None = None, level: float = 0.95
) -> pd.DataFrame:
    """The yearly change in each river's index over its latest years, and in its raw catch.

    Parameters
    ----------
    index
        A table from `abundance_index`.
    years
        How many years back from each series' last. The default is that of ``trend_years``.
    level
        The level of the interval, which takes departures from the trend as independent.

    Returns
    -------
    ``river``, ``species``, ``method``, ``first_year``, ``last_year``, ``trend`` (-0.03 is a fall
    of 3% a year), ``lower``, ``upper`` and ``catch_trend``: that of the same years' catch, with no
    allowance for flow or for missing months.
    """
    trends, short = measure_trends(index, default("trend_years") if years is None else years, level)
    if short:
        least = counted(_LEAST_TREND_YEARS, "year")
        warn(f"A trend needs {least}, so there is none for {listed(short, 8)}.")
    return trends


def measure_trends(index: pd.DataFrame, years: int, level: float) -> tuple[pd.DataFrame, list[str]]:
    """`recent_trends`, and the rivers with too few years for one."""
    require_columns(index, [*KEYS, "year", "index", "catch"], "The index")
    require_number("years", years, _LEAST_TREND_YEARS)
    trends, short = [], []
    for keys, rows in index.groupby(KEYS, sort=False):
        rows = rows[rows["year"] > rows["year"].max() - years]
        if len(rows) < _LEAST_TREND_YEARS:
            short.append(keys[0])
            continue
        slope = fit("log(index) ~ year", rows, quiet=True).coefficients(level=level).iloc[1]
        raw = np.polyfit(rows["year"], np.log(np.maximum(rows["catch"], HALF_A_FISH)), 1)[0]
        changes = np.expm1([slope["estimate"], slope["lower"], slope["upper"], raw])
        trends.append((*keys, rows["year"].min(), rows["year"].max(), *changes))
    return pd.DataFrame(trends, columns=_TRENDS), list(dict.fromkeys(short))


def _index(formula: str, level: float, series: MonthlySeries) -> tuple[pd.DataFrame, dict]:
    season = fit_season(series, formula)
    rows = season.rows
    standard = _standard_months(rows)
    departure = np.log(rows["flow"] / rows["month"].map(standard["flow"]))
    years = rows.groupby("year")["catch"].agg(catch="sum", months="size")
    years["relative_flow"] = np.exp(departure.groupby(rows["year"]).mean())
    years["flow_effect"] = _flow_effects(season, standard)
    table = _season_totals(season, years, standard, level).dropna(subset="index")
    if table.empty:
        raise TooLittleDataError(
            f"has a {series.subject} whose years cannot be told apart from its months and flows"
        )
    lost, unknown = len(series.rows) - len(rows), years.index.difference(table.index)
    notes = [
        series.left_out,
        lost and f"{counted(lost, 'month')} lacking a term of the formula",
        len(unknown) and f"{listed(unknown, 4)} (the formula cannot give a whole season)",
    ]
    about = {
        **series.keys,
        "first_year": table.index.min(),
        "last_year": table.index.max(),
        "months": len(rows),
        "serial_correlation": season.scatter.correlation,
        "left_out": "; ".join(note for note in notes if note),
    }
    return table.reset_index().assign(**series.keys), about


def _standard_months(rows: pd.DataFrame) -> pd.DataFrame:
    """Each calendar month's geometric mean flow, previous flow and effort."""
    covariates = rows[["flow", "previous_flow", "effort"]]
    return np.exp(np.log(covariates.where(covariates > 0)).groupby(rows["month"]).mean())


def _flow_effects(season: SeasonModel, standard: pd.DataFrame) -> pd.Series:
    """Each year's fitted catch over that of the same months at their standard flows, less one."""
    rows = season.rows
    flows = {name: rows["month"].map(standard[name]) for name in ("flow", "previous_flow")}
    catches = {"fitted": season.model.fitted(), "usual": season.expected(rows.assign(**flows))[0]}
    sums = pd.DataFrame(catches).groupby(rows["year"]).sum(skipna=False)
    return sums["fitted"] / sums["usual"] - 1


def _season_totals(
    season: SeasonModel, years: pd.DataFrame, standard: pd.DataFrame, level: float
) -> pd.DataFrame:
    grid = standard.iloc[np.tile(np.arange(len(standard)), len(years))].reset_index()
    catch, gradient = season.expected(grid.assign(year=years.index.repeat(len(standard))))
    index = catch.reshape(len(years), -1).sum(axis=1)
    gradient = gradient.reshape(len(years), len(standard), -1).sum(axis=1) / index[:, None]
    spread = np.exp(season.margin(gradient, level))
    # No catch at all has the exact Poisson bound, since a logarithm has no room for zero.
    empty = years["catch"].to_numpy() == 0
    most_unseen = -np.log(tails(level)[0]) * max(season.scatter.counting, 1)
    return years.assign(
        index=index,
        lower=np.where(empty, 0, index / spread),
        upper=index * np.where(empty, most_unseen / HALF_A_FISH, spread),
    )
