"""The index and its trend, in words, tables and figures."""

from functools import partial

import pandas as pd

from catchstats import plots
from catchstats.foundation.wording import counted, estimate, label, listed, percent, span
from catchstats.plots.year_panels import MOST_PANELS
from catchstats.report.blocks import Block, Column, Figure, Paragraph, Table
from catchstats.report.section import Fact, Headline, Scope, Series
from catchstats.report.sections.flow_index.findings import (
    FLOW_EFFECT,
    SUBJECT,
    YEAR,
    Findings,
    each_main_species,
    main_species,
)

_OPENING = (
    "Catches rise and fall with river flow, so a dry summer can look like a fall in the stock. The "
    "abundance index is the catch that a season would have given at the river's standard flow."
)
_TREND = Column("trend", "Trend a year", "change", interval=("trend_lower", "trend_upper"))


def regional(found: Findings, latest: pd.DataFrame, scope: Scope) -> list[Block]:
    """Each river's latest index and trend, and its years in a figure."""
    years = scope.data.setting("trend_years")
    one_year = latest["year"].nunique() == 1
    when = f"in {latest['year'].iloc[0]}" if one_year else "in each river's latest year"
    table = Table(
        "abundance-index",
        f"The abundance index {when}, and its trend, with 95% intervals",
        latest,
        [
            *SUBJECT,
            *([] if one_year else [YEAR]),
            Column("catch", "Catch", "count"),
            FLOW_EFFECT,
            Column("index", "Index (fish)", "estimate", interval=("lower", "upper")),
            _TREND,
        ],
        [
            "Catch is that of the months modelled. The index is for a whole season and draws on "
            "every month, so it can differ from the catch by more than flow explains.",
            f"The trend is over the last {years} years of the index, and needs five of them.",
        ],
    )
    species = main_species(latest)
    shown = latest[latest["species"] == species]
    if len(shown) > MOST_PANELS:
        figures = _trend_figure(shown, scope)
    else:
        rows = scope.named(found.index.table[found.index.table["species"] == species])
        caption = (
            f"{label(species).capitalize()} catch, and the abundance index with its 95% interval"
        )
        draw = partial(plots.index_and_catch, rows)
        figures = [Figure("index-and-catch", caption, _trend_sentence(shown, scope), draw)]
    return _blocks(latest, scope, table, figures)


def national(latest: pd.DataFrame, scope: Scope) -> list[Block]:
    """How many rivers of each region have a falling or a rising index."""
    rows = latest.merge(scope.data.rivers[["river", "region"]]).assign(
        falling=lambda rows: rows["trend_upper"] < 0, rising=lambda rows: rows["trend_lower"] > 0
    )
    regions = rows.groupby(["region", "fishery"], as_index=False).agg(
        rivers=("river", "size"),
        falling=("falling", "sum"),
        rising=("rising", "sum"),
        trend=("trend", "median"),
    )
    table = Table(
        "index-trends",
        f"Trends in the abundance index over each river's last {scope.data.setting('trend_years')} "
        "years, by region",
        regions,
        [
            Column("region", "Region"),
            SUBJECT[1],
            Column("rivers", "Rivers with an index", "count"),
            Column("falling", "Clearly falling", "count"),
            Column("rising", "Clearly rising", "count"),
            Column("trend", "Median trend a year", "change"),
        ],
    )
    shown = latest[latest["species"] == main_species(latest)]
    return _blocks(latest, scope, table, _trend_figure(shown, scope))


def headlines(latest: pd.DataFrame, scope: Scope) -> list[Headline]:
    """The trend of the main species, where it runs up to the year reported."""
    rows = latest[(latest["species"] == main_species(latest)) & (latest["year"] == scope.year)]
    if rows["trend"].isna().all():
        return []
    return [Headline("catches", _trend_sentence(rows, scope))]


def facts(latest: pd.DataFrame) -> list[Fact]:
    """Each river's latest index."""
    return [
        Fact(
            row["river"],
            f"{label(row['species']).capitalize()} abundance index, {row['year']}",
            f"{estimate(row['index'])} ({estimate(row['lower'])} to {estimate(row['upper'])})",
        )
        for row in latest.to_dict("records")
    ]


def series(found: Findings, scope: Scope) -> list[Series]:
    """The index of each river's main species."""
    rows = each_main_species(scope.rows(found.index.table)).rename(columns={"index": "value"})
    return [
        Series(
            f"{label(species).capitalize()} index (fish)",
            own[["river", "year", "value", "lower", "upper"]],
        )
        for species, own in rows.groupby("species")
    ]


def _blocks(latest: pd.DataFrame, scope: Scope, table: Table, figures: list[Figure]) -> list[Block]:
    trends = [_trend_sentence(rows, scope) for _, rows in latest.groupby("species")]
    return [
        Paragraph(f"{_OPENING} {_flow_sentence(latest, scope)}"),
        Paragraph(" ".join(trends), see=[table.name, *(figure.name for figure in figures)]),
        table,
        *figures,
    ]


def _flow_sentence(latest: pd.DataFrame, scope: Scope) -> str:
    rivers = latest.drop_duplicates("river")
    flows = rivers.loc[rivers["year"] == scope.year, "relative_flow"]
    if flows.empty:
        first, last = rivers["year"].agg(["min", "max"])
        ends = f"in {last}" if first == last else f"between {first} and {last}"
        return f"There is none for {scope.year}: the years with both catches and flows end {ends}."
    low, high = percent(flows.min()), percent(flows.max())
    size = low if low == high else f"between {low} and {high}"
    return f"In the {scope.year} season, flows were {size} of standard on {_indexed(len(flows))}."


def _indexed(count: int) -> str:
    return "the one river with an index" if count == 1 else f"the {count} rivers with an index"


def _trend_sentence(rows: pd.DataFrame, scope: Scope) -> str:
    """'The flow-adjusted salmon catch fell on A and B from 2015 to 2024, with no clear ...'."""
    subject = f"The flow-adjusted {label(rows['species'].iloc[0])} catch"
    rows = rows.dropna(subset="trend")
    if rows.empty:
        return f"{subject} has too few years for a trend."
    if rows["last_year"].nunique() == 1:
        period = f"from {span(int(rows['first_year'].min()), int(rows['last_year'].max()))}"
    else:
        period = f"over each river's last {scope.data.setting('trend_years')} years of record"
    moves = {"fell": rows[rows["trend_upper"] < 0], "rose": rows[rows["trend_lower"] > 0]}
    clear = [
        f"{verb} on {listed(moved['river'].map(scope.names))}"
        if len(moved) <= 4
        else f"{verb} on {counted(len(moved), 'river')}"
        for verb, moved in moves.items()
        if len(moved)
    ]
    rest = len(rows) - sum(map(len, moves.values()))
    if not clear:
        where = "any river" if rest > 1 else scope.names[rows["river"].iloc[0]]
        return f"{subject} had no clear trend on {where} {period}."
    others = f", with no clear trend on {counted(rest, 'other river')}" if rest else ""
    return f"{subject} {', and '.join(clear)}{',' * (len(clear) > 1)} {period}{others}."


def _trend_figure(rows: pd.DataFrame, scope: Scope) -> list[Figure]:
    if rows["trend"].isna().all():
        return []
    trends = scope.named(rows.dropna(subset="trend"))
    trends = trends[["river", "species", "method", "trend", "catch_trend"]].assign(
        lower=trends["trend_lower"], upper=trends["trend_upper"]
    )
    caption = (
        f"The yearly change in the {label(rows['species'].iloc[0])} abundance index, with its 95% "
        "interval, and in the catch"
    )
    finding = _trend_sentence(rows, scope)
    return [Figure("river-trends", caption, finding, partial(plots.index_trends, trends))]
