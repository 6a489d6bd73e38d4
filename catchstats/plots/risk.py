"""Figures of mixed-stock risk, management options and the errors of compliance schemes."""

from collections.abc import Mapping
from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from catchstats.foundation.checks import require_columns
from catchstats.plots import theme
from catchstats.plots.river_rows import lay_out_rows, page_height
from catchstats.plots.theme import Figure, themed
from catchstats.risk.error_rates import SchemeErrors
from catchstats.risk.mixed_stock import MixedStockRisk
from catchstats.risk.options import OptionComparison
from catchstats.risk.rules import SCHEME_NAMES

# The weakest river often lies on the black line of all rivers, so it takes the lightest colour.
_NAMED_CURVES = ((theme.ORANGE, "--"), (theme.BLUE, "-."), (theme.GREEN, ":"))


@themed
def risk_profile(
    risk: MixedStockRisk | pd.DataFrame,
    rivers: pd.DataFrame | None = None,
    *,
    names: Mapping[str, str] | None = None,
) -> Figure:
    """The chance that each river, and that every river, meets its limit, against escapement.

    The three rivers that are slowest to be sure of their limits are named.

    Parameters
    ----------
    risk
        The result of `catchstats.mixed_stock_risk`, or its ``profile()``.
    rivers
        With a profile, the matching ``river_profiles()``.
    names
        What to call each river, where that is not its key.
    """
    if isinstance(risk, MixedStockRisk):
        risk, rivers = risk.profile(), risk.river_profiles()
    require_columns(risk, ["escapement", "all_rivers"])
    figure, axes = theme.canvas(3.3)
    curves = {} if rivers is None else dict(list(rivers.groupby("river", sort=False)))
    called = {river: str((names or {}).get(river, river)) for river in curves}
    several = rivers is None or len(curves) > 1
    axes.plot(
        risk["escapement"],
        risk["all_rivers"],
        color=theme.INK,
        linewidth=2.8,
        label="All rivers together" if several else theme.shorten(called[next(iter(curves))]),
    )
    # Only the upper half of a curve counts, since that is where a river binds the fishery.
    weakest = sorted(curves, key=lambda river: curves[river]["probability"].clip(lower=0.5).sum())
    for place, river in enumerate(weakest if several else []):
        look: theme.Style = {
            "color": "#B5B5B5",
            "linewidth": 0.7,
            "zorder": 1,
            "label": "Each other river",
        }
        if place < len(_NAMED_CURVES):
            colour, dashes = _NAMED_CURVES[place]
            look = {"color": colour, "linestyle": dashes, "zorder": 3}
            look["label"] = theme.shorten(called[river], 22)
        axes.plot(curves[river]["escapement"], curves[river]["probability"], **look)
    axes.axvline(1, color=theme.GREY, linewidth=0.7)
    axes.set_xlabel(f"Escapement (% of the {'summed limits' if several else 'limit'})")
    axes.set_ylabel("Chance of meeting the limit")
    axes.margins(x=0)
    _percent_axes(axes)
    theme.legend_below(figure, columns=3)
    return figure


@themed
def attainment_spread(risk: MixedStockRisk) -> Figure:
    """Each river's females as a share of those required, from the smallest river to the largest.

    Parameters
    ----------
    risk
        The result of `catchstats.mixed_stock_risk`.
    """
    rivers = risk.rivers.sort_values("limit_fish", kind="stable")
    figure, axes = theme.canvas(page_height(len(rivers)))
    places = lay_out_rows(axes, rivers["river"], "from the smallest")
    interval = f"{100 * risk.level:g}% of years"
    axes.hlines(places, rivers["lower"], rivers["upper"], color=theme.BLUE, label=interval)
    axes.plot(rivers["attainment"], places, "o", color=theme.BLUE, label="Median")
    axes.axvline(1, color=theme.INK, linewidth=0.9, linestyle="--", label="Limit")
    axes.set_xlabel("Females (% of those required)")
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    theme.legend_below(figure)
    return figure


@themed
def option_paths(comparison: OptionComparison) -> Figure:
    """Eggs against the limit in the years after each management option begins.

    Parameters
    ----------
    comparison
        The result of `catchstats.risk.compare_options`.
    """
    options = dict(list(comparison.years.groupby("option", sort=False)))
    figure, axes = theme.panels([*map(str, options)], columns=2, sharex=True, sharey=True)
    for panel, rows in zip(axes, options.values(), strict=True):
        spread = f"{100 * comparison.level:g}% of simulations"
        panel.plot(rows["year"], rows["attainment"], color=theme.BLUE, label="Median")
        panel.fill_between(rows["year"], rows["lower"], rows["upper"], label=spread, **theme.band())
        panel.axhline(1, color=theme.INK, linewidth=0.9, linestyle="--", label="Conservation limit")
        panel.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        panel.margins(x=0)
    axes[0].set_ylim(bottom=0)
    for panel in axes[-2:]:
        panel.set_xlabel("Years from now")
    figure.supylabel("Eggs (% of the limit)")
    theme.legend_below(figure)
    return figure


@themed
def scheme_pass_rates(errors: SchemeErrors) -> Figure:
    """How often each compliance scheme passes a river, against the river's true level.

    Parameters
    ----------
    errors
        The result of `catchstats.risk.scheme_error_rates`.
    """
    figure, axes = theme.canvas(3.2)
    schemes = errors.curves.sort_values("attainment").groupby("scheme")
    for (scheme, rows), marker in zip(schemes, cycle(theme.MARKERS)):
        axes.plot(rows["attainment"], rows["pass_rate"], marker=marker, label=SCHEME_NAMES[scheme])
    axes.axvline(1, color=theme.INK, linewidth=0.9, linestyle="--")
    axes.set(xlabel="True equilibrium eggs (% of the limit)", ylabel="Assessments passed")
    _percent_axes(axes)
    theme.legend_below(figure)
    return figure


def _percent_axes(axes: Axes) -> None:
    axes.set_ylim(-0.02, 1.02)
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
