"""Performance bands: each month's catch against what its flow predicts (W27 section 11.5)."""

import calendar
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Self

import numpy as np
import pandas as pd

from catchstats.catch.scatter import Floats
from catchstats.catch.series import (
    KEYS,
    MonthlySeries,
    TooLittleDataError,
    map_series,
    monthly_series,
    stacked,
)
from catchstats.formula import fit
from catchstats.foundation.checks import tails
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import require_choice
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import estimate, label, number
from catchstats.inputs.dataset import Dataset

FORMULA = "log(catch + 1) ~ factor(month)/log(flow)"

_MONTHS = [*KEYS, "year", "month", "flow", "catch", "expected", "lower", "upper", "score", "alert"]
_YEARS = [*KEYS, "year", "score", "cusum_low", "cusum_high", "threshold", "alert"]
# The usual allowance of half a standard deviation tunes a CUSUM to a lasting shift of one.
_ALLOWANCE = 0.5
_THRESHOLD_DRAWS = 20_000


@dataclass(frozen=True, repr=False, eq=False)
class PerformanceBands(Result):
    """Monthly catches against the bands that their flows set.

    Attributes
    ----------
    months
        The ``catch``, and from the other years its ``expected`` value and band (``lower``,
        ``upper``); its ``score`` in standard deviations; and ``alert``: 'low', 'high' or empty.
    years
        Each year's ``score``, the running shortfall and surplus (``cusum_low``, ``cusum_high``),
        their ``threshold``, and the ``alert``.
    level
        The share of an unchanged fishery's months that lie inside their bands.
    """

    months: pd.DataFrame
    years: pd.DataFrame
    level: float
    skipped: tuple[Skipped, ...]
    _names: Mapping[str, str]

    @property
    def limit(self) -> float:
        """The score at the edge of a band."""
        from scipy.special import ndtri

        return float(ndtri(tails(self.level)[1]))

    def alerts(self, year: int | None = None) -> list[str]:
        """A year's alerts in words, low and lasting ones first. The default is the latest year."""
        if year is not None:
            require_choice("year", year, sorted(set(self.months["year"]), reverse=True))
        year = self.months["year"].max() if year is None else year
        kinds = [(self.years, self._lasting_alert), (self.months, self._monthly_alert)]
        return [
            in_words(row)
            for side in ("low", "high")
            for table, in_words in kinds
            for row in table[(table["year"] == year) & (table["alert"] == side)].to_dict("records")
        ]

    def select(self, river: str, species: str, method: str) -> Self:
        """The bands of one river, species and method, as the charts take them."""
        months, years = (
            table[(table[KEYS] == [river, species, method]).all(axis=1)]
            for table in (self.months, self.years)
        )
        names = {river: self._names.get(river, river)}
        return replace(self, months=months, years=years, skipped=(), _names=names)

    def _subject(self, row: Mapping[str, Any]) -> str:
        return f"{self._names[row['river']]}: the {label(row['species'])} {row['method']} catch"

    def _monthly_alert(self, row: Mapping[str, Any]) -> str:
        side = "below" if row["alert"] == "low" else "above"
        return (
            f"{self._subject(row)} of {number(row['catch'])} in "
            f"{calendar.month_name[row['month']]} {row['year']} was {side} its band of "
            f"{estimate(np.ceil(row['lower']))} to {estimate(np.floor(row['upper']))} for the flow."
        )

    def _lasting_alert(self, row: Mapping[str, Any]) -> str:
        years = self.select(*(row[key] for key in KEYS)).years
        years = years[years["year"] <= row["year"]]
        level_until = years["year"].where(years[f"cusum_{row['alert']}"] == 0).max()
        since = years["year"][~(years["year"] <= level_until)].min()
        side = "below" if row["alert"] == "low" else "above"
        subject, verdict = self._subject(row), f"{side} what its flows predict"
        if since == row["year"]:
            return f"{subject} of {since} as a whole was well {verdict}."
        return f"{subject} of {since} to {row['year']}, taken together, was {verdict}."

    def _summary(self) -> list[str | pd.DataFrame]:
        latest = self.months[self.months["year"] == self.months["year"].max()]
        words = self.alerts() or ["There are no alerts."]
        return ["Performance bands", latest, *words, *skipped_sentences(self.skipped)]


def performance_bands(
    data: Dataset,
    method: str | None = None,
    *,
    species: str | None = None,
    river: str | Iterable[str] | None = None,
    level: float | None = None,
) -> PerformanceBands:
    """Judge each month's catch by a regression of that month's catches on flow in other years.

    Parameters
    ----------
    data, method, species, river
        As in `abundance_index`.
    level
        The share of an unchanged fishery's months that the bands should hold. The rest are false
        alarms, rather more than half of them low. The default is the setting ``band_level``.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, section 11.5.

    Examples
    --------
    >>> import catchstats as cs
    >>> bands = cs.catch.performance_bands(cs.load_dataset("data/demo"), river="Aldwen")
    >>> round(bands.limit, 2)
    1.96
    """
    series, skipped = monthly_series(data, river, species, method)
    level = data.setting("band_level") if level is None else level
    names = ("least_band_years", "most_band_years", "least_band_catch", "seed")
    rules = _Rules(tails(level)[0], *map(data.setting, names))
    found, failed = map_series(partial(_bands, rules), series, "Performance bands")
    return PerformanceBands(
        stacked((months for months, _ in found), _MONTHS),
        stacked((years for _, years in found), _YEARS),
        level,
        (*skipped, *failed),
        data.names,
    )


@dataclass(frozen=True)
class _Rules:
    tail: float
    least_years: int
    most_years: int
    least_catch: float
    seed: int


def _bands(rules: _Rules, series: MonthlySeries) -> tuple[pd.DataFrame, pd.DataFrame]:
    rows = series.rows[series.rows["year"] > series.rows["year"].max() - rules.most_years]
    by_month = rows.groupby("month")
    rows = rows[
        (by_month["catch"].transform("size") >= rules.least_years)
        & (by_month["catch"].transform("median") >= rules.least_catch)
        & (by_month["catch"].transform("nunique") > 2)
        & (by_month["flow"].transform("nunique") > 2)
    ]
    if rows.empty:
        raise TooLittleDataError(
            f"has no month with {rules.least_years} years of {series.subject} and flow that vary, "
            f"and a median catch of {rules.least_catch:g} or more"
        )
    months = _monthly_bands(rows, rules.tail)
    return months.assign(**series.keys), _cusum(months, rules).assign(**series.keys)


def _monthly_bands(rows: pd.DataFrame, tail: float) -> pd.DataFrame:
    """Each month's prediction interval from the other years, by the deletion formulae."""
    from scipy.special import ndtri, stdtr, stdtrit

    formula = FORMULA if rows["month"].nunique() > 1 else "log(catch + 1) ~ log(flow)"
    influence = fit(formula, rows, quiet=True).influence()
    residual, room = influence["residual"].to_numpy(), 1 - influence["leverage"].to_numpy()
    month = rows["month"].to_numpy()
    df = np.bincount(month)[month] - 3
    others = np.maximum(np.bincount(month, residual**2)[month] - residual**2 / room, 1e-12)
    error, surprise = np.sqrt(others / df / room), residual / room
    expected = np.log1p(rows["catch"].to_numpy()) - surprise
    margin = -stdtrit(df, tail) * error
    chance = np.maximum(stdtr(df, -np.abs(surprise) / error), 1e-15)
    return rows.assign(
        expected=np.maximum(np.expm1(expected), 0),
        lower=np.maximum(np.expm1(expected - margin), 0),
        upper=np.expm1(expected + margin),
        score=-np.sign(surprise) * ndtri(chance),
        alert=_sides(surprise < -margin, surprise > margin),
    )


def _cusum(months: pd.DataFrame, rules: _Rules) -> pd.DataFrame:
    """The CUSUM steps by years, since the months of one year share its fish."""
    years, place, count = np.unique(months["year"], return_inverse=True, return_counts=True)
    scores = months["score"].to_numpy()
    total, pairs = np.bincount(place, scores), (count * (count - 1)).sum()
    correlation = np.clip(((total**2).sum() - (scores**2).sum()) / max(pairs, 1), 0, 1)
    score = _standardised(total / np.sqrt(count * (1 + (count - 1) * correlation)))
    low, high = _running_excess(-score), _running_excess(score)
    threshold = _threshold(len(years), rules.tail, rules.seed)
    alert = _sides((low > threshold) & (low >= high), high > threshold)
    columns = [years, score, low, high, threshold, alert]
    return pd.DataFrame(dict(zip(_YEARS[len(KEYS) :], columns, strict=True)))


def _standardised(scores: Floats) -> Floats:
    return (scores - scores.mean(axis=0)) / np.maximum(scores.std(axis=0, ddof=1), 1e-12)


def _running_excess(scores: Floats) -> Floats:
    """Page's sum, ``max(0, sum + score - allowance)``: the rise since the total's lowest point."""
    total = np.cumsum(scores - _ALLOWANCE, axis=0)
    return total - np.minimum(np.minimum.accumulate(total, axis=0), 0)


@cache
def _threshold(years: int, tail: float, seed: int) -> float:
    """What the last year's sum passes with probability `tail` when nothing has changed."""
    scores = generator(seed, "cusum", years).standard_normal((years, _THRESHOLD_DRAWS))
    return float(np.quantile(_running_excess(_standardised(scores))[-1], 1 - tail))


def _sides(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    return np.select([low, high], ["low", "high"], "")
