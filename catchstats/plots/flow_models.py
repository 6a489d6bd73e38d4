"""Catch and effort against flow, the indices of reaches, and the effect of an abstraction."""

import calendar

import numpy as np
import pandas as pd
from matplotlib.ticker import LogLocator

from catchstats.catch.abstraction import Abstraction
from catchstats.catch.reaches import ReachComponents
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import number, percent
from catchstats.plots import theme
from catchstats.plots.refusals import require_result
from catchstats.plots.river_rows import ranked_intervals
from catchstats.plots.theme import Figure, themed
from catchstats.plots.year_panels import every_year, series_titles


@themed
def catch_against_flow(table: pd.DataFrame) -> Figure:
    """A table of `cs.catch.catch_flow_table`, month by month, on logarithmic scales."""
    require_columns(table, ["month", "catch", "flow"])
    months = dict(iter(table.dropna(subset=["catch", "flow"]).groupby("month")))
    if not months:
        raise InputError("There is nothing to draw: no row has both a catch and a flow.")
    titles = [calendar.month_name[month] for month in months]
    columns = 3 if len(titles) in (5, 6, 9) else 4
    figure, panels = theme.panels(titles, columns, row_height=1.5, sharex=True, sharey=True)
    for axes, rows in zip(panels, months.values(), strict=True):
        alpha = 0.8 if len(rows) < 60 else 0.3
        axes.plot(rows["flow"], rows["catch"] + 1, "o", color=theme.BLUE, alpha=alpha, mew=0)
        axes.set(xscale="log", yscale="log")
    for axes in panels:
        theme.number_axis(axes, "x", log=True)
        theme.number_axis(axes, "y", log=True)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    figure.supxlabel("Flow (m³/s)")
    figure.supylabel("Catch + 1 (fish)")
    return figure


@themed
def observed_and_expected(classes: pd.DataFrame) -> Figure:
    """The table of `cs.catch.flow_classes`: effort and catch observed and expected."""
    require_columns(classes, ["flow_class", "effort", "expected_effort", "catch", "expected_catch"])
    figure, panels = theme.panels(["Effort", "Catch"], columns=2)
    width = np.diff(classes["flow_class"]).min() if len(classes) > 1 else 1.0
    middle = classes["flow_class"] + width / 2
    for axes, name in zip(panels, ("effort", "catch"), strict=True):
        axes.bar(middle, classes[name], 0.9 * width, color=theme.SKY, label="Observed")
        expected = classes[f"expected_{name}"]
        axes.plot(middle, expected, "o-", color=theme.INK, label="Expected if flow had no effect")
        axes.set_xlabel("Flow (standard deviations from mean)")
        theme.number_axis(axes)
    panels[0].set_ylabel("Units of effort")
    panels[1].set_ylabel("Fish")
    theme.legend_below(figure)
    return figure


@themed
def reach_scores(components: ReachComponents) -> Figure:
    """The first two components of the reaches' adjusted means, for each season and year."""
    require_result(components, ReachComponents, "reach_components")
    seasons = dict(iter(components.scores.groupby("season", sort=False, observed=True)))
    figure, panels = theme.panels([str(season) for season in seasons], sharey=True)
    for axes, (season, rows) in zip(panels, seasons.items(), strict=True):
        rows = every_year(rows)
        axes.axhline(0, color=theme.GREY, lw=0.7)
        axes.plot(rows["year"], rows["pc1"], "o-", color=theme.BLUE, label="First: all reaches")
        axes.plot(rows["year"], rows["pc2"], "s--", color=theme.VERMILION, lw=0.9, label="Second")
        variances = components.variances
        share = variances.loc[variances["season"] == season, "share"].iloc[0]
        axes.set_xlabel(f"First: {percent(share)} of the variation")
        theme.year_axis(axes, 4)
    figure.supylabel("Score")
    theme.legend_below(figure)
    return figure


@themed
def abstraction_effect(scenario: Abstraction) -> Figure:
    """The change in catch and its interval: by river, or by month where there is one river."""
    require_result(scenario, Abstraction, "abstraction_scenario")
    if len(scenario.table) == 1:
        rows = scenario.months
        rows = rows.assign(title=[calendar.month_name[month] for month in rows["month"]])
    else:
        rows = scenario.table
        rows = rows.assign(title=series_titles(rows)).sort_values("change", kind="stable")
    figure, axes = ranked_intervals(rows, "change", "Catch")
    axes.plot(rows["flow_change"], range(len(rows)), "x", color=theme.GREY, label="Flow")
    low, high = axes.get_xlim()
    axes.set_xlim(min(low, 1.1 * rows["flow_change"].min()), high)
    axes.set_xlabel(f"Change, with its {number(100 * scenario.level)}% interval")
    theme.legend_below(figure)
    return figure
