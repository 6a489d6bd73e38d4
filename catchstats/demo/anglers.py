"""Volunteers' logbooks and a creel survey, both sampled from the rod fishery's own days."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.demo.rods import CATCHABILITY_SLOPE, EFFORT_SLOPE, RodFishery
from catchstats.demo.weather import Weather
from catchstats.demo.world import DAYS, YEARS, Array, by_species, position
from catchstats.foundation.draws import generator

HOURS_A_DAY = 4.0
#: How many times the ordinary catch rate the volunteers achieve.
VOLUNTEER_SKILL = 1.6

_VOLUNTEERS = {"Aldwen": 30, "Merrow": 25, "Bewlin": 18, "Culver": 2}
_CREEL_RIVERS = ("Aldwen", "Merrow")
_DAYLIGHT_HOURS = 12.0
_BEATS = np.array(["Lower", "Middle", "Upper"])


@dataclass(frozen=True)
class _FishingDays:
    """A river's open days: the hours fished, the fish per hour, and log flow against the usual."""

    river: str
    dates: pd.DatetimeIndex
    hours: Array
    rates: Array
    flow: Array


def angler_tables(
    seed: int, rods: RodFishery, weather: Weather
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The logbooks table, with the creel's interviews, and the counts of anglers."""
    rng = generator(seed, "demo", "anglers")
    trips = [_logbooks(rng, _fishing_days(river, 2015, rods, weather)) for river in _VOLUNTEERS]
    surveys = [_creel(rng, _fishing_days(river, 2022, rods, weather)) for river in _CREEL_RIVERS]
    interviews, counts = zip(*surveys, strict=True)
    logbooks = pd.concat([*trips, *interviews]).sort_values(["river", "date"], kind="stable")
    return logbooks, pd.concat(counts)


def _fishing_days(river: str, since: int, rods: RodFishery, weather: Weather) -> _FishingDays:
    """Share each month's hours and fish among its days, by weekday and flow."""
    at = position(river)
    month = ((DAYS.year - YEARS[0]) * 12 + DAYS.month - 1).to_numpy()
    fished = (DAYS.year >= since) & (rods.days[at].ravel()[month] > 0)
    dates, month = DAYS[fished], month[fished]
    flow = np.log(weather.daily[at, fished])
    flow -= flow.mean()

    def shares(weights: Array) -> Array:
        return weights / np.bincount(month, weights)[month]

    # Both rise with flow, and fall away again in a flood.
    turnout = np.where(dates.day_of_week >= 5, 1.7, 1) * np.exp(
        EFFORT_SLOPE * flow - 0.08 * flow**2
    )
    success = turnout * np.exp(CATCHABILITY_SLOPE * flow - 0.15 * flow**2)
    hours = HOURS_A_DAY * rods.days[at].ravel()[month] * shares(turnout)
    fish = by_species(rods.retained[at] + rods.released[at]).reshape(-1, 2)[month]
    return _FishingDays(river, dates, hours, fish * (shares(success) / hours)[:, None], flow)


def _trips(
    rng: np.random.Generator, days: _FishingDays, day: Array, hours: Array, skill: Array
) -> pd.DataFrame:
    """Trips on the given days. Fish stay in the lower beat when the river is low."""
    beat = rng.integers(len(_BEATS), size=len(day))
    holding = np.exp(0.45 * days.flow[day, None] * np.array([-1, 0, 1]))
    local = holding[np.arange(len(day)), beat] / holding.mean(axis=1)
    fish = rng.poisson(days.rates[day] * (hours * skill * local)[:, None])
    return pd.DataFrame(
        {
            "river": days.river,
            "date": days.dates[day],
            "hours": hours,
            "salmon": fish[:, 0],
            "sea_trout": fish[:, 1],
            "beat": _BEATS[beat],
            "gear": rng.choice(["fly", "spinner", "bait"], len(day), p=[0.55, 0.35, 0.1]),
        }
    )


def _trip_hours(rng: np.random.Generator, trips: int) -> Array:
    return np.clip(np.round(2 * rng.gamma(6, HOURS_A_DAY / 6, trips)) / 2, 0.5, _DAYLIGHT_HOURS)


def _logbooks(rng: np.random.Generator, days: _FishingDays) -> pd.DataFrame:
    volunteers = _VOLUNTEERS[days.river]
    outings = rng.poisson(0.05 * volunteers * days.hours / days.hours.mean())
    day = np.repeat(np.arange(len(days.dates)), outings)
    keenness = rng.dirichlet(np.full(volunteers, 2))
    skill = rng.gamma(3, 1, volunteers)
    skill *= VOLUNTEER_SKILL / (skill @ keenness)
    angler = rng.choice(volunteers, len(day), p=keenness)
    trips = _trips(rng, days, day, _trip_hours(rng, len(day)), skill[angler])
    codes = [f"{days.river[0]}{number + 1:02}" for number in angler]
    return trips.assign(source="logbook", angler=codes, complete=True)


def _creel(rng: np.random.Generator, days: _FishingDays) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Count the anglers on three weekdays and three weekend days a month, and interview some."""
    strata = [days.dates.year, days.dates.month, days.dates.day_of_week >= 5]
    lottery = pd.Series(rng.random(len(days.dates))).groupby(strata).rank()
    surveyed = np.flatnonzero(lottery <= 3)
    anglers = rng.poisson(days.hours[surveyed] / _DAYLIGHT_HOURS)
    counts = pd.DataFrame({"river": days.river, "date": days.dates[surveyed], "anglers": anglers})

    day = np.repeat(surveyed, rng.binomial(anglers, 0.4))
    complete = rng.random(len(day)) < 0.4
    so_far = np.where(complete, 1, rng.random(len(day)))
    hours = np.ceil(4 * so_far * _trip_hours(rng, len(day))) / 4
    interviews = _trips(rng, days, day, hours, rng.gamma(3, 1 / 3, len(day)))
    return (
        interviews.assign(source="creel", complete=complete),
        counts.assign(day_hours=_DAYLIGHT_HOURS),
    )
