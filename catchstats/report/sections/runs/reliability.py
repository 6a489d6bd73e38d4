"""How far the estimates can be trusted: the sources of their error, and a check against counts."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from catchstats.escapement.chain import ASSUMPTIONS
from catchstats.escapement.checking import CountCheck
from catchstats.escapement.exploitation import COUNT
from catchstats.foundation.wording import counted, label, number, percent
from catchstats.plots.runs import SOURCES, run_uncertainty, runs_against_counts
from catchstats.report.blocks import Block, Caution, Column, Figure, Paragraph, Table
from catchstats.report.section import Scope
from catchstats.report.sections.runs.sizes import RIVER

_SOURCES = {
    "exploitation_rate": "the share of the run that rods catch",
    "count": "the fish that the counter misses",
    "raising_factor": "the catch that was not declared",
    "release_mortality": "the deaths of released fish",
    "in_river_survival": "survival in the river",
    "eggs_per_spawner": "the eggs that a spawner brings",
}
#: Intervals that hold fewer than this share of at least so many counts are too narrow.
_LEAST_COVERED, _FEWEST_TO_JUDGE = 0.75, 20

BodyAndAnnex = tuple[list[Block], list[Block]]


def uncertainty(table: pd.DataFrame, scope: Scope) -> BodyAndAnnex:
    """What each river's uncertainty comes from, and what a counter would remove."""
    table = table[table["main_source"] != ""]
    if table.empty:
        return [], []
    species = table["species"].min()
    rows = table[table["species"] == species]
    quantity = " or ".join(sorted(set(rows["quantity"])))
    finding = f"{_main_source(rows)} {_worth_of_a_counter(rows, quantity)}".strip()
    subject = f"the estimates of {label(species)} {quantity}, {scope.year}"
    draw = partial(run_uncertainty, scope.named(rows), species=species)
    figure = Figure("run-uncertainty", f"The uncertainty in {subject}", finding, draw)
    columns = [
        RIVER,
        Column("source", "Largest source"),
        Column("share", "Its share of the uncertainty", "percent"),
        Column("error_factor", "Could be out by a factor of", "number", decimals=2),
        Column("error_factor_with_counter", "With a counter", "number", decimals=2),
        Column("counter_removes", "Uncertainty removed", "percent"),
    ]
    rows = rows.assign(
        source=rows["main_source"].map(SOURCES),
        share=rows[list(ASSUMPTIONS)].max(axis=1),
    )
    notes = [
        "A factor of 2 means a 90% interval from half the estimate to twice it. The counter is "
        "taken to miss no fish."
    ]
    caption = f"What a counter would do for {subject}"
    details = Table(
        "run-uncertainty-by-river", caption, rows, columns, notes, workbook_only=scope.national
    )
    return [Paragraph(finding, see=[figure.name])], [figure, details]


def _main_source(rows: pd.DataFrame) -> str:
    tally = rows["main_source"].value_counts()
    where = "" if len(rows) == 1 else f" in {tally.iloc[0]:,} of the {len(rows):,} rivers"
    where = " in every river" if len(tally) == 1 and where else where
    return f"The largest source of uncertainty{where} is {_SOURCES[tally.index[0]]}."


def _worth_of_a_counter(rows: pd.DataFrame, quantity: str) -> str:
    uncounted = rows[rows["basis"] != COUNT]
    if uncounted.empty:
        return ""
    now, then = uncounted[["error_factor", "error_factor_with_counter"]].median()
    typically = "typically " if len(uncounted) > 1 else ""
    return (
        f"Without a count, an estimate of {quantity} could {typically}be out by a factor of "
        f"{number(now, 1)} either way. A counter would bring that to {number(then, 1)}."
    )


def against_counts(check: CountCheck, scope: Scope) -> BodyAndAnnex:
    """The whole dataset's check, since every region's estimates rest on the same counted rivers."""
    if check.table.empty:
        return [], []
    scores = check.scores()
    finding = " ".join(_score_sentence(score) for score in scores.itertuples())
    rivers = check.table["river"].nunique()
    which = "the one counted river" if rivers == 1 else f"each of the {rivers:,} counted rivers"
    where = "" if scope.national else " in all regions"
    text = f"As a test, {which}{where} was estimated as if it had no counter. {finding}"
    caption = "Runs estimated with the river's own counts left out, against those counts"
    figure = Figure(
        "runs-against-counts", caption, finding, partial(runs_against_counts, check.table)
    )
    body: list[Block] = [Paragraph(text, see=[figure.name])]
    annex: list[Block] = [_check_table(replace(check, table=scope.rows(check.table)), scope)]
    (body if scope.national else annex).append(figure)
    if ((scores["covered"] < _LEAST_COVERED) & (scores["runs"] >= _FEWEST_TO_JUDGE)).any():
        body.append(
            Caution("Too many counts fall outside their intervals, which may be too narrow.")
        )
    return body, annex


def _score_sentence(score: Any) -> str:
    held = round(score.covered * score.runs)
    share = f" ({percent(score.covered)})" if score.runs >= _FEWEST_TO_JUDGE else ""
    return (
        f"For {label(score.species)}, the typical error was a factor of "
        f"{number(score.error_factor, 2)}, and the 90% interval held {held:,} of "
        f"{counted(score.runs, 'count')}{share}."
    )


def _check_table(check: CountCheck, scope: Scope) -> Table:
    rows = scope.rows(check.scores(["river", "species"]))
    columns = [
        RIVER,
        Column("species", "Species"),
        Column("runs", "Years counted", "count"),
        Column("ratio", "Estimate over count (median)", "number", decimals=2),
        Column("error_factor", "Error (median factor)", "number", decimals=2),
        Column("covered", "Counts inside the interval", "percent"),
    ]
    rows = rows.assign(species=[label(name).capitalize() for name in rows["species"]])
    return Table("count-check", "Each counted river, estimated without its counts", rows, columns)
