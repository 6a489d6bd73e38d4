"""The rod fishery: catch against what was expected, and the runs that catch rates imply."""

import calendar
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catchstats.escapement.trends import SCENARIOS
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import require_choice
from catchstats.plots import theme
from catchstats.plots.theme import Figure, themed
from catchstats.plots.year_panels import every_year, river_panels

if TYPE_CHECKING:
    from catchstats.escapement.in_season import InSeasonRuns
    from catchstats.escapement.rod_models import RodCatchFit
    from catchstats.escapement.trends import RunTrends


_CLASS_STYLE = {
    "A": ("^", theme.BLUE),
    "B": ("D", theme.SKY),
    "C": ("o", theme.GREY),
    "D": ("s", theme.ORANGE),
    "E": ("v", theme.VERMILION),
}
_SCENARIO_LINES = (("--", theme.VERMILION), ("-", theme.INK), (":", theme.BLUE))
_TREND_AXES = {
    "index": "Run, as a multiple of the benchmark year's",
    "run": "Run (fish)",
    "estuary_run": "Run into the estuary (fish)",
    "rod_share": "Share kept by rods",
    "net_share": "Share taken by nets",
    "escaping_share": "Share escaping",
}
_MOST_LABELS = 25


@themed
def catch_against_expected(fit: "RodCatchFit | pd.DataFrame") -> Figure:
    """Each river's rod catch against the catch expected of it, marked by class.

    It takes the result of ``cs.escapement.fit_rod_catch``, or rows of its ``rivers``. The rivers
    furthest from the line are named, as far as there is room.
    """
    rivers: pd.DataFrame = getattr(fit, "rivers", fit)
    require_columns(rivers, ["river", "rod_catch", "expected_catch", "residual", "rod_class"])
    figure, axes = theme.canvas(4.0)
    for name, rows in rivers.groupby("rod_class"):
        marker, colour = _CLASS_STYLE[name]
        points = rows["expected_catch"], rows["rod_catch"]
        axes.plot(*points, marker, c=colour, ms=5, label=f"Class {name}")
    catches = rivers[["rod_catch", "expected_catch"]].to_numpy()
    ends = (catches.min() / 1.8, catches.max() * 1.8)
    axes.plot(ends, ends, "--", color=theme.INK, linewidth=0.9, label="As expected", zorder=1)
    axes.set(xlim=ends, ylim=ends, xlabel="Expected rod catch (fish)", ylabel="Rod catch (fish)")
    theme.number_axis(axes, "x", log=True)
    theme.number_axis(axes, "y", log=True)
    _name_rivers(axes, rivers, np.log(ends[1] / ends[0]))
    theme.legend_below(figure, columns=6)
    return figure


def _name_rivers(axes: Axes, rivers: pd.DataFrame, log_span: float) -> None:
    """Write each name beside its point, where it covers no point, no name and not the line."""
    places = np.log(rivers[["expected_catch", "rod_catch"]].to_numpy()) / log_span
    taken = [(x - 0.006, x + 0.006, y) for x, y in places]
    for row in np.argsort(-rivers["residual"].abs().to_numpy())[:_MOST_LABELS]:
        river, (x, y) = rivers.iloc[row], places[row]
        name = theme.shorten(str(river["river"]), 18)
        for side, align in ((1, "left"), (-1, "right"))[:: -1 if y > x else 1]:
            start, end = sorted((x + side * 0.01, x + side * (0.01 + 0.0095 * len(name))))
            on_the_line = start - 0.015 < y < end + 0.015
            covers = any(start < b and a < end and abs(y - level) < 0.03 for a, b, level in taken)
            if not (on_the_line or covers):
                point, offset = (river["expected_catch"], river["rod_catch"]), (5 * side, 0)
                axes.annotate(
                    name, point, offset, textcoords="offset points", ha=align, va="center", size=7
                )
                taken.append((start, end, y))
                break


@themed
def run_trend_scenarios(trends: "RunTrends | pd.DataFrame", quantity: str = "index") -> Figure:
    """A panel for each river, with its run under rising, constant and falling catchability.

    Parameters
    ----------
    trends
        From ``cs.escapement.run_trends``, or its table's rows for up to twelve rivers.
    quantity
        ``"index"``, ``"run"``, ``"estuary_run"``, ``"rod_share"``, ``"net_share"`` or
        ``"escaping_share"``.
    """
    require_choice("quantity", quantity, _TREND_AXES)
    table: pd.DataFrame = getattr(trends, "table", trends)
    require_columns(table, ["river", "year", "period", "scenario", quantity])
    figure, panels = river_panels(table)
    for axes, rows in panels:
        for scenario, (line, colour) in zip(SCENARIOS, _SCENARIO_LINES, strict=True):
            for _, period in rows[rows["scenario"] == scenario].groupby("period"):
                years, name = every_year(period), f"Catchability {scenario}"
                axes.plot(years["year"], years[quantity], line, c=colour, lw=1.1, label=name)
        # The run soars as catchability nears zero, which may not flatten the rest.
        highest = 3 * rows[quantity][rows["scenario"] == "constant"].max()
        axes.set_ylim(0, np.fmin(axes.get_ylim()[1], highest) or 1)
    figure.supylabel(_TREND_AXES[quantity])
    theme.legend_below(figure)
    return figure


@themed
def run_so_far(season: "InSeasonRuns | pd.DataFrame") -> Figure:
    """A panel for each river's latest season: the run by each month's end, and any count of it.

    It takes the result of ``cs.escapement.in_season_runs``, or rows of its table.
    """
    table: pd.DataFrame = getattr(season, "table", season)
    require_columns(table, ["river", "year", "month", "estimate", "lower", "upper"])
    latest = table[table["year"] == table.groupby("river")["year"].transform("max")]
    figure, panels = river_panels(
        latest.assign(river=latest["river"] + ", " + latest["year"].astype(str))
    )
    for axes, rows in panels:
        months = rows["month"]
        axes.vlines(months, rows["lower"], rows["upper"], color=theme.SKY, linewidth=2)
        axes.plot(months, rows["estimate"], "o", color=theme.BLUE, label="From the catch rate")
        if rows["cumulative_count"].notna().any():
            axes.plot(months, rows["cumulative_count"], "s-", c=theme.INK, lw=0.9, label="Counted")
        axes.set_xticks(months, [calendar.month_abbr[month] for month in months])
        axes.set_ylim(bottom=0)
    figure.supylabel("Run so far (fish)")
    theme.legend_below(figure)
    return figure
