"""Faults that no one cell shows: repeated rows, double counting, and columns that disagree.

Each check takes a table whose index is the row that its reader sees.
"""

from collections.abc import Iterator

import pandas as pd

from catchstats.foundation.errors import Fault
from catchstats.foundation.wording import listed
from catchstats.inputs.reading.cells import MOST_FAULTS_OF_A_KIND
from catchstats.inputs.schema import TableSchema

# Pairs of columns, of which the first cannot be the greater.
_ORDERED = {
    "effort": [("returns", "licences")],
    "limits": [("lower", "limit_eggs"), ("limit_eggs", "upper")],
}


def shown(value: object) -> str:
    """A stored value as a message shows it."""
    if isinstance(value, pd.Timestamp):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if pd.isna(value):
        return ""
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def identity(row: pd.Series, schema: TableSchema, columns: tuple[str, ...] | None = None) -> str:
    """A row in words, without anything confidential: 'Wye, 2020, month 3, salmon'."""
    names = [name for name in columns or schema.key if name not in schema.confidential]
    values = {name: shown(row[name]) for name in names if name in row}
    return ", ".join(f"month {v}" if n == "month" else v for n, v in values.items() if v)


def _rows(table: pd.DataFrame) -> Iterator[tuple[int, pd.Series]]:
    yield from table.head(MOST_FAULTS_OF_A_KIND).astype(object).iterrows()


def _first_of_group(table: pd.DataFrame, by: list[str]) -> pd.Series:
    numbered = table[by].reset_index(drop=True).assign(_first=table.index)
    firsts = numbered.groupby(by, dropna=False, sort=False)["_first"].transform("first")
    return pd.Series(firsts.to_numpy(), table.index)


def repeated_rows(table: pd.DataFrame, schema: TableSchema) -> Iterator[Fault]:
    """Rows with the key of an earlier row."""
    key = [name for name in schema.key if name in table]
    if not key or not (again := table.duplicated(key)).any():
        return
    cure = f"{schema.name} has one row for each {schema.row}. Delete one, or combine the two."
    if schema.name == "rivers":
        cure = "Two rivers of one name need different keys. Put the name in a column 'name'."
    firsts = _first_of_group(table, key)[again]
    for (number, row), first in zip(_rows(table[again]), firsts, strict=False):
        other = "another column of this row" if first == number else f"row {first}"
        yield Fault(f"This repeats {other} ({identity(row, schema)})", cure, row=number)
    if (more := int(again.sum()) - MOST_FAULTS_OF_A_KIND) > 0:
        yield Fault(f"{more:,} more rows repeat an earlier one")


def _years_beside_months(table: pd.DataFrame, schema: TableSchema) -> Iterator[Fault]:
    if "month" not in schema.key or table["month"].isna().all() or table["month"].notna().all():
        return
    fishery = [name for name in schema.key if name != "month"]
    monthly = table.groupby(fishery, dropna=False)["month"].transform("count") > 0
    for number, row in _rows(table[monthly & table["month"].isna()]):
        yield Fault(
            f"This row is for the whole year, and other rows give its months "
            f"({identity(row, schema)})",
            "It would be counted twice. Give its month, or delete it.",
            row=number,
            column="month",
        )


def _out_of_order(table: pd.DataFrame, schema: TableSchema) -> Iterator[Fault]:
    for lesser, greater in _ORDERED.get(schema.name, ()):
        for number, row in _rows(table[table[lesser] > table[greater]]):
            yield Fault(
                f"{lesser} is {shown(row[lesser])}, but {greater} is only {shown(row[greater])} "
                f"({identity(row, schema)})",
                "Correct one of them.",
                row=number,
                column=lesser,
            )


def _mixed_units(table: pd.DataFrame, schema: TableSchema) -> Iterator[Fault]:
    if schema.name != "effort":
        return
    season = ("river", "year", "method", "gear")
    stated = table[table["effort"].notna()]
    usual = stated.groupby(list(season))["unit"].transform("first")
    other = stated["unit"] != usual
    for number, row in _rows(stated.assign(usual=usual)[other]):
        units = listed(repr(unit) if unit else "no unit" for unit in (row["usual"], row["unit"]))
        yield Fault(
            f"One season's effort is given with {units} ({identity(row, schema, season)})",
            "Different units cannot be added. Use one, or name the gears apart.",
            row=number,
            column="unit",
        )


def _counters_that_see_nothing(table: pd.DataFrame, schema: TableSchema) -> Iterator[Fault]:
    if schema.name == "counts":
        for number, _ in _rows(table[table["efficiency"] == 0]):
            cure = "Expected more than 0. Where the counter was off, leave the count empty."
            yield Fault("Found '0'", cure, row=number, column="efficiency")


def inconsistencies(table: pd.DataFrame, schema: TableSchema) -> Iterator[Fault]:
    """Every fault between the rows or the columns of a complete table."""
    yield from repeated_rows(table, schema)
    for check in (_years_beside_months, _out_of_order, _mixed_units, _counters_that_see_nothing):
        yield from check(table, schema)
