"""What the index rests on, and how it compares with fish counters."""

from functools import partial

from catchstats import plots
from catchstats.catch.series import KEYS
from catchstats.foundation.wording import label, listed
from catchstats.plots.year_panels import MOST_PANELS
from catchstats.report.blocks import Block, Column, Figure, Heading, Paragraph, Table
from catchstats.report.section import Scope
from catchstats.report.sections.flow_index.findings import (
    FLOW_EFFECT,
    SUBJECT,
    YEAR,
    Findings,
    each_main_species,
    with_fishery,
)

_HEADING = Heading("Against the counters")
_MEASURES = {"catch": "Catch", "cpue": "CPUE", "index": "Index"}


def counters(found: Findings, scope: Scope) -> tuple[list[Block], list[Block]]:
    """How well catch, CPUE and the index follow each counter: for the body, and for the annex."""
    if found.counters is None or (long := scope.rows(found.counters.table)).empty:
        return [], []
    wide = long.pivot(index=KEYS, columns="measure", values="correlation")
    rows = with_fishery(scope.rows(wide.join(long.groupby(KEYS)["years"].max()).reset_index()))
    closer = int((rows["index"] > rows["catch"]).sum())
    text = (
        f"The index follows the counted run more closely than catch does for {closer or 'none'} of "
        f"the {len(rows)} stocks that are counted."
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
        [
            "CPUE is catch per unit effort. Correlations are of logarithms, over years with a "
            "whole season's count and catch."
        ],
    )
    years = scope.named(each_main_species(found.counters.years))
    if scope.national or years["river"].nunique() > MOST_PANELS:
        return [_HEADING, Paragraph(text, see=[table.name])], [table]
    species = listed(map(label, years["species"].unique()))
    caption = f"The counted run of {species}, beside the catch, the catch rate and the index"
    figure = Figure("counters", caption, text, partial(plots.index_against_counter, years))
    return [_HEADING, Paragraph(text, see=[figure.name, table.name]), figure], [table]


def annex(found: Findings, scope: Scope) -> list[Block]:
    """What the models left out, and every year's figures for the workbook."""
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
            YEAR,
            Column("catch", "Catch", "count"),
            Column("months", "Months modelled", "count"),
            Column("relative_flow", "Flow, against standard", "percent"),
            FLOW_EFFECT,
            Column("index", "Index (fish)", "estimate", interval=("lower", "upper")),
        ],
        workbook_only=True,
    )
    return [left_out, every_year]
