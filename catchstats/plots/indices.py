"""Abundance indices and adjusted year means, beside the catches that they come from."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catchstats.catch.ancova import YearMeans
from catchstats.catch.counters import CounterComparison
from catchstats.catch.index import IndexEstimates
from catchstats.foundation.checks import require_columns
from catchstats.plots import theme
from catchstats.plots.river_rows import ranked_intervals
from catchstats.plots.theme import Figure, themed
from catchstats.plots.year_panels import draw_estimate, every_year, river_panels, series_titles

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


def _fit_to_estimates(axes: Axes, estimates: pd.DataFrame, upper: pd.DataFrame | pd.Series) -> None:
    """One very wide interval may not flatten the rest."""
    highest = np.nanmax(estimates.to_numpy())
    top = np.clip(np.nanmax(upper.to_numpy(), initial=0), highest, 1.8 * highest)
    axes.set_ylim(0, 1.05 * top or 1)
