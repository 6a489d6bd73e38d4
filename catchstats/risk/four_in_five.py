"""One river's verdicts, year by year, from its series of eggs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchstats.foundation import wording
from catchstats.foundation.checks import tails
from catchstats.risk.series import LEVEL, EggSeries
from catchstats.risk.trend import BlurredTrend

Columns = dict[str, NDArray[Any]]

_TREND_COLUMNS = ("probability", "management_target", "trend_eggs", "annual_change")
BAND_COLUMNS = ("poor_year_eggs", "lower", "upper")


def river_verdicts(series: EggSeries, band: bool) -> Columns:
    """The window and the years ahead, or only the years with eggs where there are too few."""
    rules = series.rules
    enough = len(series.years) >= rules.least_years
    years = np.arange(series.year - rules.window, series.year + rules.horizon) + 1
    if not enough:
        years = np.union1d(series.years, series.year)
    observed = np.isin(years, series.years)
    limits = series.limits[np.maximum(np.searchsorted(series.years, years, "right") - 1, 0)]

    def in_years(values: NDArray[Any], otherwise: Any = np.nan) -> NDArray[Any]:
        column = np.full(len(years), otherwise, dtype=values.dtype)
        column[observed] = values
        return column

    above = series.eggs >= series.limits
    chance = (series.log_attainment + series.errors() >= 0).mean(axis=0)
    schemes = {
        scheme: in_years(np.where(passed, "Pass", "Fail"), "")
        for scheme, passed in rules.passes(above, chance).items()
    }
    names = (*_TREND_COLUMNS, *(BAND_COLUMNS if band else ()))
    unknown = {name: np.full(len(years), np.nan) for name in names}
    trend = _four_in_five(series, years, limits, band) if enough else unknown
    return {
        "year": years,
        **trend,
        "status": rules.status(trend["probability"]),
        "projected": years > series.year,
        "eggs": in_years(series.eggs),
        "limit_eggs": limits,
        "chance_above_limit": in_years(chance),
        **schemes,
    }


def _four_in_five(
    series: EggSeries, years: NDArray[np.int64], limits: NDArray[np.float64], band: bool
) -> Columns:
    margin = series.rules.margin
    trend = series.trend()
    line, columns = trend.line(years), {}
    if series.uncertain or band:
        errors = series.persistent_errors(years) if series.uncertain else None
        poor_year = BlurredTrend(trend, years, margin, errors)
    if band:
        ends = limits * np.exp(poor_year.quantiles([0.5, *tails(LEVEL)]))
        columns = dict(zip(BAND_COLUMNS, ends, strict=True))
    return {
        "probability": poor_year.chance() if series.uncertain else trend.chance(years, margin),
        "management_target": limits * np.exp(margin * trend.median_scatter()),
        "trend_eggs": limits * np.exp(line),
        "annual_change": np.full(len(years), np.expm1(line[1] - line[0])),
        **columns,
    }


def cautions(series: EggSeries) -> list[str]:
    """The stated rules that a river's series brought into play, reading on from its name."""
    count, rules = len(series.years), series.rules
    zeros = series.years[series.eggs == 0]
    found = [series.note] if series.note else []
    stale = f"has no estimate of eggs for {series.year}" if series.year not in series.years else ""
    if count < rules.least_years:
        years = wording.counted(count, "year")
        short = f"has eggs for {years} of the {rules.least_years} that a trend needs"
        then = f"and {stale}" if stale else "and is judged by the one-year schemes alone"
        return [*found, f"{short}, {then}"]
    if stale:
        found.append(f"{stale}, so its status comes from the trend up to {series.years[-1]}")
    if zeros.size:
        entered = np.exp(series.log_attainment.min())
        found.append(
            f"has no eggs in {wording.listed(zeros)}, taken in the trend as "
            f"{wording.percent(entered, 0 if entered >= 0.01 else 1)} of the limit"
        )
    return found
