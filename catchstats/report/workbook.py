"""Every table of a dataset's reports, in one accessible workbook.

It follows the UK Government Analysis Function's guidance on releasing statistics in spreadsheets:
a cover, contents and notes; one marked-up table to a sheet; no merged or empty cells; numbers
as numbers; and shorthand in square brackets.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter

from catchstats.foundation.version import VERSION
from catchstats.foundation.wording import MISSING
from catchstats.report import cells
from catchstats.report.blocks import Column, Table
from catchstats.report.house_style import HouseStyle
from catchstats.report.outline import Outline

_DECIMALS = {"count": 0, "estimate": 0, "percent": 1, "change": 1, "probability": 1, "p_value": 4}


@dataclass
class _Sheet:
    title: str
    columns: list[cells.DataColumn]
    notes: dict[str, None] = field(default_factory=dict)


def write_workbook(path: Path, outlines: Sequence[Outline], style: HouseStyle) -> None:
    """Write the workbook. A table that several regions have is one sheet, with a region column."""
    scope = outlines[0].scope
    sheets = {f"Table_{n}": sheet for n, sheet in enumerate(_sheets(outlines), start=1)}
    notes = [*outlines[0].data_notes, *(note for s in sheets.values() for note in s.notes)]
    numbers = {note: number for number, note in enumerate(dict.fromkeys(notes), start=1)}
    warning = ["All data in this workbook is simulated."] if scope.data.simulated else []
    shorthand = "; ".join(f"{mark} means {meaning}" for mark, meaning in cells.SHORTHAND.items())
    title = f"{style.title}: {scope.data.title}"

    with xlsxwriter.Workbook(path) as workbook:
        # A fixed date, so that the same inputs give the same file.
        workbook.set_properties({"title": title, "created": datetime(2000, 1, 1)})
        book = _Book(workbook)
        about = [
            style.agency and f"Published by {style.agency}.",
            scope.year and f"These are the tables of the reports for {scope.year}.",
            scope.data.source and f"Source: {scope.data.source}",
            scope.data.licence and f"Licence: {scope.data.licence}",
            "Numbers are shown rounded, and stored unrounded.",
            f"Shorthand: {shorthand}.",
            f"Made by catchstats {VERSION}.",
        ]
        book.page("Cover", title, [*warning, *(str(line) for line in about if line)], wrap=True)
        listing = [_words("Sheet", [*sheets]), _words("Title", [s.title for s in sheets.values()])]
        book.table("Contents", "Contents", [], listing, links=True)
        labels = [f"note {number}" for number in numbers.values()]
        book.table("Notes", "Notes", [], [_words("Note", labels), _words("Text", [*numbers])])
        for name, sheet in sheets.items():
            marks = "".join(f" [note {numbers[note]}]" for note in sheet.notes)
            lines = [*warning, f"Shorthand: {shorthand}. Notes are on the Notes sheet."]
            book.table(
                name, f"{name.replace('_', ' ')}: {sheet.title}{marks}", lines, sheet.columns
            )


def _words(label: str, values: Sequence[str]) -> cells.DataColumn:
    return cells.DataColumn(label, list(values), Column(label, label))


def _series_tables(outline: Outline) -> list[Table]:
    """The figures behind the rivers' profiles."""
    tables = []
    for series in (series for part in outline.parts for series in part.content.series):
        interval = ("lower", "upper") if "lower" in series.rows else None
        columns = [
            Column("river", "River", "river"),
            Column("year", "Year", "year"),
            Column("value", series.title, "count" if series.bars else "number", interval=interval),
        ]
        rows = outline.scope.rows(series.rows)
        tables += [Table(series.title, f"{series.title}, by year", rows, columns)] * (len(rows) > 0)
    return tables


def _sheets(outlines: Sequence[Outline]) -> list[_Sheet]:
    sheets: dict[tuple[object, ...], _Sheet] = {}
    for outline in outlines:
        region = outline.scope.region
        record = [block for block in outline.record if isinstance(block, Table)]
        for table in [*outline.results, *(_series_tables(outline) if region else record)]:
            columns = cells.data_columns(table, outline.scope.data.names)
            if region:
                columns.insert(0, _words("Region", [region] * len(table.rows)))
            key = (table.name, table.caption, *(column.label for column in columns))
            if key in sheets:
                for stacked, more in zip(sheets[key].columns, columns, strict=True):
                    stacked.values.extend(more.values)
            else:
                where = "regional reports" if region else "national summary"
                sheets[key] = _Sheet(f"{table.caption.rstrip('.')} ({where})", columns)
            sheets[key].notes.update(dict.fromkeys(table.notes))
    return list(sheets.values())


class _Book:
    """A workbook, with the layout that all of its sheets share."""

    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._formats: dict[str, Any] = {}

    def _format(self, **properties: object) -> Any:
        key = repr(properties)
        if key not in self._formats:
            plain = {"font_name": "Arial", "font_size": 11, "valign": "top"}
            self._formats[key] = self._workbook.add_format({**plain, **properties})
        return self._formats[key]

    def page(self, name: str, title: str, lines: Sequence[str], *, wrap: bool = False) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 110)
        sheet.write_string(0, 0, title, self._format(bold=True, font_size=14, text_wrap=wrap))
        for row, line in enumerate(lines, start=1):
            sheet.write_string(row, 0, line, self._format(text_wrap=wrap))
        return sheet

    def table(
        self,
        name: str,
        title: str,
        lines: Sequence[str],
        columns: Sequence[cells.DataColumn],
        *,
        links: bool = False,
    ) -> None:
        if not (length := len(columns[0].values)):
            self.page(name, title, ["There are none."])
            return
        sheet = self.page(name, title, ["This worksheet contains one table.", *lines])
        top, headers, seen = len(lines) + 2, [], set()
        for place, column in enumerate(columns):
            label = column.label or "Item"
            label = f"{label} ({place + 1})" if label.casefold() in seen else label
            seen.add(label.casefold())
            align = "right" if cells.is_numeric(column.shown) else "left"
            heading = self._format(bold=True, text_wrap=True, bottom=1, align=align)
            headers.append({"header": label, "header_format": heading})
            longest = max(len(v) if isinstance(v, str) else 0 for v in column.values)
            sheet.set_column(place, place, min(max(longest, len(label) // 2, 12) + 4, 90))
            for row, value in enumerate(column.values, start=top + 1):
                if links and place == 0:
                    link = self._format(underline=1, font_color="#0B57D0")
                    sheet.write_url(row, place, f"internal:'{value}'!A1", link, value)
                elif isinstance(value, str):
                    words = self._format(align=align, text_wrap=True)
                    sheet.write_string(row, place, value or MISSING, words)
                else:
                    number = self._format(align=align, num_format=_pattern(column.shown, value))
                    sheet.write_number(row, place, value, number)
        options = {"name": name.lower(), "columns": headers, "style": None, "autofilter": False}
        sheet.add_table(top, 0, top + length, len(columns) - 1, options)


def _pattern(column: Column, value: float) -> str:
    if column.style == "year":
        return "0"
    by_size = 0 if abs(value) >= 100 else 2 if abs(value) >= 1 or value == 0 else 4
    decimals = _DECIMALS.get(column.style, by_size) if column.decimals is None else column.decimals
    return f"#,##0.{'0' * decimals}" if decimals > 0 else "#,##0"
