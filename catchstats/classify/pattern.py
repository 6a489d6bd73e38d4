"""Pattern of catch: the residuals of Model B, compared by their cosine (W27 10.4 and 10.5)."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.linalg import helmert
from scipy.spatial.distance import squareform

from catchstats.classify.basis import Basis, Floats, Mask
from catchstats.classify.tables import checked, screen, too_few_years
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed, percent, significant

MODEL_B = "log_catch ~ factor(river) + factor(year)"
_FLOW_TERM = " + factor(river):flow_anomaly"
_NOTHING = 1e-8


@dataclass(frozen=True, eq=False)
class Records:
    """Rivers by years: catches, their logarithms and, where it is to be removed, log flow."""

    catch: pd.DataFrame
    log_catch: pd.DataFrame
    log_flow: pd.DataFrame | None

    @classmethod
    def read(cls, table: pd.DataFrame, *, remove_flow: bool, per_licence: bool) -> Self:
        """A year is a gap where it lacks its catch, or a flow or licences that it needs."""
        extras = ["flow"] * remove_flow + ["licences"] * per_licence
        rows = checked(table, ["river", "year"], ["catch", *extras])
        catch = rows["catch"].where((rows[extras] > 0).all(axis=1))
        licences = rows["licences"] if per_licence else 1
        return cls(
            catch.unstack(),
            np.log10((catch + 1) / licences).unstack(),
            np.log10(rows["flow"].where(catch.notna())).unstack() if remove_flow else None,
        )

    def within(self, rivers: pd.Index, years: pd.Index) -> Self:
        def cut(table: pd.DataFrame) -> pd.DataFrame:
            return table.reindex(index=rivers, columns=years)

        flow = None if self.log_flow is None else cut(self.log_flow)
        return type(self)(cut(self.catch), cut(self.log_catch), flow)

    def faults(self, short: str, minimum_years: int) -> dict[str, pd.Series]:
        """What leaves a river with no pattern at all."""
        most = self.catch.max(axis=1)
        faults = {}
        if self.log_flow is not None:
            faults["has no year with both a catch and a flow"] = most.isna()
        return faults | {
            short: self.catch.count(axis=1) < minimum_years,
            "has a constant catch of zero, and so no pattern": most == 0,
            "has a constant catch, and so no pattern": most == self.catch.min(axis=1),
        }

    def residuals(self, year_effects: pd.Series) -> pd.DataFrame:
        """What is left after the year effects and each river's own level and response to flow."""
        left = _centred(self.log_catch - year_effects)
        if self.log_flow is None:
            return left
        flow = _centred(self.log_flow)
        spread = (flow**2).sum(axis=1)
        slopes = (left * flow).sum(axis=1) / spread.where(spread > _NOTHING, np.inf)
        return left - flow.mul(slopes, axis=0)

    def long(self) -> pd.DataFrame:
        """One row for each river and year with a catch."""
        columns = {"catch": self.catch, "log_catch": self.log_catch}
        if self.log_flow is not None:
            columns["flow_anomaly"] = _centred(self.log_flow)
        rows = pd.DataFrame({name: table.stack() for name, table in columns.items()})
        return rows.dropna().reset_index()


def _centred(table: pd.DataFrame) -> pd.DataFrame:
    return table.sub(table.mean(axis=1), axis=0)


def usable_records(
    records: Records, minimum_years: int, most_zeros: float
) -> tuple[Records, list[Skipped]]:
    """The rivers fit for Model B, on the years in which any of them has a catch."""
    faults = records.faults(too_few_years(minimum_years), minimum_years)
    zeros = f"caught nothing in more than {percent(most_zeros)} of its years"
    faults[zeros] = zero_shares(records) > most_zeros
    rivers, skipped = screen(records.catch.index, faults)
    years = records.catch.columns[records.catch.loc[rivers].notna().any()]
    return records.within(rivers, years), skipped


def zero_shares(records: Records) -> pd.Series:
    return (records.catch == 0).sum(axis=1) / records.catch.count(axis=1)


def fit_year_effects(records: Records) -> pd.Series:
    """Model B's year effects, on the log10 scale and about their mean."""
    from catchstats.formula import fit

    formula = MODEL_B + ("" if records.log_flow is None else _FLOW_TERM)
    estimates = (
        fit(formula, records.long(), quiet=True).coefficients().set_index("term")["estimate"]
    )
    years = records.catch.columns
    # The first year, and any that is aliased, has no estimate: zero gives the same residuals.
    effects = estimates.reindex([f"factor(year){year}" for year in years]).fillna(0.0)
    return (effects - effects.mean()).set_axis(years).rename("effect")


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
        mean = self.profiles[inside].mean().dropna()
        years = mean.index.to_numpy(dtype=float)
        slope = np.polyfit(years - years.mean(), mean, 1)[0]
        if slope**2 * years.var() > 0.4 * mean.var(ddof=0):
            pace = significant(100 * abs(10**slope - 1), 2)
            course = "Gaining on" if slope > 0 else "Falling behind"
            lead = f"{course} rivers in general by {pace}% a year"
        else:
            lead = "No steady trend against rivers in general"
        best, worst = (listed(sorted(m.nlargest(2).index)) for m in (mean, -mean))
        return f"{lead}; furthest ahead in {best}, and behind in {worst}."

    def resampled(self, random: np.random.Generator) -> Floats:
        points = self.points(self.profiles)
        return points[:, random.integers(points.shape[1], size=points.shape[1])]

    def pairwise(self, points: Floats) -> Floats:
        return squareform(self.distances(points, points), checks=False)

    def distances(self, points: Floats, others: Floats) -> Floats:
        return np.clip(1 - _directions(points) @ _directions(others).T, 0, 2)

    def evened(self, distances: Floats) -> Floats:
        """Fisher's transformation of the cosine."""
        return np.arctanh(np.clip(distances - 1, -0.999, 0.999))

    def unstructured(self, random: np.random.Generator) -> Floats:
        """Each river's residuals, started at a year of its own and wrapped round.

        Every river keeps its runs of good and bad years, and no two share them but by chance.
        """
        points = self.points(self.profiles)
        rivers, years = points.shape
        moved = (np.arange(years) + random.integers(years, size=(rivers, 1))) % years
        shifted = np.take_along_axis(points, moved, axis=1) * random.choice([-1, 1], (rivers, 1))
        return _less_row_means(shifted.T).T

    def strangers(self, features: int) -> Floats:
        return generator(0, "strangers").normal(size=(400, features))

    def whitener(self, departures: Floats, freedom: int, known: Mask) -> Floats:
        """Departures carry over from year to year, and a river's own level is not known."""
        filled = np.nan_to_num(departures)
        lagged = np.sum(filled[:, 1:] * filled[:, :-1]) / max(np.sum(filled**2), _NOTHING)
        carry_over = np.clip(lagged + 1 / len(known), 0, 0.9)  # Centring lowers it by 1 / years.
        years = self.profiles.columns.to_numpy(dtype=float)[known]
        correlation = carry_over ** np.abs(years[:, None] - years)
        contrasts = helmert(len(years))
        covariance = (
            self._noise_variance(departures, freedom) * contrasts @ correlation @ contrasts.T
        )
        return np.linalg.solve(np.linalg.cholesky(covariance), contrasts).T


def _with_direction(residuals: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
    flat = residuals.abs().max(axis=1) < _NOTHING
    reason = "follows the year effects exactly, and so has no pattern of its own"
    rivers, skipped = screen(residuals.index, {reason: flat})
    return residuals.loc[rivers], skipped


def _less_row_means(points: Floats) -> Floats:
    counts = np.maximum(np.sum(~np.isnan(points), axis=1, keepdims=True), 1)
    return points - np.nansum(points, axis=1, keepdims=True) / counts


def _directions(points: Floats) -> Floats:
    """Unit vectors. A gap is taken to be as the model expects, so it adds nothing to a cosine."""
    filled = np.nan_to_num(_less_row_means(points))
    return filled / np.maximum(np.linalg.norm(filled, axis=1, keepdims=True), _NOTHING)
