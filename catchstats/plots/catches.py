"""Declared catch and catch rates: by year, by month and by river."""

import calendar
import math
from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes

from catchstats.foundation.wording import label
from catchstats.plots import theme
from catchstats.plots.theme import Figure, themed


def fishery_title(species: str, method: str) -> str:
    """'Salmon, rods'."""
    return f"{label(species).capitalize()}, {method}s"


def _fisheries(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The table's rows for each species and method: salmon first, and rods first."""
    ordered = table.sort_values(["species", "method"], ascending=[True, False], kind="stable")
    groups = ordered.groupby(["species", "method"], sort=False)
    return {fishery_title(*fishery): rows for fishery, rows in groups}


def _from_zero(axes: Axes) -> None:
    axes.set_ylim(0, axes.get_ylim()[1] if axes.dataLim.y1 > 0 else 1)
    theme.number_axis(axes)


@themed
def catch_by_year(totals: pd.DataFrame) -> Figure:
    """Retained and released fish in each year, with a panel for each species and method.

    Parameters
    ----------
    totals
        From ``cs.catch.catch_totals``. Its rivers are added together.
    """
    fisheries = _fisheries(totals)
    figure, panels = theme.panels(list(fisheries), columns=2, row_height=1.9)
    for axes, rows in zip(panels, fisheries.values(), strict=True):
        years = rows.groupby("year")[["retained", "released"]].sum()
        axes.bar(years.index, years["retained"], color=theme.BLUE, label="Retained")
        if years["released"].any():
            pale: theme.Style = {"color": "#F5CF7A", "label": "Released"}
            axes.bar(years.index, years["released"], bottom=years["retained"], **pale)
            axes.set_ylim(top=1.05 * years.sum(axis="columns").max())
        axes.set(xlim=(totals["year"].min() - 1, totals["year"].max() + 1), ylabel="Fish")
        axes.locator_params("y", integer=True)
        theme.year_axis(axes)
        _from_zero(axes)
    theme.legend_below(figure)
    return figure


@themed
def catch_by_month(months: pd.DataFrame, year: int, earlier: str) -> Figure:
    """Each month's catch (``this_year``) against its ``mean`` in the years called `earlier`."""
    fisheries = _fisheries(months)
    figure, panels = theme.panels(list(fisheries), columns=2, row_height=1.7)
    shown = range(int(months["month"].min()), int(months["month"].max()) + 1)
    for axes, rows in zip(panels, fisheries.values(), strict=True):
        season = rows.set_index("month").reindex(shown)
        axes.bar(shown, season["this_year"], color=theme.SKY, label=str(year))
        if season["mean"].notna().any():
            axes.plot(shown, season["mean"], "o-", color=theme.INK, label=f"Mean of {earlier}")
        axes.set_xticks(
            shown, [calendar.month_abbr[m][: 3 if len(shown) < 10 else 1] for m in shown]
        )
        axes.set_ylabel("Fish")
        axes.locator_params("y", integer=True)
        _from_zero(axes)
    theme.legend_below(figure)
    return figure


@themed
def ranked_bars(values: pd.Series, axis_label: str) -> Figure:
    """A bar for each name in the index, with the largest at the top."""
    ranked = values.sort_values(kind="stable")
    figure, axes = theme.canvas(0.8 + 0.19 * len(ranked))
    axes.barh(range(len(ranked)), ranked, color=theme.BLUE)
    axes.set_yticks(range(len(ranked)), [theme.shorten(name, 36) for name in ranked.index])
    axes.set(xlabel=axis_label, ylim=(-0.7, len(ranked) - 0.3))
    axes.grid(axis="x")
    axes.grid(False, axis="y")
    theme.number_axis(axes, "x")
    return figure


@themed
def river_profile(series: Sequence[tuple[str, pd.DataFrame, bool]]) -> Figure:
    """Small panels on shared years. Each is a title, its rows, and whether to draw bars.

    The rows have ``year`` and ``value``, and may have ``lower``, ``upper`` and ``reference``.
    """
    columns = 2 if len(series) in (1, 2, 4) else 3
    figure, panels = _even_panels(len(series), columns)
    years = pd.concat([rows["year"] for _, rows, _ in series])
    every_year = range(int(years.min()), int(years.max()) + 1)
    for axes, (title, rows, bars) in zip(panels, series, strict=True):
        _draw_series(axes, rows.drop_duplicates("year").set_index("year").reindex(every_year), bars)
        axes.set_title(theme.wrapped(title, 78 // columns), size=7.5, pad=4)
        axes.set_xlim(every_year[0] - 1, every_year[-1] + 1)
        axes.tick_params(labelsize=7, pad=2, length=2.5)
        axes.locator_params("y", nbins=4, integer=bars)
        theme.year_axis(axes, most=4)
        _from_zero(axes)
    return figure


def _even_panels(count: int, columns: int) -> tuple[Figure, list[Axes]]:
    """Panels with fixed margins. Measuring their labels is slow, and every river has these."""
    left, right, above, below, row_height = 0.5, 0.14, 0.27, 0.2, 1.4  # Inches.
    rows, column_width = math.ceil(count / columns), theme.WIDTH / columns
    figure = Figure(figsize=(theme.WIDTH, rows * row_height + theme.HEADROOM))
    width, height = figure.get_size_inches()
    size = ((column_width - left - right) / width, (row_height - above - below) / height)
    places = (divmod(place, columns) for place in range(count))
    corners = [
        ((column * column_width + left) / width, ((rows - 1 - row) * row_height + below) / height)
        for row, column in places
    ]
    return figure, [figure.add_axes((*corner, *size)) for corner in corners]


def _draw_series(axes: Axes, rows: pd.DataFrame, bars: bool) -> None:
    """Years with no figure are rows of NaN, so they show as gaps."""
    years = rows.index.to_numpy()
    if bars:  # One artist, since a report may draw hundreds of these.
        edges = [year + side for year in years for side in (-0.4, 0.4)]
        heights = [part for value in rows["value"].fillna(0) for part in (value, 0)][:-1]
        axes.stairs(heights, edges, fill=True, color=theme.BLUE, linewidth=0)
        return
    if "lower" in rows:
        axes.fill_between(years, rows["lower"], rows["upper"], **theme.band())
    axes.plot(years, rows["value"], "o-", color=theme.BLUE, markersize=2, linewidth=1.1)
    if "reference" in rows:
        axes.plot(years, rows["reference"], "--", color=theme.VERMILION, linewidth=1.1)
