"""Catch rates from trips, with intervals that allow for several trips by one angler."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import gammaincinv, ndtri, stdtrit

from catchstats.catch.surveys.privacy import count_anglers, withhold
from catchstats.catch.surveys.trips import cell_keys, species_trips
from catchstats.foundation.checks import tails
from catchstats.inputs.dataset import Dataset


def ratio(trips: pd.DataFrame, keys: list[str], fish: pd.Series, effort: pd.Series) -> pd.DataFrame:
    """Each cell's ``rate``, its ``variance``, degrees of ``freedom``, and total ``effort``.

    The variance is from leaving out one cluster of trips at a time (the jackknife), and is never
    less than if fish were caught at random.
    """
    parts = trips[[*keys, "cluster"]].assign(fish=fish, effort=effort)
    clusters = parts.groupby([*keys, "cluster"]).sum()
    rest = clusters.groupby(keys).transform("sum") - clusters
    without = (rest["fish"] / rest["effort"].where(rest["effort"] > 1e-9)).groupby(keys)
    totals, freedom = clusters.groupby(keys).sum(), without.size() - 1
    rate = totals["fish"] / totals["effort"]
    variance = np.fmax(without.var(ddof=0) * freedom, rate / totals["effort"])
    columns = {"rate": rate, "variance": variance, "freedom": freedom, "effort": totals["effort"]}
    return pd.DataFrame(columns)


def hourly_rate(trips: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The ratio of means of finished trips and the mean of ratios of unfinished ones.

    Giving each unfinished trip their mean length makes the one ratio serve for both, and pools
    the two by their hours (Hoenig et al. 1997).
    """
    mean_hours = trips.groupby([*keys, "complete"])["hours"].transform("mean")
    hours = trips["hours"].where(trips["complete"], mean_hours)
    return ratio(trips, keys, trips["fish"] * hours / trips["hours"], hours)


def interval(estimate: pd.DataFrame, level: float) -> tuple[pd.Series, pd.Series]:
    """Jeffreys' interval for the Poisson count that would be as precise as the estimate.

    It stays above zero, and gives an upper end where nothing was caught. Few clusters widen it,
    as they would a t interval, and one cluster gives none.
    """
    low, high = tails(level)
    rate = estimate["rate"]
    widening = (
        stdtrit(estimate["freedom"].where(estimate["freedom"] > 0), high) / ndtri(high)
    ) ** 2
    per_fish = (estimate["variance"] / rate).where(rate > 0, 1 / estimate["effort"]) * widening
    shape = rate / per_fish + 0.5
    lower = np.minimum(gammaincinv(shape, low) * per_fish, rate)
    return lower, gammaincinv(shape, high) * per_fish


def angler_catch_rates(
    data: Dataset, *, by: str | Sequence[str] = ("river", "year"), level: float = 0.95
) -> pd.DataFrame:
    """Fish per hour and per visit, from logbooks and from creel interviews.

    Parameters
    ----------
    data
        A dataset with logbooks.
    by
        Any of river, region, year, month, beat, gear and target. Sources and species stay apart.
    level
        Of the intervals.

    Returns
    -------
    The `by` columns, ``source``, ``species``, ``anglers``, ``trips``, ``left_out`` (trips with no
    hours or catch, or unfinished and too short), ``hours``, ``fish``, ``fish_per_hour`` with
    ``lower`` and ``upper``, ``hours_per_fish``, ``fish_per_visit`` (finished trips only) with
    ``visit_lower`` and ``visit_upper``, and ``withheld``: every figure is missing where it would
    rest on fewer anglers than the setting ``minimum_licensees``, or would let such a figure be
    taken from its season's total.

    References
    ----------
    Champion, Small, O'Hara and Steel (1998), Environment Agency report W27, section 1.3.
    Hoenig, Jones, Pollock, Robson and Wade (1997), Biometrics 53, 306-317.

    Examples
    --------
    >>> import catchstats as cs
    >>> rates = cs.catch.angler_catch_rates(cs.load_dataset("data/demo"), by="river")
    >>> rates.loc[rates["withheld"], "river"].unique().tolist()
    ['Culver']
    """
    keys, every = cell_keys(by), species_trips(data)
    trips = every[every["usable"]]
    visits = trips[trips["complete"]]
    groups = trips.groupby(keys)
    hourly = hourly_rate(trips, keys)
    per_visit = ratio(visits, keys, visits["fish"], pd.Series(1.0, visits.index))
    # The finished trips, or the rest by subtraction, could be those of too few anglers.
    minimum = data.setting("minimum_licensees")
    for part in (visits, trips[~trips["complete"]]):
        few = count_anglers(part, keys) < minimum
        per_visit = per_visit.drop(few.index[few], errors="ignore")
    lower, upper = interval(hourly, level)
    visit_lower, visit_upper = interval(per_visit, level)
    left_out = every.assign(unusable=~every["usable"]).groupby(keys)["unusable"].sum()
    columns = {
        "anglers": count_anglers(trips, keys),
        "trips": groups.size().reindex(left_out.index, fill_value=0),
        "left_out": left_out,
        "hours": groups["hours"].sum(),
        "fish": groups["fish"].sum(),
        "fish_per_hour": hourly["rate"],
        "lower": lower,
        "upper": upper,
        "hours_per_fish": 1 / hourly["rate"].where(hourly["rate"] > 0),
        "fish_per_visit": per_visit["rate"],
        "visit_lower": visit_lower,
        "visit_upper": visit_upper,
    }
    table = withhold(pd.DataFrame(columns, index=left_out.index), trips, data)
    return table.astype(dict.fromkeys(["anglers", "trips", "left_out"], "Int64")).reset_index()
