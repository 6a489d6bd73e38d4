"""Catch rates from anglers' logbooks, and what creel surveys found."""

from dataclasses import dataclass

import pandas as pd

from catchstats.catch.surveys import (
    angler_catch_rates,
    angler_spread,
    compare_surveys,
    creel_estimates,
)
from catchstats.foundation.results import Skipped
from catchstats.report import references
from catchstats.report.blocks import Block, Paragraph
from catchstats.report.section import Content, Scope, Section, Workings
from catchstats.report.sections.logbooks import findings, tables

_RATES = (
    "For finished trips, the catch rate is all the fish over all the hours. For anglers "
    "interviewed while still fishing, it is the mean of their own rates, leaving out the shortest "
    "trips. Intervals allow for one angler making several trips. Volunteers who keep logbooks tend "
    "to catch more than other anglers, so their rate shows change better than it shows the level."
)
_CREEL = (
    "In a creel survey, a day's effort is its mean count of anglers times its length. The days "
    "counted stand for all the weekdays, or weekend days, of their month. Catch is that effort "
    "times the catch rate found in interviews, so it does not depend on anglers making returns."
)
_HOENIG = (
    "Hoenig, J. M., Jones, C. M., Pollock, K. H., Robson, D. S. and Wade, D. L. (1997). "
    "Calculation of catch rate and total catch in roving surveys of anglers. Biometrics 53, "
    "306-317."
)


@dataclass(frozen=True, eq=False)
class _Surveys:
    rates: pd.DataFrame
    comparison: pd.DataFrame
    creel: pd.DataFrame


def _compute(workings: Workings) -> _Surveys:
    data = workings.data
    rates = comparison = creel = pd.DataFrame({"river": [], "year": []})
    if data.has("logbooks"):
        spread = angler_spread(data).drop(columns=["anglers", "withheld"])
        rates = angler_catch_rates(data).merge(spread, how="left")
        rates = rates[rates["withheld"] | rates["fish_per_hour"].notna()]
        comparison = compare_surveys(data)
    if data.has("angler_counts"):
        creel = creel_estimates(data)
    return _Surveys(rates, comparison, creel)


def _latest(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["year"] == rows["year"].max()]


def _skipped(surveys: _Surveys, scope: Scope) -> list[Skipped]:
    """Rivers that have records of trips, but no row in the table of rates."""
    latest = _latest(scope.rows(surveys.rates))
    when = f" in {latest['year'].iloc[0]}" if len(latest) else ""
    absent = set(scope.data.logbooks["river"]) - set(latest["river"])
    return [Skipped(r, f"has no trips with hours and a catch{when}") for r in sorted(absent)]


def _show(surveys: _Surveys, scope: Scope) -> Content:
    rates, creel = scope.rows(surveys.rates), scope.rows(surveys.creel)
    body: list[Block] = []
    annex: list[Block] = []
    facts = []
    if len(rates):
        latest = _latest(rates)
        species = min(latest["species"])  # Salmon, where there are records of them.
        comparison = scope.rows(surveys.comparison).merge(latest[["year"]].head(1))
        history, compared = (rows[rows["species"] == species] for rows in (rates, comparison))
        first, *others = (tables.rates(rows) for _, rows in latest.groupby("species"))
        text = findings.rate_text(history, compared, scope)
        figures = findings.rate_figures(history, scope)
        body += [Paragraph(text, see=[first.name, *(one.name for one in figures)]), first, *figures]
        annex += [*others, tables.spread(latest), tables.comparison(comparison)]
        annex.append(tables.every_year(rates))
        facts = findings.facts(_latest(history))
    if len(creel):
        table = tables.creel(_latest(creel), scope)
        body += [Paragraph(findings.creel_text(_latest(creel), scope), see=[table.name]), table]
    method = [text for text, rows in [(_RATES, rates), (_CREEL, creel)] if len(rows)]
    skipped = _skipped(surveys, scope)
    return Content(body=body, annex=annex, method=method, facts=facts, skipped=skipped)


SECTION = Section(
    title="Logbooks and creel surveys",
    needs=["logbooks|angler_counts"],
    compute=_compute,
    show=_show,
    settings=[
        "comparison_years",
        "minimum_licensees",
        "shortest_unfinished_hours",
        "fishing_day_hours",
    ],
    references=[references.W27, _HOENIG],
    glossary={
        "Creel survey": "Counts of anglers, and interviews with them, made on the river bank.",
        "Logbook": "A volunteer angler's own record of every trip, with its hours and catch.",
    },
)
