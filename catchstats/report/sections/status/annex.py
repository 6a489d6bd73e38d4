"""The status section's method, and the tables that test and explain its verdicts."""

import pandas as pd

from catchstats.foundation.results import skipped_sentences
from catchstats.foundation.wording import change, percent, span
from catchstats.report.blocks import Block, Bullets, Column, Paragraph, Table
from catchstats.report.section import Scope
from catchstats.report.sections.status.assessment import Assessment
from catchstats.report.sections.status.findings import objective
from catchstats.report.sections.status.tables import RIVER, scheme_table
from catchstats.risk.rules import SCHEME_NAMES, Rules

_ASSUMPTIONS = {
    "limit_eggs": "Limit",
    "marine_survival": "Marine survival behind the limit",
    "exploitation_rate": "Rod exploitation rate",
    "count": "Count",
    "raising_factor": "Raising of the declared catch",
    "eggs_per_spawner": "Eggs per spawner",
    "release_mortality": "Deaths after release",
    "in_river_survival": "Survival in the river",
    "exploitation": "Share of the run killed",
}
_ASSUMPTIONS_ON_THE_PAGE = 6


def method(rules: Rules, *, trends: bool) -> list[str]:
    """How the verdicts were reached."""
    one_year = (
        f"A river with eggs for fewer than {rules.least_years} of the last {rules.window} years "
        "has no status. It is judged on this year alone, with the errors of its eggs and its limit "
        "(Wyatt and Barnard 1997, W64 section 2.9). A river with no limit is left out. These are "
        "not official assessments."
    )
    if not trends:
        return [one_year]
    return [
        f"A straight line is fitted to the logarithm of eggs over the limit in the last "
        f"{rules.window} years, allowing for runs of good and bad years. A river meets the "
        f"objective when the level that its eggs exceed in {objective(rules)} is above the limit "
        "(Davidson 2013). The probability allows for the uncertainty of the line, for the error "
        "that the years' egg estimates share, and for the error of the limit. A projection extends "
        "the line, and foresees no change in fishing or survival.",
        f"A missing year is a gap. A year with no eggs enters at {percent(rules.zero_eggs)} of the "
        "limit, or at half of the river's lowest other year if that is less. Last year's status "
        "is worked out again from the data up to that year, so it can differ from one published "
        "before the returns were revised.",
        one_year,
    ]


def annex(found: Assessment, rated: pd.DataFrame, scope: Scope) -> list[Block]:
    """The stated rules that applied, why rivers may be failing, and how often a scheme errs."""
    rivers = set(rated["river"])
    cautions = tuple(entry for entry in found.status.cautions if entry.river in rivers)
    notes = skipped_sentences(cautions, scope.names)
    blocks: list[Block] = [Bullets(notes)] if notes else []
    if not scope.national:
        moves = scope.rows(found.moves)
        trends = scope.rows(found.trends).dropna(subset="eggs")
        blocks += [
            scheme_table("status-this-year", rated, found.schemes, found.rules, scope.year),
            _moves_table(moves),
            _trends_table(trends, found, scope.year),
            _all_moves_table(moves),
            _years_table(scope.rows(found.status.years)),
        ]
    return [*blocks, *_error_rates(found, scope)]


def _moves_table(moves: pd.DataFrame) -> Table:
    words = moves.assign(move=moves["change"].map(change).mask(moves["change"].isna(), "Never"))
    rows = words.pivot(index="river", columns="assumption", values="move")
    rows = rows.reindex(moves["river"].unique()).fillna("No bearing").reset_index()
    shown = [name for name in [*_ASSUMPTIONS][:_ASSUMPTIONS_ON_THE_PAGE] if name in rows]
    note = (
        "Each is a relative change in one assumption, with the others held. The smaller it is, the "
        "more the verdict depends on that assumption. Never: no possible value would do. The "
        "workbook has the values themselves, and the other assumptions."
    )
    return Table(
        "status-assumptions",
        "How far each assumption would have to move for a failing river to pass",
        rows,
        [RIVER, *(Column(name, _ASSUMPTIONS[name]) for name in shown)],
        [note],
    )


def _all_moves_table(moves: pd.DataFrame) -> Table:
    columns = [
        RIVER,
        Column("cause", "Possible cause"),
        Column("assumption", "Assumption"),
        Column("value", "Value used", "number"),
        Column("needed", "Value needed", "number"),
        Column("change", "Change", "change"),
    ]
    return Table(
        "status-assumption-values",
        "The value of each assumption at which a failing river would pass",
        moves.assign(assumption=moves["assumption"].map(_ASSUMPTIONS)),
        columns,
        ["A count is shown as a multiple of the one recorded."],
        workbook_only=True,
    )


def _trends_table(trends: pd.DataFrame, found: Assessment, year: int) -> Table:
    labels = {
        "eggs": "Eggs",
        "similar_rivers": f"Eggs of other rivers in its {found.similar}",
        "flow": "Flow",
        "net_catch": "Net catch of salmon",
        "sea_trout": "Rod catch of sea trout",
    }
    known = [Column(key, text, "change") for key, text in labels.items() if trends[key].count()]
    window = span(year - found.rules.window + 1, year)
    return Table(
        "status-trends",
        f"Yearly change in eggs and in what may explain it, {window}",
        trends,
        [RIVER, *known],
        ["A fall that other rivers share suggests a common cause, such as survival at sea."],
    )


def _years_table(years: pd.DataFrame) -> Table:
    columns = [
        RIVER,
        Column("year", "Year", "year"),
        Column("kind", "Estimated or projected"),
        Column("status", "Status"),
        Column("probability", "Probability", "probability"),
        Column("eggs", "Eggs", "estimate"),
        Column("limit_eggs", "Limit (eggs)", "estimate"),
        Column("management_target", "Management target (eggs)", "estimate"),
        Column("trend_eggs", "Trend (eggs)", "estimate"),
        Column("poor_year_eggs", "Poor-year level (eggs)", "estimate", interval=("lower", "upper")),
    ]
    rows = years.assign(kind=years["projected"].map({False: "Estimated", True: "Projected"}))
    caption = "Status, eggs and management target in each year of the present trend"
    return Table("status-years", caption, rows, columns, workbook_only=True)


def _error_rates(found: Assessment, scope: Scope) -> list[Block]:
    if found.errors is None:
        return []
    river, errors = found.errors
    levels = errors.curves["attainment"]
    names = SCHEME_NAMES | {"four_in_five": objective(found.rules).capitalize()}
    text = (
        "No scheme is always right. These rates come from simulating the life cycle of "
        f"{scope.data.names[river]}, whose estimates are of middling precision for this dataset, "
        f"with true stocks from {percent(levels.min())} to {percent(levels.max())} of the limit. "
        "Stocks further from the limit are misjudged less often."
    )
    table = Table(
        "scheme-errors",
        "How often each compliance scheme is wrong, in simulation",
        errors.rates.assign(scheme=errors.rates["scheme"].map(names)),
        [
            Column("scheme", "Scheme"),
            Column("false_pass", "Failing stocks passed", "percent"),
            Column("false_fail", "Passing stocks failed", "percent"),
        ],
    )
    return [Paragraph(text, see=[table.name]), table]
