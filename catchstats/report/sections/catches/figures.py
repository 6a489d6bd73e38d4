"""The figures of declared catch: over the years, through the season, and between rivers."""

import calendar
from collections.abc import Sequence
from functools import partial

import pandas as pd

from catchstats.catch.comparison import compare_years
from catchstats.foundation.wording import label, listed, number, span
from catchstats.plots import catches as plots
from catchstats.report.blocks import Block, Figure, Heading, Paragraph
from catchstats.report.changes import earlier_span
from catchstats.report.section import Scope
from catchstats.report.sections.catches.fishery import Fishery

_MOST_BARS = 30
_FISHERY = ["species", "method"]


def catch_figures(
    annual: pd.DataFrame, monthly: pd.DataFrame, fisheries: Sequence[Fishery], scope: Scope
) -> list[Block]:
    """The figures that the data allows. A single year gets a comparison of rivers instead."""
    known = annual.dropna(subset="catch")
    if known.empty:
        return []
    years = _over_the_years(known, fisheries) if known["year"].nunique() > 1 else []
    return [*(years or _between_rivers(fisheries[0], scope)), *_through_the_season(monthly, scope)]


def _over_the_years(annual: pd.DataFrame, fisheries: Sequence[Fishery]) -> list[Block]:
    peaks = [
        f"The {fishery.name} peaked at {number(totals.max())} in "
        f"{listed(totals.index[totals == totals.max()], most=2)}."
        for fishery in fisheries
        if (totals := fishery.by_year).max() > 0
    ]
    finding = " ".join(peaks) or "No fish were declared in any year."
    totals = annual.groupby([*_FISHERY, "year"], as_index=False)[["retained", "released"]].sum()
    caption = (
        f"Declared catch, {span(annual['year'].min(), annual['year'].max())}. Each year adds up "
        f"the rivers that have a figure.{' Scales differ between panels.' * (len(fisheries) > 1)}"
    )
    return [
        Heading("Over the years"),
        Paragraph(finding, see=["catch-by-year"]),
        Figure("catch-by-year", caption, finding, partial(plots.catch_by_year, totals)),
    ]


def _through_the_season(monthly: pd.DataFrame, scope: Scope) -> list[Block]:
    keys = [*_FISHERY, "month"]
    totals = monthly.groupby([*keys, "year"], as_index=False)["catch"].sum()
    months = compare_years(
        totals, "catch", keys, scope.year, scope.data.setting("comparison_years")
    )
    months["best"] = months.groupby(_FISHERY)["this_year"].transform("max")
    months = months[months["best"] > 0].sort_values(
        _FISHERY, ascending=[True, False], kind="stable"
    )
    if months.empty:
        return []
    finding = " ".join(
        f"The {method} catch of {label(species)} was highest in "
        f"{listed(calendar.month_name[month] for month in rows['month'])}."
        for (species, method), rows in months[months["this_year"] == months["best"]].groupby(
            _FISHERY, sort=False
        )
    )
    drawn = months[[*keys, "this_year", "mean"]]
    draw = partial(plots.catch_by_month, drawn, scope.year, earlier_span(scope, monthly["year"]))
    caption = f"Declared catch by month in {scope.year}, where returns give the month."
    return [
        Heading("Through the season"),
        Paragraph(finding, see=["catch-by-month"]),
        Figure("catch-by-month", caption, finding, draw),
    ]


def _between_rivers(fishery: Fishery, scope: Scope) -> list[Block]:
    catch = scope.named(fishery.rivers).set_index("river")["this_year"].dropna()
    if len(catch) < 3 or catch.max() == 0:
        return []
    shown = catch.nlargest(_MOST_BARS)
    which = f"the {len(shown)} largest catches" if len(shown) < len(catch) else "catch by river"
    finding = (
        f"The {fishery.name} ran from {number(catch.min())} to {number(catch.max())} a river, "
        f"with a median of {number(catch.median())}."
    )
    draw = partial(plots.ranked_bars, shown, "Declared catch (fish)")
    return [
        Heading("Between rivers"),
        Paragraph(finding, see=["catch-by-river"]),
        Figure("catch-by-river", f"{fishery.title}: {which}, {scope.year}.", finding, draw),
    ]
