"""One of a dataset's own tables, read from its file and checked against its schema."""

from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.foundation.errors import suggestion
from catchstats.foundation.wording import listed
from catchstats.inputs.consistency import inconsistencies
from catchstats.inputs.headings import column_named, unit_of
from catchstats.inputs.reading.cells import Column, Mask, Sheet
from catchstats.inputs.reading.numbers import share_of_numbers
from catchstats.inputs.river_names import RiverNames
from catchstats.inputs.schema import ColumnSchema, TableSchema
from catchstats.inputs.values import is_empty, mark_grilse, mark_withheld, read_required
from catchstats.inputs.wordings import heading_kind, plain


def _match_headings(sheet: Sheet, schema: TableSchema) -> tuple[dict[str, Column], list[Column]]:
    """The sheet's column for each of the schema's, and the columns that are left over."""
    exact = {plain(column.heading) for column in sheet.columns}
    matched: dict[str, Column] = {}
    others = []
    for column in sheet.columns:
        name = column_named(column.heading, schema)
        if name is None or (plain(name) in exact and plain(name) != plain(column.heading)):
            others.append(column)
        elif name in matched:
            problem = f"This and {matched[name].heading!r} both give {name}"
            sheet.fault(problem, "Keep one of them.", sheet.header_row, column.heading)
        else:
            matched[name] = column
    return matched, others


def _is_whole(sheet: Sheet, schema: TableSchema, matched: set[str], others: list[Column]) -> bool:
    """Record required columns that are absent, and optional ones that seem to be misspelt."""
    headings = [column.heading for column in others]
    required = [name for name, column in schema.columns.items() if column.required]
    for name in (name for name in schema.columns if name not in matched):
        near = get_close_matches(name, headings, 1, 0.6 if name in required else 0.85)
        if name in required:
            cure = (
                f"Rename {near[0]!r}, if that is it."
                if near
                else f"It needs {listed(required)}. For another shape, use catchstats import."
            )
            sheet.fault(f"There is no column {name!r}", cure, sheet.header_row)
        elif near:
            problem = f"{schema.name} has no such column"
            sheet.fault(problem, suggestion(near[0], [name]), sheet.header_row, near[0])
    return matched >= set(required)


def _keys(sheet: Sheet, column: Column, names: RiverNames) -> tuple[NDArray[np.object_], Mask]:
    """Each row's river, and which rows name none that is known."""
    spelt = Column(np.arange(len(column.values)), column.values).texts()
    keys = np.array([name and names.key(name) for name in spelt], object)
    unknown = pd.isna(keys)[column.codes]
    # A river that is missing from the list is one fault, however many rows it has.
    first = ~pd.Series(column.codes).duplicated().to_numpy()
    rows = np.bincount(column.codes, minlength=len(keys))
    counts = dict(
        zip(map(column.cell, np.flatnonzero(first)), rows[column.codes[first]], strict=True)
    )

    def cure(name: str) -> str:
        return names.advice(name) + (
            f" It is in {counts[name]:,} rows." if counts[name] > 1 else ""
        )

    sheet.refuse(column, unknown & first, cure)
    return np.where(pd.isna(keys), "", keys)[column.codes], unknown


def attribute_schema(column: Column, schema: TableSchema) -> ColumnSchema | None:
    """How to read a column that the schema does not name, where the table takes such numbers."""
    numeric = heading_kind(column.heading) not in ("key", "note") and share_of_numbers(column) > 0.5
    if schema.extra_columns and numeric:
        return ColumnSchema(column.heading, schema.extra_columns, "")
    return None


def read_own_table(
    sheet: Sheet, schema: TableSchema, names: RiverNames | None, *, keep_others: bool = False
) -> pd.DataFrame | None:
    """The sound rows of a table, indexed by their rows in the file. Faults go on the sheet."""
    matched, others = _match_headings(sheet, schema)
    whole = _is_whole(sheet, schema, set(matched), others)
    values: dict[str, Any] = {}
    unsound = np.zeros(len(sheet.rows), bool)
    for name, column in matched.items():
        own = schema.columns[name]
        values[name] = read_required(sheet, column, own, unit_of(column, own))
        if own.type == "river" and names:
            values[name], unknown = _keys(sheet, column, names)
            unsound |= unknown
        if own.required is True:
            unsound |= is_empty(values[name])
    for column in others:
        if attribute := attribute_schema(column, schema):
            values[column.heading] = read_required(sheet, column, attribute)
        elif keep_others:
            values[column.heading] = column.texts()
        elif column.filled().any():
            sheet.note(f"{schema.name} has no such column, so it is not read", column.heading)
    if not whole:
        return None
    if "species" in matched and "sea_age" in schema.columns:
        mark_grilse(values, matched["species"])
    if "withheld" in schema.columns:
        mark_withheld(values, [matched[n] for n in ("retained", "released") if n in matched])
    if "date" in values:
        values["date"] = values["date"].astype("datetime64[D]")
    keys = {matched[name].heading for name in schema.key if name in matched and name != "river"}
    unsound |= np.isin(sheet.rows, [f.row or 0 for f in sheet.faults if f.column in keys])
    table = schema.complete(pd.DataFrame(values)[~unsound]).set_axis(sheet.rows[~unsound])
    sheet.add_faults(inconsistencies(table, schema))
    return table
