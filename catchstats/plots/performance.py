"""Performance bands: each month's catch against what its flow predicts."""

import calendar
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catchstats.catch.performance import PerformanceBands
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, require_choice
from catchstats.plots import theme
from catchstats.plots.refusals import require_result
from catchstats.plots.theme import Figure, themed
from catchstats.plots.year_panels import every_year, series_titles

_MOST_ROWS = 40
_ALERTS = {"low": ("v", theme.VERMILION, "Below"), "high": ("^", theme.BLUE, "Above")}


@themed
def control_chart(bands: PerformanceBands) -> Figure:
    """One river's monthly scores between their control limits, and their CUSUM by year."""
    require_result(bands, PerformanceBands, "performance_bands")
    months = _one_series(bands.months)
    figure, (above, below) = theme.panels(
        [
            f"{theme.shorten(months['river'].iloc[0], 40)}: catch for the month's flow",
            "Cumulative sum (CUSUM)",
        ],
        columns=1,
        sharex=True,
    )
    time = months["year"] + (months["month"] - 6.5) / 12
    above.axhspan(-bands.limit, bands.limit, color=theme.PALE, alpha=0.6, lw=0, label="Usual range")
    above.axhline(0, color=theme.GREY, lw=0.7)
    above.plot(time, months["score"], ".", color=theme.GREY)
    _mark_alerts(above, time, months["score"], months["alert"])
    above.set_ylabel("Standard deviations")
    years = every_year(bands.years)
    threshold = years["threshold"].max()
    below.axhspan(-threshold, threshold, color=theme.PALE, alpha=0.6, lw=0)
    for side, sign, style, name in (("low", -1, "-", "Shortfall"), ("high", 1, "--", "Surplus")):
        total = sign * years[f"cusum_{side}"]
        below.plot(years["year"], total, style, color=_ALERTS[side][1], label=name)
        _mark_alerts(below, years["year"], total, years["alert"].where(years["alert"] == side))
    below.set_ylabel("Standard deviations")
    for axes in (above, below):
        theme.year_axis(axes, 8)
        theme.number_axis(axes)
    theme.legend_below(figure, columns=5)
    return figure


@themed
def season_in_bands(bands: PerformanceBands, *, year: int | None = None) -> Figure:
    """One river's catches in a year, the last by default, in the bands that its flows set."""
    require_result(bands, PerformanceBands, "performance_bands")
    months = _one_series(bands.months)
    year = months["year"].max() if year is None else year
    require_choice("year", year, sorted(set(months["year"])))
    rows = months[months["year"] == year]
    figure, axes = theme.canvas()
    height = rows["upper"] - rows["lower"]
    axes.bar(rows["month"], height, 0.6, rows["lower"], color=theme.PALE, label="Usual range")
    left, right = rows["month"] - 0.3, rows["month"] + 0.3
    axes.hlines(rows["expected"], left, right, color=theme.GREY, label="Expected for the flow")
    axes.plot(rows["month"], rows["catch"], "o", color=theme.INK, label="Catch")
    _mark_alerts(axes, rows["month"], rows["catch"], rows["alert"])
    axes.set_xticks(rows["month"], [calendar.month_abbr[month] for month in rows["month"]])
    axes.set(title=f"{theme.shorten(rows['river'].iloc[0], 60)}, {year}", ylabel="Fish")
    axes.use_sticky_edges = False
    axes.set_ylim(bottom=0)
    theme.number_axis(axes)
    theme.legend_below(figure, columns=5)
    return figure


@themed
def performance_grid(bands: PerformanceBands | pd.DataFrame) -> Figure:
    """The latest year of the bands, or of their ``months``: a score for every river and month."""
    months = bands.months if isinstance(bands, PerformanceBands) else bands
    require_columns(months, ["river", "year", "month", "score", "alert"])
    if months.empty:
        raise InputError("There is nothing to draw: no river has performance bands.")
    rows = months[months["year"] == months["year"].max()]
    place, titles = pd.factorize(series_titles(rows))
    season = np.arange(rows["month"].min(), rows["month"].max() + 1)
    scores = np.full((len(titles), len(season)), np.nan)
    scores[place, rows["month"] - season[0]] = rows["score"]
    figure, axes = theme.canvas(1.5 + 0.22 * min(len(titles), _MOST_ROWS))
    named = len(titles) <= _MOST_ROWS
    axes.set_facecolor(theme.PALE)
    cells = axes.pcolormesh(
        np.arange(season[0] - 0.5, season[-1] + 1),
        np.arange(-0.5, len(titles)),
        scores,
        cmap=theme.DIVERGING,
        vmin=-4,
        vmax=4,
        edgecolors="white",
        lw=0.6 if named else 0,
    )
    for side, (marker, _, name) in _ALERTS.items():
        if (alert := (rows["alert"] == side).to_numpy()).any():
            style: dict[str, Any] = {"color": "white", "mec": theme.INK, "ms": 6 if named else 3}
            axes.plot(rows["month"][alert], place[alert], marker, label=f"{name} the band", **style)
    axes.set_xticks(season, [calendar.month_abbr[month] for month in season])
    if named:
        axes.set_yticks(range(len(titles)), [theme.shorten(title, 36) for title in titles])
    else:
        axes.set(yticks=[], ylabel="Rivers")
    axes.set_ylim(len(titles) - 0.5, -0.5)
    axes.grid(False)
    scale = figure.colorbar(cells, ticks=[-4, -2, 0, 2, 4], aspect=max(6, min(len(titles), 30)))
    scale.set_label("Standard deviations")
    theme.legend_below(figure)
    return figure


def _one_series(months: pd.DataFrame) -> pd.DataFrame:
    if (count := len(months.drop_duplicates(["river", "species", "method"]))) != 1:
        raise InputError(
            f"The chart shows one river and species, and these bands hold {count}. "
            "Choose one with cs.catch.performance_bands(data, river=..., species=...)."
        )
    return months


def _mark_alerts(axes: Axes, x: pd.Series, y: pd.Series, alerts: pd.Series) -> None:
    for side, (marker, colour, name) in _ALERTS.items():
        if (alert := alerts == side).any():
            axes.plot(x[alert], y[alert], marker, color=colour, ms=6, label=f"{name} the range")
