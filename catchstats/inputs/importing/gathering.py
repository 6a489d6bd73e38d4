"""A sheet of any shape, understood as parts and read as rows, before it meets a dataset."""

from dataclasses import replace

import pandas as pd

from catchstats.foundation.wording import listed
from catchstats.inputs.importing.by_headings import FIGURES, parts_by_headings
from catchstats.inputs.importing.by_layout import parts_by_layout
from catchstats.inputs.importing.context import complete
from catchstats.inputs.importing.extraction import LOST, extract
from catchstats.inputs.importing.flows import extract_flows, is_flow
from catchstats.inputs.importing.layouts import Layout
from catchstats.inputs.importing.parts import Options, Part
from catchstats.inputs.importing.printed import as_plain_rows
from catchstats.inputs.importing.summing import once_for_all_species
from catchstats.inputs.reading.cells import Column, Sheet
from catchstats.inputs.river_names import RiverNames
from catchstats.inputs.wordings import unit_named


def sound_parts(
    sheet: Sheet, layout: Layout | None, options: Options, names: RiverNames
) -> list[Part]:
    """A sheet's parts, each with all that identifies its rows. None, if any is in doubt."""
    if layout is None:
        sheet = as_plain_rows(sheet, names)
        if not len(sheet.rows):
            return []
    parts = _find_parts(sheet, layout, options)
    flows = (part for part in parts if part.table == "flows")
    if sheet.header_faults() or not all(is_flow(part, options) for part in flows):
        return []
    return parts if all(complete(part, options, names) for part in parts) else []


def rows_of(parts: list[Part], options: Options) -> pd.DataFrame | None:
    """The rows of one table's parts, with the file's own names for its rivers."""
    table = parts[0].table
    unit = unit_named(options.given.get("unit", ""))
    for part in parts if table == "catches" else ():
        if unit and "weight_kg" in part.columns and "unit" not in part.columns:
            part.fix("unit", unit)
    frames = [extract_flows(p, options) if table == "flows" else extract(p) for p in parts]
    if any(frame is None for frame in frames):
        return None
    rows = pd.concat(frames)
    figures = [name for name in FIGURES.get(table, ()) if name in rows]
    # An empty cell in a grid of months, or the effort of released fish, is not a record.
    if table != "flows" and figures and (len(parts) > 1 or table == "effort"):
        rows = rows[rows[figures].notna().any(axis=1) | rows[LOST]]
    rows = rows.drop(columns=LOST, errors="ignore")
    return once_for_all_species(parts[0].sheet, rows) if table == "effort" else rows


def _find_parts(sheet: Sheet, layout: Layout | None, options: Options) -> list[Part]:
    if layout is None:
        parts, unread = parts_by_headings(sheet, options)
    else:
        parts, unread = parts_by_layout(sheet, layout)
        if len(layout.tables) == 1 and not _has_figures(parts[0]) and not sheet.header_faults():
            parts, unread = _across_the_top(parts[0], unread, options)
        parts = [part for part in parts if _has_figures(part)]
    if headings := [repr(column.heading) for column in unread if column.filled().any()]:
        sheet.note(f"Not read: {listed(headings, 12)}")
    return [part for part in parts if options.table in (None, part.table)]


def _has_figures(part: Part) -> bool:
    return part.table not in FIGURES or bool(part.columns.keys() & set(FIGURES[part.table]))


def _across_the_top(
    part: Part, others: list[Column], options: Options
) -> tuple[list[Part], list[Column]]:
    """A layout that names no figures leaves them to the other headings, such as months."""
    rest = replace(part.sheet, columns=others)
    parts, unread = parts_by_headings(rest, replace(options, table=part.table))
    return [replace(part, columns=part.columns | other.columns) for other in parts], unread
