"""Everything that the status section shows, worked out once for a dataset."""

from dataclasses import dataclass

import pandas as pd

from catchstats.escapement import run_estimates
from catchstats.foundation.errors import InputError
from catchstats.report.section import NotAssessedError, Workings
from catchstats.report.sections import limits, river_classes
from catchstats.risk.error_rates import SchemeErrors
from catchstats.risk.evidence import Evidence
from catchstats.risk.rules import Rules
from catchstats.risk.status import StockStatus, assess


@dataclass(frozen=True, eq=False)
class Assessment:
    """The status of every river, and the tables that explain it.

    `similar` says which rivers a trend is set beside. `errors` is the river on which the schemes
    were tried, with their error rates, where any river has a curve to simulate.
    """

    evidence: Evidence
    rules: Rules
    status: StockStatus
    schemes: pd.DataFrame
    shortfalls: pd.DataFrame
    moves: pd.DataFrame
    trends: pd.DataFrame
    similar: str
    errors: tuple[str, SchemeErrors] | None


def assess_rivers(workings: Workings) -> Assessment:
    """Assess the rivers, from the limits and classes that the other sections show."""
    data, rules = workings.data, Rules.of(workings.data)
    evidence = Evidence(data, workings.year, run_estimates(data), workings.result(limits.SECTION))
    status = assess(data, evidence, rules, workings.year)
    schemes, classes = status.schemes(), _classes(workings)
    return Assessment(
        evidence,
        rules,
        status,
        schemes,
        status.shortfalls(),
        status.assumption_moves(),
        status.companion_trends(classes),
        "region" if classes is None else "class",
        _typical_errors(status, schemes[schemes["river"].isin(evidence.limits.curves)]),
    )


def _classes(workings: Workings) -> pd.DataFrame | None:
    try:
        rivers = workings.result(river_classes.SECTION).rivers
    except NotAssessedError:
        return None
    return rivers[rivers["fits"]]


def _typical_errors(status: StockStatus, schemes: pd.DataFrame) -> tuple[str, SchemeErrors] | None:
    """The schemes' error rates on the river whose interval is of middling width."""
    laid = schemes[schemes["attainment"] > 0].set_index("river")
    if laid.empty:
        return None
    river = (laid["upper"] / laid["lower"]).sort_values(kind="stable").index[len(laid) // 2]
    try:
        return river, status.error_rates(river)
    except InputError:  # Its curve cannot sustain every level of stock that the trial needs.
        return None
