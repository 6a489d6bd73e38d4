"""Spreadsheets: .xlsx, .xls and .ods, measured before they are opened."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path
from typing import Any
from xml.parsers import expat

from catchstats.foundation.errors import InputError
from catchstats.inputs.reading.cells import Cell
from catchstats.inputs.reading.sizes import MEGABYTE, file_bytes, refusal, require_within
from catchstats.inputs.wordings import heading_kind, year_named

Merge = tuple[tuple[int, int], tuple[int, int]]

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s(?:[^<>]*?\s)?r=[\"']([A-Za-z]+)(\d+)[\"'][^<>]*(?<!/)>")
_SHARED_TEXT = re.compile(rb"t=[\"']s[\"'][^<>]*>\s*<(?:\w+:)?v>(\d+)")
_NO_VALUE = re.compile(
    rb'<c r="([A-Z]+\d+)"[^<>]*?'
    rb'(?: t="e"[^<>]*>|(?<!t="str")><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>)'
)
_BLOCK_BYTES = 4 * MEGABYTE
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError, ValueError)


def is_workbook(path: Path) -> bool:
    """Whether a file is a spreadsheet, whatever its name says."""
    return file_bytes(path, 4) in (_ZIP, _OLD_EXCEL)


def _require_extent(path: Path, rows: int, columns: int) -> None:
    """A sheet is held as a full rectangle, however few of its cells are filled."""
    require_within(path, "rows", rows)
    require_within(path, "columns", columns)
    require_within(path, "cells in a sheet", rows * columns)


def _blocks(archive: zipfile.ZipFile, member: str, boundary: bytes) -> Iterator[bytes]:
    """A member's XML in blocks that end at a `boundary`, where there is one."""
    with archive.open(member) as file:
        rest = b""
        while block := file.read(_BLOCK_BYTES):
            whole, mark, rest = (rest + block).rpartition(boundary)
            yield whole + mark if mark else rest
            rest = rest if mark else rest[-200:]
        yield rest


def _measure_xlsx(path: Path, archive: zipfile.ZipFile) -> None:
    members = archive.namelist()
    lengths: list[int] = []
    for member in (name for name in members if name.lower().endswith("sharedstrings.xml")):
        for block in _blocks(archive, member, b"si>"):
            lengths += map(len, re.split(rb"</(?:\w+:)?si>", block)[:-1])
    characters = 0
    for member in members:
        rows = columns = 0
        for block in _blocks(archive, member, b"row>"):
            cells = _FILLED_CELL.findall(block)
            rows = max([rows, *(int(row) for _, row in cells)])
            columns = max([columns, *map(_column_number, {letters for letters, _ in cells})])
            _require_extent(path, rows, columns)
            # A text is stored once, but unpacked for every cell that shows it.
            shown = map(int, _SHARED_TEXT.findall(block))
            characters += sum(lengths[index] for index in shown if index < len(lengths))
            require_within(path, "megabytes unpacked", characters / MEGABYTE)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[:-9:-1]))


class _OpenDocument:
    """Walks an .ods file, where one element can stand for a million rows, and notes its merges."""

    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self.path = path
        self.merges: dict[str, list[Merge]] = {}
        self.sheet = ""
        self.row = self.column = self.rows = self.cells = self.widest = self.characters = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = lambda text: self._spend(len(text))
        with archive.open("content.xml") as file:
            parser.ParseFile(file)

    def _spend(self, characters: int) -> None:
        self.characters += characters * self.rows * self.cells
        require_within(self.path, "megabytes unpacked", self.characters / MEGABYTE)

    def _start(self, tag: str, given: dict[str, str]) -> None:
        if tag == "table:table":
            self.sheet = given.get("table:name", "")
            self.row = self.rows = self.widest = 0
        elif tag == "table:table-row":
            self.row += self.rows
            self.rows = int(given.get("table:number-rows-repeated", 1))
            self.column = self.cells = 0
        elif tag == "text:s":
            self._spend(int(given.get("text:c", 1)))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += self.cells
            self.cells = int(given.get("table:number-columns-repeated", 1))
            if any(name.endswith(("value", "value-type")) for name in given):
                self.widest = max(self.widest, self.column + self.cells)
                _require_extent(self.path, self.row + self.rows, self.widest)
            if (down := int(given.get("table:number-rows-spanned", 1))) > 1:
                merge = ((self.row, self.column), (self.row + down - 1, self.column))
                self.merges.setdefault(self.sheet, []).append(merge)


def _measure(path: Path) -> dict[str, list[Merge]]:
    """Refuse a packed workbook that is too large. Returns the merged cells of an .ods file."""
    if file_bytes(path, 4) != _ZIP:
        return {}
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        require_within(path, "megabytes unpacked", unpacked / MEGABYTE)
        if "content.xml" in archive.namelist():
            return _OpenDocument(path, archive).merges
        _measure_xlsx(path, archive)
    return {}


def cells_without_values(path: Path) -> list[str]:
    """The cells of an .xlsx file that hold #REF! or the like, or a formula never worked out."""
    if file_bytes(path, 4) != _ZIP:
        return []
    with zipfile.ZipFile(path) as archive:
        sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/sheet"))
        blocks = (block for name in sheets for block in _blocks(archive, name, b"row>"))
        doubtful = (block for block in blocks if b"<f" in block or b't="e"' in block)
        return [cell.decode() for block in doubtful for cell in _NO_VALUE.findall(block)]


def _cell(value: Any) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime) and value.time() == datetime.min.time():
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()[:19]
    return float(value) if isinstance(value, int) else str(value)


def _fill_down(rows: list[list[Cell]], merges: list[Merge]) -> None:
    """Repeat a merged label in each of its rows. A merged count stays once, as it was counted."""
    for (top, left), (bottom, _) in merges:
        if top >= len(rows) or left >= len(rows[top]):
            continue
        cell = rows[top][left]
        headings = (heading_kind(str(row[left])) for row in rows[: min(top, 30)])
        kinds = {kind for kind in headings if kind}
        if isinstance(cell, str) or kinds & {"key", "period"} or (year_named(cell) and not kinds):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = cell


def workbook_sheets(path: Path) -> Iterator[tuple[str, bool, list[list[Cell]]]]:
    """Each sheet's name, whether it is hidden, and its rows from row 1. Dates are ISO text."""
    import python_calamine as calamine

    try:
        merges = _measure(path)
        with path.open("rb") as file, calamine.CalamineWorkbook.from_filelike(file) as book:
            for about in book.sheets_metadata:
                if about.typ != calamine.SheetTypeEnum.WorkSheet:
                    continue
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (-1, -1)
                _require_extent(path, last_row + 1, last_column + 1)
                found = sheet.to_python(skip_empty_area=False) if sheet.end else []
                rows = [[_cell(value) for value in row] for row in found]
                _fill_down(rows, sheet.merged_cell_ranges or merges.get(about.name, []))
                yield about.name, about.visible != calamine.SheetVisibleEnum.Visible, rows
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust is not an Exception, and has no class to import.
        damaged = isinstance(error, (*_DAMAGE, OSError, calamine.CalamineError))
        if not damaged and type(error).__name__ != "PanicException":
            raise
        problem = "The workbook is damaged, has a password, or is not a spreadsheet"
        raise refusal(path, problem, "Open it, and save it again as .xlsx or CSV.") from error
