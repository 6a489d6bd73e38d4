"""Daily flows as the mean flow of each day, week or month, and of the period before."""

from typing import Literal

import numpy as np
import pandas as pd

Step = Literal["day", "week", "month"]
STEPS = ("day", "week", "month")

_LAST_WEEK = 52


def week_of_year(dates: pd.DatetimeIndex) -> np.ndarray:
    """Weeks of seven days from 1 January. The year's odd days join week 52."""
    return np.minimum((dates.dayofyear.to_numpy() - 1) // 7 + 1, _LAST_WEEK)


def period_starts(dates: pd.Series | pd.DatetimeIndex, step: Step) -> pd.DatetimeIndex:
    """The first day of the period that holds each date."""
    days = pd.DatetimeIndex(dates).normalize().as_unit("s")
    if step == "day":
        return days
    if step == "month":
        days_in = days.day.to_numpy() - 1
    else:
        days_in = days.dayofyear.to_numpy() - 1 - 7 * (week_of_year(days) - 1)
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


def dry_flow(periods: pd.DataFrame) -> pd.Series:
    """By river, what stands in for a flow of zero: half of its lowest flow above zero."""
    return periods["flow"].where(periods["flow"] > 0).groupby(periods["river"]).min() / 2


def with_logarithms(periods: pd.DataFrame, stand_in: pd.Series) -> pd.DataFrame:
    """Give every flow a logarithm, and mark as ``dry`` the periods whose own flow was zero."""
    least = periods["river"].map(stand_in).astype(float)
    return periods.assign(
        dry=periods["flow"] == 0,
        flow=periods["flow"].mask(periods["flow"] == 0, least),
        previous_flow=periods["previous_flow"].mask(periods["previous_flow"] == 0, least),
    )
