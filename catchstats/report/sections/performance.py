"""Performance bands: the year's monthly catches against what their flows predict."""

import calendar
from dataclasses import replace
from functools import partial

import pandas as pd

from catchstats import plots
from catchstats.catch import performance_bands
from catchstats.catch.performance import FORMULA, PerformanceBands
from catchstats.catch.selection import main_fisheries
from catchstats.catch.series import KEYS
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import counted, label, listed, number, percent
from catchstats.report.blocks import Block, Bullets, Column, Figure, Paragraph, Table
from catchstats.report.references import W27
from catchstats.report.section import Content, Fact, Headline, Scope, Section, Workings
from catchstats.report.sections.flow_index.findings import (
    SUBJECT,
    main_species,
    nothing_to_assess,
    with_fishery,
)

_MOST_ALERTS = 8
_OPENING = (
    "A performance band is the range of catch that is usual for a month at its flow. A catch below "
    "it can mean fewer fish, or less fishing."
)


def _compute(workings: Workings) -> PerformanceBands:
    bands = performance_bands(main_fisheries(workings.data), "both")
    if bands.months.empty:
        raise nothing_to_assess(bands.skipped)
    return bands


def _method(level: float) -> list[str]:
    tail = f"{100 * (1 - level) / 2:.2g}%"
    return [
        f"Each calendar month's catch is regressed on its flow across the years: {FORMULA}. A "
        f"month's band is the {100 * level:g}% prediction interval from the other years, so in an "
        f"unchanged fishery about {100 * (1 - level):.2g}% of months fall outside it, rather more "
        "of them below than above. Its score is its distance from the expected catch, in standard "
        "deviations.",
        "The CUSUM adds up each year's shortfall, or surplus, beyond half a standard deviation. "
        f"Its threshold is set so that an unchanged fishery passes it on each side in about "
        f"{tail} of reports.",
    ]


def _tally(months: pd.DataFrame, year: int, level: float) -> str:
    low, high = (int((months["alert"] == side).sum()) for side in ("low", "high"))
    chance = len(months) * (1 - level) / 2
    expected = f"about {number(chance)}" if chance >= 0.95 else "fewer than one"
    return (
        f"Of {counted(len(months), 'monthly catch', 'monthly catches')} judged in {year}, "
        f"{low or 'none'} fell below the band for the flow and {high or 'none'} above it. "
        f"Chance alone would put {expected} on each side."
    )


def _shortfall(years: pd.DataFrame, scope: Scope) -> str:
    """The rivers whose CUSUM is low, by species, or nothing."""
    parts = [
        f"{label(species)} on {listed(rows['river'].map(scope.names), 4)}"
        for species, rows in years[years["alert"] == "low"].groupby("species")
    ]
    if not parts:
        return ""
    year = years["year"].max()
    opening = "Catches have been" if year == scope.year else f"Up to {year}, catches were"
    return f"{opening} running below what flows predict for {', and for '.join(parts)}."


def _by_region(months: pd.DataFrame, years: pd.DataFrame, scope: Scope) -> Table:
    regions = scope.data.rivers.set_index("river")["region"]

    def count(rows: pd.DataFrame, side: str) -> pd.Series:
        return (rows["alert"] == side).groupby(rows["river"].map(regions).rename("region")).sum()

    counts = {
        "months": months["river"].map(regions).rename("region").value_counts().sort_index(),
        "low": count(months, "low"),
        "high": count(months, "high"),
        "shortfall": count(years, "low"),
        "surplus": count(years, "high"),
    }
    columns = [
        Column("region", "Region"),
        Column("months", "Monthly catches judged", "count"),
        Column("low", "Below the band", "count"),
        Column("high", "Above the band", "count"),
        Column("shortfall", "Stocks with a running shortfall", "count"),
        Column("surplus", "Stocks with a running surplus", "count"),
    ]
    caption = "Catches against their performance bands, by region"
    note = "A stock is one species on one river."
    return Table(
        "performance-by-region", caption, pd.DataFrame(counts).reset_index(), columns, [note]
    )


def _monthly_table(months: pd.DataFrame) -> Table:
    rows = with_fishery(months).assign(month=[calendar.month_name[m] for m in months["month"]])
    columns = [
        *SUBJECT,
        Column("year", "Year", "year"),
        Column("month", "Month"),
        Column("flow", "Flow (m³/s)", "number"),
        Column("catch", "Catch", "count"),
        Column("expected", "Expected catch", "estimate", interval=("lower", "upper")),
        Column("score", "Score", "number", 1),
        Column("alert", "Alert"),
    ]
    caption = "Monthly catches and their performance bands"
    return Table("performance-bands", caption, rows, columns, workbook_only=True)


def _grid(months: pd.DataFrame, year: int, level: float, scope: Scope) -> Figure:
    caption = (
        f"Each month's catch in {year} against what its flow predicts, in standard deviations. "
        "Grey months have no band"
    )
    draw = partial(plots.performance_grid, scope.named(months))
    return Figure("performance-grid", caption, _tally(months, year, level), draw)


def _chart(bands: PerformanceBands, years: pd.DataFrame, scope: Scope) -> Figure:
    """The control chart of the stock with the largest running shortfall."""
    rows = years[years["species"] == main_species(years)]
    row = rows.loc[rows["cusum_low"].idxmax()]
    one = bands.select(*row[KEYS])
    subject = f"{label(row['species'])} {row['method']} catch on {scope.names[row['river']]}"
    why = ", which has the largest running shortfall" if len(rows) > 1 and row["cusum_low"] else ""
    outside = percent((one.months["alert"] != "").mean())
    state = {"low": "a shortfall", "high": "a surplus", "": "nothing"}[row["alert"]]
    finding = f"{outside} of months lie outside the band, and the CUSUM signals {state}."
    draw = partial(plots.control_chart, replace(one, months=scope.named(one.months)))
    return Figure("control-chart", f"Control chart of the {subject}{why}", finding, draw)


def _alerts(bands: PerformanceBands, year: int) -> tuple[list[Block], list[Block]]:
    """The alerts for the body and, where it has no room for them all, a table for the annex."""
    alerts = bands.alerts(year)
    if len(alerts) <= _MOST_ALERTS + 1:
        return [Bullets(alerts)] if alerts else [], []
    rows, columns = pd.DataFrame({"alert": alerts}), [Column("alert", "Alert")]
    table = Table("performance-alerts", f"Every alert in {year}", rows, columns)
    rest = Paragraph(f"There are {len(alerts) - _MOST_ALERTS} more alerts.", see=[table.name])
    return [Bullets(alerts[:_MOST_ALERTS]), rest], [table]


def _show(bands: PerformanceBands, scope: Scope) -> Content:
    every_month = scope.rows(bands.months)
    skipped = list(dict.fromkeys(bands.skipped))
    if every_month.empty:
        return Content(skipped=skipped)
    year = int(every_month["year"].max())
    months, years = (rows[rows["year"] == year] for rows in (every_month, scope.rows(bands.years)))
    skipped += [
        Skipped(river, f"has no catch with a flow and a band in {year}")
        for river in every_month["river"].unique()
        if river not in set(months["river"])
    ]
    opening = _OPENING
    if year != scope.year:
        opening += f" The latest year with both catches and flows is {year}."
    shortfall = _shortfall(years, scope)
    text = f"{opening} {_tally(months, year, bands.level)}"
    body: list[Block]
    annex: list[Block] = []
    if scope.national:
        table = _by_region(months, years, scope)
        body = [Paragraph(f"{text} {shortfall}".strip(), see=[table.name]), table]
    else:
        alerts, annex = _alerts(replace(bands, months=months, years=scope.rows(bands.years)), year)
        figures = [_grid(months, year, bands.level, scope), _chart(bands, years, scope)]
        body = [
            Paragraph(text, see=[figure.name for figure in figures]),
            *alerts,
            *figures,
            _monthly_table(months),
        ]
    facts = [
        Fact(
            river,
            f"Monthly catches below their band, {year}",
            f"{(alerts == 'low').sum()} of {len(alerts)}",
        )
        for river, alerts in months.groupby("river")["alert"]
    ]
    return Content(
        body=body,
        annex=annex,
        method=_method(bands.level),
        headlines=[Headline("catches", shortfall)] if shortfall and year == scope.year else [],
        facts=facts,
        skipped=skipped,
    )


SECTION = Section(
    title="Performance bands",
    needs=["catches", "flows"],
    compute=_compute,
    show=_show,
    settings=["band_level", "least_band_years", "most_band_years", "least_band_catch"],
    references=[W27],
    glossary={
        "Performance band": "The range of catch that is usual for a month at its flow.",
        "CUSUM": "A running total of shortfalls or surpluses, which shows a small lasting change.",
    },
)
