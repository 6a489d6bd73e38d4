"""Daily flows as the mean flow of each day, week or month, and of the period before."""

from typing import Literal

import numpy as np
import pandas as pd

Step = Literal["day", "week", "month"]
STEPS = ("day", "week", "month")

_LAST_WEEK = 52


def week_of_year(dates: pd.DatetimeIndex) -> np.ndarray:
    """Weeks of seven days from 1 January. The year's odd days join week 52."""
    return np.minimum((dates.day_of_year.to_numpy() - 1) // 7 + 1, _LAST_WEEK)


def period_starts(dates: pd.Series | pd.DatetimeIndex, step: Step) -> pd.DatetimeIndex:
    """The first day of the period that holds each date."""
    days = pd.DatetimeIndex(dates).normalize().as_unit("s")
    if step == "day":
        return days
    if step == "month":
        days_in = days.day.to_numpy() - 1
    else:
        days_in = days.day_of_year.to_numpy() - 1 - 7 * (week_of_year(days) - 1)
    return days - days_in.astype("timedelta64[D]")


def period_flows(flows: pd.DataFrame, step: Step, least_share: float) -> pd.DataFrame:
    """Each river's ``flow`` and ``previous_flow`` for the period that starts on each ``date``.

    A mean of fewer than `least_share` of its days is missing.
    """
    if flows.empty:
        return flows[["river", "date"]].assign(flow=np.nan, previous_flow=np.nan)
    daily = flows.pivot(index="date", columns="river", values="flow_m3s")
    # The year after gives the last period a successor, whose previous flow is known.
    first, last = daily.index.min().year, daily.index.max().year + 1
    days = pd.date_range(f"{first}-01-01", f"{last}-12-31", unit="s", name="date")
    daily = daily.reindex(days)
    if step == "day":
        least_days = max(1, int(np.ceil(7 * least_share)))
        flow, previous = daily, daily.rolling(7, min_periods=least_days).mean().shift()
    else:
        starts = period_starts(days, step).rename("date")
        gauged = daily.notna().groupby(starts).mean()
        flow = daily.groupby(starts).mean().where(gauged >= least_share)
        previous = flow.shift()
    return pd.DataFrame({"flow": flow.stack(), "previous_flow": previous.stack()}).reset_index()


def without_zeros(periods: pd.DataFrame) -> pd.DataFrame:
    """Put half of a river's lowest other flow in place of zero, and mark that period ``dry``."""
    flow, previous = periods["flow"], periods["previous_flow"]
    stand_in = flow.where(flow > 0).groupby(periods["river"]).transform("min") / 2
    return periods.assign(
        dry=flow == 0,
        flow=flow.mask(flow == 0, stand_in),
        previous_flow=previous.mask(previous == 0, stand_in),
    )
