"""Recognise a sheet as one of the layouts, and find its parts as the layout describes them."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from catchstats.foundation.errors import suggestion
from catchstats.foundation.wording import counted
from catchstats.inputs.importing.layouts import Layout, TableLayout
from catchstats.inputs.importing.parts import Part
from catchstats.inputs.reading.cells import Column, Dialect, Sheet, name_rows, text_of
from catchstats.inputs.reading.sheets import read_sheets
from catchstats.inputs.wordings import plain, spellings, split_unit, wordings

# Columns whose usual wordings count in any layout: 'District name' does for 'District'.
_REWORDED = ("region", "year", "month", "method", "species")


@lru_cache(maxsize=4096)
def _forms(heading: str) -> frozenset[str]:
    """What stays the same when a heading's case, spacing, unit or order of words drifts."""
    found = split_unit(heading)[0] or (plain(heading),)
    stem = [word for word in found if word != "name"] or found
    return frozenset({"".join(stem), "".join(sorted(stem))})


def _reworded(heading: str, other: str) -> bool:
    both = {split_unit(heading)[0], split_unit(other)[0]}
    return any(both <= spellings(name) for name in _REWORDED)


def _find(columns: list[Column], headings: Iterable[str]) -> Column | None:
    """The column with the first of some headings that is there."""
    tests = (
        lambda heading, other: plain(heading) == plain(other),
        lambda heading, other: _forms(heading) & _forms(other),
        _reworded,
    )
    for heading in headings:
        for test in tests:
            for column in columns:
                if test(heading, column.heading) or test(heading, " ".join(column.parts)):
                    return column
    return None


def _title_columns(sheet: Sheet) -> list[Column]:
    """Lines such as 'station,id,8006' or 'River: Wye' above the table, as columns."""
    lines = [line if len(line) > 1 else tuple(line[0].split(":", 1)) for line in sheet.titles]
    return [
        Column.constant(" ".join(line[:-1]), line[-1].strip(), len(sheet.rows))
        for line in lines
        if len(line) > 1
    ]


def _matches(sheet: Sheet, layout: Layout) -> dict[str, Column]:
    """The sheet's column for each heading that a layout mentions."""
    columns = sheet.columns + _title_columns(sheet)
    keys = [heading for lookup in layout.lookups for heading in lookup["match"]]
    mentioned = [*layout.used, *layout.recognise, *layout.ignore, *layout.leave_out, *keys]
    found = {
        heading: _find(columns, [heading, *layout.headings.get(heading, ())])
        for heading in [*mentioned, *layout.patterns]
    }
    return {heading: column for heading, column in found.items() if column}


def _fit(sheet: Sheet, layout: Layout) -> tuple[int, int]:
    """How many of the headings that mark a layout, and of all its headings, a sheet has."""
    found = _matches(sheet, layout)
    marks = [*(layout.recognise or layout.required), *layout.patterns]
    if not marks or not found.keys() >= set(marks):
        return 0, 0
    if 2 * len(found.keys() & layout.required) <= len(layout.required) > 0:
        return 0, 0
    for heading, pattern in layout.patterns.items():
        texts = set(found[heading].texts())
        if 2 * sum(bool(re.fullmatch(pattern, text)) for text in texts) <= len(texts):
            return 0, 0
    return len(set(found.values())), len(layout.ignore)


def recognised(sheet: Sheet, layouts: Iterable[Layout]) -> Layout | None:
    """The layout that accounts for the most of a sheet's columns, if any fits."""
    fits = [(_fit(sheet, layout), layout) for layout in layouts]
    (columns, _), best = max(fits, key=lambda fit: fit[0], default=((0, 0), None))
    return best if columns else None


def _from_file_name(sheet: Sheet, layout: Layout) -> dict[str, Column]:
    found = re.search(layout.file_name, Path(sheet.file).stem)
    return {
        heading: Column.constant(heading, text.replace("_", " "), len(sheet.rows))
        for heading, text in (found.groupdict() if found else {}).items()
        if text
    }


def _look_up(sheet: Sheet, layout: Layout, found: dict[str, Column]) -> None:
    """Add the columns that come from files in the same folder, where those files are there."""
    for lookup in layout.lookups:
        [(own, theirs)] = lookup["match"].items()
        path = Path(sheet.file).with_name(lookup["file"])
        if own not in found or not path.is_file():
            continue
        other = read_sheets(path, Dialect(totals="keep"))[0]
        sheet.faults += other.faults
        if not (key := _find(other.columns, [theirs])):
            continue
        sheet.note(f"Looked up each {own} in {path.name}")
        for heading, source in lookup["take"].items():
            if heading not in found and (column := _find(other.columns, [source])):
                table = dict(zip(key.texts(), column.texts(), strict=True))
                cells = [table.get(text_of(cell), "") for cell in found[own].values]
                found[heading] = Column(found[own].codes, np.array(cells, object), heading)


def _translated(column: Column, meanings: dict[str, str]) -> Column:
    """A column with other words for the cells that are, or start with, one of `meanings`."""
    longest_first = sorted(meanings, key=len, reverse=True)

    def meaning(cell: str) -> str:
        starts = (text for text in longest_first if f"{plain(cell)} ".startswith(f"{plain(text)} "))
        return next((meanings[text] for text in starts), cell)

    cells = [meaning(text_of(cell)) for cell in column.values]
    return replace(column, values=np.array(cells, object))


def _without_rows_left_out(sheet: Sheet, layout: Layout) -> Sheet:
    for heading, cells in layout.leave_out.items():
        if column := _matches(sheet, layout).get(heading):
            unwanted = np.isin(list(map(plain, column.texts())), list(map(plain, cells)))
            if unwanted.any():
                rows = f"{counted(unwanted.sum(), 'row')} ({name_rows(sheet.rows[unwanted])})"
                sheet.note(f"Left out {rows}, as the layout says", column.heading)
                sheet = sheet.only(~unwanted)
    return sheet


def _part(sheet: Sheet, table: TableLayout, found: dict[str, Column]) -> Part:
    part = Part(sheet, table.table, {}, table.on_conflict)
    for name, value in table.values.items():
        part.fix(name, value)
    for name, headings in table.columns.items():
        if columns := [found[heading] for heading in headings if heading in found]:
            words = table.translate.get(name)
            part.columns[name] = [_translated(c, words) if words else c for c in columns]
    return part


def parts_by_layout(sheet: Sheet, layout: Layout) -> tuple[list[Part], list[Column]]:
    """A sheet's parts, and the columns that the layout does not mention."""
    sheet = _without_rows_left_out(sheet, layout)
    found = _from_file_name(sheet, layout) | _matches(sheet, layout)
    others = [column for column in sheet.columns if column not in found.values()]
    for heading in (heading for heading in layout.required if heading not in found):
        spare = [column.heading for column in others]
        cure = f"Say which it is with --rename 'ITS HEADING={heading}'."
        cure = f"{suggestion(heading, spare)} {cure}" if spare else "Add it, even if it is empty."
        sheet.fault(f"{layout.title} needs a column {heading!r}", cure, sheet.header_row)
    for column in others:
        twin = _find([c for c in sheet.columns if c not in others], [column.heading])
        if twin and plain(twin.heading) == plain(column.heading) not in wordings().quality_headings:
            problem = "More than one column has this heading"
            sheet.fault(problem, "Rename all but one.", sheet.header_row, column.heading)
    _look_up(sheet, layout, found)
    for heading in found.keys() & set(layout.underscored):
        cells = [text_of(cell).replace("_", " ") for cell in found[heading].values]
        found[heading] = replace(found[heading], values=np.array(cells, object))
    return [_part(sheet, table, found) for table in layout.tables], others
