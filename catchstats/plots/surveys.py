"""Figures of anglers' logbooks and creel surveys."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.wording import label
from catchstats.plots.theme import (
    BLUE,
    INK,
    MARKERS,
    PALETTE,
    Figure,
    legend_below,
    number_axis,
    panels,
    themed,
    year_axis,
)
from catchstats.plots.year_panels import MOST_PANELS

_SOURCES = {"logbook": "Logbooks", "creel": "Creel survey"}


def _by_river(
    table: pd.DataFrame, species: str, column: str, most: int = MOST_PANELS
) -> dict[str, pd.DataFrame]:
    """Each river's rows that can be drawn, for the `most` rivers with the longest records."""
    require_columns(table, ["species", column])
    if not {"river", "year"} <= set(table) or set(table) & {"month", "beat", "gear", "target"}:
        raise InputError("This plot needs a table by river and year. Use by=('river', 'year').")
    rows = table[table["species"].isin([species, ""]) & table[column].notna()]
    if rows.empty:
        raise InputError(f"The table has no figures of {label(species)} that may be shown.")
    lengths = rows.groupby("river", sort=False).size()
    if len(lengths) > most:
        warn(
            f"The plot shows the {most} rivers with the longest records, of {len(lengths)}. "
            "To see others, give it their rows alone."
        )
    longest = rows[rows["river"].isin(lengths.nlargest(most).index)]
    return dict(list(longest.groupby("river", sort=False)))


def _series(axes: Axes, rows: pd.DataFrame, columns: list[str], place: int, text: str) -> None:
    """Points with their intervals, joined except across a gap."""
    years = rows.set_index("year")[columns].astype(float)
    years = years.reindex(range(years.index.min(), years.index.max() + 1))
    across, ink = years.index + 0.12 * place, PALETTE[place]
    style = "-" if place == 0 else "--"
    axes.plot(across, years.iloc[:, 0], style, color=ink, marker=MARKERS[place], label=text)
    if len(columns) == 3:
        axes.vlines(across, years.iloc[:, 1], years.iloc[:, 2], color=ink, linewidth=0.8)


def _finish(grid: list[Axes], years: pd.Series) -> None:
    for axes in grid:
        axes.set(xlim=(years.min() - 0.6, years.max() + 0.6), ylim=(0, None))
        year_axis(axes, 4)
        number_axis(axes)


@themed
def angler_rates(rates: pd.DataFrame, *, species: str = "salmon") -> Figure:
    """Each river's fish per hour by year, with intervals, from `cs.catch.angler_catch_rates`."""
    rivers = _by_river(rates, species, "fish_per_hour")
    figure, grid = panels(list(rivers), 2 if len(rivers) == 4 else 3)
    for axes, rows in zip(grid, rivers.values(), strict=True):
        for place, (source, text) in enumerate(_SOURCES.items()):
            if len(own := rows[rows["source"] == source]):
                _series(axes, own, ["fish_per_hour", "lower", "upper"], place, text)
    _finish(grid, pd.concat(rivers.values())["year"])
    figure.supylabel(f"{label(species).capitalize()} per hour")
    legend_below(figure)
    return figure


@themed
def angler_shares(
    spread: pd.DataFrame, *, species: str = "salmon", source: str = "logbook"
) -> Figure:
    """How unevenly each river's catch falls among its anglers, from `cs.catch.angler_spread`."""
    rivers = _by_river(spread[spread["source"] == source], species, "blank_visits")
    shares = {
        "blank_visits": "Visits with no fish",
        "share_with_none": "Anglers with no fish",
        "top_tenth_share": "Catch taken by the top tenth",
    }
    figure, grid = panels(list(rivers), 2 if len(rivers) == 4 else 3)
    for axes, rows in zip(grid, rivers.values(), strict=True):
        for place, (column, text) in enumerate(shares.items()):
            if rows[column].notna().any():
                _series(axes, rows, [column], place, text)
    _finish(grid, pd.concat(rivers.values())["year"])
    for axes in grid:
        axes.set_ylim(0, 1.04)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    legend_below(figure)
    return figure


@themed
def creel_totals(estimates: pd.DataFrame, *, species: str = "salmon") -> Figure:
    """Up to six rivers' hours fished and catch, with intervals, from `cs.catch.creel_estimates`."""
    rivers = _by_river(estimates, species, "hours", MOST_PANELS // 2)
    measures = {
        "hours fished": ["hours", "hours_lower", "hours_upper"],
        f"{label(species)} caught": ["catch", "lower", "upper"],
    }
    wanted = [(river, measure) for river in rivers for measure in measures]
    figure, grid = panels([f"{river}: {measure}" for river, measure in wanted], 2)
    for axes, (river, measure) in zip(grid, wanted, strict=True):
        years = rivers[river]["year"]
        value, lower, upper = np.transpose(rivers[river][measures[measure]].to_numpy(float))
        axes.bar(years, value, 0.6, color=BLUE)
        axes.vlines(years, lower, upper, color=INK, linewidth=1)
    _finish(grid, pd.concat(rivers.values())["year"])
    return figure
