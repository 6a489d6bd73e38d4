"""Figures of stock status."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from catchstats.foundation import wording
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError
from catchstats.plots import theme
from catchstats.plots.river_rows import MOST_NAMED, lay_out_rows, page_height
from catchstats.plots.theme import Figure, themed
from catchstats.risk.rules import STATUSES
from catchstats.risk.status import StockStatus

#: A colour, a marker and a hatching for each status, so that none depends on colour.
_LOOKS = dict(
    zip(
        STATUSES,
        [
            (theme.VERMILION, "v", "xxxx"),
            (theme.ORANGE, "D", "////"),
            (theme.SKY, "o", "...."),
            (theme.BLUE, "^", ""),
        ],
        strict=True,
    )
)
_MOST_PANELS = 24


@themed
def eggs_against_limit(
    status: StockStatus | pd.DataFrame, *, names: Mapping[str, str] | None = None
) -> Figure:
    """Each river's eggs against its limit, with the trend and its band.

    Parameters
    ----------
    status
        The result of `catchstats.risk.stock_status`, or some of its ``years``, for up to 24 rivers.
    names
        What to call each river, where that is not its key.
    """
    years = status.years if isinstance(status, StockStatus) else status
    require_columns(years, ["river", "year", "eggs", "limit_eggs", "poor_year_eggs", "status"])
    rivers = dict(list(years.groupby("river", sort=False)))
    if not 1 <= len(rivers) <= _MOST_PANELS:
        raise InputError(
            f"There are {len(rivers)} rivers, and a page holds 1 to {_MOST_PANELS}. Pass the rows "
            "of status.years for some of them, or use status_by_river."
        )
    columns = 2 if len(rivers) == 4 else 3
    titles = [str((names or {}).get(river, river)) for river in rivers]
    figure, axes = theme.panels(titles, columns, row_height=1.85, sharex=True)
    for panel, rows in zip(axes, rivers.values(), strict=True):
        _draw_trend(panel, rows[rows["year"] >= rows["year"][rows["eggs"].notna()].min()])
    figure.supylabel("Eggs (% of the limit, log scale)")
    theme.legend_below(figure, columns=3)
    return figure


def _draw_trend(axes: Axes, rows: pd.DataFrame) -> None:
    shown = ["eggs", "trend_eggs", "poor_year_eggs", "lower", "upper"]
    year, share = rows["year"], 100 * rows[shown].div(rows["limit_eggs"], axis=0)
    now = rows[~rows["projected"]].iloc[-1]
    lines = share[shown[:3]].to_numpy()
    drawn = np.append(lines[lines > 0], 100)
    bottom, top = drawn.min() / 1.8, drawn.max() * 1.8
    axes.axhline(100, color=theme.INK, linewidth=0.9, linestyle="--", label="Conservation limit")
    if rows["projected"].any():
        axes.axvspan(now["year"] + 0.5, year.max(), color=theme.PALE, alpha=0.45, linewidth=0)
        axes.plot(year, share["trend_eggs"], color=theme.GREY, linestyle=":", label="Trend")
    if share["poor_year_eggs"].notna().any():
        axes.plot(year, share["poor_year_eggs"], color=theme.BLUE, label="Poor-year level")
        axes.fill_between(
            year, share["lower"], share["upper"], label="Its 90% interval", **theme.band()
        )
    axes.plot(year, share["eggs"].where(share["eggs"] > 0), "o", color=theme.INK, label="Eggs")
    if (none := share["eggs"] == 0).any():
        axes.plot(year[none], [bottom * 1.12] * none.sum(), "x", color=theme.INK, label="No eggs")
    axes.set_ylim(bottom, top)
    axes.margins(x=0.03)
    verdict = now["status"]
    if not wording.is_missing(now["probability"]):
        verdict += f" ({wording.probability(now['probability'])})"
    theme.title_panel(axes, axes.get_title("left"), pad=15)
    axes.annotate(verdict, (0, 1), (0, 4), "axes fraction", "offset points", size=8)
    theme.number_axis(axes, log=True)
    theme.year_axis(axes, most=4)


@themed
def status_by_river(status: StockStatus | pd.DataFrame) -> Figure:
    """Each river's probability of meeting the objective, now and projected.

    Parameters
    ----------
    status
        The result of `catchstats.risk.stock_status`, or its ``rivers``.
    """
    rivers = status.rivers if isinstance(status, StockStatus) else status
    require_columns(rivers, ["river", "probability", "status", "projected_probability"])
    rivers = rivers.dropna(subset="probability").sort_values("probability", kind="stable")
    figure, axes, places = _river_rows(rivers, "has a status")
    now, ahead = rivers["probability"], rivers["projected_probability"]
    size = 30 if len(rivers) <= MOST_NAMED else 8
    axes.hlines(places, now, ahead, color=theme.GREY, linewidth=0.7)
    projected = f"Projected for {rivers['projected_year'].max()}"
    for name, (colour, marker, _) in _LOOKS.items():
        if (chosen := (rivers["status"] == name).to_numpy()).any():
            axes.scatter(
                now[chosen], places[chosen], size, colour, marker=marker, label=name, zorder=3
            )
    axes.scatter(ahead, places, size, theme.INK, marker="|", label=projected)
    axes.set(xlim=(-0.02, 1.02), xlabel="Probability of meeting the objective")
    axes.set_xticks([0, 0.25, 0.5, 0.75, 1])
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    theme.legend_below(figure, columns=3)
    return figure


@themed
def attainment_by_river(status: StockStatus | pd.DataFrame) -> Figure:
    """Each river's eggs as a share of its limit, with the interval.

    Parameters
    ----------
    status
        The result of `catchstats.risk.stock_status`, or the table of its ``schemes()``.
    """
    schemes = status.schemes() if isinstance(status, StockStatus) else status
    require_columns(schemes, ["river", "attainment", "lower", "upper"])
    rivers = schemes.dropna(subset="attainment").sort_values("attainment", kind="stable")
    figure, axes, places = _river_rows(rivers, "has eggs")
    share = 100 * rivers[["attainment", "lower", "upper"]]
    drawn = np.append(share.to_numpy()[share.to_numpy() > 0], 100)
    left = max(drawn.min(), share["attainment"][share["attainment"] > 0].min() / 4, 0.1) / 1.3
    left = min(left, 70) if np.isfinite(left) else 70
    ends = share["lower"], share["upper"]
    axes.hlines(places, *ends, color=theme.GREY, linewidth=0.9, label="90% interval")
    for chosen, name, label in [
        ((share["attainment"] > 0) & (share["attainment"] < 100), STATUSES[0], "Below the limit"),
        (share["attainment"] >= 100, STATUSES[-1], "At or above it"),
    ]:
        colour, marker, _ = _LOOKS[name]
        if chosen.any():
            axes.plot(
                share["attainment"][chosen], places[chosen], marker, c=colour, ms=5, label=label
            )
    if (none := share["attainment"] == 0).any():
        axes.plot([left * 1.08] * none.sum(), places[none], "x", c=theme.INK, label="No eggs")
    axes.axvline(100, color=theme.INK, linewidth=0.9, linestyle="--", label="Conservation limit")
    axes.set(xlim=(left, drawn.max() * 1.2), xlabel="Eggs (% of the limit, log scale)")
    theme.number_axis(axes, "x", log=True)
    theme.legend_below(figure)
    return figure


def _river_rows(rivers: pd.DataFrame, having: str) -> tuple[Figure, Axes, np.ndarray]:
    if rivers.empty:
        raise InputError(f"No river {having}, so there is nothing to draw.")
    figure, axes = theme.canvas(page_height(len(rivers)))
    return figure, axes, lay_out_rows(axes, rivers["river"], "from the lowest")


@themed
def status_by_year(status: StockStatus | pd.DataFrame) -> Figure:
    """The number of rivers of each status, in each year of the window and ahead.

    Parameters
    ----------
    status
        The result of `catchstats.risk.stock_status`, or the table that `compliance` gives.
    """
    years = status.years if isinstance(status, StockStatus) else status
    require_columns(years, ["year", "status", "projected"])
    years = years[years["status"].isin(STATUSES)]
    if years.empty:
        raise InputError("No river has a status, so there is nothing to draw.")
    counts = pd.crosstab(years["year"], years["status"]).reindex(columns=STATUSES, fill_value=0)
    figure, axes = theme.canvas(3.0)
    below = counts.cumsum(axis=1) - counts
    for name, (colour, _, hatch) in _LOOKS.items():
        look: theme.Style = {
            "color": colour,
            "hatch": hatch,
            "edgecolor": "white",
            "linewidth": 0.5,
        }
        axes.bar(counts.index, counts[name], 0.85, below[name], label=name, **look)
    if years["projected"].any():
        start = years["year"][years["projected"]].min() - 0.5
        axes.axvline(start, color=theme.INK, linewidth=0.9, linestyle="--")
        axes.annotate("Projected", (start, 1), (4, 2), ("data", "axes fraction"), "offset points")
    axes.set(ylabel="Rivers", ylim=(0, counts.sum(axis=1).max() * 1.02))
    axes.locator_params("y", integer=True)
    axes.margins(x=0.01)
    theme.year_axis(axes, most=9)
    theme.legend_below(figure)
    return figure
