"""What rod catch says once effort is allowed for: each river's class, and the trend in its run."""

from dataclasses import dataclass

from catchstats.foundation.results import Skipped
from catchstats.report import references
from catchstats.report.section import Content, NotAssessedError, Scope, Section, Workings
from catchstats.report.sections.rod_fishery import classes, trends


@dataclass(frozen=True)
class _RodFishery:
    """Either part may be missing, and `no_classes` then says why there are no classes."""

    classes: classes.Fits | None
    no_classes: str
    trends: trends.Trends | None


def _compute(workings: Workings) -> _RodFishery:
    followed = trends.compute(workings.data)
    try:
        return _RodFishery(classes.compute(workings.data, workings.year), "", followed)
    except NotAssessedError as reason:
        if followed is None:
            raise
        return _RodFishery(None, str(reason), followed)


def _show(result: _RodFishery, scope: Scope) -> Content:
    first = classes.show(result.classes, scope) if result.classes else Content()
    second = trends.show(result.trends, scope) if result.trends else Content()
    # A river with no class is named for that, so that none is listed twice.
    skipped: dict[str, Skipped] = {s.river: s for s in (*second.skipped, *first.skipped)}
    no_classes = [f"Rivers are not classed. {result.no_classes}"] if result.no_classes else []
    return Content(
        body=[*first.body, *second.body],
        annex=[*first.annex, *second.annex],
        method=[*first.method, *no_classes, *second.method],
        facts=[*first.facts, *second.facts],
        skipped=list(skipped.values()),
    )


SECTION = Section(
    title="Rod catch for the effort",
    needs=["catches", "effort"],
    compute=_compute,
    show=_show,
    settings=["rod_catch_model", "catchability_change"],
    references=[references.W64, references.W27],
    glossary={
        "Catchability": "The share of a run that one unit of fishing effort catches.",
        "Parr index": "A measure of how many young salmon a river's habitat can hold.",
        "Rod class": "A to E: how a river's rod catch ranks against the catch expected of it.",
    },
)
