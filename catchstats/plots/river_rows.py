"""Figures with one row for each river, named for as long as a page has room."""

from collections.abc import Collection

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catchstats.foundation.wording import change
from catchstats.plots import theme
from catchstats.plots.refusals import require_rows
from catchstats.plots.theme import Figure

MOST_NAMED = 55
_ROW_HEIGHT, _MARGINS, _UNNAMED_HEIGHT = 0.17, 1.3, 4.2
#: Beyond this many, the rows close up and the names get smaller.
_MOST_AT_FULL_SIZE = 40


def page_height(rivers: int) -> float:
    """The height of the figure, in inches."""
    named = min(_MARGINS + _ROW_HEIGHT * rivers, theme.TALLEST)
    return named if rivers <= MOST_NAMED else _UNNAMED_HEIGHT


def lay_out_rows(axes: Axes, rivers: Collection[object], order: str) -> np.ndarray:
    """Give each river its place, from the top. Too many to name are numbered, in their `order`."""
    places = np.arange(len(rivers)) + 1
    if len(rivers) <= MOST_NAMED:
        names = [theme.shorten(str(river), 36) for river in rivers]
        axes.set_yticks(places, names, size=8 if len(rivers) <= _MOST_AT_FULL_SIZE else 7)
    else:
        axes.set_ylabel(f"Rivers, {order}")
    axes.set_ylim(len(rivers) + 0.7, 0.3)
    axes.grid(axis="x", visible=True)
    axes.grid(axis="y", visible=False)
    return places


def ranked_intervals(rows: pd.DataFrame, value: str, name: str) -> tuple[Figure, Axes]:
    """A relative change and its interval for each ``title``, from the top down."""
    require_rows(rows)
    figure, axes = theme.canvas(page_height(len(rows)))
    places = lay_out_rows(axes, rows["title"], "in order")
    axes.axvline(0, color=theme.INK, lw=0.7)
    axes.hlines(places, rows["lower"], rows["upper"], color=theme.BLUE, lw=1.1)
    axes.plot(rows[value], places, "o", color=theme.BLUE, label=name)
    axes.locator_params(axis="x", steps=[1, 2, 5, 10])
    low, high = axes.get_xlim()
    room = max(0.08 - (high - low), 0) / 2  # Enough for the ticks to be whole percentages.
    axes.set_xlim(low - room, high + room)
    axes.xaxis.set_major_formatter(lambda share, _: change(share))
    return figure, axes
