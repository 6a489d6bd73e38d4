"""The tables of status that a manager reads."""

import numpy as np
import pandas as pd

from catchstats.foundation.wording import percent
from catchstats.report.blocks import Column, Table
from catchstats.report.section import Scope
from catchstats.risk.rules import SCHEME_NAMES, STATUSES, Rules

RIVER = Column("river", "River", "river")
_BASIS = Column("rests_on", "Basis of the eggs")


def _with_basis(rivers: pd.DataFrame) -> pd.DataFrame:
    """This year's basis, unless the default rate has a part in any year used."""
    basis = rivers["basis"].str.capitalize().replace("", "Earlier years")
    partly = rivers["default_rate"] & (rivers["basis"] != "default rate")
    return rivers.assign(rests_on=basis.mask(partly, "Default rate in some years"))


def status_table(rated: pd.DataFrame, rules: Rules, year: int) -> Table:
    """Each river's status now, against last year's, and projected."""
    columns = [
        RIVER,
        Column("status", f"Status, {year}"),
        Column("probability", "Probability", "probability"),
        *([Column("change", f"Change on {year - 1}")] if (rated["change"] != "").any() else []),
        *(
            [Column("projected_status", f"Projected, {year + rules.horizon}")]
            if rules.horizon
            else []
        ),
        Column("attainment", f"Eggs, {year} (% of limit)", "percent"),
        _BASIS,
    ]
    low, middle, high = map(percent, rules.cut_points)
    note = (
        f"The probability is that of meeting the objective. Under {low} is at risk, under {middle} "
        f"probably at risk, under {high} probably not at risk, and above that not at risk. It is "
        "judged before rounding, and from the whole trend, so one good year need not change it."
    )
    rows = _with_basis(rated).assign(change=rated["change"].replace("", "No status then"))
    return Table("status", "Salmon status, from the river most at risk", rows, columns, [note])


def region_table(rated: pd.DataFrame, scope: Scope) -> Table:
    """The number of rivers of each status in each region."""
    rivers = rated.merge(scope.data.rivers[["river", "region"]])
    counts = pd.crosstab(rivers["region"], rivers["status"]).reindex(columns=STATUSES, fill_value=0)
    rows = counts.reset_index()
    rows.loc[len(rows)] = ["Total", *counts.sum()]
    columns = [Column("region", "Region"), *(Column(name, name, "count") for name in STATUSES)]
    caption = f"Rivers of each status in {scope.year}, by region"
    return Table("status-by-region", caption, rows, columns, total=True)


def scheme_table(
    name: str, rivers: pd.DataFrame, schemes: pd.DataFrame, rules: Rules, year: int
) -> Table:
    """One year's eggs against the limit, under each of the three schemes."""
    rows = _with_basis(rivers)[["river", "rests_on"]].merge(schemes).dropna(subset="attainment")
    columns = [
        RIVER,
        Column("attainment", "Eggs (% of limit)", "percent", interval=("lower", "upper")),
        Column("chance_above_limit", "Chance that the limit was met", "probability"),
        *(
            Column(key, SCHEME_NAMES[key])
            for key in ("benefit_of_doubt", "face_value", "fail_safe")
        ),
        _BASIS,
    ]
    sure = percent(rules.confidence)
    note = (
        "Brackets hold 90% intervals. Face value takes the best estimate. Benefit of the doubt "
        f"fails a river only when {sure} sure, and fail safe passes it only when {sure} sure."
    )
    rows = rows.sort_values("attainment", kind="stable")
    return Table(name, f"Eggs against the limit in {year} alone", rows, columns, [note])


def shortfall_table(shortfalls: pd.DataFrame) -> Table:
    """What each failing river lacks, and how much of it fishing could supply."""
    cut = shortfalls["cut"]
    remedy = np.select(
        [cut <= 1, np.isposinf(cut), cut > 1],
        [
            "Cut the kill by " + cut.map(percent),
            "A closure supplies none",
            "A closure supplies " + (1 / cut).map(percent),
        ],
        "Not known",
    )
    rows = shortfalls.assign(
        rise=shortfalls["factor"] - 1,
        remedy=remedy + np.where(shortfalls["nets_known"] | cut.isna(), "", " (rods only)"),
    )
    columns = [
        RIVER,
        Column("rise", "Rise in eggs needed", "change"),
        Column("shortfall_eggs", "Eggs short", "estimate"),
        Column("shortfall_fish", "Spawners short", "estimate"),
        Column("exploitation", "Share of the run killed", "percent"),
        Column("remedy", "What fishing could supply"),
    ]
    notes = [
        "For a river with a status, the shortfall is what would give an even chance of meeting the "
        "objective, in a typical year. For any other, it is this year's gap to the limit. The kill "
        "is by nets and rods, and includes released fish that die."
    ]
    if not (shortfalls["nets_known"] | cut.isna()).all():
        notes.append("Rods only: the river has no net catch on record, or it is confidential.")
    return Table("shortfalls", "What each failing river lacks", rows, columns, notes)
