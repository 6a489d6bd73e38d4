"""The trend in each salmon run that catch rates imply, and whether they can be trusted to."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from catchstats.escapement import run_trends
from catchstats.escapement.catch_series import yearly_series
from catchstats.escapement.catchability import catchability_fits
from catchstats.escapement.trends import SCENARIOS, TREND_CAUTION, RunTrends
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed, percent, span
from catchstats.inputs.dataset import Dataset
from catchstats.plots.rod_fishery import run_trend_scenarios
from catchstats.plots.year_panels import MOST_PANELS
from catchstats.report.blocks import Block, Caution, Column, Figure, Heading, Paragraph, Table
from catchstats.report.section import Content, Fact, Scope

#: Enough for five years at each end. The longest keeps catchability well clear of zero.
_FEWEST_YEARS, _MOST_YEARS = 10, 30
_DIRECTIONS = {"up": "Up", "down": "Down", "unclear": "Unclear"}
_RIVER = Column("river", "River", "river")


@dataclass(frozen=True)
class Trends:
    """The scenarios of the rivers with enough years, and the catchability of counted rivers."""

    scenarios: RunTrends
    catchability: pd.DataFrame


def compute(data: Dataset) -> Trends | None:
    """Nothing, where no river has enough years."""
    series = yearly_series(data, "salmon")
    recent = series[series["year"] > series["year"].max() - _MOST_YEARS]
    usable = (recent["effort"] > 0) & (recent["catch"] > 0)
    recent = recent[usable.groupby(recent["river"]).transform("sum") >= _FEWEST_YEARS]
    if recent.empty:
        return None
    scenarios = run_trends(recent, yearly_change=data.setting("catchability_change"))
    return Trends(scenarios, catchability_fits(series)[0])


def show(trends: Trends, scope: Scope) -> Content:
    """The change under each scenario in the body, and the test of catchability in the annex."""
    changes = scope.rows(trends.scenarios.changes)
    followed = set(changes["river"])
    reason = f"has no trend, for want of {_FEWEST_YEARS} years with salmon rod catch and effort"
    skipped = [Skipped(river, reason) for river in scope.names if river not in followed]
    if changes.empty:
        return Content(skipped=skipped)
    pace, finding = percent(trends.scenarios.yearly_change, 1), _finding(changes)
    text = (
        "Catch per unit effort follows the run only if fish stay as easy to catch, so each run is "
        f"followed three ways: with catchability constant, rising by {pace} a year, and falling by "
        f"as much. {finding}"
    )
    figures = [] if scope.national else [_figure(trends.scenarios, finding, scope)]
    shown: list[Figure | Table] = [*figures, _table(changes, scope)]
    catchability = scope.rows(trends.catchability)
    return Content(
        body=[
            Heading("Trends in the run"),
            Paragraph(text, see=[block.name for block in shown]),
            *shown,
            Caution(" ".join([TREND_CAUTION, *_hidden_decline(catchability, scope)])),
        ],
        annex=[_catchability_table(catchability)],
        method=[
            "A trend is catch per unit effort over catchability (Champion et al. 1998, W27 "
            f"chapter 9), for up to {_MOST_YEARS} years. Catchability is fixed in a benchmark year "
            "near the middle, from a count where there is one, and changes by a share of that "
            "value each year. The change sets the last five years' mean against the first five's."
        ],
        facts=[
            Fact(
                row.river,
                f"Run trend, {span(row.first_year, row.last_year)}",
                _DIRECTIONS[row.direction],
            )
            for row in changes.itertuples()
        ],
        skipped=skipped,
    )


def _finding(changes: pd.DataFrame) -> str:
    tally = changes["direction"].value_counts()
    verbs = {"down": "fell", "up": "rose"}
    if len(changes) == 1:
        verb = verbs.get(tally.index[0])
        return f"All three agree that the run {verb}." if verb else "They do not agree on a trend."
    agreed = [f"{verb} in {tally[way]:,}" for way, verb in verbs.items() if way in tally]
    if not agreed:
        return "They do not agree on a trend in any river."
    return f"All three agree that the run {listed(agreed)} of the {len(changes):,} rivers."


def _figure(scenarios: RunTrends, finding: str, scope: Scope) -> Figure:
    rows = scope.rows(scenarios.table)
    largest = rows.groupby("river")["catch"].mean().nlargest(MOST_PANELS).index
    caption = "The trend in the salmon run under three assumptions about catchability"
    if len(largest) < rows["river"].nunique():
        caption += f", for the {MOST_PANELS} rivers with the largest catches"
    drawn = scope.named(rows[rows["river"].isin(largest)])
    draw = partial(run_trend_scenarios, drawn[["river", "year", "period", "scenario", "index"]])
    return Figure("run-trend-scenarios", caption, finding, draw)


def _table(changes: pd.DataFrame, scope: Scope) -> Table:
    regions = changes["river"].map(scope.data.rivers.set_index("river")["region"])
    if scope.national and regions.nunique() > 1:
        tally = pd.crosstab(regions.rename("region"), changes["direction"])
        tally = tally.reindex(columns=list(_DIRECTIONS), fill_value=0).reset_index()
        columns = [Column("region", "Region"), *(Column(*d, "count") for d in _DIRECTIONS.items())]
        return Table(
            "run-trends-by-region", "Rivers by the trend in their salmon run", tally, columns
        )
    rows = changes.assign(
        years=[span(*ends) for ends in changes[["first_year", "last_year"]].to_numpy()],
        direction=changes["direction"].map(_DIRECTIONS),
    )
    columns = [
        _RIVER,
        Column("years", "Years"),
        *(Column(name, f"Catchability {name}", "change") for name in SCENARIOS),
        Column("direction", "Trend"),
    ]
    caption = "Change in the salmon run from the first five years to the last five"
    return Table("run-trends", caption, rows, columns)


def _hidden_decline(catchability: pd.DataFrame, scope: Scope) -> list[str]:
    rivers = [scope.names[r] for r in catchability["river"][catchability["hides_decline"]]]
    if not rivers:
        return []
    return [
        f"Counts on {listed(rivers, 5)} suggest that fish are easier to catch when they are few, "
        "so catch rates may understate a fall."
    ]


def _catchability_table(rows: pd.DataFrame) -> Block:
    columns = [
        _RIVER,
        Column("years", "Years counted", "count"),
        Column("b", "Power of the run (95% interval)", "number", 2, ("lower", "upper")),
    ]
    notes = [
        "Catchability is fitted as a power of the counted run. A power below zero means that catch "
        "rates stay high as the run falls. Errors in the counts also pull it below zero."
    ]
    return Table("catchability", "Whether catchability depends on the run", rows, columns, notes)
