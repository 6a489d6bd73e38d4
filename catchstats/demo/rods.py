"""The rod fisheries: what anglers caught, and the part of it that they declared."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.demo import stocks
from catchstats.demo.world import (
    MONTHS,
    PROGRESS,
    SEA_AGES,
    SPECIES,
    YEARS,
    Array,
    persistent_noise,
    rivers,
    take,
    tidy,
)
from catchstats.foundation.draws import generator

#: The powers of flow to which effort, and catch for a given effort, are proportional.
EFFORT_SLOPE = 0.2
CATCHABILITY_SLOPE = 0.3

_MEDIAN_RATE = 0.15
_HIGHEST_RATE = 0.8
# The weight of the missing returns in the raising formula, by stock (W27 9.2.3).
_UNDECLARED = np.array([0.3, 0.3, 0.5])


@dataclass(frozen=True)
class RodFishery:
    """All that anglers did, declared or not.

    `standard_catch` is the catch to be expected had every month had its usual flow.
    """

    days: Array
    retained: Array
    released: Array
    standard_catch: Array
    licences: Array
    returns: Array

    @property
    def raising_factor(self) -> Array:
        """Total over declared catch, by river, year and stock."""
        return _UNDECLARED * (self.licences / self.returns)[..., None] + 1 - _UNDECLARED


def _season() -> Array:
    """Whether each month is in each river's season. Spring rivers open a month early."""
    opens = np.where(rivers()["timing"] == "spring", 2, 3)
    return (opens[:, None] <= MONTHS) & (MONTHS <= 10)


def _closed() -> Array:
    """The months of a closure within the season, by river and year."""
    region = (rivers()["region"] == "Southern Moors").to_numpy()
    return region[:, None, None] & (YEARS == 2001)[:, None] & np.isin(MONTHS, [3, 4])


def simulate_rods(seed: int, run: Array, flow_anomaly: Array) -> RodFishery:
    """Fish each run at a rate proportional to effort, catchability and a power of flow."""
    rng = generator(seed, "demo", "rods")
    n_rivers, n_years = shape = run.shape[:2]
    in_season = stocks.timing() * _season()[..., None]
    in_season /= in_season.sum(axis=1, keepdims=True)

    pressure = _MEDIAN_RATE * rng.lognormal(0, 0.36, (n_rivers, 1))
    pressure = pressure * np.exp(0.3 * (0.5 - PROGRESS) + persistent_noise(rng, shape, 0.12, 0.5))
    pressure = pressure[..., None] * rng.lognormal(0, 0.1, (*shape, 12)) * ~_closed()
    # The days that give this pressure on a river of this length, by W64's Model 2.
    days_per_rate = (1000 * rivers()["length_km"].to_numpy()) ** 0.761 / 0.34
    popularity = 0.6 * in_season.mean(axis=2) + 0.4 * _season() / _season().sum(1, keepdims=True)
    days = pressure * (days_per_rate[:, None] * popularity)[:, None, :]
    days *= np.exp(EFFORT_SLOPE * flow_anomaly)

    catchability = rng.lognormal(0, 0.3, (n_rivers, 1, 2)) * rng.lognormal(0, 0.18, (*shape, 2))
    catchability = catchability[:, :, None, [0, 0, 1]] * np.array([1, 1, 0.8])
    standard = pressure[..., None] * catchability * in_season[:, None]
    luck = rng.gamma(25, 1 / 25, (*shape, 12, 1))
    rates = standard * luck * np.exp((EFFORT_SLOPE + CATCHABILITY_SLOPE) * flow_anomaly)[..., None]
    ceiling = np.minimum(1, _HIGHEST_RATE / rates.sum(axis=2, keepdims=True))
    caught = take(rng, run, rates * ceiling)

    release_odds = np.exp(-0.6 + 3.2 * PROGRESS + rng.normal(0, 0.35, (n_rivers, 1)))
    release_odds = release_odds[..., None, None] * np.array([1, 1.4, 0.7])
    released = rng.binomial(caught, release_odds / (1 + release_odds))

    licences = np.ceil(days.sum(axis=2) / 9).astype(int)
    return_rate = 0.55 + 0.2 * PROGRESS + rng.normal(0, 0.04, n_years)
    returns = np.maximum(1, rng.binomial(licences, return_rate))
    standard_catch = run * (standard * ceiling).sum(axis=2)
    return RodFishery(days, caught - released, released, standard_catch, licences, returns)


def rod_tables(seed: int, rods: RodFishery) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The declared catches and effort, with the gaps that an archive has."""
    rng = generator(seed, "demo", "rod returns")
    declared = 1 / rods.raising_factor[:, :, None, :]
    retained = rng.binomial(rods.retained, declared)
    axes = {"river": rivers().index, "year": YEARS, "month": MONTHS}
    catches = tidy(
        {**axes, "stock": range(3)},
        species=SPECIES,
        sea_age=SEA_AGES,
        retained=retained.astype(float),
        released=rng.binomial(rods.released, declared).astype(float),
        weight_kg=stocks.total_weights_kg(rng, retained),
        in_season=_season()[:, None, :, None],
    )
    effort = tidy(
        axes,
        effort=np.round(rods.days * declared[..., 0]),
        licences=rods.licences[..., None],
        returns=rods.returns[..., None],
        in_season=_season()[:, None, :],
    )
    catches, effort = _on_record(catches).drop(columns="stock"), _on_record(effort)

    lost = (catches["river"] == "Hallin") & (catches["year"] == 2012) & (catches["month"] == 8)
    catches.loc[lost, ["retained", "released", "weight_kg"]] = np.nan
    catches.loc[lost, "note"] = "The returns for August 2012 were lost."
    return catches, effort[effort["river"] != "Yarrel"].assign(unit="days")


def _on_record(table: pd.DataFrame) -> pd.DataFrame:
    late = (table["river"] == "Pellin") & (table["year"] < 2009)
    gap = (table["river"] == "Kelder") & table["year"].isin([2005, 2006])
    return table[table["in_season"] & ~late & ~gap].drop(columns="in_season").assign(method="rod")
