"""Which rivers are at risk, what has changed, and what the failing ones lack."""

from dataclasses import fields

import pandas as pd

from catchstats.foundation.wording import counted
from catchstats.report import references
from catchstats.report.blocks import Block, Caution, Figure, Heading, Paragraph, Table
from catchstats.report.section import Content, Scope, Section, Series
from catchstats.report.sections.status import annex, figures, findings, tables
from catchstats.report.sections.status.assessment import Assessment, assess_rivers
from catchstats.risk.rules import Rules


def _show(found: Assessment, scope: Scope) -> Content:
    rivers = scope.rows(found.status.rivers)
    rated = rivers.dropna(subset="probability").sort_values("probability", kind="stable")
    judged = rivers[rivers["probability"].isna()].dropna(subset="attainment")
    verdicts, years = pd.concat([rated, judged]), scope.rows(found.status.years)
    unjudged = set(rivers["river"]) - set(verdicts["river"])
    skipped = [*found.status.skipped, *(c for c in found.status.cautions if c.river in unjudged)]
    if verdicts.empty:
        return Content(skipped=skipped)
    body = _status_blocks(found, rated, years, scope) if len(rated) else []
    if len(judged):
        body += [Heading("Rivers with too few years for a status")] if body else []
        body += _one_year_blocks(found, judged, scope, alone=rated.empty)
    this_year = found.schemes.set_index("river")[["lower", "upper"]].add_prefix("attainment_")
    profiled = [] if scope.national else verdicts.join(this_year, on="river").iterrows()
    return Content(
        body=[*body, *_shortfall_blocks(found, verdicts, scope)],
        annex=annex.annex(found, rated, scope),
        method=annex.method(found.rules, trends=not rated.empty),
        headlines=findings.headlines(rated, judged, years, scope),
        key_figures=findings.key_figures(rated, judged),
        facts=[fact for _, river in profiled for fact in findings.river_facts(river, scope.year)],
        series=[_eggs(found, rivers)],
        skipped=skipped,
    )


def _status_blocks(
    found: Assessment, rated: pd.DataFrame, years: pd.DataFrame, scope: Scope
) -> list[Block]:
    text = " ".join([_aim(found.rules), *findings.moves(rated, scope)])
    by_river = tables.status_table(rated, found.rules, scope.year)
    shown = [*tables.status_by_region(rated, scope), by_river]
    return [
        Paragraph(text, see=[table.name for table in shown]),
        *shown,
        *_default_rate_caution(rated, scope),
        *_trend_blocks(found, rated, years, scope),
    ]


def _trend_blocks(
    found: Assessment, rated: pd.DataFrame, years: pd.DataFrame, scope: Scope
) -> list[Block]:
    if scope.national and len(rated) > 1:
        drawn = figures.overviews(rated, years, scope)
        falling = (rated["annual_change"].round(2) < 0).sum()
        text = (
            f"The trend in eggs is downward in {falling or 'none'} of the {len(rated)} rivers. "
            f"{findings.status_ahead(rated, scope)}"
        )
    else:
        drawn = figures.trend_pages(rated, years, scope)
        text = (
            "The solid line is the level of a poor year, which eggs exceed in "
            f"{findings.objective(found.rules)}. A river meets the objective where that line is "
            "above its limit. The band shows how sure we can be, and widens in the shaded years, "
            "which are projected."
        )
        if len(rated) > figures.MOST_PANELS:
            text += f" The {counted(figures.MOST_PANELS, 'river')} most at risk are shown."
    return [Paragraph(text.strip(), see=[figure.name for figure in drawn]), *drawn]


def _one_year_blocks(
    found: Assessment, judged: pd.DataFrame, scope: Scope, *, alone: bool
) -> list[Block]:
    rules = found.rules
    shown: list[Table | Figure] = [
        *tables.standing_by_region(judged, rules, scope),
        tables.scheme_table("status-one-year", judged, found.schemes, rules, scope.year),
        *([figures.attainment(judged, found.schemes, scope)] if len(judged) > 1 else []),
    ]
    rule = (
        f"A status needs {rules.least_years} years of egg estimates. With fewer, all that can be "
        f"said is whether a river met its limit in {scope.year}."
    )
    return [
        Paragraph(f"{_aim(rules)} {rule}" if alone else rule, see=[block.name for block in shown]),
        *_default_rate_caution(judged, scope),
        *shown,
    ]


def _aim(rules: Rules) -> str:
    return (
        "The objective is for each river's salmon to lay at least its conservation limit of eggs "
        f"in {findings.objective(rules)}. Status says how sure we are that they do."
    )


def _default_rate_caution(rivers: pd.DataFrame, scope: Scope) -> list[Block]:
    resting = scope.rows(rivers[rivers["default_rate"]])["river"]
    text = (
        f"The verdict on {findings.names(resting, scope)} rests on a default exploitation rate: "
        "the share of the run that rods catch was assumed, not measured. A count could change it."
    )
    return [Caution(text)] if len(resting) else []


def _shortfall_blocks(found: Assessment, verdicts: pd.DataFrame, scope: Scope) -> list[Block]:
    shortfalls = verdicts[["river", "probability"]].merge(found.shortfalls)
    if shortfalls.empty:
        return []
    text = findings.shortfall_sentences(shortfalls, scope)
    heading = Heading("What it would take to pass")
    if scope.national:
        return [heading, Paragraph(f"{text} The regional reports give each river's figures.")]
    table = tables.shortfall_table(shortfalls)
    return [heading, Paragraph(text, see=[table.name, "status-assumptions"]), table]


def _eggs(found: Assessment, rivers: pd.DataFrame) -> Series:
    rows = found.evidence.salmon.merge(rivers[["river", "limit_eggs"]])
    names = {"value": "eggs", "lower": "eggs_lower", "upper": "eggs_upper"}
    millions = {
        name: rows[key] / 1e6 for name, key in (names | {"reference": "limit_eggs"}).items()
    }
    return Series("Salmon eggs (millions)", rows[["river", "year"]].assign(**millions))


SECTION = Section(
    title="Stock status",
    needs=["catches|counts", "habitat|limits", "biology"],
    compute=assess_rivers,
    show=_show,
    settings=[
        *(f"compliance_{rule.name}" for rule in fields(Rules)),
        *("smolt_ages", "freshwater_sd", "marine_sd", "marine_autocorrelation"),
    ],
    references=[references.DAVIDSON, references.W64],
    glossary={
        "Status": "One of four grades of how sure it is that a river meets its objective.",
        "Management target": "The typical number of eggs at which the objective is just met.",
        "Spawner": "An adult fish that survives to breed.",
    },
)
