"""Catch and flow: each gauged river's abundance index, its trend, and W27's year means."""

from catchstats.catch import compare_with_counters, index_estimates, year_means
from catchstats.catch.index import measure_trends
from catchstats.catch.selection import main_fisheries
from catchstats.report.blocks import Caution
from catchstats.report.references import W27
from catchstats.report.section import Content, Scope, Section, Workings
from catchstats.report.sections.flow_index import checks, indices, means
from catchstats.report.sections.flow_index.findings import Findings, nothing_to_assess

_LEVEL = 0.95
_CAUTION = (
    "The index describes the fish in the river, not those that survive to spawn. It allows for "
    "flow and nothing else: less fishing, or fewer returns, lowers it just as fewer fish would."
)
_NET_CAUTION = " The trend of a net catch is often that of the number of nets."


def _compute(workings: Workings) -> Findings:
    data = main_fisheries(workings.data)
    index = index_estimates(data, "both", level=_LEVEL)
    if index.table.empty:
        raise nothing_to_assess(index.skipped)
    return Findings(
        index,
        measure_trends(index.table, data.setting("trend_years"), _LEVEL)[0],
        year_means(data, "both", level=_LEVEL),
        compare_with_counters(data, index.table) if data.has("counts") else None,
    )


def _method(found: Findings) -> list[str]:
    return [
        "The abundance index is the declared catch, kept and released, that a whole season would "
        "have given had each month's flow been that month's long-term geometric mean. It uses rod "
        "catches, or net catches on a river without rods. It comes from a count model of monthly "
        f"catch: {found.index.formula}. Its 95% interval allows for catches that vary more than "
        "chance, and for runs of good or poor months. A year without a fish counts as half a fish. "
        "Every year's index moves a little as later years are added.",
        "A trend is the least-squares slope of the logarithm of the index on the year. It is "
        "called clear where its 95% interval leaves out zero.",
        f"The year means are those of W27's analysis of covariance, {found.means.formula}, "
        "transformed back. The raw mean is from the same model without flow. Their "
        "95% intervals take months as independent.",
    ]


def _show(found: Findings, scope: Scope) -> Content:
    skipped = list(dict.fromkeys(found.index.skipped))
    latest = found.latest(scope)
    if latest.empty:
        return Content(skipped=skipped)
    caution = _CAUTION + (_NET_CAUTION if (latest["method"] == "net").any() else "")
    body = (
        indices.national(latest, scope)
        if scope.national
        else indices.regional(found, latest, scope)
    )
    counters, agreement = checks.counters(found, scope)
    models = [] if scope.national else [*means.annex(found, scope), *checks.annex(found, scope)]
    return Content(
        body=[*body, Caution(caution), *counters, *means.summary(found, scope)],
        annex=[*agreement, *models],
        method=_method(found),
        headlines=indices.headlines(latest, scope),
        facts=indices.facts(latest),
        series=indices.series(found, scope),
        skipped=skipped,
    )


SECTION = Section(
    title="Catch and flow",
    needs=["catches", "flows"],
    compute=_compute,
    show=_show,
    settings=[
        "index_formula",
        "flow_formula",
        "least_gauged_share",
        "least_month_share",
        "least_index_years",
        "trend_years",
    ],
    references=[W27],
    glossary={
        "Abundance index": "A season's catch as it would have been at a standard flow.",
        "Standard flow": "A river's usual flow in each month: the geometric mean over the years.",
    },
)
