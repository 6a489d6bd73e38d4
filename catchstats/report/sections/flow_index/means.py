"""The raw and adjusted year means of W27's analysis of covariance."""

from functools import partial

import pandas as pd

from catchstats import plots
from catchstats.catch.series import KEYS
from catchstats.foundation.wording import counted, label, listed, significant
from catchstats.plots.year_panels import MOST_PANELS
from catchstats.report.blocks import Block, Column, Figure, Heading, Paragraph, Table
from catchstats.report.section import Scope
from catchstats.report.sections.flow_index.findings import (
    SUBJECT,
    YEAR,
    Findings,
    each_main_species,
    with_fishery,
)

_MEANS = (
    *SUBJECT,
    YEAR,
    Column("raw", "Raw mean", "number", interval=("raw_lower", "raw_upper")),
    Column("adjusted", "Adjusted mean", "number", interval=("lower", "upper")),
)
_SLOPES = (
    *SUBJECT,
    Column("term", "Term"),
    Column("estimate", "Slope", "number", 3, interval=("lower", "upper")),
    Column("p_value", "p", "p_value"),
    Column("r_squared", "Variance explained", "percent"),
)


def summary(found: Findings, scope: Scope) -> list[Block]:
    """How much allowing for flow changes a region's year means."""
    means = scope.rows(found.means.table)
    if scope.national or means.empty:
        return []
    text = (
        f"The mean monthly catch of every year is given for "
        f"{counted(means['river'].nunique(), 'river')}, both as declared and adjusted for flow. "
        f"{_largest_adjustment(each_main_species(means), found.means.unit, scope)}"
    )
    cited = ["year-means", "year-means-1"]
    return [Heading("Raw and adjusted year means"), Paragraph(text, see=cited)]


def annex(found: Findings, scope: Scope) -> list[Block]:
    """The latest means, the slopes, every river's means in figures, and all for the workbook."""
    means = with_fishery(scope.rows(found.means.table))
    if means.empty:
        return []
    unit, latest = found.means.unit, means.drop_duplicates(KEYS, keep="last")
    caption = f"Raw and flow-adjusted year means ({unit}), with 95% intervals"
    slopes = Table(
        "flow-slopes",
        "The effect of flow on monthly catch, with 95% intervals",
        with_fishery(scope.rows(found.means.slopes)),
        _SLOPES,
        [f"The model is {found.means.formula}. The variance explained is that of all its terms."],
    )
    return [
        Table("year-means", f"{caption}: the latest year", latest, _MEANS),
        *_figures(each_main_species(means), caption, unit, scope),
        slopes,
        Table("year-means-by-year", caption, means, _MEANS, workbook_only=True),
    ]


def _figures(means: pd.DataFrame, caption: str, unit: str, scope: Scope) -> list[Figure]:
    pages = pd.factorize(means["river"])[0] // MOST_PANELS + 1
    return [
        Figure(
            f"year-means-{page}",
            f"{caption}: {listed(map(label, rows['species'].unique()))}",
            _largest_adjustment(rows, unit, scope),
            partial(plots.adjusted_year_means, scope.named(rows), unit=unit),
        )
        for page, rows in means.groupby(pages)
    ]


def _largest_adjustment(means: pd.DataFrame, unit: str, scope: Scope) -> str:
    row = means.loc[(means["adjusted"] - means["raw"]).abs().fillna(0).idxmax()]
    raw, adjusted = significant(row["raw"]), significant(row["adjusted"])
    if raw == adjusted:
        return "Allowing for flow changes no year's mean."
    return (
        f"Allowing for flow moves the {label(row['species'])} mean most on "
        f"{scope.names[row['river']]} in {row['year']}: from {raw} to {adjusted} {unit}."
    )
