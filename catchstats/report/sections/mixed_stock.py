"""The risk that each mixed-stock fishery poses to its rivers, and the catch that they can bear."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from catchstats.foundation.errors import InputError
from catchstats.foundation.results import skipped_sentences
from catchstats.foundation.wording import counted, estimate, listed, percent, probability, span
from catchstats.plots.risk import risk_profile
from catchstats.report.blocks import Block, Caution, Column, Figure, Heading, Paragraph, Table
from catchstats.report.section import Content, Headline, NotAssessedError, Scope, Section, Workings
from catchstats.report.sections import status
from catchstats.risk.allowed_catch import AllowedCatch
from catchstats.risk.evidence import Evidence
from catchstats.risk.mixed_stock import MixedStockRisk, fishery_risk

_CHAPUT = (
    "Chaput, G. (2004). Considerations for using spawner reference levels for managing single- and "
    "mixed-stock fisheries of Atlantic salmon. ICES Journal of Marine Science 61, 1379-1388."
)
_BASES = {
    "recent runs": "Each river's part in the fishery follows its recent runs.",
    "stated": "Each river's part in the fishery follows its limit and its stated productivity.",
    "equal": "The rivers are taken to be equally productive, which understates the risk to any "
    "that is weaker than the rest.",
}
_NOT_A_QUOTA = (
    "The catch allowed is a guide, not a quota. It covers all the fish that nets and rods kill. It "
    "takes the limits and each river's part in the fishery as exact, and expects next year's run "
    "to be like recent ones, which flatters a falling stock."
)
_METHOD = (
    "Each fish that escapes a fishery belongs to one of its rivers, and is female or not, by "
    "chance. Each river's share of females also varies from year to year. A river meets its limit "
    "when it gets the females that the limit requires (Chaput 2004). The probabilities are "
    "calculated, not sampled. The run expected is the geometric mean of the spawners that the "
    "rivers would have had in {years} with no fishing. Its uncertainty joins the scatter between "
    "those years to the error of the estimates. A net catch that is missing or confidential is "
    "not added back, which lowers the catch allowed."
)


@dataclass(frozen=True, eq=False)
class _Advice:
    """One fishery. There is no `forecast` or `allowed` where a river has no recent run."""

    risk: MixedStockRisk
    needed: float
    forecast: float | None
    allowed: AllowedCatch | None
    binding_river: str
    rivers: pd.DataFrame
    profiles: tuple[pd.DataFrame, pd.DataFrame]


def _compute(workings: Workings) -> dict[str, _Advice | str]:
    """Each fishery's advice, or the reason that it has none."""
    found = workings.result(status.SECTION)
    outcomes: dict[str, _Advice | str] = {}
    for name, members in workings.data.fisheries.groupby("fishery"):
        try:
            outcomes[name] = _advise(found.evidence, members, found.status.rivers)
        except InputError as fault:
            outcomes[name] = f"{name} could not be assessed. {fault}"
    return outcomes


def _advise(evidence: Evidence, members: pd.DataFrame, statuses: pd.DataFrame) -> _Advice:
    risk = fishery_risk(evidence, members)
    needed = risk.escapement_needed(risk.probability_sought)
    rivers = risk.rivers.merge(statuses[["river", "status"]], how="left")
    rivers["recent"] = rivers["river"].map(evidence.recent_spawners().mean())
    forecast = allowed = None
    if recent := evidence.recent_run(list(rivers["river"])):
        forecast = recent[0]
        allowed = risk.allowed_catch(forecast, forecast_cv=recent[1])
        rivers["with_catch"] = allowed.rivers["probability"]
    profiles = risk.profile()[["escapement", "all_rivers"]], risk.river_profiles()
    binding = (allowed or risk.allowed_catch(needed * risk.limit_fish)).binding_river
    return _Advice(risk, needed, forecast, allowed, binding, rivers, profiles)


def _show(outcomes: dict[str, _Advice | str], scope: Scope) -> Content:
    fished = set(scope.rows(scope.data.fisheries)["fishery"])
    here = {name: outcome for name, outcome in outcomes.items() if name in fished}
    advised = {name: advice for name, advice in here.items() if isinstance(advice, _Advice)}
    faults = [outcome for outcome in here.values() if isinstance(outcome, str)]
    if not advised:
        raise NotAssessedError(
            " ".join(faults) or "No mixed-stock fishery takes from these rivers."
        )
    text = (
        "A mixed-stock fishery takes salmon bound for several rivers, and cannot spare the weak "
        "ones. Leaving just the sum of their limits is seldom enough for all of them."
    )
    body: list[Block] = [Paragraph(text, see=["fisheries"]), _fishery_table(advised, scope)]
    if any(advice.allowed for advice in advised.values()):
        body.append(Caution(_NOT_A_QUOTA))
    body += [Paragraph(fault) for fault in faults]
    for number, (name, advice) in enumerate(advised.items(), start=1):
        body += _fishery_blocks(f"fishery-{number}", name, advice, scope)
    years = span(scope.year - scope.data.setting("comparison_years") + 1, scope.year)
    return Content(
        body=body, method=[_METHOD.format(years=years)], headlines=_headlines(advised, scope)
    )


def _sought(scope: Scope) -> str:
    return percent(scope.data.setting("mixed_stock_probability"))


def _headlines(advised: dict[str, _Advice], scope: Scope) -> list[Headline]:
    catches = {name: advice.allowed.catch for name, advice in advised.items() if advice.allowed}
    closed = [name for name, catch in catches.items() if not catch]
    clauses = [f"no salmon to spare for {listed(closed, 4, 'or')}"] if closed else []
    if spare := [f"about {estimate(n)} salmon for {name}" for name, n in catches.items() if n]:
        clauses.append(listed(spare, 4))
    sought = _sought(scope)
    text = (
        f"For a {sought} chance that every river in a mixed-stock fishery meets its limit, runs "
        f"like recent ones leave {', and '.join(clauses)}."
    )
    return [Headline("risk", text)] if clauses else []


def _fishery_table(advised: dict[str, _Advice], scope: Scope) -> Table:
    rows = pd.DataFrame(
        {
            "fishery": name,
            "rivers": len(advice.rivers),
            "limits": advice.risk.limit_fish,
            "needed": advice.needed * advice.risk.limit_fish,
            "forecast": advice.forecast,
            "catch": advice.allowed and advice.allowed.catch,
            "binding": scope.data.names[advice.binding_river],
        }
        for name, advice in advised.items()
    )
    columns = [
        Column("fishery", "Fishery"),
        Column("rivers", "Rivers", "count"),
        Column("limits", "Summed limits (fish)", "estimate"),
        Column("needed", "Escapement needed (fish)", "estimate"),
        Column("forecast", "Run expected (fish)", "estimate"),
        Column("catch", "Catch allowed (fish)", "estimate"),
        Column("binding", "Weakest river"),
    ]
    sought = _sought(scope)
    caption = (
        f"What each fishery must leave, for a {sought} chance that every river meets its limit"
    )
    note = "The weakest river is the one least likely to meet its limit, and so binds the catch."
    return Table("fisheries", caption, rows, columns, [note])


def _fishery_blocks(key: str, name: str, advice: _Advice, scope: Scope) -> list[Block]:
    names, (joint, each) = scope.data.names, advice.profiles
    finding = (
        f"A {_sought(scope)} chance that every river meets its limit needs an escapement "
        f"of {percent(advice.needed)} of the summed limits."
    )
    opening = (
        f"This fishery takes from {counted(len(advice.rivers), 'river')} with a limit. If only the "
        f"sum of the limits escaped, the chance of meeting every one would be "
        f"{probability(advice.risk.all_rivers)}."
    )
    left_out = [f"Left out: {text}" for text in skipped_sentences(advice.risk.skipped, names)]
    needed = f"A {_sought(scope)} chance needs {percent(advice.needed)} of that sum."
    text = " ".join([opening, needed, _catch_in_words(advice, names), *left_out])
    caption = f"{name}: the chance of meeting the limits, against escapement"
    figure = Figure(
        key, caption, finding, partial(risk_profile, joint, each, names=_own_names(advice, names))
    )
    table = _river_table(key, name, advice, names)
    return [Heading(name), Paragraph(text, see=[key]), table, figure]


def _own_names(advice: _Advice, names: dict[str, str]) -> dict[str, str]:
    return {river: names[river] for river in advice.rivers["river"]}


def _catch_in_words(advice: _Advice, names: dict[str, str]) -> str:
    if advice.allowed is None:
        return "No catch is advised, because there is no recent year with a run for every river."
    run, weakest = estimate(advice.forecast), names[advice.binding_river]
    if advice.allowed.catch:
        catch = estimate(advice.allowed.catch)
        return f"From a run of about {run} fish, {catch} could be taken. {weakest} sets that bound."
    return (
        f"With a run of about {run} fish, the chance is {probability(advice.allowed.probability)} "
        f"even with no fishing. {weakest} is the river least likely to meet its limit."
    )


def _river_table(key: str, name: str, advice: _Advice, names: dict[str, str]) -> Table:
    rows = advice.rivers.sort_values(["probability", "attainment"], kind="stable")
    columns = [
        Column("name", "River"),
        Column("status", "Status"),
        Column("limit_fish", "Limit (fish)", "estimate"),
        Column("recent", "Recent spawners, if unfished", "estimate"),
        Column("probability", "Chance at the summed limits", "probability"),
    ]
    if advice.allowed:
        when = "the catch allowed" if advice.allowed.catch else "no fishing"
        columns.append(Column("with_catch", f"Chance with {when}", "probability"))
    rows = rows.assign(name=rows["river"].map(names), status=rows["status"].fillna("Not assessed"))
    caption = f"{name}: each river's chance of meeting its limit"
    return Table(key, caption, rows, columns, [_BASES[advice.risk.productivity_basis]])


SECTION = Section(
    title="Mixed-stock risk",
    needs=["fisheries", *status.SECTION.needs],
    compute=_compute,
    show=_show,
    settings=["mixed_stock_probability", "female_share_cv", "comparison_years"],
    references=[_CHAPUT],
    glossary={
        "Escapement": "The fish that survive the fisheries.",
        "Mixed-stock fishery": "A fishery that takes fish bound for more than one river.",
    },
)
