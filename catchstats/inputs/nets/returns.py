"""A table of net returns: its days, its faults, and the returns that it lacks."""

from collections.abc import Iterable

import pandas as pd

from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import Fault, InputError
from catchstats.inputs.dataset import Dataset, require_dataset
from catchstats.inputs.headings import column_named
from catchstats.inputs.nets.gears import EFFORT_UNITS, gear_name, required_effort
from catchstats.inputs.nets.weights import class_weights_kg
from catchstats.inputs.river_names import RiverNames
from catchstats.inputs.schema import schemas

LICENCE = ["licence", "river", "gear"]
_DAY = [*LICENCE, "date"]


def dated(returns: pd.DataFrame) -> pd.DataFrame:
    """The returns with their ``year`` and ``month``, and one spelling of each gear."""
    return returns.assign(
        gear=_one_spelling(returns["gear"], returns["gear"]),
        year=returns["date"].dt.year.astype("int64"),
        month=returns["date"].dt.month.astype("int64"),
    )


def _one_spelling(gears: pd.Series, known: pd.Series) -> pd.Series:
    spellings = {gear_name(gear): gear for gear in sorted(known.unique())}
    return gears.map({gear: spellings.get(gear_name(gear), gear) for gear in gears.unique()})


def licence_days(returns: pd.DataFrame) -> pd.DataFrame:
    """Each licence and day, with its effort, its ``count`` and whether it ``fished``."""
    groups = dated(returns).groupby([*_DAY, "year", "month"])
    days = groups[list(EFFORT_UNITS)].max().join(groups["count"].sum())
    effort = days[list(EFFORT_UNITS)]
    idle = (effort.max(axis=1) == 0) & (days["count"] == 0)
    return days.assign(fished=~idle).reset_index()


def return_faults(returns: pd.DataFrame) -> list[Fault]:
    """What would make the sums wrong. A fault gives a row, and never a licence."""
    rows = dated(returns)
    days = rows.groupby(_DAY)
    caught = rows["count"] > 0
    unreadable = class_weights_kg(rows["weight_class"])["lower"].isna() & (
        rows["weight_class"] != ""
    )
    faults = [
        *_faults(rows, caught & (rows["species"] == ""), "species", "Fish have no species",
                 "Write salmon or sea_trout."),
        *_faults(rows, rows["count"] % 1 > 0, "count", "Found {:g}",
                 "Expected a whole number of fish."),
        *_faults(rows, unreadable, "weight_class", "Found {!r}",
                 "Expected a class in pounds, such as 7-8 or 20+."),
        *_faults(rows, caught & (days[list(EFFORT_UNITS)].transform("max").max(axis=1) == 0),
                 "count", "Found {:g} on a day with no fishing", "Correct the effort or the date."),
    ]  # fmt: skip
    for unit in EFFORT_UNITS:
        differs = rows[unit].notna() & (rows[unit] != days[unit].transform("first"))
        problem = "Found {:g}, but an earlier row for this licence and day has another figure"
        cure = f"Give the whole day's {unit}, on one row or the same on each."
        faults += _faults(rows, differs, unit, problem, cure)
    return sorted(faults, key=lambda fault: fault.row or 0)


def effort_gaps(returns: pd.DataFrame) -> list[Fault]:
    """The days fished that lack effort which their gear must declare."""
    rows = dated(returns)
    day = rows.groupby(_DAY)[[*EFFORT_UNITS, "count"]].transform("max")
    first_of_day = ~rows.duplicated(_DAY) & (day.max(axis=1) > 0)
    gaps = []
    for unit in EFFORT_UNITS:
        gears = [gear for gear in rows["gear"].unique() if unit in required_effort(gear)]
        absent = first_of_day & rows["gear"].isin(gears) & day[unit].isna()
        cure = f"This kind of net must declare its {unit}. Ask the licensee."
        gaps += _faults(rows, absent, unit, f"A day fished has no {unit}", cure)
    return sorted(gaps, key=lambda fault: fault.row or 0)


def _faults(
    rows: pd.DataFrame, wrong: pd.Series, column: str, problem: str, cure: str
) -> list[Fault]:
    return [
        Fault(problem.format(value), cure, file="net_returns.csv", row=index + 2, column=column)
        for index, value in rows.loc[wrong, column].items()
    ]


def missing_returns(
    data: Dataset,
    *,
    year: int | None = None,
    months: Iterable[int] | None = None,
    licences: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """List the monthly net returns that have not come in.

    A nil return counts as a return. The list names licences, so it is for sending reminders and
    not for publishing.

    Parameters
    ----------
    data
        A dataset with net returns.
    year
        The season. By default, the last with any returns.
    months
        The months for which a return is due. By default, those from the first to the last for
        which anyone using that gear on that river made one.
    licences
        The licences issued, as ``licence``, ``river`` and ``gear``. Without it, a licensee who
        has made no return all year cannot be known.

    Returns
    -------
    One row for each missing return: ``licence``, ``river``, ``gear``, ``year`` and ``month``.

    References
    ----------
    Champion et al. (1998), W27, section 8.5.2 and Appendix 2.

    Examples
    --------
    >>> import catchstats as cs
    >>> cs.inputs.nets.missing_returns(cs.load_dataset("data/demo")).columns.tolist()
    ['licence', 'river', 'gear', 'year', 'month']
    """
    require_dataset(data)
    made = dated(data.net_returns)[[*LICENCE, "year", "month"]].drop_duplicates()
    if year is None and not made.empty:
        year = int(made["year"].max())
    made = made[made["year"] == year]
    if made.empty and (year is None or months is None or licences is None):
        raise InputError(
            f"The dataset has no net returns{f' for {year}' if year else ''}. Import some, or give "
            "the year, the months that are due and the licences issued."
        )
    holders = made[LICENCE]
    if licences is not None:
        holders = pd.concat([holders, _register(licences, data)])
    due = holders.drop_duplicates().assign(year=year)
    due = due.merge(pd.DataFrame({"month": checked_months(months)}), how="cross")
    if months is None:
        season = made.groupby(["river", "gear"])["month"].agg(first="min", last="max")
        due = due.join(season, on=["river", "gear"])
        due = due.fillna({"first": made["month"].min(), "last": made["month"].max()})
        due = due.loc[due["month"].between(due["first"], due["last"]), made.columns]
    due = due.merge(made, how="left", indicator=True)
    missing = due.loc[due["_merge"] == "left_only", made.columns]
    return missing.sort_values(["river", "gear", "licence", "month"], ignore_index=True)


def checked_months(months: Iterable[int] | None) -> list[int]:
    """The months without repeats, or all twelve."""
    chosen = list(range(1, 13) if months is None else dict.fromkeys(months))
    if not chosen or not set(chosen) <= set(range(1, 13)):
        raise InputError(f"months is {chosen}. Expected numbers from 1 to 12.")
    return chosen


def _register(licences: pd.DataFrame, data: Dataset) -> pd.DataFrame:
    require_columns(licences, (), "The list of licences")
    headings = {h: column_named(str(h), schemas()["net_returns"]) or h for h in licences}
    licences = licences.rename(columns=headings)
    require_columns(licences, LICENCE, "The list of licences")
    register = licences[LICENCE].astype("str").fillna("")
    names = RiverNames(data.rivers, data.aliases)
    keys = {river: names.key(river) for river in register["river"].unique()}
    if unknown := [river for river, key in keys.items() if key is None]:
        raise InputError(
            Fault(f"The list of licences has the river {river!r}", names.advice(river))
            for river in unknown
        )
    return register.assign(
        river=register["river"].map(keys),
        gear=_one_spelling(register["gear"], data.net_returns["gear"]),
    )
