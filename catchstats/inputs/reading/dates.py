"""Dates in their usual spellings. Day and month are never swapped on a guess."""

import re
from datetime import date, datetime, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.inputs.reading.cells import NOTE_MARK, Cell, Column, Sheet, text_of
from catchstats.inputs.reading.numbers import figure
from catchstats.inputs.wordings import month_named, spellings, words

ORDERS = ("day-first", "month-first")

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?")
_TIME = re.compile(
    r"[t ,]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc|gmt|[+-][\d:]+)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?|[a-z]+)\2(\d\d?)")
_NUMERIC = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_DAY_THEN_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]+)[-/., ]*(\d{4}|\d\d)")
_NAME_THEN_DAY = re.compile(r"([a-z]+)[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
# Serial numbers from 1927 to 2100. Smaller ones are more likely years or days of the year.
_SERIAL = re.compile(r"\d{5}(\.\d+)?")
_SERIALS = (10_000, 73_415)
_YEARS = range(1700, 2201)
_ROWS_COMPARED = 200


class Readings(NamedTuple):
    """A cell's date with the day first, and with the month first. None is 'cannot be'."""

    day_first: datetime | None
    month_first: datetime | None


def _moment(year: str, month: str, day: str, time: timedelta) -> datetime | None:
    full = int(year)
    if len(year) == 2:  # Records are of the past.
        full += 2000 if full <= date.today().year % 100 else 1900
    try:
        number = int(month) if month.isdigit() else month_named(month) or 0
        return datetime(full, number, int(day)) + time if full in _YEARS else None
    except ValueError:
        return None


def readings(cell: Cell, *, numbers: bool = False) -> Readings | None:
    """What a cell is as a date, or None. With `numbers`, 20200314 and serial numbers count."""
    text = text_of(cell)
    if not 5 <= len(text) <= 50:
        return None
    text, time = _WEEKDAY.sub("", NOTE_MARK.sub("", text).lower()), timedelta()
    if clock := _TIME.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
        if hour > 24 or int(clock[2]) > 59:
            return None
        time = timedelta(hours=hour, minutes=int(clock[2]), seconds=int(clock[3] or 0))
        text = text[: clock.start()]
    moment = None
    if found := _NUMERIC.fullmatch(text):
        first, mark, second, year = found.groups()
        # Nobody who writes dates with points puts the month first.
        swapped = None if mark == "." else _moment(year, first, second, time)
        both = Readings(_moment(year, second, first, time), swapped)
        return both if any(both) else None
    if found := _YEAR_FIRST.fullmatch(text):
        moment = _moment(found[1], found[3], found[4], time)
    elif found := _DAY_THEN_NAME.fullmatch(text):
        moment = _moment(found[3], found[2], found[1], time)
    elif found := _NAME_THEN_DAY.fullmatch(text):
        moment = _moment(found[3], found[1], found[2], time)
    elif numbers and re.fullmatch(r"\d{8}", text):
        moment = _moment(text[:4], text[4:6], text[6:], time)
    elif numbers and _SERIAL.fullmatch(text) and _SERIALS[0] <= float(text) <= _SERIALS[1]:
        moment = _SPREADSHEET_EPOCH + timedelta(seconds=round(float(text) * 86_400))
    return Readings(moment, moment) if moment else None


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or a symbol for no value."""
    return bool((found := figure(cell)) and found.is_missing)


def share_of_dates(column: Column, *, numbers: bool = False) -> float:
    """The share of stated cells that are dates, judged on a spread of the column's rows."""
    cells = column.values[column.codes[:: len(column.codes) // 97 + 1]]
    dated = [bool(readings(cell, numbers=numbers)) for cell in cells if not is_blank(cell)]
    return sum(dated) / len(dated) if dated else 0.0


def _order_beside(
    sheet: Sheet, column: Column, found: list[Readings | None], unsure: NDArray[np.bool_]
) -> int | None:
    """The order under which the dates repeat another column's dates, or fall in its months."""
    rows = np.flatnonzero(unsure)[:_ROWS_COMPARED]
    own = [both for row in rows if (both := found[column.codes[row]])]
    for other in sheet.columns:
        if other is column or len(other.codes) != len(column.codes):
            continue
        cells = [other.cell(row) for row in rows]
        if words(other.heading) in spellings("month"):
            theirs = [str(month_named(cell) or cell).zfill(2) for cell in cells]
            style = "%m"
        else:
            theirs, style = [cell[:10] for cell in cells], "%Y-%m-%d"
        for order in (0, 1):
            if [format(both[order], style) for both in own] == theirs:
                return order
    return None


def _order(sheet: Sheet, column: Column, found: list[Readings | None]) -> int:
    """Which of a cell's two readings the column uses."""
    if sheet.dialect.dates:
        return ORDERS.index(sheet.dialect.dates)
    rows = np.bincount(column.codes, minlength=len(found))
    votes = [
        sum(n for n, both in zip(rows, found, strict=True) if both and not both[1 - order])
        for order in (0, 1)
    ]
    unsure = np.array([bool(both and all(both) and both[0] != both[1]) for both in found], bool)
    if not any(votes) and (rows_unsure := unsure[column.codes]).any():
        if (order := _order_beside(sheet, column, found, rows_unsure)) is not None:
            return order
        sheet.refuse(
            column,
            rows_unsure & (np.cumsum(rows_unsure) == 1),
            "That is ambiguous: no date in the column shows whether the day or the month is "
            "first. Say which with --dates day-first or --dates month-first (in Python, dates=).",
        )
    return int(votes[1] > votes[0])


def _iso_dates(column: Column) -> NDArray[np.datetime64] | None:
    """The dates of a column that has nothing but ISO dates of one length."""
    stated = column.values[column.values != ""]
    if not (len(stated) and isinstance(stated[0], str) and _ISO.fullmatch(stated[0])):
        return None
    style = "%Y-%m-%d" + (stated[0][10:11] + "%H:%M:%S")[: max(len(stated[0]) - 10, 0)]
    try:
        dates = pd.to_datetime(column.values, format=style, cache=False)
    except (ValueError, TypeError):
        return None
    usual = dates.min().year in _YEARS and dates.max().year in _YEARS
    return dates.to_numpy("datetime64[s]")[column.codes] if usual else None


def read_dates(sheet: Sheet, column: Column) -> NDArray[np.datetime64]:
    """A column's dates and clock times. Other cells are recorded as faults, and are NaT."""
    if not column.is_parsed and (dates := _iso_dates(column)) is not None:
        return dates
    found = [readings(cell, numbers=True) for cell in column.values]
    order = _order(sheet, column, found)
    moments = [both[order] if both else None for both in found]
    wrong = [m is None and not is_blank(c) for m, c in zip(moments, column.values, strict=True)]

    def cure(cell: str) -> str:
        if readings(cell):
            return f"The column's dates are {ORDERS[order]}. Write them all one way."
        return "Expected a date, such as 2020-03-14."

    sheet.refuse(column, np.array(wrong, bool)[column.codes], cure)
    return pd.DatetimeIndex(moments).to_numpy("datetime64[s]")[column.codes]
