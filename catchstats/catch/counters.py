"""How closely catch, catch per unit effort and the abundance index follow a fish counter."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.catch.agreement import correlation_interval
from catchstats.catch.index import abundance_index
from catchstats.catch.rates import catch_rates
from catchstats.catch.selection import choose_rivers
from catchstats.catch.series import KEYS, stacked
from catchstats.catch.totals import catch_totals
from catchstats.foundation.checks import require_columns, tails
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import label
from catchstats.inputs.dataset import Dataset, require_dataset

MEASURES = ("catch", "cpue", "index")

_LEAST_YEARS = 5
_YEAR = ["river", "species", "year"]
_TABLE = [*KEYS, "measure", "years", "correlation", "lower", "upper", "error"]


@dataclass(frozen=True, repr=False, eq=False)
class CounterComparison(Result):
    """Catch, catch per unit effort (CPUE) and the index, set against counted runs.

    Attributes
    ----------
    table
        For each river, species and ``measure``: the ``years`` compared, the ``correlation`` of its
        logarithm with the run's (``lower``, ``upper``), and its ``error``: the standard deviation
        of its log ratio to the run, so that 0.2 is a typical miss of about 20%.
    years
        The ``run`` and the three measures, each as a multiple of its geometric mean.
    """

    table: pd.DataFrame
    years: pd.DataFrame
    skipped: tuple[Skipped, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        title = "Catch, CPUE and the abundance index against counted runs"
        return [title, self.table, *skipped_sentences(self.skipped)]


def compare_with_counters(
    data: Dataset, index: pd.DataFrame | None = None, *, level: float = 0.95
) -> CounterComparison:
    """How well raw catch, CPUE and the abundance index each follow the counted run.

    The run is the year's count over the counter's efficiency, plus the retained rod catch where
    the counter is above the fishery. A year is compared only if neither the counter nor the catch
    lacks one of its usual months, and both are above zero.

    Parameters
    ----------
    data
        A dataset with counts.
    index
        A table from `abundance_index`. The default one, if not given.
    level
        The level of the correlations' intervals.
    """
    require_dataset(data, "counts")
    tails(level)
    counters = list(data.counts["river"].unique())
    if index is None:
        index = abundance_index(choose_rivers(data, counters))
    require_columns(index, [*KEYS, "year", "index", "catch", "months"], "The index")
    whole = index[index["months"] == index.groupby(KEYS)["months"].transform("max")]
    years = whole.merge(_counted_runs(data), on=_YEAR)
    years = years.merge(_rates(data), on=[*KEYS, "year"], how="left")
    years = years[(years["run"] > 0) & (years["catch"] > 0)]
    skipped = [
        Skipped(river, "has a counter but no abundance index")
        for river in counters
        if river not in set(index["river"])
    ]
    counted = (
        index[KEYS].drop_duplicates().merge(data.counts[["river", "species"]].drop_duplicates())
    )
    agreements, relatives = [], []
    for _, keys in counted.iterrows():
        rows = years[(years[KEYS] == keys).all(axis=1)]
        if len(rows) < _LEAST_YEARS:
            both = f"a whole count of {label(keys['species'])} and an index"
            skipped.append(
                Skipped(keys["river"], f"has fewer than {_LEAST_YEARS} years with {both}")
            )
            continue
        logs = np.log(rows[["run", *MEASURES]].where(lambda values: values > 0))
        agreements.append(_agreement(logs, level).assign(**keys))
        relatives.append(rows[[*KEYS, "year"]].join(np.exp(logs - logs.mean())))
    return CounterComparison(
        stacked(agreements, _TABLE),
        stacked(relatives, [*KEYS, "year", "run", *MEASURES]),
        tuple(skipped),
    )


def _rates(data: Dataset) -> pd.DataFrame:
    """Catch per unit effort, in the unit that caught the most fish."""
    rates = catch_rates(data)
    caught = rates.groupby([*KEYS, "unit"], as_index=False)["catch"].sum().sort_values("catch")
    main = caught.drop_duplicates(KEYS, keep="last")[[*KEYS, "unit"]]
    return rates.merge(main)[[*KEYS, "year", "cpue"]]


def _counted_runs(data: Dataset) -> pd.DataFrame:
    counts = data.counts
    counts = counts.assign(
        run=counts["count"] / counts["efficiency"].where(counts["efficiency"] > 0),
        above=counts["position"] == "above_fishery",
    )
    annual = counts[counts["month"].isna() & counts["run"].notna()]
    monthly = counts[counts["month"].notna()]
    # A counter's usual months are those that it reports in most of its years.
    counter = monthly.groupby(["river", "species"])["year"].transform("nunique")
    reported = monthly.groupby(["river", "species", "month"])["year"].transform("nunique")
    monthly = monthly.assign(usual=reported > counter / 2)
    groups = monthly.groupby(_YEAR)
    summed = groups[["run"]].sum(skipna=False).join(groups["above"].any())
    usual = monthly[monthly["usual"]].groupby(["river", "species"])["month"].nunique()
    whole = groups["usual"].sum().sub(usual).eq(0).reindex(summed.index, fill_value=False)
    runs = pd.concat([annual[[*_YEAR, "run", "above"]], summed[whole].reset_index()])
    rods = catch_totals(data).query("method == 'rod'")[[*_YEAR, "retained"]]
    runs = runs.drop_duplicates(_YEAR).merge(rods, on=_YEAR, how="left")
    return runs[_YEAR].assign(run=runs["run"] + runs["retained"].where(runs["above"], 0))


def _agreement(logs: pd.DataFrame, level: float) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "measure": measure,
            **correlation_interval(logs[measure], logs["run"], level),
            "error": (logs[measure] - logs["run"]).std(),
        }
        for measure in MEASURES
        if logs[measure].count() >= _LEAST_YEARS
    )
