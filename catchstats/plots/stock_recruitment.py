"""Fitted stock-recruitment curves, their targets, and equilibrium catch."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from catchstats.foundation.wording import estimate, percent, significant
from catchstats.plots import theme
from catchstats.plots.theme import Figure, themed

if TYPE_CHECKING:
    from catchstats.limits import FittedCurve
    from catchstats.limits.between_rivers import RiverComparison
    from catchstats.limits.comparison import CurveComparison


_DASHES = ("-", "--", "-.", ":")
_MOST_RIVERS_OVERLAID = 4


def _cohorts(axes: Axes, cohorts: pd.DataFrame) -> None:
    axes.plot(cohorts["stock"], cohorts["recruits"], "o", color=theme.GREY, label="Cohorts")


def _frame(axes: Axes, right: float, top: float, labels: tuple[str, str] = ("", "")) -> None:
    axes.set(xlim=(0, right), ylim=(0, top), xlabel=labels[0], ylabel=labels[1])
    axes.locator_params(nbins=5)
    theme.number_axis(axes, "x")
    theme.number_axis(axes, "y")


@themed
def stock_recruitment_fit(
    fit: "FittedCurve",
    eggs_per_smolt: float | None = None,
    *,
    labels: tuple[str, str] = ("Stock", "Recruits"),
) -> Figure:
    """A curve with its cohorts and its 90% band.

    With `eggs_per_smolt`, it adds the replacement line and the point of maximum gain. `labels`
    name the axes.
    """
    cohorts = fit.residuals()
    figure, axes = theme.canvas()
    gain = None if eggs_per_smolt is None else fit.curve.max_gain(eggs_per_smolt)
    right = 1.15 * max(cohorts["stock"].max(), gain or 0)
    band = fit.band(np.linspace(0, right, 150))
    _cohorts(axes, cohorts)
    axes.plot(band["stock"], band["fit"], color=theme.BLUE, label=f"{fit.name} curve")
    axes.fill_between("stock", "lower", "upper", data=band, label="90% interval", **theme.band())
    if gain is not None and eggs_per_smolt is not None:
        line = [0, right / eggs_per_smolt]
        axes.plot([0, right], line, "--", color=theme.INK, linewidth=1, label="Replacement line")
        axes.vlines(gain, gain / eggs_per_smolt, fit.predict(gain), theme.VERMILION, linewidth=1)
        name = f"Maximum gain, at {estimate(gain) if gain >= 100 else significant(gain)}"
        axes.plot(gain, fit.predict(gain), "D", color=theme.VERMILION, markersize=5, label=name)
    _frame(axes, right, 1.15 * max(cohorts["recruits"].max(), band["fit"].max()), labels)
    theme.legend_below(figure, columns=3)
    return figure


@themed
def stock_recruitment_comparison(
    comparison: "CurveComparison", *, labels: tuple[str, str] = ("Stock", "Recruits")
) -> Figure:
    """Every curve of ``cs.limits.compare_curves``, above each one's maximum-gain target.

    A target with no upper bound, or one beyond the axis, ends in an arrow.
    """
    table = comparison.table
    errors, curves = list(table["errors"].unique()), list(table["curve"].unique())
    figure = Figure(figsize=(theme.WIDTH, 3.5 + 0.2 * len(table)), layout="constrained")
    heights = [2.4, 0.8 + 0.2 * len(table)]
    upper, lower = figure.subfigures(2, squeeze=False, height_ratios=heights)[:, 0]
    panels = upper.subplots(1, len(errors), sharey=True, squeeze=False)[0]
    cohorts = next(iter(comparison.fits.values())).residuals()
    stock = np.linspace(0, 1.1 * cohorts["stock"].max(), 150)
    for axes, model in zip(panels, errors, strict=True):
        _cohorts(axes, cohorts)
        for place, curve in enumerate(curves):
            if fit := comparison.fits.get((curve, model)):
                style: theme.Style = {"color": theme.PALETTE[place], "linestyle": _DASHES[place]}
                axes.plot(stock, fit.predict(stock), label=fit.name, **style)
        axes.set_title(f"{model.capitalize()} errors")
        _frame(axes, stock[-1], 1.15 * cohorts["recruits"].max())
        axes.locator_params("x", nbins=3)
    panels[0].set_ylabel(labels[1])
    panels[len(panels) // 2].set_xlabel(labels[0])
    _targets(lower.subplots(), comparison, labels[0])
    theme.legend_below(figure, columns=5)
    return figure


def _targets(axes: Axes, comparison: "CurveComparison", stock_label: str) -> None:
    table = comparison.table
    curves = list(table["curve"].unique())
    ends = table["upper"][np.isfinite(table["upper"])]
    right = 1.1 * np.nanmax([table["max_gain"].max(), min(ends.max(), 2 * ends.median()), 0]) or 1
    names = []
    for place, row in enumerate(table.itertuples()):
        colour = theme.PALETTE[curves.index(row.curve)]
        names.append(f"{row.curve.replace('_', '-').title()}, {row.errors.capitalize()}")
        if np.isnan(row.max_gain):
            axes.text(right / 100, place, "No target", va="center", size=7.5, color=theme.GREY)
            continue
        axes.hlines(place, row.lower, min(row.upper, right), colour)
        axes.plot(row.max_gain, place, "D", color=colour, markersize=4.5)
        if row.upper > right:
            axes.plot(right, place, ">", color=colour, markersize=5, clip_on=False)
    axes.set_yticks(range(len(table)), names)
    axes.set(xlim=(0, right), ylim=(len(table) - 0.4, -0.6), xlabel=stock_label)
    axes.set_title(f"Maximum gain, with its {percent(comparison.level)} interval")
    axes.grid(axis="x")
    axes.grid(False, axis="y")
    theme.number_axis(axes, "x")


@themed
def stock_recruitment_by_river(
    comparison: "RiverComparison", *, labels: tuple[str, str] = ("Stock", "Recruits")
) -> Figure:
    """Each river's cohorts and own curve, beside the curve common to all.

    It takes the result of ``cs.limits.compare_rivers``.
    """
    cohorts, rivers = comparison.cohorts, comparison.rivers
    overlaid = len(rivers) <= _MOST_RIVERS_OVERLAID
    figure, panels = theme.panels([""] if overlaid else rivers, sharex=True, sharey=True)
    stock = np.linspace(0, 1.1 * cohorts["stock"].max(), 150)
    for place, river in enumerate(rivers):
        axes, kind = (panels[0], place) if overlaid else (panels[place], 0)
        rows, colour = cohorts[cohorts["river"] == river], theme.PALETTE[kind]
        points = theme.shorten(river) if overlaid else "Cohorts"
        axes.plot(rows["stock"], rows["recruits"], theme.MARKERS[kind], color=colour, label=points)
        if own := comparison.curve(river):
            name = f"{points}: own curve" if overlaid else "Own curve"
            dashes = _DASHES[1 + kind % 3]
            axes.plot(stock, own.predict(stock), dashes, color=colour, label=name)
    for axes in panels:
        if common := comparison.curve(rivers[0], "common"):
            axes.plot(stock, common.predict(stock), color=theme.INK, label="Common curve")
        _frame(axes, stock[-1], 1.1 * cohorts["recruits"].max())
    for axes in panels[-3:]:
        axes.set_xlabel(labels[0])
    figure.supylabel(labels[1])
    figure.set_figheight(max(3.3, figure.get_figheight()))
    theme.legend_below(figure, columns=3)
    return figure


@themed
def equilibrium_catch(equilibrium: pd.DataFrame, *, unit: str = "Number") -> Figure:
    """The run, escapement and catch at which a stock settles, against the exploitation rate.

    It takes the table from any ``equilibrium`` method. `unit` names the upright axis.
    """
    figure, axes = theme.canvas()
    for place, name in enumerate(["catch", "escapement", "run"]):
        axes.plot(
            equilibrium["exploitation"], equilibrium[name], _DASHES[place], label=name.capitalize()
        )
    if "upper" in equilibrium:
        ends = equilibrium[["lower", "upper"]].clip(upper=2 * equilibrium["run"].max())
        axes.fill_between(
            equilibrium["exploitation"],
            *ends.to_numpy().T,
            label="Interval of catch",
            **theme.band(),
        )
    best = equilibrium.loc[equilibrium["catch"].idxmax()]
    name = f"Most catch, at {percent(best['exploitation'])}"
    axes.plot(best["exploitation"], best["catch"], "D", color=theme.INK, markersize=5, label=name)
    _frame(axes, 1, 1.2 * equilibrium["run"].max() or 1, ("Exploitation rate", unit))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    theme.legend_below(figure, columns=5)
    return figure
