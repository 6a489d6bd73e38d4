"""The figures of the status section, each with its finding."""

import math
from functools import partial

import numpy as np
import pandas as pd

from catchstats.foundation.wording import counted, listed, percent
from catchstats.plots import status as plots
from catchstats.report.blocks import Figure
from catchstats.report.section import Scope
from catchstats.report.sections.status.findings import one_year_verdicts, status_now
from catchstats.risk.rules import STATUSES

_PANELS_TO_A_PAGE = 12
#: Beyond this many rivers, only those most at risk get a panel.
MOST_PANELS = 4 * _PANELS_TO_A_PAGE
_DRAWN = [
    *("river", "year", "probability", "status", "projected", "eggs", "limit_eggs"),
    *("trend_eggs", "poor_year_eggs", "lower", "upper"),
]


def trend_pages(rated: pd.DataFrame, years: pd.DataFrame, scope: Scope) -> list[Figure]:
    """Each river's eggs against its limit, in pages of equal length, from the most at risk."""
    shown = rated.head(MOST_PANELS)
    size = 3 * math.ceil(len(shown) / math.ceil(len(shown) / _PANELS_TO_A_PAGE) / 3)
    figures = []
    for number, start in enumerate(range(0, len(shown), size), start=1):
        page = shown.iloc[start : start + size]
        rows = page[["river"]].merge(years[_DRAWN])
        part = f" (rivers {start + 1} to {start + len(page)})" if len(page) < len(rated) else ""
        finding = "; ".join(
            f"{scope.names[river.river]}: {river.status.lower()}, {_direction(river.annual_change)}"
            for river in page.itertuples()
        )
        figures.append(
            Figure(
                f"status-trends-{number}",
                f"Eggs against the conservation limit, with the trend{part}",
                f"{finding}.",
                partial(plots.eggs_against_limit, rows, names=_names(page, scope)),
            )
        )
    return figures


def _direction(change: float) -> str:
    if abs(change) < 0.005:
        return "with level eggs"
    return f"with eggs {'rising' if change > 0 else 'falling'} {percent(abs(change))} a year"


def _names(rivers: pd.DataFrame, scope: Scope) -> dict[str, str]:
    return {river: scope.names[river] for river in rivers["river"]}


def overviews(rated: pd.DataFrame, years: pd.DataFrame, scope: Scope) -> list[Figure]:
    """All the rivers at once: by probability, and counted by status in each year."""
    drawn = ["river", "probability", "status", "projected_probability", "projected_year"]
    years = years.loc[years["status"].isin(STATUSES), ["year", "status", "projected"]]
    failing = years["status"].isin(STATUSES[:2]).groupby(years["year"]).sum()
    marks = np.unique([failing.index[0], scope.year, failing.index[-1]])
    counts = listed(f"{failing[year]} in {year}" for year in marks)
    return [
        Figure(
            "status-by-river",
            "Each river's probability of meeting the objective",
            status_now(rated, scope),
            partial(plots.status_by_river, scope.named(rated[drawn])),
        ),
        Figure(
            "status-by-year",
            "Rivers of each status along their present trends, which may differ from the status "
            "given at the time",
            f"Of {counted(len(rated), 'river')}, those at risk or probably so number {counts}.",
            partial(plots.status_by_year, years),
        ),
    ]


def attainment(judged: pd.DataFrame, schemes: pd.DataFrame, scope: Scope) -> Figure:
    """One year's eggs as a share of the limit, for the rivers that have no trend."""
    rows = judged[["river"]].merge(schemes[["river", "attainment", "lower", "upper"]])
    return Figure(
        "status-attainment",
        f"Eggs in {scope.year} as a share of the conservation limit",
        one_year_verdicts(judged, scope),
        partial(plots.attainment_by_river, scope.named(rows)),
    )
