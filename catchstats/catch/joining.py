"""Dated records summed by day, week or month, and joined to flow."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from catchstats.catch.flows import (
    STEPS,
    Step,
    period_flows,
    period_starts,
    week_of_year,
    without_zeros,
)
from catchstats.foundation.checks import name_rows, numbers, require_columns, require_share
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.wording import counted, listed
from catchstats.inputs.assumptions import default

Seasons = Mapping[str, Iterable[int]]

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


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
    before. Weeks run from 1 January, and belong to the month of their middle day.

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
    table = with_flows(
        _period_totals(records, step), flows, step, require_share("least_gauged_share", share)
    )
    return finished(table.drop(columns="date") if step == "month" else table, seasons)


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
    middles = dates + pd.Timedelta(days=3 if step == "week" else 0)
    columns = {"month": middles.month.astype("int64")}
    if step == "day":
        columns["weekday"] = pd.Categorical.from_codes(dates.day_of_week, categories=_WEEKDAYS)
    if step == "week":
        columns["week"] = week_of_year(dates).astype("int64")
        columns["fortnight"] = (columns["week"] + 1) // 2
    keys = [name for name in table if name not in ("catch", "effort")]
    return table.assign(**columns)[[*keys, *columns, "catch", "effort"]]


def with_flows(table: pd.DataFrame, flows: pd.DataFrame, step: Step, share: float) -> pd.DataFrame:
    """Add the flows of the period that starts on each row's ``date``."""
    periods = period_flows(flows[flows["river"].isin(table["river"].unique())], step, share)
    periods = without_zeros(periods).astype({"river": table["river"].dtype})
    joined = table.merge(periods, on=["river", "date"], how="left")
    return joined.assign(dry=joined["dry"].eq(True))


def finished(table: pd.DataFrame, seasons: Seasons | None) -> pd.DataFrame:
    """The table as a user gets it: with its seasons, and a warning of what its flows lack."""
    gauged = table["flow"].notna().groupby(table["river"], observed=True).any()
    if not gauged.all():
        warn(f"No period has a flow on {listed(gauged.index[~gauged], 8)}.")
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
