"""Pattern of catch: the residuals of Model B, compared by their cosine (W27 10.4 and 10.5)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy.linalg import helmert
from scipy.spatial.distance import squareform

from catchstats.classify.basis import Basis, Floats, Labels, Mask
from catchstats.classify.records import NOTHING, Records, fit_year_effects
from catchstats.classify.tables import screen, too_few_years
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed, significant


@dataclass(frozen=True, eq=False)
class Pattern(Basis):
    """Profiles are residuals by year, with gaps missing."""

    log_catch: pd.DataFrame
    year_effects: pd.Series
    remove_flow: bool
    per_licence: bool
    minimum_years: int

    title = "pattern of catch"
    strength_spread = 0.3
    noise_spread = 0.4

    @classmethod
    def learn(
        cls, records: Records, *, per_licence: bool, minimum_years: int
    ) -> tuple[Self, list[Skipped]]:
        effects = fit_year_effects(records)
        residuals, skipped = _with_direction(records.residuals(effects))
        if residuals.empty:
            raise InputError(
                "Every river rises and falls exactly as the others do, so there is no pattern to "
                "classify. Check that the table does not repeat one river's catches."
            )
        log_catch = records.log_catch.loc[residuals.index]
        remove_flow = records.log_flow is not None
        return cls(residuals, log_catch, effects, remove_flow, per_licence, minimum_years), skipped

    def describe(self, table: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
        years = self.profiles.columns
        records = Records.read(table, remove_flow=self.remove_flow, per_licence=self.per_licence)
        records = records.within(records.catch.index, years)
        short = too_few_years(self.minimum_years, years)
        rivers, skipped = screen(records.catch.index, records.faults(short, self.minimum_years))
        residuals, flat = _with_direction(records.residuals(self.year_effects).loc[rivers])
        return residuals, skipped + flat

    def in_words(self, inside: Mask) -> str:
        """Only from years that half of the members have, lest one river speak for them all."""
        members = self.profiles[inside]
        mean = members.mean()[members.count() >= members.count().max() / 2]
        years = mean.index.to_numpy(dtype=float)
        slope = np.polyfit(years - years.mean(), mean, 1)[0]
        if slope**2 * years.var() > 0.4 * mean.var(ddof=0):
            pace = significant(100 * abs(10**slope - 1), 2)
            course = "Gaining on" if slope > 0 else "Falling behind"
            lead = f"{course} rivers in general by {pace}% a year"
        else:
            lead = _turn_in_words(mean) or "No steady trend against rivers in general"
        best, worst = (listed(sorted(m.nlargest(2).index)) for m in (mean, -mean))
        return f"{lead}; furthest ahead in {best}, and behind in {worst}."

    @property
    def last_year(self) -> int:
        return int(self.profiles.columns.max())

    def unmatched_share(self) -> float:
        """The share of pairs of members with too few years in common to be compared."""
        known = self.profiles.notna().to_numpy(dtype=float)
        return float(np.mean(squareform(known @ known.T, checks=False) < self.minimum_years))

    def flattened(self, points: Floats) -> Floats:
        return _directions(points)

    def pairwise(self, points: Floats) -> Floats:
        return squareform(self.distances(points, points), checks=False)

    def distances(self, points: Floats, others: Floats) -> Floats:
        return np.clip(1 - _directions(points) @ _directions(others).T, 0, 2)

    def evened(self, distances: Floats) -> Floats:
        """Fisher's transformation of the cosine."""
        return np.arctanh(np.clip(distances - 1, -0.999, 0.999))

    def unstructured(self, random: np.random.Generator) -> Floats:
        """The residuals of rivers that drift independently, with the members' spreads and gaps."""
        points = self.points(self.profiles)
        drifts = random.normal(size=points.shape) @ self._drift.T
        drifts = _directions(np.where(np.isnan(points), np.nan, drifts))
        # Through the year effects, every river's residuals hold a share of the others' noise.
        squares = np.nansum(points**2, axis=1, keepdims=True)
        own = np.maximum(squares - squares.mean() / (len(points) - 1), 0.01 * squares)
        return _less_row_means(np.where(np.isnan(points), np.nan, drifts * np.sqrt(own)).T).T

    @cached_property
    def _drift(self) -> Floats:
        """The root of the autoregression whose residuals carry over as far as the members' do.

        Centring a short series hides much of its carry-over, so it is found by trial.
        """
        known = self.profiles.notna().to_numpy()
        unbroken = max(np.sum(known[:, 1:] & known[:, :-1]), 1) / known[:, 1:].sum()
        observed = _carry_over(self.points(self.profiles)) / unbroken
        places = np.arange(known.shape[1])
        trial = generator(0, "drift").normal(size=(500, len(places)))
        for carry_over in np.linspace(0, 0.999, 41):
            root = np.linalg.cholesky(carry_over ** np.abs(places[:, None] - places))
            if _carry_over(trial @ root.T) >= observed:
                break
        return root

    def strangers(self, features: int) -> Floats:
        return generator(0, "strangers").normal(size=(400, features))

    def whitener(self, centres: Floats, labels: Labels, known: Mask) -> Floats:
        """Departures carry over from year to year, and a river's own level is not known."""
        departures = self.points(self.profiles) - centres[labels]
        filled = np.nan_to_num(departures)
        lagged = np.sum(filled[:, 1:] * filled[:, :-1]) / max(np.sum(filled**2), NOTHING)
        carry_over = np.clip(lagged + 1 / len(known), 0, 0.9)  # Centring lowers it by 1 / years.
        years = self.profiles.columns.to_numpy(dtype=float)[known]
        correlation = carry_over ** np.abs(years[:, None] - years)
        contrasts = helmert(len(years))
        covariance = (
            self._noise_variance(departures, len(centres)) * contrasts @ correlation @ contrasts.T
        )
        return np.linalg.solve(np.linalg.cholesky(covariance), contrasts).T


def _with_direction(residuals: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
    flat = residuals.abs().max(axis=1) < NOTHING
    reason = "follows the year effects exactly, and so has no pattern of its own"
    rivers, skipped = screen(residuals.index, {reason: flat})
    return residuals.loc[rivers], skipped


def _less_row_means(points: Floats) -> Floats:
    counts = np.maximum(np.sum(~np.isnan(points), axis=1, keepdims=True), 1)
    return points - np.nansum(points, axis=1, keepdims=True) / counts


def _directions(points: Floats) -> Floats:
    """Unit vectors. A gap is taken to be as the model expects, so it adds nothing to a cosine."""
    filled = np.nan_to_num(_less_row_means(points))
    return filled / np.maximum(np.linalg.norm(filled, axis=1, keepdims=True), NOTHING)


def _carry_over(points: Floats) -> float:
    """The rivers' mean correlation between one year and the next."""
    directions = _directions(points)
    return float(np.mean(np.sum(directions[:, 1:] * directions[:, :-1], axis=1)))


def _turn_in_words(mean: pd.Series) -> str:
    """A rise and then a fall, or the reverse, if that accounts for half of a cluster's course."""
    years, best, words = mean.index.to_numpy(dtype=float), 0.5 * mean.var(ddof=0), ""
    for turn in years[4:-4]:
        arms = np.column_stack([np.ones(len(years)), *np.sort([years - turn, 0 * years], axis=0)])
        _, before, after = slopes = np.linalg.lstsq(arms, mean)[0]
        if before * after < 0 and (explained := np.var(arms @ slopes)) > best:
            first, then = ("Gained on", "fell back") if before > 0 else ("Fell behind", "gained")
            best, words = explained, f"{first} rivers in general until {turn:.0f}, and then {then}"
    return words
