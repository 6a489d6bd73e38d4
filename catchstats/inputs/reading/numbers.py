"""Numbers as people type them: either decimal mark, grouped thousands, units and symbols."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catchstats.inputs.reading.cells import Cell, Column, Sheet, name_rows
from catchstats.inputs.wordings import heading_kind, unit_named, wordings

AMBIGUOUS = "That is ambiguous"

_MARKS = re.compile(r"\s*(?:\[(?:notes? ?[\d, ]+|\d{1,2}|[a-z])\]|\([a-z]\)|[*†‡¹²³⁴⁵]+$)")
_NUMBER = re.compile(r"([+-]?[\d.,]*\d(?:[ '’]\d{3}(?:[.,]\d+)?)*\.?(?:e[+-]?\d+)?) ?(\D.*)?")
_POUNDS_AND_OUNCES = re.compile(r"(\d+) ?lbs?\.? ?(\d+) ?oz\.?")
_STYLES = {
    mark: re.compile(
        rf"[+-]?(?:\d*|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)(?:[{mark}]\d*)?(?:e[+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_LONGEST = 60
_SAMPLE = 500


class Figure(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma. None is 'cannot be'."""

    point: float | None
    comma: float | None
    unit: str = ""

    @property
    def is_missing(self) -> bool:
        """Whether the cell is empty, or holds a symbol for no figure."""
        return self.point != self.point

    @property
    def is_ambiguous(self) -> bool:
        """Whether it is two different numbers, as 1,234 is."""
        return None not in self[:2] and not self.is_missing and self.point != self.comma


_MISSING = Figure(math.nan, math.nan)


def figure(cell: Cell) -> Figure | None:
    """What a cell is as a number, or None where it is not one."""
    if not isinstance(cell, str):
        return Figure(cell, cell)
    if len(cell) > _LONGEST:
        return None
    if cell.isascii() and cell.isdigit():
        return Figure(float(cell), float(cell))
    text = unicodedata.normalize("NFKC", _MARKS.sub("", cell.lower())).replace("−", "-").strip()
    if not text or text in wordings().missing:
        return _MISSING
    if text in wordings().zero:
        return Figure(0.0, 0.0)
    if weight := _POUNDS_AND_OUNCES.fullmatch(text):
        pounds = int(weight[1]) + int(weight[2]) / 16
        return Figure(pounds, pounds, "lb")
    if not (found := _NUMBER.fullmatch(text)):
        return None
    unit = unit_named(found[2]) if found[2] else ""
    point, comma = _value(found[1], "."), _value(found[1], ",")
    return None if unit is None or (point is None and comma is None) else Figure(point, comma, unit)


def _value(text: str, mark: str) -> float | None:
    if not _STYLES[mark].fullmatch(text):
        return None
    value = float(re.sub(rf"[^\de+\-{mark}]", "", text).replace(",", "."))
    return value if math.isfinite(value) else None


def share_of_numbers(column: Column) -> float:
    """The share of a column's stated cells that are numbers, judged on its commonest values."""
    if column.is_parsed:
        return 1.0
    counts = np.bincount(column.codes, minlength=len(column.values))
    numbers = stated = 0
    for code in np.argsort(-counts, kind="stable")[:_SAMPLE]:
        found = figure(column.values[code])
        if found is None or not found.is_missing:
            stated += counts[code]
            numbers += counts[code] * (found is not None)
    return numbers / stated if stated else math.nan


def _marks_shown(figures: Iterable[Figure | None]) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    return {"." if f.comma is None else "," for f in figures if f and None in f[:2]}


def _marks_in_sheet(sheet: Sheet) -> set[str]:
    marks: set[str] = set()
    for column in sheet.columns:
        if column.is_parsed:
            marks |= {"."} if (column.values % 1 > 0).any() else set()
        elif heading_kind(column.heading) not in ("key", "note") and share_of_numbers(column) > 0.5:
            marks |= _marks_shown(map(figure, column.values[: 10 * _SAMPLE]))
    return marks


def _decimal_mark(sheet: Sheet, figures: list[Figure | None], whole: bool) -> str | None:
    """The mark that settles 1,234 or 1.234: from the column, the sheet, or what is counted."""
    unsure = [f for f in figures if f and f.is_ambiguous]
    if own := _marks_shown(figures):
        mark = own.pop()
        # One mistyped 12,5 must not turn every 1,234 fish into a fraction.
        fractions = whole and mark == "," and any(f.comma % 1 for f in unsure if f.comma)
        return None if own or fractions else mark
    # The mark under which each doubtful cell is in the thousands.
    grouping = {"." if abs(f.point or 0) > abs(f.comma or 0) else "," for f in unsure}
    if whole and len(grouping) == 1 and (grouping == {"."} or sheet.delimiter == ";"):
        return grouping.pop()
    if len(shown := _marks_in_sheet(sheet)) == 1:
        return shown.pop()
    beside_integers = any(f and f.point == f.comma for f in figures)
    if grouping == {","}:
        continental = sheet.delimiter == "\t" and whole and beside_integers
        return None if continental or sheet.delimiter == ";" else "."
    return "." if grouping == {"."} and beside_integers and sheet.delimiter in ("", ",") else None


def _both_readings(cell: str) -> str:
    found = figure(cell) or _MISSING
    return (
        f"{AMBIGUOUS}: {found.point:g} or {found.comma:g}, and nothing in the file says "
        "which. Name the decimal mark with --decimal . or --decimal , (in Python, decimal=)."
    )


def read_numbers(
    sheet: Sheet, column: Column, *, whole: bool = False, cure: str = ""
) -> tuple[NDArray[np.float64], NDArray[np.object_] | None]:
    """A column's numbers, and the unit typed beside each if there are any.

    Cells that are not numbers are recorded as faults of the sheet, and come back as NaN. `whole`
    says that the column counts things, so that 1,234 can only be over a thousand.
    """
    if column.is_parsed:
        return column.values.astype(float), None
    figures = [figure(cell) for cell in column.values]
    ambiguous = np.array([bool(f and f.is_ambiguous) for f in figures], bool)
    mark = sheet.dialect.decimal
    if not mark and ambiguous.any() and not (mark := _decimal_mark(sheet, figures, whole)):
        sheet.refuse(column, _first(ambiguous[column.codes]), _both_readings)

    def value(found: Figure | None) -> float | None:
        if found is None:
            return None
        chosen, other = (found.comma, found.point) if mark == "," else found[:2]
        return other if chosen is None and not sheet.dialect.decimal else chosen

    values = [value(found) for found in figures]
    wrong = np.array([v is None for v in values], bool)[column.codes]
    style = f" with {mark!r} as its decimal mark" if sheet.dialect.decimal else ""
    sheet.refuse(column, wrong, f"Expected a number{style}, or an empty cell. {cure}".strip())
    _note_dashes(sheet, column)
    units = np.array([f.unit if f else "" for f in figures], object)
    return np.array(values, float)[column.codes], units[column.codes] if units.any() else None


def _first(mask: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return mask & (np.cumsum(mask) == 1)


def _note_dashes(sheet: Sheet, column: Column) -> None:
    """A dash means nil to some people, so say how it was read."""
    if (dashes := np.isin(column.values, ["-", "–", "—"])[column.codes]).any():
        where = name_rows(sheet.rows[dashes])
        sheet.note(f"A dash is read as missing, not as zero ({where})", column.heading)
