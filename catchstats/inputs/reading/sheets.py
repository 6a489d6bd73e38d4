"""A file's tables, without the titles, footnotes, totals and empty space around them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from catchstats.foundation.errors import Fault, InputError, require_choice, suggestion
from catchstats.foundation.wording import listed
from catchstats.inputs.reading.cells import (
    MOST_FAULTS_OF_A_KIND,
    Cell,
    Column,
    Dialect,
    Mask,
    Sheet,
    columns_of,
    name_rows,
    text_of,
    tidy,
)
from catchstats.inputs.reading.dates import ORDERS
from catchstats.inputs.reading.delimited import Delimited
from catchstats.inputs.reading.headers import ROWS_SEARCHED, Header, find_header
from catchstats.inputs.reading.numbers import figure
from catchstats.inputs.reading.sizes import as_path, refusal
from catchstats.inputs.reading.totals import without_totals
from catchstats.inputs.reading.workbooks import cells_without_values, is_workbook, workbook_sheets
from catchstats.inputs.wordings import heading_kind, plain, wordings, year_named

_FOOTNOTE = re.compile(
    r"(?:foot)?notes?\b|sources?\b|key:|n\.?b\b|end of|[*†‡#©\[¹²³]|```|\(\w\)|\d[.)] \D",
    re.IGNORECASE,
)
_ANNOUNCED = re.compile(r"(?:(?:foot)?notes?(?: \d+)?|sources?) ?:|©", re.IGNORECASE)
_BRACKETED_MARK = re.compile(r"\[[^\]]+\]")
_SAME_TABLE = re.compile(r"\b(?:continued|contd?|page)\b", re.IGNORECASE)
_NO_HEADER = "Put a row of column names above the figures."


def read_sheets(path: str | Path, dialect: Dialect) -> list[Sheet]:
    """Every table in a file. Faults in their rows are recorded on the sheets, not raised."""
    require_choice("decimal", dialect.decimal, (None, ".", ","))
    require_choice("dates", dialect.dates, (None, *ORDERS))
    require_choice("totals", dialect.totals, ("check", "drop", "keep"))
    path = as_path(path)
    return _workbook(path, dialect) if is_workbook(path) else [_text(path, dialect)]


def _text(path: Path, dialect: Dialect) -> Sheet:
    text = Delimited(path, dialect.encoding)
    top = list(islice(text.rows(), ROWS_SEARCHED))
    if not (header := find_header(top)):
        if any(tidy(cell) for row in top for cell in row):
            raise refusal(path, "The table has no header", _NO_HEADER)
        raise refusal(path, "The file is empty", "Save or export it again.")
    columns, lengths = text.columns(header.start, header.headings)
    blank = Sheet(str(path), "", [], np.arange(0), dialect, text.delimiter)
    if text.assumed_encoding:
        blank.note(f"The text is not UTF-8, and is read as {text.assumed_encoding}")
    return _trimmed(blank, header, columns, lengths)


def _workbook(path: Path, dialect: Dialect) -> list[Sheet]:
    tables, names, passed_over = [], [], []
    for name, hidden, rows in workbook_sheets(path):
        names.append(name)
        chosen = dialect.sheet is not None and plain(name) == plain(dialect.sheet)
        if (dialect.sheet is not None and not chosen) or not any(map(any, rows)):
            continue
        header = find_header(rows)
        if hidden and not chosen:
            passed_over.append(f"the hidden sheet {name!r}")
        elif header:
            blank = Sheet(str(path), name, [], np.arange(0), dialect)
            tables.append(_trimmed(blank, header, *columns_of(rows[header.start :])))
        elif chosen or (_has_figures(rows) and plain(name) not in wordings().cover_sheets):
            raise InputError([Fault("The table has no header", _NO_HEADER, str(path), name)])
        else:
            passed_over.append(f"the sheet {name!r}, which has no table")
    if dialect.sheet is not None and not any(plain(n) == plain(dialect.sheet) for n in names):
        problem = f"There is no sheet {dialect.sheet!r}"
        raise refusal(path, problem, suggestion(dialect.sheet, names))
    if not tables:
        raise refusal(path, "The workbook has no table", "Check that it is the right file.")
    kept = [sheet for sheet in tables if not _is_cover(sheet)] or tables
    passed_over += [f"the sheet {s.name!r}, which has no table" for s in tables if s not in kept]
    kept[0].notes += [Fault(f"Left out {sheet}", file=str(path)) for sheet in passed_over]
    if cells := cells_without_values(path):
        problem = f"Formulas with an error or no saved result are missing: {listed(cells, 6)}"
        cure = "Mend any that matter, and save the workbook again."
        kept[0].notes.append(Fault(problem, cure, str(path)))
    return [replace(sheet, has_siblings=len(kept) > 1) for sheet in kept]


def _has_figures(rows: Sequence[Sequence[Cell]]) -> bool:
    return any(isinstance(cell, float) for row in rows[:ROWS_SEARCHED] for cell in row)


def _is_cover(sheet: Sheet) -> bool:
    return (
        len(sheet.columns) < 2
        or not len(sheet.rows)
        or plain(sheet.name) in wordings().cover_sheets
    )


def _trimmed(
    blank: Sheet, header: Header, columns: list[Column], lengths: NDArray[np.int32]
) -> Sheet:
    """Name the columns, and keep only the rows that hold data."""
    columns += [Column.constant("", "", len(lengths)) for _ in header.headings[len(columns) :]]
    named = [
        replace(column, heading=heading, parts=parts)
        for column, heading, parts in zip(columns, header.headings, header.parts, strict=False)
    ]
    rows = np.arange(len(lengths)) + header.start + 1
    sheet = replace(
        blank,
        columns=named + columns[len(named) :],
        rows=rows,
        header_row=header.row + 1,
        titles=header.titles,
    )
    if header.titles and header.fields:
        sheet.note(f"Read the header from row {header.row + 1}, and the lines above it as titles")
    filled = np.zeros(len(rows), np.int16)
    for column in sheet.columns:
        filled += column.filled()
    repeated = _repeated_headers(sheet)
    _refuse_second_table(sheet, filled, repeated)
    prose = _footnotes(sheet, filled)
    for row in np.flatnonzero(prose):
        sheet.remarks[int(rows[row])] = " ".join(c.cell(row) for c in sheet.columns).strip()
    remarks = prose | repeated
    if remarks.any():
        sheet.note(f"Left out the notes or headings in {name_rows(rows[remarks])}")
    sheet = without_totals(sheet.only((filled > 0) & ~remarks))
    if sheet.delimiter and header.fields:
        sheet = sheet.only(~_ragged(sheet, lengths[sheet.rows - header.start - 1], header.fields))
    sheet.columns = [
        column if column.heading else replace(column, heading=f"column {place}")
        for place, column in enumerate(sheet.columns, 1)
        if column.heading or column.filled().any()
    ]
    return sheet


def _footnotes(sheet: Sheet, filled: NDArray[np.int16]) -> Mask:
    """Rows of prose: marked as notes, as long as a sentence, or set apart under the table."""
    found = np.zeros(len(filled), bool)
    width = sum(bool(column.heading) for column in sheet.columns)
    full = np.flatnonzero(filled > 1)
    last = full[-1] if len(full) else len(filled)
    gaps = np.flatnonzero(filled[last:] == 0)
    apart = last + gaps[0] if len(gaps) else len(filled)
    sparse = np.flatnonzero((filled > 0) & (filled < width) & (filled <= 3))
    tail = np.flatnonzero(filled)[-20:]
    for row in np.union1d(sparse[filled[sparse] == 1][-2_000:], tail):
        cells = [cell for column in sheet.columns if (cell := column.cell(row))]
        if len(cells) > 1 and _is_split_note(
            cells, width, follows_note=bool(row and found[row - 1])
        ):
            found[row] = True
            continue
        if any(figure(cell) for cell in cells[1:]) or cells[0][0].isdigit() > (" " in cells[0]):
            continue
        marked, sentence = bool(_FOOTNOTE.match(cells[0])), len(cells[0].split()) >= 5
        if width < 2:
            found[row] = cells[0].startswith("```")
        elif len(cells) == 1:
            found[row] = marked or sentence or row > apart
        else:
            after_gap = row > 0 and (filled[row - 1] == 0 or found[row - 1])
            found[row] = marked and (len(cells) < width or after_gap)
    return found


def _is_split_note(cells: list[str], width: int, *, follows_note: bool) -> bool:
    """A note in several cells: 'Source: EA, 2021', or a mark or a number beside its text."""
    if len(cells) >= width and not follows_note:
        return False
    if _ANNOUNCED.match(cells[0]):
        return True
    wordy = all(cell[0].isalpha() for cell in cells[1:])
    if cells[0].isdecimal():
        return wordy and len(cells[0]) < 3 and " " in cells[1] and follows_note
    return wordy and bool(_BRACKETED_MARK.fullmatch(cells[0]))


def _repeated_headers(sheet: Sheet) -> Mask:
    found = np.full(len(sheet.rows), len(sheet.columns) > 1)
    for column in sheet.columns:
        if column.is_parsed or not found.any():
            return np.zeros(len(sheet.rows), bool)
        if column.parts:
            found &= column.each(lambda cell, own=column.parts: text_of(cell) in own, bool)  # type: ignore[misc]
    return found


def _refuse_second_table(sheet: Sheet, filled: NDArray[np.int16], repeated: Mask) -> None:
    """The header again, under a new title or with other columns, would be taken for more rows."""
    named = [column for column in sheet.columns if column.parts]
    if len(named) < 2 or named[0].is_parsed:
        return
    first, titles = named[0], {cell for line in sheet.titles for cell in line}
    again = (first.values == first.parts[0])[first.codes] & (filled > 1)
    for row in np.flatnonzero(again)[:MOST_FAULTS_OF_A_KIND]:
        cells = [cell for column in named[1:] if (cell := column.cell(row))]
        heads = all(year_named(cell) or not figure(cell) for cell in cells)
        above = np.flatnonzero(filled[:row])[-1:]
        title = "".join(c.cell(r) for r in above if filled[r] == 1 for c in sheet.columns)
        retitled = title and title not in titles and not _SAME_TABLE.search(title)
        if retitled if repeated[row] else heads and heading_kind(first.heading):
            cure = "Give each table a sheet or a file of its own."
            place = (sheet.file, sheet.name, int(sheet.rows[row]))
            raise InputError([Fault("A second table starts here", cure, *place)])


def _ragged(sheet: Sheet, lengths: NDArray[np.int32], fields: int) -> Mask:
    """Record the rows with too many or too few cells, whose figures may be in the wrong columns."""
    needed = fields
    while needed and heading_kind(sheet.columns[needed - 1].heading or "note") == "note":
        needed -= 1
    wrong = lengths < needed
    if len(sheet.columns) > fields and len(lengths):
        wrong |= lengths > max(fields, int(np.bincount(lengths).argmax()))
        wrong |= np.any([column.filled() for column in sheet.columns[fields:]], axis=0)
    for place in np.flatnonzero(wrong)[:MOST_FAULTS_OF_A_KIND]:
        sheet.fault(
            f"The header has {fields} cells, and this row has {lengths[place]}",
            f"Put quotes round any cell with {sheet.delimiter!r} in it."
            if lengths[place] > fields
            else f"Write {sheet.delimiter!r} for each empty cell, and check the file is whole.",
            int(sheet.rows[place]),
        )
    return wrong
