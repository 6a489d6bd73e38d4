"""Run timing: each month's share of the catch, compared by Hellinger distance (W27 10.9 ii)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from catchstats.classify.basis import Basis, Floats, Mask, one_cloud
from catchstats.classify.tables import checked, screen
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import percent

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_FEWEST_FISH = 20
_FEWEST_YEARS_TO_RESAMPLE = 5
#: The most of the usual season that can be missing from every year of a river's record.
_MOST_UNSEEN = 0.1


def _monthly(
    table: pd.DataFrame, season: pd.Series | None = None
) -> tuple[pd.DataFrame, list[Skipped]]:
    """River-years by months. A month with no row had no catch; an empty catch is a gap.

    `season` is each month's usual share. By default it is that of the rivers in the table.
    """
    if isinstance(table, pd.DataFrame) and "year" not in table:
        table = table.assign(year=0)
    catch = checked(table, ["river", "year", "month"], ["catch"])["catch"]
    reported = catch.unstack().notna().any(axis=1)
    monthly = catch.unstack(fill_value=0).reindex(columns=range(1, 13), fill_value=0)[reported]
    monthly, fish = monthly.astype(float), catch.groupby("river").sum()
    season = _shares(monthly).mean() if season is None else season
    unseen = (monthly.groupby("river").count() == 0) @ season
    faults = {
        f"has too few fish recorded by month to show its timing; at least {_FEWEST_FISH} are "
        "needed": fish < _FEWEST_FISH,
        "has no figure in any year for part of the season; give 0 for a month that is "
        "closed": unseen.reindex(fish.index) > _MOST_UNSEEN,
    }
    rivers, skipped = screen(fish.index, faults)
    return monthly[monthly.index.isin(rivers, level="river")], skipped


def _shares(monthly: pd.DataFrame) -> pd.DataFrame:
    """A month that never has a figure, such as one in the close season, takes no share."""
    means = monthly.groupby("river").mean().fillna(0.0)
    return means.div(means.sum(axis=1), axis=0)


@dataclass(frozen=True, eq=False)
class Timing(Basis):
    """Profiles are shares by month."""

    monthly: pd.DataFrame

    title = "run timing"
    precise = True

    @classmethod
    def learn(cls, table: pd.DataFrame) -> tuple[Self, list[Skipped]]:
        monthly, skipped = _monthly(table)
        return cls(_shares(monthly), monthly), skipped

    def describe(self, table: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
        monthly, skipped = _monthly(table, self.profiles.mean())
        return _shares(monthly), skipped

    def in_words(self, inside: Mask) -> str:
        shares = self.profiles[inside].mean().to_numpy()
        return (
            f"Peaks in {MONTHS[shares.argmax()]}, with {percent(shares[:5].sum())} of the catch "
            f"before June and {percent(shares[8:].sum())} after August."
        )

    @property
    def last_year(self) -> int:
        return int(self.monthly.index.get_level_values("year").max())

    def points(self, profiles: pd.DataFrame) -> Floats:
        return np.sqrt(profiles.to_numpy(dtype=float) / 2)

    def unstructured(self, random: np.random.Generator) -> Floats:
        """Each river's own sampling error, on one cloud that makes up the rest of the spread.

        Small rivers scatter far more than large ones, and that alone would pass for clusters.
        """
        points = self.points(self.profiles)
        errors = self.resampled(random) - points
        errors *= random.choice([-1, 1], (len(points), 1))
        middle = points.mean(axis=0)
        real = max(1 - np.sum(errors**2) / np.sum((points - middle) ** 2), 0)
        return middle + np.sqrt(real) * (one_cloud(points, random) - middle) + errors

    @cached_property
    def _cube(self) -> Floats:
        """Rivers by months by years."""
        years = self.monthly.unstack("year")
        return years.to_numpy().reshape(len(years), 12, -1)

    def resampled(self, random: np.random.Generator) -> Floats:
        """Resample years or, where there are too few, fish."""
        cube, shares = self._cube, self.profiles.to_numpy()
        years = cube.shape[2]
        if years < _FEWEST_YEARS_TO_RESAMPLE:
            catch = random.multinomial(np.nansum(cube, axis=(1, 2)).astype(int), shares) * 1.0
        else:
            times = random.multinomial(years, np.full(years, 1 / years))
            catch = np.nan_to_num(cube) @ times / np.maximum(~np.isnan(cube) @ times, 1)
        catch = np.where(catch.any(axis=1, keepdims=True), catch, shares)
        return np.sqrt(catch / catch.sum(axis=1, keepdims=True) / 2)
