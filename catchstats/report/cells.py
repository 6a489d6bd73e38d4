"""A table's cells: as words for a page, and as numbers for a download."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from catchstats.foundation import wording
from catchstats.foundation.wording import CONFIDENTIAL, MISSING, is_missing
from catchstats.report.blocks import Column, Table

_WRITERS: dict[str, Callable[[Any], str]] = {
    "year": lambda year: MISSING if is_missing(year) else str(int(year)),
    "count": wording.number,
    "estimate": wording.estimate,
    "number": wording.significant,
    "percent": wording.percent,
    "change": wording.change,
    "probability": wording.probability,
    "p_value": wording.p_value,
}
_PERCENT_STYLES = ("percent", "change", "probability")
_WORD_STYLES = ("text", "river")
SHORTHAND = {MISSING: "not available", CONFIDENTIAL: "confidential"}


def is_numeric(column: Column) -> bool:
    """Whether a column holds amounts, rather than words or years that label a row."""
    return column.style not in (*_WORD_STYLES, "year")


def _write(column: Column, value: Any, names: Mapping[str, str]) -> str:
    if column.style in _WORD_STYLES:
        text = "" if pd.isna(value) else str(value)
        return names.get(text, text) if column.style == "river" else text
    if column.decimals is None:
        return _WRITERS[column.style](value)
    writer = wording.percent if column.style in _PERCENT_STYLES else wording.number
    return writer(value, column.decimals)


def _cell(column: Column, row: Mapping[str, Any], names: Mapping[str, str]) -> str:
    if _withheld(column, row):
        return CONFIDENTIAL
    text = _write(column, row[column.key], names)
    if column.interval and text != MISSING:
        lower, upper = (_write(column, row[end], names) for end in column.interval)
        if not lower == upper == MISSING and row[column.interval[0]] != row[column.interval[1]]:
            return f"{text} ({lower} to {upper})"
    return text


def _withheld(column: Column, row: Mapping[str, Any]) -> bool:
    flag = row[column.withheld] if column.withheld else False
    return not pd.isna(flag) and bool(flag)


def written_rows(table: Table, names: Mapping[str, str]) -> list[list[str]]:
    """Every cell as the reader sees it."""
    records = table.rows.to_dict("records")
    return [[_cell(column, row, names) for column in table.columns] for row in records]


def shorthand_note(rows: list[list[str]]) -> list[str]:
    """A note that explains the shorthand that these cells use, if any."""
    used = [
        f"{mark} {meaning}"
        for mark, meaning in SHORTHAND.items()
        if any(mark in cell for row in rows for cell in row)
    ]
    return [f"{'; '.join(used)}."] if used else []


@dataclass(frozen=True)
class DataColumn:
    """A column for a download: unrounded numbers, with shorthand where there is none."""

    label: str
    values: list[str | float]
    shown: Column


def data_columns(table: Table, names: Mapping[str, str]) -> list[DataColumn]:
    """The table's columns, with each end of an interval in a column of its own."""
    records = table.rows.to_dict("records")
    columns = []
    for column in table.columns:
        unit = " (%)" if column.style in _PERCENT_STYLES and "%)" not in column.label else ""
        parts = [(column.key, "")]
        parts += zip(column.interval or (), (", lower end", ", upper end"), strict=False)
        for key, part in parts:
            values = [_datum(column, row, key, names) for row in records]
            columns.append(DataColumn(f"{column.label}{part}{unit}", values, column))
    return columns


def _datum(
    column: Column, row: Mapping[str, Any], key: str, names: Mapping[str, str]
) -> str | float:
    if _withheld(column, row):
        return CONFIDENTIAL
    if column.style in _WORD_STYLES:
        return _write(column, row[key], names)
    if is_missing(row[key]):
        return MISSING
    # Ten figures hide the last digits, which differ from one processor to another.
    value = float(f"{row[key] * (100 if column.style in _PERCENT_STYLES else 1):.10g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
