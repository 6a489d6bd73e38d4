"""A table from any file, given the column names that a calculation expects."""

from collections.abc import Sequence

import pandas as pd

from catchstats.foundation.errors import warn
from catchstats.foundation.wording import listed
from catchstats.inputs.river_names import bare, tidy_name
from catchstats.inputs.wordings import is_total, month_named, spellings, wordings, words, year_named


def _renamed(table: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """A heading takes a name where it is the only one that is a wording of it."""
    for name in (name for name in names if name not in table):
        usual = spellings(name) | {words(h) for h in wordings().catch_headings if name == "catch"}
        spare = [heading for heading in table if heading not in names]
        found = [h for h in spare if words(h) == words(name)] or [
            h for h in spare if words(h) in usual
        ]
        if len(found) == 1:
            table = table.rename(columns={found[0]: name})
    return table


def _lengthened(table: pd.DataFrame, names: Sequence[str], value: str) -> pd.DataFrame:
    """A row for each of the years or months that are across the columns."""
    for period, named in (("year", year_named), ("month", month_named)):
        across = {heading: number for heading in table if (number := named(heading))}
        if period in names and period not in table and value not in table and len(across) > 1:
            others = [h for h in table if h not in across and not is_total(h)]
            long = table.melt(others, list(across), period, value)
            return long.assign(**{period: long[period].map(across)})
    return table


def _one_spelling(table: pd.DataFrame) -> pd.DataFrame:
    """'R. Wye' and 'WYE' as one river."""
    groups: dict[str, list[str]] = {}
    for name in table["river"].dropna().unique():
        groups.setdefault(bare(name), []).append(name)
    drifted = {name: tidy_name(group) for group in groups.values() for name in group}
    if drifted := {name: key for name, key in drifted.items() if name != key}:
        warn(f"Read {listed((f'{name!r} as {key!r}' for name, key in drifted.items()), 6)}.")
    return table.assign(river=table["river"].replace(drifted))


def _namesakes_apart(table: pd.DataFrame) -> pd.DataFrame:
    """The Dee of one region and the Dee of another, as two rivers."""
    regions = next((table[h] for h in table if words(h) == ("region",)), None)
    if regions is None:
        return table
    regions = regions.astype("str")
    shared = regions.str.casefold().groupby(table["river"]).transform("nunique") > 1
    return table.assign(river=table["river"].mask(shared, table["river"] + " (" + regions + ")"))


def with_named_columns(table: pd.DataFrame, names: Sequence[str], value: str = "") -> pd.DataFrame:
    """`table` with these `names` for headings in any case or usual wording.

    Months by name become numbers, and each river gets one spelling. Where years or months are
    across the columns, their figures become the column `value`.
    """
    table = _renamed(table, names)
    if value:
        table = _lengthened(table, names, value)
    if "month" in names and "month" in table and table["month"].dtype == "str":
        months = table["month"].map(month_named, na_action="ignore")
        table = table.assign(month=months) if months.count() == table["month"].count() else table
    if "river" in names and "river" in table and table["river"].dtype == "str":
        table = _namesakes_apart(_one_spelling(table))
    return table
