"""A column of cells, read as the type that a table's schema gives it."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.foundation.errors import nearest, suggestion
from catchstats.foundation.wording import CONFIDENTIAL, listed
from catchstats.inputs.assumptions import range_in_words
from catchstats.inputs.reading.cells import NOTE_MARK, Cell, Column, Sheet, text_of
from catchstats.inputs.reading.dates import is_blank, read_dates, readings
from catchstats.inputs.reading.numbers import figure, read_numbers
from catchstats.inputs.schema import ColumnSchema
from catchstats.inputs.wordings import choices, month_named, plain, split_unit, wordings, year_named

TEXT_TYPES = ("text", "river", "choice")
COUNTED = ("retained", "released", "count", "licences", "returns", "salmon", "sea_trout")

_UNREADABLE = object()
_SHORT_MONTH = re.compile(r"[A-Za-z]{3}-\d\d")
_SEASON = re.compile(r"\d\d(\d\d)[-/](\d\d)")


def stored_unit(schema: ColumnSchema) -> str:
    """The unit that a column is kept in, which its name says: weight_kg is in kg."""
    return "" if "_per_" in schema.name else split_unit(schema.name)[1]


def _factor(unit: str, schema: ColumnSchema) -> float:
    """What turns a figure in `unit` into the column's own unit. NaN where nothing does."""
    units, own = wordings().units, stored_unit(schema)
    if not unit or unit == own:
        return 1.0
    if own:
        alike = units[unit]["of"] == units[own]["of"]
        return units[unit]["size"] / units[own]["size"] if alike else math.nan
    if schema.type == "share":
        return 0.01 if unit == "%" else math.nan
    return 1.0 if units[unit]["of"] == "things" else math.nan


def _numbers(sheet: Sheet, column: Column, schema: ColumnSchema, unit: str) -> NDArray[np.float64]:
    whole = schema.type in ("year", "integer")
    values, typed = read_numbers(sheet, column, whole=whole or schema.name in COUNTED)
    if math.isnan(factor := _factor(unit, schema)):
        cure = "Check that it is the right column, and correct its heading."
        sheet.fault(f"{schema.name} cannot be in {unit}", cure, sheet.header_row, column.heading)
        return np.full(len(values), np.nan)
    if unit == "%" and typed is None and 0 < np.nanmax(values, initial=0) <= 1:
        problem = "That is ambiguous: the heading says %, but every figure looks like a fraction"
        cure = "If they are fractions, take % out of the heading. If not, put % after each."
        sheet.fault(problem, cure, sheet.header_row, column.heading)
    factors = np.full(len(values), factor)
    for beside in set() if typed is None else set(typed) - {""}:
        factors[typed == beside] = _factor(beside, schema)
    sheet.refuse(column, np.isnan(factors), f"That is not a unit of {schema.name}.")
    if (factors != 1).any():
        values = (values * factors).round(9)
    low, high = schema.bounds
    wrong = (values < low) | (values > high) | (np.abs(values) > 1e15) | (whole & (values % 1 > 0))
    noun = {"share": "a fraction", "year": "a year", "integer": "a whole number"}
    cure = f"Expected {noun.get(schema.type, 'a number')}{range_in_words(low, high)}."
    if schema.type == "share":
        cure += " For percentages, put % in the heading."
    sheet.refuse(column, wrong, cure)
    return np.where(wrong, np.nan, values)


def _month(cell: Cell) -> Any:
    text = text_of(cell)
    if is_blank(cell) or plain(text) in wordings().whole_year:
        return math.nan
    if found := figure(cell):
        return found.point if found.point in range(1, 13) else _UNREADABLE
    return month_named(text) or _UNREADABLE


def year_and_month(cell: Cell) -> tuple[int, int] | None:
    """The month that a cell such as '2020-03', 'Mar 2020' or '2020-03-01' names."""
    if (date := readings(cell)) and date[0] and date[0] == date[1]:
        return date[0].year, date[0].month
    text = NOTE_MARK.sub("", text_of(cell))
    if short := _SHORT_MONTH.fullmatch(text):  # As a spreadsheet shows and exports a month.
        return year_and_month(f"1-{short[0]}")
    parts = re.split(r"[-/ ]+", text)
    for year, month in (parts, parts[::-1]) if len(parts) == 2 else ():
        if (number := year_named(year)) and _month(month) in range(1, 13):
            return number, int(_month(month))
    return None


def _looked_up(
    sheet: Sheet, column: Column, meaning: Callable[[Cell], Any], cure: Any, empty: Any
) -> NDArray[Any]:
    meanings = [meaning(cell) for cell in column.values]
    sheet.refuse(column, np.array([m is _UNREADABLE for m in meanings], bool)[column.codes], cure)
    return np.array([empty if m is _UNREADABLE else m for m in meanings], object)[column.codes]


def _choices(sheet: Sheet, column: Column, schema: ColumnSchema) -> NDArray[np.object_]:
    spelt = choices(schema.name, schema.choices)

    def meaning(cell: Cell) -> Any:
        return spelt.get(plain(text_of(cell)), "" if is_blank(cell) else _UNREADABLE)

    def cure(cell: str) -> str:
        near = nearest(plain(cell), spelt)
        expected = f"Expected {listed(schema.choices, joiner='or')}."
        return f"{expected} Did you mean {spelt[near]!r}?" if near else expected

    return _looked_up(sheet, column, meaning, cure, "")


def _flag(cell: Cell) -> Any:
    if is_blank(cell) and cell != "x":
        return None
    word = plain(text_of(cell))
    return next((flag for flag, texts in wordings().flags.items() if word in texts), _UNREADABLE)


def _month_cure(cell: str) -> str:
    names = [names[0].title() for names in wordings().months]
    advice = suggestion(cell, names) if nearest(cell, names) else ""
    return (
        f"Expected a month from 1 to 12, its name, or an empty cell for the year. {advice}".strip()
    )


def read_values(sheet: Sheet, column: Column, schema: ColumnSchema, unit: str = "") -> NDArray[Any]:
    """A column's values: text, floats, dates, or flags. Wrong cells are faults, and are empty.

    A year or a month may be read from a column of dates.
    """
    if schema.type in ("text", "river"):
        return column.texts()
    if schema.type == "choice":
        return _choices(sheet, column, schema)
    if schema.type == "date":
        return read_dates(sheet, column)
    if schema.type == "flag":
        return _looked_up(sheet, column, _flag, "Expected true or false.", None)
    if schema.type in ("year", "month") and (parts := _from_dates(sheet, column)) is not None:
        return parts[schema.type == "month"]
    if schema.type == "month":
        return _looked_up(sheet, column, _month, _month_cure, math.nan).astype(float)
    return _numbers(sheet, column, schema, unit)


def are_seasons(cells: Sequence[Cell]) -> bool:
    """Whether cells are seasons such as 2008/09, each of which could pass for a month."""
    found = [_SEASON.fullmatch(text_of(cell)) for cell in cells]
    return bool(found) and all(f and int(f[2]) == (int(f[1]) + 1) % 100 for f in found)


def holds_dates(column: Column) -> bool:
    """Whether most of a column's first cells are days or months of a year."""
    cells = [cell for cell in column.values[:40] if not is_blank(cell)]
    if len(cells) > 1 and are_seasons(cells):
        return False
    dated = sum(bool(readings(cell, numbers=True) or year_and_month(cell)) for cell in cells)
    return 2 * dated > len(cells)


def _from_dates(sheet: Sheet, column: Column) -> tuple[NDArray[Any], NDArray[Any]] | None:
    if not holds_dates(column):
        return None
    months = [
        year_and_month(cell) if not is_blank(cell) else (np.nan,) * 2 for cell in column.values
    ]
    if all(months):
        pairs = np.array(months, float)[column.codes]
        return pairs[:, 0], pairs[:, 1]
    dates = read_dates(sheet, column)
    since_1970 = np.where(np.isnat(dates), np.nan, dates.astype("datetime64[M]").astype(float))
    return 1970 + since_1970 // 12, 1 + since_1970 % 12


def is_empty(values: NDArray[Any]) -> NDArray[np.bool_]:
    """Which of a column's values are missing, whatever its type."""
    missing = pd.isna(values)
    return missing | (values == "") if values.dtype == object else missing


def read_required(
    sheet: Sheet, column: Column, schema: ColumnSchema, unit: str = ""
) -> NDArray[Any]:
    """A column's values, where an empty cell is also a fault if the schema needs a value."""
    values = read_values(sheet, column, schema, unit)
    if schema.required is True and (empty := is_empty(values)).any():
        blank = column.each(is_blank, bool)
        sheet.refuse(column, empty & blank, f"Every row needs its {schema.name}. Fill it in.")
    return values


def marked(columns: Iterable[Column], marks: Collection[str]) -> NDArray[np.bool_]:
    """The rows in which any of some columns holds one of the `marks`, such as [c]."""
    typed = (column for column in columns if not column.is_parsed)
    found = [c.each(lambda cell: text_of(cell).lower() in marks, bool) for c in typed]
    return np.asarray(np.any(found, axis=0))


def mark_withheld(values: dict[str, Any], figures: list[Column]) -> None:
    """A catch that its publisher shows as [c] is withheld, and not merely missing."""
    if (hidden := marked(figures, [CONFIDENTIAL])).any():
        values["withheld"] = np.where(hidden, True, values.get("withheld", [None])).astype(object)


def mark_grilse(values: dict[str, Any], species: Column) -> None:
    """'Grilse' in a column of species is a salmon, and also a sea age."""
    grilse = species.each(lambda cell: plain(text_of(cell)) == "grilse", bool)
    if grilse.any():
        values["sea_age"] = np.where(grilse, "1SW", values.get("sea_age", "")).astype(object)
