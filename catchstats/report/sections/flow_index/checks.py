"""What the index is checked against: fish counters, and W27's year means."""

from functools import partial

import pandas as pd

from catchstats import plots
from catchstats.catch.series import KEYS
from catchstats.foundation.wording import counted, label, number
from catchstats.report.blocks import Block, Column, Figure, Heading, Paragraph, Table
from catchstats.report.section import Scope
from catchstats.report.sections.flow_index.findings import (
    MOST_PANELS,
    SUBJECT,
    Findings,
    main_species,
    with_fishery,
)

_MEASURES = {"catch": "Catch", "cpue": "CPUE", "index": "Index"}
_YEAR = Column("year", "Year", "year")
_MEANS = (
    Column("raw", "Raw mean", "number", 1, interval=("raw_lower", "raw_upper")),
    Column("adjusted", "Adjusted mean", "number", 1, interval=("lower", "upper")),
)


def counters(found: Findings, scope: Scope) -> list[Block]:
    """How well catch, CPUE and the index follow each counter."""
    if found.counters is None or (long := scope.rows(found.counters.table)).empty:
        return []
    wide = long.pivot(index=KEYS, columns="measure", values="correlation")
    rows = with_fishery(scope.rows(wide.join(long.groupby(KEYS)["years"].max()).reset_index()))
    closer = int((rows["index"] > rows["catch"]).sum())
    text = (
        f"The index follows the counted run more closely than catch does in {closer} of the "
        f"{len(rows)} series that have a counter."
        if len(rows) > 1
        else f"On {scope.names[rows['river'].iloc[0]]}, the index follows the counted run "
        f"{'more' if closer else 'no more'} closely than catch does."
    )
    measures = [Column(key, name, "number", 2) for key, name in _MEASURES.items() if key in rows]
    table = Table(
        "index-and-counters",
        "Correlation with the counted run: 1 is perfect agreement",
        rows,
        [*SUBJECT, Column("years", "Years", "count"), *measures],
        ["Correlations are of logarithms, over years with a whole season's count and catch."],
    )
    return [Heading("Against the counters"), Paragraph(text, see=[table.name]), table]


def annex(found: Findings, scope: Scope) -> list[Block]:
    """The year means, what the models left out, and every year's figures for the workbook."""
    series = with_fishery(scope.rows(found.index.series))
    left_out = Table(
        "flow-months-left-out",
        "Months left out of the flow models, or changed for them",
        series[series["left_out"] != ""],
        [*SUBJECT, Column("left_out", "Months")],
    )
    every_year = Table(
        "abundance-index-by-year",
        "The abundance index of every year, with its 95% interval",
        with_fishery(scope.rows(found.index.table)),
        [
            *SUBJECT,
            _YEAR,
            Column("catch", "Catch", "count"),
            Column("months", "Months modelled", "count"),
            Column("relative_flow", "Flow, against standard", "percent"),
            Column("index", "Index (fish)", "estimate", interval=("lower", "upper")),
        ],
        workbook_only=True,
    )
    return [*_year_means(found, scope), left_out, every_year]


def _year_means(found: Findings, scope: Scope) -> list[Block]:
    means = with_fishery(scope.rows(found.means.table))
    if means.empty:
        return []
    slopes = with_fishery(scope.rows(found.means.slopes))
    latest = means.drop_duplicates(KEYS, keep="last")
    caption = "Raw and flow-adjusted means, in fish a month, with 95% intervals"
    blocks: list[Table | Figure] = [
        Table("year-means", f"{caption}: the latest year", latest, [*SUBJECT, _YEAR, *_MEANS]),
        Table(
            "flow-slopes",
            "The effect of flow on monthly catch, with 95% intervals",
            slopes,
            [
                *SUBJECT,
                Column("term", "Term"),
                Column("estimate", "Slope", "number", 2, interval=("lower", "upper")),
                Column("p_value", "p", "p_value"),
                Column("r_squared", "Variance explained by the model", "percent"),
            ],
        ),
    ]
    species = main_species(means)
    shown = means[means["species"] == species]
    if shown["river"].nunique() <= MOST_PANELS:
        draw = partial(plots.adjusted_year_means, scope.named(shown))
        finding = _largest_adjustment(shown, scope)
        blocks.append(Figure("year-means-by-river", f"{caption}: {label(species)}", finding, draw))
    text = (
        f"W27's model, {found.means.formula}, was fitted to "
        f"{counted(means['river'].nunique(), 'river')}. {_largest_adjustment(shown, scope)}"
    )
    every_year = Table(
        "year-means-by-year", caption, means, [*SUBJECT, _YEAR, *_MEANS], workbook_only=True
    )
    cited = [b.name for b in blocks if isinstance(b, Figure) or not b.rows.empty]
    return [Paragraph(text, see=cited), *blocks, every_year]


def _largest_adjustment(means: pd.DataFrame, scope: Scope) -> str:
    row = means.loc[(means["adjusted"] - means["raw"]).abs().fillna(0).idxmax()]
    raw, adjusted = number(row["raw"], 1), number(row["adjusted"], 1)
    if raw == adjusted:
        return "Allowing for flow changes no year's mean."
    return (
        f"Allowing for flow moves the {label(row['species'])} mean most on "
        f"{scope.names[row['river']]} in {row['year']}: from {raw} to {adjusted} fish a month."
    )
