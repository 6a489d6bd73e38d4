"""Catch and effort joined to flow by day, week or month (W27 sections 4.3, 5.1 and 7.1)."""

from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
import pandas as pd

from catchstats.catch.flows import (
    STEPS,
    Step,
    dry_flow,
    period_flows,
    period_starts,
    week_of_year,
    with_logarithms,
)
from catchstats.catch.selection import SPECIES, choose_method, choose_rivers, require_dataset
from catchstats.catch.totals import catch_totals
from catchstats.foundation.checks import name_rows, numbers, require_columns, require_share
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.wording import counted, label, listed
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset

Seasons = Mapping[str, Iterable[int]]

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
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
    >>> table = cs.catch.catch_flow_table(cs.load_dataset("data/demo"))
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
    return _finished(table.drop(columns=["species", "method", "mixed_units", "closed"]), seasons)


def join_flows(
    records: pd.DataFrame,
    flows: pd.DataFrame,
    *,
    step: Step = "day",
    seasons: Seasons | None = None,
    least_gauged_share: float | None = None,
) -> pd.DataFrame:
    """Sum your own dated records by day, week or month, and join them to daily flows.

    Between a river's first record of a year and its last, a period without one is a zero. A beat
    with no record in a year has a gap. Previous flow is that of the 7 days, the week or the month
    before. Weeks run from 1 January.

    Parameters
    ----------
    records
        ``river``, ``date``, ``catch`` and, if known, ``effort`` and ``beat``.
    flows
        ``river``, ``date`` and ``flow_m3s``.
    step, seasons
        As in `catch_flow_table`, which also gives the columns returned.
    least_gauged_share
        A period with a smaller share of its days gauged has no flow.
    """
    require_choice("step", step, STEPS)
    require_columns(records, ["river", "date", "catch"], "The table of records")
    require_columns(flows, ["river", "date", "flow_m3s"], "The table of flows")
    if records.empty:
        raise InputError("The table of records has no rows. Give it a row for each trip or day.")
    share = default("least_gauged_share") if least_gauged_share is None else least_gauged_share
    flows = flows.assign(date=_dates(flows), flow_m3s=numbers(flows, "flow_m3s", minimum=0))
    if (repeated := flows.duplicated(["river", "date"])).any():
        raise InputError(f"The flows repeat a day ({name_rows(repeated)}). Give one mean a day.")
    table = _with_flows(
        _period_totals(records, step), flows, step, require_share("least_gauged_share", share)
    )
    return _finished(table.drop(columns="date") if step == "month" else table, seasons)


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
    table["date"] = month_starts(table)
    share = data.setting("least_gauged_share")
    return _with_flows(table, data.flows, "month", share).drop(columns="date")


def month_starts(table: pd.DataFrame) -> np.ndarray:
    """The first day of each row's year and month."""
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


def _dates(table: pd.DataFrame) -> pd.DatetimeIndex:
    dates = pd.to_datetime(table["date"], format="ISO8601", errors="coerce")
    if (unread := dates.isna()).any():
        raise InputError(
            f"Column 'date' has {str(table['date'][unread].iloc[0])!r} ({name_rows(unread)}). "
            "Expected a date such as 2024-06-30."
        )
    return period_starts(dates.dt.tz_localize(None), "day")


def _period_totals(records: pd.DataFrame, step: Step) -> pd.DataFrame:
    places = [name for name in ("river", "beat") if name in records]
    if (unplaced := records[places].isna().any(axis=1)).any():
        raise InputError(
            f"The records name no {' or '.join(places)} in {name_rows(unplaced)}. "
            "Fill it in or drop the row."
        )
    has_effort = "effort" in records
    starts = period_starts(_dates(records), step)
    rows = records[places].assign(
        year=starts.year.astype("int64"),
        date=starts,
        catch=numbers(records, "catch", minimum=0),
        effort=numbers(records, "effort", minimum=0) if has_effort else np.nan,
    )
    totals = rows.groupby([*places, "year", "date"], observed=True).sum(skipna=False)
    periods = period_starts(pd.date_range(starts.min(), starts.max()), step).unique()
    season = rows.groupby(["river", "year"], observed=True)["date"]
    spans = rows[[*places, "year"]].assign(
        first=season.transform("min"), last=season.transform("max")
    )
    spans = spans.drop_duplicates().set_index([*places, "year"]).sort_index()
    fished = [
        (*place, date)
        for place, first, last in spans.itertuples()
        for date in periods[periods.slice_indexer(first, last)]
    ]
    table = totals.reindex(fished, fill_value=0.0).reset_index()
    if not has_effort:
        table["effort"] = np.nan
    return _with_calendar(table, step)


def _with_calendar(table: pd.DataFrame, step: Step) -> pd.DataFrame:
    dates = pd.DatetimeIndex(table["date"])
    columns = {"month": dates.month.astype("int64")}
    if step == "day":
        columns["weekday"] = pd.Categorical.from_codes(dates.weekday, categories=_WEEKDAYS)
    if step == "week":
        columns["week"] = week_of_year(dates).astype("int64")
        columns["fortnight"] = (columns["week"] + 1) // 2
    keys = [name for name in table if name not in ("catch", "effort")]
    return table.assign(**columns)[[*keys, *columns, "catch", "effort"]]


def _with_flows(table: pd.DataFrame, flows: pd.DataFrame, step: Step, share: float) -> pd.DataFrame:
    periods = period_flows(flows[flows["river"].isin(table["river"].unique())], step, share)
    periods = with_logarithms(periods, dry_flow(periods)).astype({"river": table["river"].dtype})
    joined = table.merge(periods, on=["river", "date"], how="left")
    return joined.assign(dry=joined["dry"].eq(True))


def _finished(table: pd.DataFrame, seasons: Seasons | None) -> pd.DataFrame:
    if table["dry"].any():
        warn(
            f"The flow is zero in {counted(table['dry'].sum(), 'period')}, and zero has no "
            "logarithm. Half of the river's lowest flow above zero stands in for it."
        )
    table = table.drop(columns="dry").reset_index(drop=True)
    if seasons is not None:
        season = pd.Categorical(table["month"].map(_season_of_month(seasons)), list(seasons))
        table.insert(list(table).index("catch"), "season", season)
    return table


def _season_of_month(seasons: Seasons) -> dict[int, str]:
    example = "Expected the months of each season, such as {'spring': [3, 4, 5]}."
    if not isinstance(seasons, Mapping) or not seasons:
        raise InputError(f"seasons is {seasons!r}. {example}")
    found: dict[int, str] = {}
    for name, months in seasons.items():
        for month in months if isinstance(months, Iterable) else [months]:
            if month not in range(1, 13):
                raise InputError(f"Season {name!r} has the month {month!r}. {example}")
            if found.setdefault(month, name) != name:
                raise InputError(
                    f"Month {month} is in both {found[month]!r} and {name!r}. Keep it in one."
                )
    return found
