"""Nominal catch per unit effort."""

import pandas as pd

from catchstats.catch.totals import catch_totals
from catchstats.inputs.dataset import Dataset

_SEASON = ["river", "year", "method"]


def effort_totals(data: Dataset) -> pd.DataFrame:
    """Declared effort by river, year, method and unit. Different units are never added."""
    groups = data.effort.groupby([*_SEASON, "unit"])
    totals = groups[["effort"]].sum(min_count=1)
    totals["withheld"] = groups["withheld"].any() if "withheld" in data.effort else False
    return totals.reset_index()


def catch_rates(data: Dataset) -> pd.DataFrame:
    """Catch per unit effort, by river, year, species, method and unit of effort.

    Catch and effort are matched by gear and by month where both tables give them, and only what is
    matched counts: a month with catch but no effort would otherwise raise the rate.

    Parameters
    ----------
    data
        A dataset with catches and effort.

    Returns
    -------
    Those five columns, then the matched ``catch`` and ``effort``, and their ratio, ``cpue``.
    """
    catches = catch_totals(data, [*_SEASON, "species", "gear", "month"]).dropna(subset="catch")
    effort = data.effort[data.effort["effort"] > 0]
    for detail, blank in (("gear", ""), ("month", 0)):
        catches, effort = _same_detail(catches, effort, detail, blank)
    cell = [*_SEASON, "gear", "month"]
    catches = catches.groupby([*cell, "species"], as_index=False)["catch"].sum()
    effort = effort.groupby([*cell, "unit"], as_index=False)["effort"].sum()
    # A catch that cannot be shared out between two units of effort has no rate.
    matched = catches.merge(effort.drop_duplicates(cell, keep=False), on=cell)
    keys = ["river", "year", "species", "method", "unit"]
    rates = matched.groupby(keys, as_index=False)[["catch", "effort"]].sum()
    return rates.assign(cpue=rates["catch"] / rates["effort"])


def _same_detail(
    catches: pd.DataFrame, effort: pd.DataFrame, detail: str, blank: object
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Blank out a column in both tables, in the seasons where either table leaves it blank."""
    tables = [table.assign(**{detail: table[detail].fillna(blank)}) for table in (catches, effort)]
    seasons = [pd.MultiIndex.from_frame(table[_SEASON]) for table in tables]
    coarse = seasons[0][tables[0][detail] == blank].append(seasons[1][tables[1][detail] == blank])
    for table, season in zip(tables, seasons, strict=True):
        table[detail] = table[detail].mask(season.isin(coarse), blank)
    return tables[0], tables[1]
