"""Figures with a panel of years for each river."""

import pandas as pd
from matplotlib.axes import Axes

from catchstats.foundation.errors import warn
from catchstats.foundation.wording import label
from catchstats.plots import theme
from catchstats.plots.refusals import require_rows
from catchstats.plots.theme import Figure

#: What a page holds.
MOST_PANELS = 12


def series_titles(table: pd.DataFrame) -> pd.Series:
    """Each row's river, with its species and method where the table has more than one."""
    titles = table["river"].astype(str)
    for column in ("species", "method"):
        if column in table and table[column].nunique() > 1:
            titles = titles + ", " + table[column].map(label)
    return titles


def river_panels(table: pd.DataFrame) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """A panel of years for each river, with its rows. A page holds the first twelve."""
    require_rows(table)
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
