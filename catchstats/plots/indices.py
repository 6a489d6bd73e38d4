"""Abundance indices and adjusted year means, beside the catches that they come from."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catchstats.catch import CounterComparison, IndexEstimates, YearMeans
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.wording import change, label
from catchstats.plots import theme
from catchstats.plots.theme import Figure, themed

#: What a page holds.
MOST_PANELS, MOST_ROWS = 12, 40
_YEAR = ["river", "species", "year"]


@themed
def index_and_catch(index: pd.DataFrame | IndexEstimates) -> Figure:
    """The table of `cs.abundance_index`: each river's index, its interval and its raw catch."""
    index = index.table if isinstance(index, IndexEstimates) else index
    require_columns(index, [*_YEAR, "index", "lower", "upper", "catch"])
    figure, drawn = river_panels(index)
    for axes, rows in drawn:
        rows = every_year(rows)
        axes.plot("year", "catch", "x:", data=rows, color=theme.GREY, lw=0.9, label="Catch")
        draw_estimate(axes, rows, "index", "Index: catch at a standard flow")
        _fit_to_estimates(axes, rows[["index", "catch"]], rows["upper"])
    figure.supylabel("Fish a season")
    theme.legend_below(figure)
    return figure


@themed
def adjusted_year_means(means: YearMeans | pd.DataFrame, *, unit: str = "fish a month") -> Figure:
    """The raw and adjusted means of `cs.catch.year_means`, each with its interval."""
    if isinstance(means, YearMeans):
        means, unit = means.table, means.unit
    require_columns(means, [*_YEAR, "raw", "raw_lower", "raw_upper", "adjusted", "lower", "upper"])
    figure, drawn = river_panels(means)
    for axes, rows in drawn:
        rows = every_year(rows)
        axes.vlines(rows["year"], rows["raw_lower"], rows["raw_upper"], color=theme.GREY, lw=0.5)
        axes.plot("year", "raw", "x", data=rows, color=theme.GREY, label="Raw")
        draw_estimate(axes, rows, "adjusted", "Adjusted for flow")
        _fit_to_estimates(axes, rows[["adjusted", "raw"]], rows[["upper", "raw_upper"]])
    figure.supylabel(unit.capitalize())
    theme.legend_below(figure)
    return figure


@themed
def index_against_counter(comparison: CounterComparison | pd.DataFrame) -> Figure:
    """The counted run, catch, CPUE and index of `cs.catch.compare_with_counters`, by year."""
    years = comparison.years if isinstance(comparison, CounterComparison) else comparison
    require_columns(years, [*_YEAR, "run", "catch", "cpue", "index"])
    figure, drawn = river_panels(years)
    styles = {
        "run": ("Counted run", "-", theme.INK, 2.0),
        "catch": ("Catch", "x:", theme.GREY, 0.9),
        "cpue": ("Catch per unit effort", "s--", theme.VERMILION, 0.9),
        "index": ("Index", "o-", theme.BLUE, 1.1),
    }
    for axes, rows in drawn:
        rows = every_year(rows)
        for column, (name, style, colour, width) in styles.items():
            if rows[column].notna().any():
                axes.plot(
                    rows["year"], rows[column], style, color=colour, lw=width, ms=2.5, label=name
                )
        axes.set_ylim(bottom=0)
    figure.supylabel("Multiple of its own average")
    theme.legend_below(figure)
    return figure


@themed
def index_trends(trends: pd.DataFrame) -> Figure:
    """The table of `cs.catch.recent_trends`: each river's yearly change in index and catch."""
    require_columns(trends, ["river", "species", "trend", "lower", "upper", "catch_trend"])
    rows = trends.assign(title=series_titles(trends)).sort_values("trend", kind="stable")
    figure, axes = ranked_intervals(rows, "trend", "Index")
    axes.plot(rows["catch_trend"], range(len(rows)), "x", color=theme.GREY, label="Catch")
    axes.set_xlabel("Change a year")
    theme.legend_below(figure)
    return figure


def require_result(result: object, kind: type, source: str) -> None:
    """Refuse anything but the result of the function `source` in `cs.catch`."""
    if not isinstance(result, kind):
        raise InputError(
            f"This plot needs the whole result of cs.catch.{source}, not a {type(result).__name__}."
        )


def ranked_intervals(rows: pd.DataFrame, value: str, name: str) -> tuple[Figure, Axes]:
    """A relative change and its interval for each ``title``, from the top down."""
    _require_rows(rows)
    figure, axes = theme.canvas(1.2 + 0.2 * min(len(rows), MOST_ROWS))
    places = range(len(rows))
    axes.axvline(0, color=theme.INK, lw=0.7)
    axes.hlines(places, rows["lower"], rows["upper"], color=theme.BLUE, lw=1.1)
    axes.plot(rows[value], places, "o", color=theme.BLUE, label=name)
    if len(rows) <= MOST_ROWS:
        axes.set_yticks(places, [theme.shorten(title, 36) for title in rows["title"]])
    else:
        axes.set(yticks=[], ylabel="Rivers, in order")
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.locator_params(axis="x", steps=[1, 2, 5, 10])
    low, high = axes.get_xlim()
    room = max(0.08 - (high - low), 0) / 2  # Enough for the ticks to be whole percentages.
    axes.set_xlim(low - room, high + room)
    axes.xaxis.set_major_formatter(lambda share, _: change(share))
    return figure, axes


def series_titles(table: pd.DataFrame) -> pd.Series:
    """Each row's river, with its species and method where the table has more than one."""
    titles = table["river"].astype(str)
    for column in ("species", "method"):
        if column in table and table[column].nunique() > 1:
            titles = titles + ", " + table[column].map(label)
    return titles


def river_panels(table: pd.DataFrame) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A panel of years for each river, with its rows. A page holds the first twelve."""
    _require_rows(table)
    groups = list(table.groupby(series_titles(table), sort=False))
    if len(groups) > MOST_PANELS:
        warn(
            f"The figure shows the first {MOST_PANELS} of {len(groups)} series. "
            "Pass the rows of the rivers that you want."
        )
        groups = groups[:MOST_PANELS]
    columns = 2 if len(groups) <= 4 else 3
    figure, panels = theme.panels([title for title, _ in groups], columns)
    for axes in panels:
        theme.year_axis(axes, 4 if len(groups) > 1 else 8)
        theme.number_axis(axes)
    return figure, [(axes, rows) for axes, (_, rows) in zip(panels, groups, strict=True)]


def every_year(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with an empty one for each missing year, so that a line breaks there."""
    years = pd.RangeIndex(rows["year"].min(), rows["year"].max() + 1, name="year")
    return rows.set_index("year").reindex(years).reset_index()


def draw_estimate(axes: Axes, rows: pd.DataFrame, value: str, name: str) -> None:
    """A line through the years in a band. A year on its own gets a bar."""
    known = rows[value].notna()
    alone = rows[known & ~known.shift(1, fill_value=False) & ~known.shift(-1, fill_value=False)]
    axes.fill_between(rows["year"], rows["lower"], rows["upper"], **theme.band())
    bar: theme.Style = {**theme.band(), "linewidth": 4}
    axes.vlines(alone["year"], alone["lower"], alone["upper"], **bar)
    axes.plot(rows["year"], rows[value], "o-", color=theme.BLUE, ms=2.5, label=name)


def _fit_to_estimates(axes: Axes, estimates: pd.DataFrame, upper: pd.DataFrame | pd.Series) -> None:
    """One very wide interval may not flatten the rest."""
    highest = np.nanmax(estimates.to_numpy())
    top = np.clip(np.nanmax(upper.to_numpy(), initial=0), highest, 1.8 * highest)
    axes.set_ylim(0, 1.05 * top or 1)


def _require_rows(table: pd.DataFrame) -> None:
    if table.empty:
        raise InputError("There is nothing to draw: the table has no rows.")
