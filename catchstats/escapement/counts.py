"""A year's count of fish, from the rows of the counts table."""

import numpy as np
import pandas as pd

from catchstats.inputs.dataset import Dataset

SPECIES = ("salmon", "sea_trout")
STOCK = ["river", "species"]
STOCK_YEAR = ["river", "species", "year"]

#: Monthly counts stand for the year if their months usually bring this share of the fish.
_LEAST_COVERAGE = 0.9


def annual_counts(data: Dataset) -> pd.DataFrame:
    """By river, species and year: ``passed`` (count over efficiency) and ``passed_cv``.

    ``above_fishery`` gives the position. ``partial`` marks a count that cannot stand for the year:
    months are missing, or the position changed within it.
    """
    rows = data.counts
    passed = rows["count"] / rows["efficiency"].where(rows["efficiency"] > 0)
    rows = rows.assign(passed=passed, above=rows["position"] == "above_fishery")
    rows = _whole_year_or_months(rows)
    missed = rows["passed"] - rows["count"]
    measured = rows["cv"].notna()
    rows = rows.assign(
        # An error in the efficiency is the same in every month, and chance in detection is not.
        bias=(rows["cv"] * rows["passed"]).fillna(data.setting("missed_fish_cv") * missed),
        chance=(missed / rows["efficiency"]).mask(measured, 0.0),
        coverage=_usual_share(rows).where(rows["passed"].notna(), 0.0),
    )
    groups = rows.groupby(STOCK_YEAR)
    sums = groups[["passed", "bias", "chance", "coverage"]].sum(min_count=1)
    error = np.sqrt(sums["bias"] ** 2 + sums["chance"])
    counts = pd.DataFrame(
        {
            "passed": sums["passed"],
            "passed_cv": (error / sums["passed"]).fillna(0.0),
            "above_fishery": groups["above"].any(),
            "partial": (sums["coverage"] < _LEAST_COVERAGE) | (groups["above"].nunique() > 1),
        }
    )
    return counts[counts["passed"].notna()]


def _whole_year_or_months(rows: pd.DataFrame) -> pd.DataFrame:
    """Where a year has a total as well as its months, keep the total."""
    total = rows["month"].isna() & rows["passed"].notna()
    has_total = total.groupby([rows[key] for key in STOCK_YEAR]).transform("any")
    return rows[total | (~has_total & rows["month"].notna())]


def _usual_share(rows: pd.DataFrame) -> pd.Series:
    """The share of the river's fish that each row's month usually brings. A whole year brings 1."""
    monthly = rows[rows["month"].notna()]
    if monthly.empty:
        return pd.Series(1.0, rows.index)
    usual = monthly.groupby([*STOCK, "month"])["passed"].mean()
    # A month that is listed but was never counted is taken to be an average one.
    usual = usual.fillna(usual.groupby(STOCK).transform("mean")) + 1e-9
    share = (usual / usual.groupby(STOCK).transform("sum")).rename("share")
    return monthly.join(share, on=[*STOCK, "month"])["share"].reindex(rows.index, fill_value=1.0)
