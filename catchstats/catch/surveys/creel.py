"""A surveyed fishery's effort and catch, from counts of anglers and interviews."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from catchstats.catch.surveys.privacy import withhold
from catchstats.catch.surveys.rates import hourly_rate, interval
from catchstats.catch.surveys.trips import species_trips
from catchstats.foundation.checks import tails
from catchstats.inputs.dataset import Dataset, require_dataset

_SEASON = ["river", "year"]
_MONTH = [*_SEASON, "month"]
_STRATUM = [*_MONTH, "beat", "weekend"]


def _sampled_days(data: Dataset) -> pd.DataFrame:
    """Each beat's angler-hours on each day counted, and the days in that day's stratum."""
    counts = data.angler_counts
    hours = counts["anglers"] * counts["day_hours"].fillna(data.setting("fishing_day_hours"))
    days = (
        counts.assign(hours=hours).groupby(["river", "beat", "date"])["hours"].mean().reset_index()
    )
    date = days["date"].dt
    days = days.assign(
        year=date.year.astype(int), month=date.month.astype(int), weekend=date.day_of_week >= 5
    )
    month = days["date"].to_numpy().astype("datetime64[M]")
    weekdays = np.busday_count(month.astype("datetime64[D]"), (month + 1).astype("datetime64[D]"))
    days = days.assign(
        month_days=date.days_in_month,
        stratum_days=np.where(days["weekend"], date.days_in_month - weekdays, weekdays),
    )
    # A count of the whole fishery already includes its beats.
    has_whole = days.assign(whole=days["beat"] == "").groupby(_MONTH)["whole"].transform("any")
    return days[(days["beat"] == "") | ~has_whole]


def _monthly_effort(days: pd.DataFrame) -> pd.DataFrame:
    """Each month's ``hours``, their ``variance``, and what they rest on."""
    strata = days.groupby(_STRATUM)["hours"]
    sampled, mean = strata.transform("size"), strata.transform("mean")
    weight, spare = days["stratum_days"] / sampled, (sampled - 1).where(sampled > 1)
    deviation = (days["hours"] - mean) * np.sqrt(sampled / spare)
    # A stratum with one day borrows the relative variance of the season's other days.
    season = days[_SEASON].assign(squares=deviation**2, scale=(mean**2).where(sampled > 1))
    pooled = season.groupby(_SEASON).transform("sum")
    borrowed = (weight * mean) ** 2 * pooled["squares"] / pooled["scale"].replace(0, np.nan)
    parts = days[[*_MONTH, "date"]].assign(
        hours=weight * days["hours"],
        deviation=(weight * deviation).fillna(0.0),
        borrowed=borrowed.where(sampled == 1, 0.0),
        covered=weight,
        wanted=days["month_days"] / days.groupby([*_MONTH, "beat"])["hours"].transform("size"),
        spare=1 - 1 / sampled,
    )
    # Beats counted on the same day rise and fall together, so they are added before squaring.
    by_day = parts.groupby([*_MONTH, "date"])
    daily = by_day.sum(skipna=False)
    daily = daily.assign(
        variance=daily["deviation"] ** 2 + daily["borrowed"], freedom=by_day["spare"].max(), days=1
    )
    return daily.groupby(_MONTH).sum(skipna=False)


def _effort(monthly: pd.DataFrame, level: float) -> pd.DataFrame:
    season = monthly.groupby(_SEASON).sum(skipna=False)
    hours, error = season["hours"], np.sqrt(season["variance"])
    quantile = stdtrit(season["freedom"].replace(0, np.nan), tails(level)[1])
    factor = np.exp(quantile * error / hours.replace(0, np.nan))
    months = monthly.reset_index().groupby(_SEASON)["month"]
    first, last = months.min(), months.max()
    columns = {
        "first_month": first,
        "last_month": last,
        "days_counted": season["days"],
        "coverage": season["covered"] / season["wanted"] * months.size() / (last - first + 1),
        "hours": hours,
        "hours_std_error": error,
        "hours_lower": hours / factor,
        "hours_upper": hours * factor,
    }
    return pd.DataFrame(columns)


def _catch(monthly: pd.DataFrame, interviews: pd.DataFrame, level: float) -> pd.DataFrame:
    """Each month's hours times its catch rate, or the season's where it has no interviews."""
    keys = [*_SEASON, "species"]
    season = hourly_rate(interviews, keys)
    rows = (
        season.add_prefix("season_")
        .reset_index()
        .merge(monthly[["hours", "variance"]].add_prefix("fished_").reset_index(), on=_SEASON)
        .join(hourly_rate(interviews, [*keys, "month"]), on=[*keys, "month"])
    )
    hours, rate = rows["fished_hours"], rows["rate"].fillna(rows["season_rate"])
    parts = rows[keys].assign(
        catch=hours * rate,
        variance=rate**2 * rows["fished_variance"] + hours**2 * rows["variance"].fillna(0.0),
        unsampled=hours.where(rows["rate"].isna(), 0.0),
        hours=hours,
    )
    totals = parts.groupby(keys).sum(skipna=False)
    estimate = season.reindex(totals.index)
    estimate = estimate.assign(
        rate=totals["catch"],
        variance=totals["variance"] + totals["unsampled"] ** 2 * estimate["variance"],
        effort=estimate["effort"] / totals["hours"],  # The share of the hours that was interviewed.
    )
    lower, upper = interval(estimate, level)
    columns = {"catch": estimate["rate"], "std_error": np.sqrt(estimate["variance"])}
    return pd.DataFrame(columns | {"lower": lower, "upper": upper})


def creel_estimates(data: Dataset, *, level: float = 0.95) -> pd.DataFrame:
    """The hours fished and the fish caught in the months that a creel survey covered.

    A day's effort is its mean count of anglers times its length. The days counted are expanded to
    all the weekdays, or weekend days, of their month and beat. Catch is effort times the
    interviews' catch rate, month by month.

    Parameters
    ----------
    data
        A dataset with angler counts and, for catch, logbooks whose source is ``creel``.
    level
        Of the intervals.

    Returns
    -------
    ``river``, ``year``, ``first_month``, ``last_month``, ``days_counted``, ``coverage`` (the share
    of those months' days that the estimate stands for: a stratum with no count is not guessed),
    ``hours`` with ``hours_std_error``, ``hours_lower`` and ``hours_upper``; then for each
    ``species``, ``catch`` with ``std_error``, ``lower`` and ``upper``, and ``withheld``. A season
    with no interviews has one row, with no species or catch.

    References
    ----------
    Champion, Small, O'Hara and Steel (1998), Environment Agency report W27, chapter 1.

    Examples
    --------
    >>> import catchstats as cs
    >>> creel = cs.catch.creel_estimates(cs.load_dataset("data/demo"))
    >>> creel["river"].unique().tolist()
    ['Aldwen', 'Merrow']
    """
    require_dataset(data, "angler_counts")
    monthly = _monthly_effort(_sampled_days(data))
    effort = _effort(monthly, level).reset_index()
    figures = ["catch", "std_error", "lower", "upper"]
    trips = species_trips(data) if data.has("logbooks") else pd.DataFrame()
    if len(trips):
        trips = trips[trips["usable"] & (trips["source"] == "creel")]
        trips = trips.merge(monthly.index.to_frame(index=False))
    if trips.empty:
        return effort.assign(species="", **dict.fromkeys(figures, np.nan), withheld=False)
    catch = withhold(_catch(monthly, trips, level), trips, data).reset_index()
    table = effort.merge(catch, on=_SEASON, how="left")
    return table.assign(species=table["species"].fillna(""), withheld=table["withheld"].eq(True))
