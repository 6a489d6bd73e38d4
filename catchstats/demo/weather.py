"""Daily flows, from rain that the rivers partly share."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.demo.world import DAYS, YEARS, Array, persistent_noise, rivers, tidy
from catchstats.foundation.draws import generator

DRY_SUMMERS = (2003, 2006, 2011, 2018, 2022)
_MONTH_OF_DAY = ((DAYS.year - YEARS[0]) * 12 + DAYS.month - 1).to_numpy()
_MEMORY_DAYS = 180


@dataclass(frozen=True)
class Weather:
    """Every river's flow, gauged or not.

    `anomaly` is the log of a month's mean flow, less its mean for that river and time of year.
    """

    daily: Array
    anomaly: Array


def catchment_areas() -> Array:
    """Each river's catchment, in km²."""
    return np.round(2.2 * rivers()["length_km"].to_numpy())


def simulate_weather(seed: int) -> Weather:
    """Pass each river's rain through a quick store and a slow one."""
    lag = np.arange(_MEMORY_DAYS)
    quick, slow = np.exp(-lag / 2.5), np.exp(-lag / 35)
    response = 0.6 * quick / quick.sum() + 0.4 * slow / slow.sum()
    rain = np.pad(_rain(generator(seed, "demo", "rain")), [(0, 0), (_MEMORY_DAYS - 1, 0)], "wrap")
    runoff = 0.04 + np.array([np.convolve(series, response, "valid") for series in rain])
    daily = np.round(0.025 * catchment_areas()[:, None] * runoff, 2)
    daily = np.where(daily < 10, daily, np.round(daily, 1))

    monthly = np.array([np.bincount(_MONTH_OF_DAY, flow) for flow in daily])
    log_flow = np.log(monthly / np.bincount(_MONTH_OF_DAY)).reshape(len(daily), len(YEARS), 12)
    return Weather(daily, log_flow - log_flow.mean(axis=1, keepdims=True))


def _rain(rng: np.random.Generator) -> Array:
    """Rain that reaches each river by day, averaging about 1."""
    region, names = pd.factorize(rivers()["region"])
    months = len(YEARS) * 12
    wetness = persistent_noise(rng, (months,), 0.3, 0.4) + rng.normal(0, 0.2, (len(names), months))
    season = 0.65 * np.cos(2 * np.pi * (DAYS.day_of_year.to_numpy() - 5) / 365.25)
    drought = -1.0 * (DAYS.year.isin(DRY_SUMMERS) & DAYS.month.isin(range(5, 10)))
    storms = rng.gamma(0.35, 1 / 0.35, (len(names), len(DAYS)))
    regional = storms * np.exp(wetness[:, _MONTH_OF_DAY] + season + drought)
    return regional[region] * rng.gamma(4, 1 / 4, (len(region), len(DAYS)))


def flows_table(weather: Weather) -> pd.DataFrame:
    """What the gauges recorded. One failed for a summer, and one opened late."""
    gauged = rivers()["gauged"].to_numpy(bool)
    flows = tidy({"river": rivers().index[gauged], "date": DAYS}, flow_m3s=weather.daily[gauged])
    failed = (flows["river"] == "Orrel") & flows["date"].between("2013-06-10", "2013-09-05")
    unbuilt = (flows["river"] == "Fernlode") & (flows["date"] < "2008-10-01")
    return flows[~(failed | unbuilt)]
