"""The tables of status that a manager reads."""

import numpy as np
import pandas as pd

from catchstats.foundation.wording import percent
from catchstats.report.blocks import Column, Table
from catchstats.report.section import Scope
from catchstats.report.sections.runs.bases import basis_note
from catchstats.risk.rules import SCHEME_NAMES, STATUSES, Rules

RIVER = Column("river", "River", "river")
_BASIS = Column("rests_on", "Basis of the eggs")
_ONE_YEAR_SCHEMES = ("benefit_of_doubt", "face_value", "fail_safe")
_STANDINGS = ("Clearly below", "Probably below", "Probably above", "Clearly above")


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
    notes = [note, *basis_note(rated["basis"])]
    return Table("status", "Salmon status, from the river most at risk", rows, columns, notes)


def status_by_region(rated: pd.DataFrame, scope: Scope) -> list[Table]:
    """The number of rivers of each status in each region, if there are several regions."""
    caption = f"Rivers of each status in {scope.year}, by region"
    grades = pd.Categorical(rated["status"], STATUSES)
    return _by_region("status-by-region", caption, rated["river"], grades, scope)


def standing_by_region(judged: pd.DataFrame, rules: Rules, scope: Scope) -> list[Table]:
    """The same for rivers judged on one year. Each of the three schemes passed is a step up."""
    caption = f"Rivers below and above their limits in {scope.year}, by region"
    passes = (judged[list(_ONE_YEAR_SCHEMES)] == "Pass").sum(axis=1)
    grades = pd.Categorical.from_codes(passes, _STANDINGS)
    note = f"Clearly means that we are at least {percent(rules.confidence)} sure."
    return _by_region("standing-by-region", caption, judged["river"], grades, scope, note)


def _by_region(
    name: str, caption: str, rivers: pd.Series, grades: pd.Categorical, scope: Scope, *notes: str
) -> list[Table]:
    regions = rivers.map(scope.data.rivers.set_index("river")["region"])
    if regions.nunique() < 2:
        return []
    counts = pd.get_dummies(grades).groupby(regions.to_numpy()).sum()
    rows = counts.rename(columns=str).reset_index(names="region")
    rows.loc[len(rows)] = ["Total", *counts.sum()]
    columns = [Column("region", "Region"), *(Column(g, g, "count") for g in grades.categories)]
    return [Table(name, caption, rows, columns, notes, total=True)]


def scheme_table(
    name: str, rivers: pd.DataFrame, schemes: pd.DataFrame, rules: Rules, year: int
) -> Table:
    """One year's eggs against the limit, under each of the three schemes."""
    rows = _with_basis(rivers)[["river", "rests_on"]].merge(schemes).dropna(subset="attainment")
    columns = [
        RIVER,
        Column("attainment", "Eggs (% of limit)", "percent", interval=("lower", "upper")),
        Column("chance_above_limit", "Chance that the limit was met", "probability"),
        *(Column(key, SCHEME_NAMES[key]) for key in _ONE_YEAR_SCHEMES),
        _BASIS,
    ]
    sure = percent(rules.confidence)
    note = (
        "Brackets hold 90% intervals. Face value takes the best estimate. Benefit of the doubt "
        f"fails a river only when {sure} sure, and fail safe passes it only when {sure} sure."
    )
    rows = rows.sort_values("attainment", kind="stable")
    notes = [note, *basis_note(rivers["basis"])]
    return Table(name, f"Eggs against the limit in {year} alone", rows, columns, notes)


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
    meanings = {
        True: "the shortfall is what would give an even chance of meeting the objective, in a "
        "typical year.",
        False: "the shortfall is this year's gap to the limit.",
    }
    notes = [
        *(
            f"For a river with {'a' if rated else 'no'} status, {meaning}"
            for rated, meaning in meanings.items()
            if (shortfalls["probability"].notna() == rated).any()
        ),
        "The kill is by nets and rods, and includes released fish that die.",
    ]
    if not (shortfalls["nets_known"] | cut.isna()).all():
        notes.append("Rods only: the river has no net catch on record, or it is confidential.")
    return Table("shortfalls", "What each failing river lacks", rows, columns, notes)
