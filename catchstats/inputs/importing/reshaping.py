"""A dataset's own table that was saved in another shape, read as an import would read it."""

import re
from dataclasses import replace

import pandas as pd

from catchstats.inputs.consistency import inconsistencies
from catchstats.inputs.importing.by_headings import FIGURES
from catchstats.inputs.importing.flows import daily_means, in_cubic_metres, refuse_two_gauges
from catchstats.inputs.importing.gathering import rows_of, sound_parts
from catchstats.inputs.importing.parts import RIVER_DETAILS, Options
from catchstats.inputs.importing.summing import added_up, refuse_repeats
from catchstats.inputs.reading.cells import Sheet
from catchstats.inputs.river_names import RiverNames
from catchstats.inputs.schema import TableSchema
from catchstats.inputs.wordings import heading_kind, plain, wordings

_CLOCK = re.compile(r"\d\d?:\d\d")


def holds_readings(sheet: Sheet) -> bool:
    """Whether a sheet of flows has quality flags or times of day, and so is not yet daily means."""
    timed = (c for c in sheet.columns if heading_kind(c.heading) in ("date", ""))
    return any(plain(c.heading) in wordings().quality_headings for c in sheet.columns) or any(
        len(set(_CLOCK.findall(column.joined()))) > 1 for column in timed if not column.is_parsed
    )


def _with_keys(sheet: Sheet, rows: pd.DataFrame, names: RiverNames) -> pd.DataFrame:
    """The rows whose river is in the dataset. Any other river is a fault."""
    regions = rows["region"].fillna("") if "region" in rows else [""] * len(rows)
    places = pd.Series(list(zip(rows["river"], regions, strict=True)), rows.index)
    keys = {}
    for row, place in places.drop_duplicates().items():
        if not (key := names.key(*place)):
            sheet.fault(f"Found the river {place[0]!r}", names.advice(*place), int(row))
        keys[place] = key
    rows = rows.assign(river=[keys[place] for place in places])
    return rows[rows["river"].notna()]


def reshaped(
    sheet: Sheet, schema: TableSchema, names: RiverNames, rivers: pd.DataFrame
) -> tuple[Sheet, pd.DataFrame] | None:
    """The sheet with its faults, and its rows. None where it is not this table in any shape."""
    if schema.name not in FIGURES or not len(sheet.rows):
        return None
    sheet = replace(sheet, faults=list(sheet.faults), notes=list(sheet.notes))
    options = Options(table=schema.name)
    parts = sound_parts(sheet, None, options, names)
    rows = rows_of(parts, options) if parts else None
    if rows is None or any(c.required and name not in rows for name, c in schema.columns.items()):
        return None
    rows = _with_keys(sheet, rows, names)
    if schema.name == "flows":
        refuse_two_gauges(sheet, rows)
        areas = rivers.drop_duplicates("river").set_index("river")["catchment_area_km2"]
        rows = daily_means(sheet, in_cubic_metres(sheet, rows, areas))
    else:
        rows = rows.drop(columns=[name for name in RIVER_DETAILS if name in rows])
        refuse_repeats(sheet, rows, schema)
        rows = added_up(sheet, rows, schema, add_up=False)
    table = schema.complete(rows).set_axis(rows.index)
    sheet.add_faults(inconsistencies(table, schema))
    return sheet, table
