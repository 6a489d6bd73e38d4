"""A dataset's catch and effort by day, week or month (W27 sections 4.3, 5.1 and 7.1)."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
import pandas as pd

from catchstats.catch.flows import STEPS, Step
from catchstats.catch.joining import Seasons, finished, join_flows, with_flows
from catchstats.catch.selection import SPECIES, choose_method, choose_rivers
from catchstats.catch.totals import catch_totals
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.wording import counted, label, listed
from catchstats.inputs.dataset import Dataset, require_dataset

_MONTH = ["river", "year", "month", "method"]


def catch_flow_table(
    data: Dataset,
    *,
    step: Step = "month",
    species: str = "salmon",
    method: str | None = None,
    river: str | Iterable[str] | None = None,
    by: Literal["river", "beat"] = "river",
    gear: str | None = None,
    seasons: Seasons | None = None,
) -> pd.DataFrame:
    """Catch and effort joined to flow, ready for a formula.

    Months by river come from the declared catches. Days, weeks and beats come from the logbooks
    (effort in hours) or the net returns (effort in tides), as `join_flows` describes.

    Parameters
    ----------
    data
        A dataset with flows.
    step
        ``"day"``, ``"week"`` or ``"month"``.
    species, method
        The fish and the fishery. The method is rods, or nets in a dataset without rods.
    river
        One river's key or several. All, by default.
    by
        ``"beat"`` keeps each river's beats apart.
    gear
        One kind of net or tackle. Effort in different units is never added, so a river with
        several has no effort until one is chosen.
    seasons
        The months of each season, by name: ``{"spring": [3, 4, 5], "summer": [6, 7, 8]}``.

    Returns
    -------
    ``river``, ``year``, ``month``, ``catch`` (kept and released), ``effort``, ``flow`` and
    ``previous_flow``. A day adds ``date`` and ``weekday``, and a week ``date``, ``week`` and
    ``fortnight``. What is not known is missing.

    Examples
    --------
    >>> import catchstats as cs
    >>> table = cs.catch.catch_flow_table(cs.load_dataset("data/demo"), river="Aldwen")
    >>> list(table)
    ['river', 'year', 'month', 'catch', 'effort', 'flow', 'previous_flow']
    """
    require_dataset(data, "flows")
    require_choice("step", step, STEPS)
    require_choice("species", species, SPECIES)
    require_choice("by", by, ("river", "beat"))
    method = choose_method(data, method)
    data = choose_rivers(data, river)
    if step != "month" or by == "beat":
        records = (
            _trips(data, species, by, gear) if method == "rod" else _tides(data, species, by, gear)
        )
        share = data.setting("least_gauged_share")
        return join_flows(records, data.flows, step=step, seasons=seasons, least_gauged_share=share)
    if gear is not None:
        effort = data.effort[data.effort["gear"] == gear]
        data = data.with_tables(catches=_with_gear(data.catches, gear), effort=effort)
    table = monthly_table(data)
    table = table[(table["species"] == species) & (table["method"] == method)]
    if table.empty:
        raise InputError(
            f"The catches have no {label(species)} by {method} with a month. "
            "Choose another species or method, or give catches.csv its months."
        )
    if mixed := list(table.loc[table["mixed_units"], "river"].unique()):
        warn(
            f"Effort is in more than one unit on {listed(mixed, 8)}, so it is left empty there. "
            "Choose one kind of net or tackle with gear=."
        )
    return finished(table.drop(columns=["species", "method", "mixed_units", "closed"]), seasons)


def monthly_table(data: Dataset) -> pd.DataFrame:
    """Every species' and method's monthly catch, with effort and flow.

    A total with a part missing or withheld is missing. ``closed`` marks a month with neither
    fishing nor fish.
    """
    totals = catch_totals(data, [*_MONTH, "species"]).dropna(subset="month")
    totals["catch"] = totals["catch"].mask(totals["incomplete"] | totals["withheld"])
    table = totals[[*_MONTH, "species", "catch"]].astype({"month": "int64"})
    table = table.merge(_monthly_effort(data.effort), on=_MONTH, how="left")
    table["closed"] = (table["effort"] == 0) & (table["catch"] == 0)
    table["mixed_units"] = table["mixed_units"].eq(True)
    table["effort"] = table["effort"].mask(table["mixed_units"])
    table["date"] = _month_starts(table)
    share = data.setting("least_gauged_share")
    return with_flows(table, data.flows, "month", share).drop(columns="date")


def _month_starts(table: pd.DataFrame) -> np.ndarray:
    months = (table["year"].to_numpy() - 1970) * 12 + table["month"].to_numpy() - 1
    return months.astype("datetime64[M]").astype("datetime64[s]")


def _monthly_effort(effort: pd.DataFrame) -> pd.DataFrame:
    rows = effort.dropna(subset="month").astype({"month": "int64"})
    units = rows["unit"].where(rows["effort"].notna())
    rows["mixed_units"] = units.groupby([rows["river"], rows["method"]]).transform("nunique") > 1
    groups = rows.groupby(_MONTH)
    return groups[["effort"]].sum(skipna=False).join(groups["mixed_units"].any()).reset_index()


def _with_gear(table: pd.DataFrame, gear: str | None) -> pd.DataFrame:
    if gear is None:
        return table
    require_choice("gear", gear, sorted(set(table["gear"]) - {""}))
    return table[table["gear"] == gear]


def _trips(data: Dataset, species: str, by: str, gear: str | None) -> pd.DataFrame:
    trips = _with_gear(data.logbooks[data.logbooks["source"] == "logbook"], gear)
    if by == "beat":
        if (unplaced := trips["beat"] == "").any():
            warn(f"The table leaves out {counted(unplaced.sum(), 'trip')} with no beat.")
        trips = trips[~unplaced]
    if trips.empty:
        raise InputError(
            "Rod catches by day, week or beat come from logbooks.csv, which has no such trips on "
            "these rivers. Add them, or pass your own records to cs.catch.join_flows."
        )
    places = ["river", "beat"] if by == "beat" else ["river"]
    return trips[[*places, "date"]].assign(catch=trips[species], effort=trips["hours"])


def _tides(data: Dataset, species: str, by: str, gear: str | None) -> pd.DataFrame:
    if by == "beat":
        raise InputError("Net returns have no beats. Use by='river', or method='rod'.")
    returns = _with_gear(data.net_returns, gear)
    if returns.empty:
        raise InputError(
            "Net catches by day or week come from net_returns.csv, which has none on these "
            "rivers. Add them, or pass your own records to cs.catch.join_flows."
        )
    # A licence's day has a row for each weight class, and each repeats that day's tides.
    caught = returns.assign(catch=returns["count"].where(returns["species"] == species, 0))
    days = caught.groupby(["river", "date", "licence", "gear"])
    return days[["catch"]].sum(skipna=False).assign(effort=days["tides"].max()).reset_index()
