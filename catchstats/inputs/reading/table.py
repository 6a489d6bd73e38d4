"""Any one table, as a DataFrame with a type for each column."""

import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.foundation.errors import suggestion, warn
from catchstats.foundation.wording import listed
from catchstats.inputs.reading.cells import Cell, Column, Dialect, Sheet
from catchstats.inputs.reading.dates import read_dates, share_of_dates
from catchstats.inputs.reading.numbers import read_numbers, share_of_numbers
from catchstats.inputs.reading.sheets import read_sheets
from catchstats.inputs.reading.sizes import refusal
from catchstats.inputs.wordings import heading_kind

# A leading zero, or more digits than a float can hold.
_CODE = re.compile(r"^(?:0\d|\d{16,}$)", re.MULTILINE)
_DIGIT = re.compile(r"\d")
_NO_LABEL = ("na", "n/a", "n.a.", "nan", "null", "nil")
_FLAGS = {"true": True, "false": False, "": None, "na": None}


def read_table(
    path: str | Path,
    *,
    sheet: str | None = None,
    decimal: Literal[".", ","] | None = None,
    dates: Literal["day-first", "month-first"] | None = None,
    encoding: str | None = None,
    totals: Literal["check", "drop", "keep"] = "check",
    text: Collection[str] = (),
) -> pd.DataFrame:
    """Read a table from a text file or a spreadsheet, as it was saved.

    The delimiter, encoding, header and decimal mark are found from the file. Titles, footnotes
    and total rows are left out, with a warning. ``[x]``, ``[c]`` and ``-`` among numbers are
    missing, and ``nil`` is zero. Keys such as ``007`` and a river called ``NA`` stay text.

    Parameters
    ----------
    path
        A file with commas, semicolons or tabs, or an .xlsx, .xls or .ods workbook.
    sheet
        The sheet to read. Without it, sheets with the same headings are stacked, and a column
        ``sheet`` says which each row is from.
    decimal, dates
        The decimal mark and the order of day and month, where nothing in the file settles them.
    encoding
        For text that is not UTF-8, UTF-16 or Windows-1252.
    totals
        Total rows are checked against their sums and left out, left out unchecked, or kept.
    text
        Headings of columns to keep as text, however much they look like numbers.

    Returns
    -------
    The table, with its headings as typed, less outer spaces.

    Raises
    ------
    InputError
        With every cell that is wrong or ambiguous, by row and column.

    Examples
    --------
    >>> import catchstats as cs
    >>> rivers = cs.read_table("data/england-wales-1993/rivers.csv")
    >>> list(rivers.columns[:2])
    ['river', 'region']
    """
    sheets = read_sheets(path, Dialect(sheet, decimal, dates, encoding, totals))
    if len({frozenset(column.heading for column in one.columns) for one in sheets}) > 1:
        problem = f"There are different tables in the sheets {listed(repr(s.name) for s in sheets)}"
        raise refusal(Path(path), problem, "Choose one with --sheet (in Python, sheet=).")
    tables = [_typed_table(one, [text] if isinstance(text, str) else text) for one in sheets]
    for one in sheets:
        one.raise_faults()
    if notes := [str(note) for one in sheets for note in one.notes]:
        warn("\n".join(notes))
    if len(tables) == 1:
        return tables[0]
    named = [
        table if "sheet" in table else table.assign(sheet=one.name)
        for table, one in zip(tables, sheets, strict=True)
    ]
    return pd.concat(named, ignore_index=True)


def _typed_table(sheet: Sheet, text: Collection[str]) -> pd.DataFrame:
    headings = Counter(column.heading for column in sheet.columns)
    for heading in (heading for heading, count in headings.items() if count > 1):
        problem = "More than one column has this heading"
        sheet.fault(problem, "Rename all but one.", sheet.header_row, heading)
    for heading in (heading for heading in text if heading not in headings):
        sheet.fault(
            f"There is no column {heading!r} to keep as text", suggestion(heading, headings)
        )
    columns = {
        c.heading: _text(c) if c.heading in text else _typed(sheet, c) for c in sheet.columns
    }
    return pd.DataFrame(columns, copy=False)


def _text(column: Column) -> Any:
    distinct = Column(np.arange(len(column.values)), column.values).texts()
    texts = pd.array(distinct, "str")
    texts[distinct == ""] = None
    return texts.take(column.codes)


def _typed(sheet: Sheet, column: Column) -> Any:
    if column.is_parsed:
        return _whole_if_all_are(column.values)
    kind = heading_kind(column.heading)
    stated = column.values[np.bincount(column.codes, minlength=len(column.values)) > 0]
    words = {str(cell).lower() for cell in stated[:9]}
    if len(stated) < 9 and words <= _FLAGS.keys() and words & {"true", "false"}:
        flags = pd.array(column.each(lambda cell: _FLAGS.get(cell.lower())), "boolean")
        return flags if flags.isna().any() else flags.to_numpy(bool)
    if kind != "note" and share_of_dates(column, numbers=kind == "date") > (
        0.9 if kind == "key" else 0.5
    ):
        return read_dates(sheet, column)
    share = share_of_numbers(column)
    if kind in ("key", "note"):
        # A river called NA is not a missing number, and 1.10 is not the key 1.1.
        numeric = share == 1 and all(
            not isinstance(c, str) or not c or c.isdecimal() for c in stated
        )
    elif kind not in ("count", "measure") and _are_labels(stated):
        numeric = False
    else:
        numeric = np.isnan(share) or share > 0.5 or (share > 0 and kind == "count")
    if not numeric or (kind not in ("period", "count") and _CODE.search(column.joined())):
        return _text(column)
    return _numbers(sheet, column, counts=kind == "count" and len(stated) > 1)


def _are_labels(cells: Collection[Cell]) -> bool:
    """'None' and 'closed' stand for figures only where there are figures beside them."""
    if any(not isinstance(cell, str) or _DIGIT.search(cell) for cell in cells):
        return False
    return any(str(cell)[:1].isalpha() and str(cell).lower() not in _NO_LABEL for cell in cells)


def _numbers(sheet: Sheet, column: Column, *, counts: bool) -> Any:
    cure = f"If the column is not numbers, pass text=[{column.heading!r}] to read_table."
    values, units = read_numbers(sheet, column, whole=counts, cure=cure)
    if units is not None:
        unit = next(unit for unit in units if unit)
        other = (units != unit) & ((units != "") | ((unit == "%") & ~np.isnan(values)))
        sheet.refuse(column, other, f"Other cells are in {unit}. Use one unit throughout.")
        sheet.note(f"The numbers are in {unit}, as typed", column.heading)
    pointed = any(isinstance(cell, str) and cell.endswith(".0") for cell in column.values[:50])
    return values if pointed else _whole_if_all_are(values)


def _whole_if_all_are(values: NDArray[Any]) -> NDArray[Any]:
    whole = len(values) and values.dtype.kind == "f" and (values == values.round()).all()
    return values.astype(np.int64) if whole and (np.abs(values) < 2**53).all() else values
