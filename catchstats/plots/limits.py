"""Conservation limits, and the curves from which they come."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from catchstats.foundation.errors import InputError
from catchstats.plots import theme
from catchstats.plots.theme import Figure, themed

if TYPE_CHECKING:
    from catchstats.limits.estimates import LimitEstimates


PANELS_TO_A_PAGE = 12
#: The columns of the table of limits that the curves' figures draw.
DRAWN = [
    *("river", "limit_eggs", "lower", "upper", "basis"),
    *("area_ha", "eggs_per_smolt", "max_gain_eggs", "max_gain_smolts"),
]
_MOST_NAMED = 40


def limit_curves(
    estimates: "LimitEstimates",
    *,
    rivers: Sequence[str] | None = None,
    cohorts: pd.DataFrame | None = None,
) -> Figure:
    """Each river's curve, with its replacement line and its point of maximum gain.

    Up to twelve rivers get a panel each. More are drawn together, per 100 m².

    Parameters
    ----------
    estimates
        From ``cs.limits.limit_estimates``.
    rivers
        The rivers to draw. By default, all that have a curve.
    cohorts
        Counts to draw on the panels, as in a dataset's ``cohorts`` table.
    """
    chosen = [rivers] if isinstance(rivers, str) else list(rivers or estimates.curves)
    if not estimates.curves:
        raise InputError("No river has a curve. A curve needs both habitat and biology.")
    points = estimates.curve_points(rivers=chosen)
    limits = estimates.table.set_index("river", drop=False).loc[chosen, DRAWN]
    if len(chosen) > PANELS_TO_A_PAGE:
        return curve_overlay(limits, points)
    return curve_panels(limits, points, {river: river for river in chosen}, cohorts)


@themed
def curve_panels(
    limits: pd.DataFrame,
    points: pd.DataFrame,
    names: Mapping[str, str],
    cohorts: pd.DataFrame | None = None,
) -> Figure:
    """A panel for each row of `limits`, with its river's rows of `points` and `cohorts`."""
    titles = [names[river] for river in limits["river"]]
    columns = 2 if len(titles) == 4 else 3
    figure, panels = theme.panels(titles, columns, row_height=1.55)
    for axes, (_, limit) in zip(panels, limits.iterrows(), strict=True):
        curve = points[points["river"] == limit["river"]]
        right, top = curve["eggs"].max() / 1e6, 1.2 * curve["smolts"].max() / 1e3
        _draw_curve(axes, limit, curve)
        if cohorts is not None and len(own := cohorts[cohorts["river"] == limit["river"]]):
            eggs, smolts = own["eggs"] / 1e6, (own["smolts_age1"] + own["smolts_older"]) / 1e3
            axes.plot(eggs, smolts, "o", color=theme.GREY, markersize=2.5, label="Counted cohorts")
            right, top = np.fmax(right, 1.05 * eggs.max()), np.fmax(top, 1.1 * smolts.max())
        axes.set(xlim=(0, right), ylim=(0, top))
        axes.locator_params(nbins=4, steps=[1, 2, 2.5, 5, 10])
        theme.number_axis(axes, "x")
        theme.number_axis(axes, "y")
    for axes in panels[-columns:]:
        axes.set_xlabel("Eggs (millions)")
    figure.supylabel("Smolts (thousands)")
    kinds = {name for axes in panels for name in axes.get_legend_handles_labels()[1]}
    theme.legend_below(figure, columns=3 if len(kinds) > 4 else 4)
    return figure


def _draw_curve(axes: Axes, limit: pd.Series, curve: pd.DataFrame) -> None:
    axes.plot(
        curve["eggs"] / 1e6, curve["smolts"] / 1e3, color=theme.BLUE, label="Smolts from eggs"
    )
    ends = np.array([0, curve["eggs"].max()])
    line: theme.Style = {"color": theme.INK, "linewidth": 0.9, "label": "Replacement line"}
    axes.plot(ends / 1e6, ends / limit["eggs_per_smolt"] / 1e3, "--", **line)
    gain = limit["max_gain_eggs"] / 1e6, limit["max_gain_smolts"] / 1e3
    axes.plot(*gain, "D", color=theme.VERMILION, markersize=4.5, label="Maximum gain")
    if limit[["lower", "upper"]].notna().all():
        axes.axvspan(
            limit["lower"] / 1e6,
            limit["upper"] / 1e6,
            label="Limit's interval",
            **theme.band(theme.ORANGE),
        )
    if limit["basis"] == "stated":
        axes.axvline(
            limit["limit_eggs"] / 1e6, linestyle=":", color=theme.INK, label="Stated limit"
        )


@themed
def curve_overlay(limits: pd.DataFrame, points: pd.DataFrame) -> Figure:
    """The curves of any number of rivers on one panel, per 100 m²."""
    figure, axes = theme.canvas(3.4)
    curves = {river: rows[["eggs", "smolts"]].to_numpy() for river, rows in points.groupby("river")}
    area = 100 * limits["area_ha"].to_numpy()
    lines = [curves[river] / size for river, size in zip(limits["river"], area, strict=True)]
    faint = float(np.clip(4 / np.sqrt(len(lines)), 0.1, 0.7))
    axes.add_collection(LineCollection(lines, color=theme.BLUE, linewidth=0.7, alpha=faint))
    axes.plot([], [], color=theme.BLUE, linewidth=0.7, label="One river's curve")
    gains = limits["max_gain_eggs"] / area, limits["max_gain_smolts"] / area
    axes.plot(*gains, "D", color=theme.VERMILION, markersize=3, label="Its maximum gain")
    axes.autoscale()
    axes.set(xlim=0, ylim=0, xlabel="Eggs per 100 m²", ylabel="Smolts per 100 m²")
    theme.number_axis(axes, "x")
    theme.number_axis(axes, "y")
    theme.legend_below(figure)
    return figure


@themed
def limit_intervals(limits: pd.DataFrame) -> Figure:
    """Each river's limit with its interval, the largest first. Over 40 rivers are not named.

    It takes the table from ``cs.conservation_limits``.
    """
    if limits.empty:
        raise InputError("The table has no limits to draw.")
    ranked = limits.sort_values("limit_eggs", ascending=False, kind="stable")
    named, places = len(ranked) <= _MOST_NAMED, np.arange(1, len(ranked) + 1)
    figure, axes = theme.canvas(1.2 + 0.17 * len(ranked) if named else 4.5)
    eggs = ranked[["limit_eggs", "lower", "upper"]] / 1e6
    left = eggs.where(eggs > 0).min(axis=None) / 1.3
    axes.hlines(places, eggs["lower"].clip(lower=left), eggs["upper"], theme.SKY, linewidth=1)
    kinds = [("habitat", "From habitat", "o", theme.BLUE), ("stated", "Stated", "s", theme.INK)]
    for basis, name, marker, colour in kinds:
        if (rows := (ranked["basis"] == basis).to_numpy()).any():
            style: theme.Style = {"color": colour, "markersize": 3.5 if named else 2, "label": name}
            axes.plot(eggs["limit_eggs"][rows], places[rows], marker, **style)
    if named:
        axes.set_yticks(places, [theme.shorten(str(river)) for river in ranked["river"]])
    else:
        axes.set_ylabel("Rivers, ranked by limit")
    axes.set(xlabel="Conservation limit (millions of eggs)", ylim=(len(ranked) + 0.7, 0.3))
    axes.set_xlim(left, 1.3 * eggs.max(axis=None))
    axes.grid(axis="x")
    theme.number_axis(axes, "x", log=True)
    theme.legend_below(figure)
    return figure
