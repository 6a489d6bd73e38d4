"""Declared catch by river, species and method."""

from dataclasses import dataclass

import pandas as pd

from catchstats.catch.totals import catch_totals
from catchstats.foundation.results import Skipped
from catchstats.report.blocks import Block, Heading, Paragraph
from catchstats.report.section import Content, Scope, Section, Series, Workings
from catchstats.report.sections.catches.figures import catch_figures
from catchstats.report.sections.catches.fishery import Fishery

_METHOD = (
    "Declared catch is the fish retained plus the fish released, as anglers and netsmen reported "
    "them. It is not raised for missing returns. A river with no figure is not counted as zero: "
    "a total is the sum of the figures that there are, and a mean is over the years that have one."
)


@dataclass(frozen=True)
class _Catches:
    annual: pd.DataFrame
    monthly: pd.DataFrame


def _compute(workings: Workings) -> _Catches:
    keys = ["river", "region", "year", "species", "method"]
    annual = catch_totals(workings.data, keys)
    monthly = catch_totals(workings.data, [*keys, "month"]).dropna(subset=["month", "catch"])
    return _Catches(annual[annual["catch"].notna() | annual["withheld"]], monthly)


def _show(catches: _Catches, scope: Scope) -> Content:
    annual = scope.rows(catches.annual)
    recorded = set(annual["river"])
    skipped = [Skipped(r, "has no catch on record") for r in scope.names if r not in recorded]
    ordered = annual.sort_values(["species", "method"], ascending=[True, False], kind="stable")
    fisheries = [
        Fishery(species, method, rows, scope)
        for (species, method), rows in ordered.groupby(["species", "method"], sort=False)
    ]
    body: list[Block] = []
    for fishery in fisheries:
        table = fishery.table()
        text = " ".join([fishery.level(), *fishery.detail()])
        body += [Heading(fishery.title), Paragraph(text, see=[table.name]), table]
    return Content(
        body=[*body, *catch_figures(annual, scope.rows(catches.monthly), fisheries, scope)],
        method=[_METHOD] if body else [],
        headlines=[headline for fishery in fisheries for headline in fishery.headlines()],
        key_figures=[figure for fishery in fisheries for figure in fishery.key_figures()],
        facts=[] if scope.national else [fact for fishery in fisheries for fact in fishery.facts()],
        series=[
            Series(
                f"{f.title}: catch", f.annual.assign(value=f.annual["catch"])[_SERIES], bars=True
            )
            for f in fisheries
        ],
        skipped=skipped,
    )


_SERIES = ["river", "year", "value"]

SECTION = Section(
    title="Declared catch",
    needs=["catches"],
    compute=_compute,
    show=_show,
    settings=["comparison_years"],
    glossary={"Declared catch": "The fish that anglers and netsmen reported, kept or released."},
)
