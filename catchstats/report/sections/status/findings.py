"""The status section's sentences: headlines, paragraphs and the lines of each river's profile."""

from collections.abc import Iterable

import pandas as pd

from catchstats.foundation.wording import (
    counted,
    estimate,
    is_missing,
    listed,
    percent,
    probability,
)
from catchstats.report.section import Fact, Headline, KeyFigure, Scope
from catchstats.risk.rules import NOT_ASSESSED, STATUSES, Rules

_MOST_NAMED = 8
_FAILING = STATUSES[:2]


def objective(rules: Rules) -> str:
    """How often eggs should reach the limit."""
    return (
        "four years in five" if rules.objective == 0.8 else f"{percent(rules.objective)} of years"
    )


def names(rivers: Iterable[str], scope: Scope) -> str:
    """Some rivers as the reader knows them."""
    return listed((scope.names[river] for river in rivers), _MOST_NAMED)


def _are(count: int) -> str:
    return "is" if count == 1 else "are"


def status_now(rated: pd.DataFrame, scope: Scope) -> str:
    """Which of the rivers with a status are at risk."""
    if len(rated) == 1:
        river = rated.iloc[0]
        return (
            f"{scope.names[river['river']]} is {river['status'].lower()} in {scope.year}, with a "
            f"probability of {probability(river['probability'])} that it meets the objective."
        )
    groups = {status: rated["river"][rated["status"] == status] for status in _FAILING}
    clauses = [
        f"{len(rivers)} {_are(len(rivers))} {status.lower()} ({names(rivers, scope)})"
        for status, rivers in groups.items()
        if len(rivers)
    ]
    found = listed(clauses) or "none is at risk or probably at risk"
    return f"Of {len(rated)} rivers with a salmon status in {scope.year}, {found}."


def status_ahead(rated: pd.DataFrame, scope: Scope) -> str:
    """How many would be at risk at the end of the projection. Empty if there is none."""
    if (year := rated["projected_year"].max()) == scope.year:
        return ""
    opening = "If present trends continue,"
    if len(rated) == 1:
        return f"{opening} it would be {rated['projected_status'].iloc[0].lower()} in {year}."
    now, ahead = (rated[column].isin(_FAILING).sum() for column in ("status", "projected_status"))
    against = "as now" if ahead == now else f"against {now or 'none'} now"
    failing = counted(ahead, "river") if ahead else "no river"
    return f"{opening} {failing} would be at risk or probably at risk in {year}, {against}."


def one_year_verdicts(judged: pd.DataFrame, scope: Scope) -> str:
    """What a single year says of the rivers that have too few for a status."""
    judged = judged.sort_values("attainment", kind="stable")
    below = judged["river"][judged["face_value"] == "Fail"]
    clearly = {
        "below": judged["river"][judged["benefit_of_doubt"] == "Fail"],
        "above": judged["river"][judged["fail_safe"] == "Pass"][::-1],
    }
    doubtful = len(judged) - sum(map(len, clearly.values()))
    if len(judged) == 1:
        river = judged.iloc[0]
        doubt = ", but could have been either side of it" if doubtful else ""
        return (
            f"{scope.names[river['river']]} has too few years for a status. Its eggs in "
            f"{scope.year} were an estimated {percent(river['attainment'])} of its limit{doubt}."
        )
    short = f" ({names(below, scope)})" if len(below) and clearly["below"].empty else ""
    best = (
        f"Of {len(judged)} rivers judged on {scope.year} alone, {len(below) or 'none'} fell short "
        f"of the conservation limit on the best estimate{short}."
    )
    clauses = [
        f"{len(rivers)} {_are(len(rivers))} clearly {side} it ({names(rivers, scope)})"
        for side, rivers in clearly.items()
        if len(rivers)
    ]
    if not clauses:
        return f"{best} Allowing for error, any of them could be either side of it."
    rest = f" The other{f' {doubtful}' if doubtful > 1 else ''} could be either side."
    return f"{best} Allowing for error, {listed(clauses)}.{rest if doubtful else ''}"


def status_changes(rated: pd.DataFrame, scope: Scope) -> str:
    """Which rivers changed status. Empty if none had a status last year."""
    compared = rated[rated["change"] != ""]
    if compared.empty:
        return ""
    groups = {
        verb: compared["river"][compared["change"] == change]
        for verb, change in [("worsened", "Worse"), ("improved", "Better")]
    }
    clauses = [
        f"{verb} for {names(rivers, scope)}" for verb, rivers in groups.items() if len(rivers)
    ]
    if not clauses:
        return f"No river's salmon status changed from {scope.year - 1}."
    same = (compared["change"] == "Same").sum()
    rest = f" It stayed the same for {counted(same, 'river')}." if same else ""
    return f"Since {scope.year - 1}, salmon status has {', and '.join(clauses)}.{rest}"


def moves(rated: pd.DataFrame, scope: Scope) -> list[str]:
    """One sentence for each step between two statuses that any river took."""
    moved = rated[rated["change"].isin(["Worse", "Better"])]
    return [
        f"{names(rivers, scope)} went from {then.lower()} in {scope.year - 1} to {now.lower()}."
        for (then, now), rivers in moved.groupby(["previous_status", "status"], sort=False)["river"]
    ]


def _limit_changes(years: pd.DataFrame, scope: Scope) -> str:
    """The change at face value, for a report in which no river has two years of status."""
    verdicts = years[years["face_value"] != ""].pivot(
        index="river", columns="year", values="face_value"
    )
    met = verdicts.reindex(columns=[scope.year - 1, scope.year]).dropna() == "Pass"
    if met.empty:
        return ""
    before, now = met.sum()
    return (
        f"Of {counted(len(met), 'river')} with eggs estimated in both years, {now or 'none'} met "
        f"the limit in {scope.year} and {before or 'none'} in {scope.year - 1}."
    )


def headlines(
    rated: pd.DataFrame, judged: pd.DataFrame, years: pd.DataFrame, scope: Scope
) -> list[Headline]:
    """Which rivers are at risk, and what has changed."""
    risk = [status_now(rated, scope), status_ahead(rated, scope)] if len(rated) else []
    risk += [one_year_verdicts(judged, scope)] if len(judged) else []
    count = len(rated) + len(judged)
    if resting := int(rated["default_rate"].sum() + judged["default_rate"].sum()):
        which = "This verdict" if count == 1 else f"{resting} of the {count} verdicts"
        risk.append(
            f"{which} {'rests' if resting == 1 else 'rest'} on a default exploitation rate."
        )
    answers = [
        Headline("risk", " ".join(filter(None, risk))),
        Headline("change", status_changes(rated, scope) or _limit_changes(years, scope)),
    ]
    return [answer for answer in answers if answer.text]


def key_figures(rated: pd.DataFrame, judged: pd.DataFrame) -> list[KeyFigure]:
    """How many of several rivers are failing: by status, or else on this year alone."""
    if len(rated) > 1:
        failing = rated["status"].isin(_FAILING).sum()
        return [KeyFigure(f"{failing} of {len(rated)}", "rivers at risk, or probably at risk")]
    if rated.empty and len(judged) > 1:
        below = f"{(judged['face_value'] == 'Fail').sum()} of {len(judged)}"
        return [KeyFigure(below, "rivers below the limit", "on the best estimate")]
    return []


def shortfall_sentences(shortfalls: pd.DataFrame, scope: Scope) -> str:
    """How far the failing rivers are from passing, and where fishing could make up for it."""
    count, fish = len(shortfalls), shortfalls["shortfall_fish"].sum(skipna=False)
    rated = shortfalls["probability"].notna()
    kinds = {"at risk or probably at risk": rated.any(), "below the limit": not rated.all()}
    several = f"the {count} rivers {' or '.join(kind for kind in kinds if kinds[kind])}"
    who = names(shortfalls["river"], scope) if count == 1 else several
    needs = "more eggs" if is_missing(fish) else f"about {estimate(fish)} more spawners a year"
    text = f"To pass, {who} would need {needs}{' between them' if count > 1 else ''}."
    rivers, cut = shortfalls["river"], shortfalls["cut"]
    enough, short = rivers[cut <= 1], rivers[cut > 1]
    if len(enough):
        where = "" if len(enough) == count else f" for {names(enough, scope)}"
        text += f" A cut in fishing could supply them{where}."
    if len(short):
        if len(short) == count:
            where = "" if count == 1 else " for any of them"
        else:
            the_rest = len(short) + len(enough) == count and len(short) > _MOST_NAMED
            where = f" for the other {len(short)}" if the_rest else f" for {names(short, scope)}"
        text += f" With runs as they are, closing every fishery would not be enough{where}."
    if len(netless := rivers[(cut > 1) & ~shortfalls["nets_known"]]):
        text += f" That leaves out the nets of {names(netless, scope)}, which have no figure."
    return text


def river_facts(river: pd.Series, year: int) -> list[Fact]:
    """A river's status and eggs, for its profile."""
    lines = {}
    default = ", on a default exploitation rate" if river["default_rate"] else ""
    if river["status"] != NOT_ASSESSED:
        moved = river["change"] in ("Worse", "Better")
        then = f"; {river['previous_status'].lower()} in {year - 1}" if moved else ""
        now = f"{river['status']} ({probability(river['probability'])})"
        lines[f"Status, {year}"] = f"{now}{default}{then}"
        ahead = f"{river['projected_status']} ({probability(river['projected_probability'])})"
        if river["projected_year"] > year:
            lines[f"Status projected for {river['projected_year']}"] = ahead
        target = percent(river["management_target"] / river["limit_eggs"])
        lines["Management target"] = f"{target} of the limit"
    if not is_missing(river["attainment"]):
        lower, upper = (percent(river[f"attainment_{end}"]) for end in ("lower", "upper"))
        ends = "" if lower == upper else f" ({lower} to {upper})"
        eggs = f"{percent(river['attainment'])} of the limit{ends}"
        lines[f"Eggs, {year}"] = eggs if lines else f"{eggs}{default}"
    return [Fact(river["river"], label, value) for label, value in lines.items()]
