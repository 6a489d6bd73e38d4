"""Logbooks against the creel survey, and both against statutory returns (W27 1.3.4, 9.5.7)."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from catchstats.catch.surveys.privacy import count_anglers
from catchstats.catch.surveys.rates import hourly_rate
from catchstats.catch.surveys.trips import species_trips
from catchstats.catch.totals import catch_totals
from catchstats.foundation.checks import tails
from catchstats.inputs.dataset import Dataset

_CELL = ["river", "year", "species"]
_MONTH = [*_CELL, "month"]
_FEWEST_MONTHS = 5


def _shown(trips: pd.DataFrame, minimum: int) -> pd.DataFrame:
    """The trips of the cells that rest on enough anglers."""
    anglers = count_anglers(trips, _CELL).rename("anglers")
    return trips[trips.join(anglers, on=_CELL)["anglers"] >= minimum]


def _in_months_of(trips: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    return trips.merge(other[_MONTH].drop_duplicates())


def _rate_ratio(
    logbook: pd.DataFrame, creel: pd.DataFrame, minimum: int, level: float
) -> pd.DataFrame:
    """Both rates over the months that both cover, and their ratio."""
    first, second = (
        hourly_rate(_shown(_in_months_of(trips, other), minimum), _CELL)
        for trips, other in [(logbook, creel), (creel, logbook)]
    )
    rates = [estimate["rate"].replace(0, np.nan) for estimate in (first, second)]
    one, two = first["variance"] / rates[0] ** 2, second["variance"] / rates[1] ** 2
    freedom = (one + two) ** 2 / (one**2 / first["freedom"] + two**2 / second["freedom"])  # Welch.
    factor = np.exp(stdtrit(freedom, tails(level)[1]) * np.sqrt(one + two))
    times = first["rate"] / rates[1]
    columns = {"logbook_rate": first["rate"], "creel_rate": second["rate"], "ratio": times}
    return pd.DataFrame(columns | {"lower": times / factor, "upper": times * factor})


def _declared(data: Dataset, keys: list[str]) -> pd.Series:
    totals = catch_totals(data, [*keys, "method"]).dropna(subset=keys)
    rods = totals[totals["method"] == "rod"].astype({key: int for key in keys if key == "month"})
    return rods.assign(catch=rods["catch"].mask(rods["incomplete"])).set_index(keys)["catch"]


def _monthly_correlation(logbook: pd.DataFrame, declared: pd.Series) -> pd.Series:
    fish = logbook.groupby(_MONTH)["fish"].sum()
    months = pd.DataFrame({"fish": fish, "declared": declared}, index=fish.index).dropna()
    groups = months.groupby(_CELL)
    standard = (months - groups.transform("mean")) / groups.transform("std").replace(0, np.nan)
    products = (standard["fish"] * standard["declared"]).groupby(_CELL)
    return products.sum(min_count=_FEWEST_MONTHS) / (products.size() - 1)


def compare_surveys(data: Dataset, *, level: float = 0.95) -> pd.DataFrame:
    """How far volunteers' logbooks stand for all anglers.

    Parameters
    ----------
    data
        A dataset with logbooks and, for the comparisons, creel interviews and rod catches.
    level
        Of the ratio's interval.

    Returns
    -------
    For each ``river``, ``year`` and ``species``: ``logbook_rate`` and ``creel_rate`` in fish an
    hour, over the months that both cover, and their ``ratio`` with ``lower`` and ``upper``; the
    ``declared`` rod catch, with ``logbook_share`` and ``creel_share`` of it; the ``correlation``
    of the months' logbook and declared catches; and ``withheld``, where a source rests on too
    few anglers and its figures are missing.

    References
    ----------
    Champion, Small, O'Hara and Steel (1998), Environment Agency report W27, 1.3.4 and 9.5.7.
    """
    trips, minimum = species_trips(data).dropna(subset="fish"), data.setting("minimum_licensees")
    logbook, creel = (
        _shown(trips[trips["source"] == source], minimum) for source in ("logbook", "creel")
    )
    few = count_anglers(trips, [*_CELL, "source"]) < minimum
    cells = few.groupby(_CELL).any()
    ratios = _rate_ratio(logbook[logbook["usable"]], creel[creel["usable"]], minimum, level)
    declared = _declared(data, _CELL).reindex(cells.index)
    whole = declared.replace(0, np.nan)
    return (
        ratios.reindex(cells.index)
        .assign(
            declared=declared,
            logbook_share=logbook.groupby(_CELL)["fish"].sum() / whole,
            creel_share=creel.groupby(_CELL)["fish"].sum() / whole,
            correlation=_monthly_correlation(logbook, _declared(data, _MONTH)),
            withheld=cells,
        )
        .reset_index()
    )
