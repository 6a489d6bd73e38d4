"""A part's cells, read as rows of a dataset's table. The index is the row of the file."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.inputs.headings import unit_of
from catchstats.inputs.importing.parts import Part, readable_columns
from catchstats.inputs.reading.cells import Column, Sheet, text_of
from catchstats.inputs.schema import ColumnSchema, schemas
from catchstats.inputs.values import (
    is_empty,
    mark_grilse,
    mark_withheld,
    marked,
    read_required,
    read_values,
)
from catchstats.inputs.wordings import choices, plain, unit_named, wordings

# Rows with one key that differ in this column are parts of a sum, and not repeats.
DETAIL = "_detail"
# Marks the rows whose figure the file says is unknown, where an empty cell would be no record.
LOST = "_lost"

_COUNTS = ("retained", "released", "caught", "count", "effort")
_METHODS = ("rod", "net")


def split_fate(cell: str) -> tuple[str, str]:
    """'Fixed Engine: Released' is the gear 'Fixed Engine' and the fate 'released'."""
    for fate, texts in wordings().fates.items():
        for text in texts:
            if found := re.search(rf"[\W_]*\b{text}\b\W*", cell, re.IGNORECASE):
                return f"{cell[: found.start()]} {cell[found.end() :]}".strip(), fate
    return cell, ""


def method_and_gear(cell: str) -> tuple[str, str]:
    """'Rod and line' is a method, and 'Seine net' is a method and a gear."""
    if method := choices("method", _METHODS).get(plain(cell)):
        return method, ""
    found = [m for m in _METHODS if set(plain(cell).split()) & set(wordings().gears[m])]
    return (found[0], cell) if len(found) == 1 else (cell, "")


def _recoded(column: Column, cells: list[str]) -> Column:
    return replace(column, values=np.array(cells, object))


def _with_fishery(part: Part) -> dict[str, list[Column]]:
    """A part's columns, with the method, gear and fate that one column may hold together."""
    columns = dict(part.columns)
    source = columns.get("method", columns.get("gear"))
    if not source or "method" not in schemas()[part.table].key:
        return columns
    column = source[0]
    named, fates = zip(*(split_fate(text_of(cell)) for cell in column.values), strict=True)
    methods, gears = zip(*map(method_and_gear, named), strict=True)
    columns["method"] = [_recoded(column, list(methods))]
    if any(gears):
        columns.setdefault("gear", [_recoded(column, list(gears))])
    if any(fates):
        columns.setdefault("fate", [_recoded(column, list(fates))])
    return columns


def _in_units(
    sheet: Sheet, column: Column, schema: ColumnSchema, units: Column
) -> NDArray[np.float64]:
    """Numbers whose unit is in another column."""
    values, texts = np.full(len(sheet.rows), np.nan), units.texts()
    for text in set(texts):
        rows = texts == text
        if text and not unit_named(text):
            sheet.refuse(units, rows, f"Expected a unit of {schema.name}.")
        else:
            unit = unit_named(text) or ""
            values[rows] = read_values(sheet.only(rows), column.take(rows), schema, unit)
    return values


def read_column(
    sheet: Sheet, columns: list[Column], schema: ColumnSchema, units: Column | None = None
) -> NDArray[Any]:
    """One column of a table, from one or more of a sheet's."""
    if schema.type != "number" and len(columns) > 1:
        texts = columns[0].texts()
        for other in columns[1:]:
            texts = np.where(texts == "", other.texts(), texts)
        codes, distinct = pd.factorize(texts)
        columns = [replace(columns[0], codes=codes, values=distinct)]
    each = [
        _in_units(sheet, column, schema, units)
        if units and not unit_of(column, schema)
        else read_required(sheet, column, schema, unit_of(column, schema))
        for column in columns
    ]
    return each[0] if len(each) == 1 else pd.DataFrame(each).sum(min_count=1).to_numpy()


def _by_fate(part: Part, values: dict[str, Any], column: Column) -> None:
    """Move the number in a row of released fish. Its weight and effort are not the catch's."""
    fates = column.each(lambda cell: split_fate(text_of(cell))[1])
    part.sheet.refuse(column, fates == "", "Expected retained or released.")
    released = fates == "released"
    if "retained" in values and "released" not in values:
        values["released"] = np.where(released, values["retained"], np.nan)
    for name in values.keys() & {"retained", "weight_kg", "effort", "licences", "returns"}:
        values[name] = np.where(released, np.nan, values[name])
    values[DETAIL] = values[DETAIL] + fates


def _by_date(part: Part, values: dict[str, Any]) -> None:
    dates = pd.DatetimeIndex(values.pop("date"))
    values.setdefault("year", dates.year.to_numpy(float))
    values.setdefault("month", dates.month.to_numpy(float))
    values[DETAIL] = values[DETAIL] + dates.astype("str").fillna("").to_numpy(object)
    column = part.columns["date"][0]
    if "year" not in part.columns:
        part.sheet.refuse(column, dates.isna() & ~column.filled(), "Every row needs its date.")
    part.sheet.note("The dated rows are added up by month", column.heading)


def _from_caught(part: Part, values: dict[str, Any]) -> None:
    retained = values.pop("caught") - np.nan_to_num(values.get("released", 0))
    cure = "That is fewer than were released. Correct one of them."
    part.sheet.refuse(part.columns["caught"][0], retained < 0, cure)
    values["retained"] = retained


def extract(part: Part) -> pd.DataFrame:
    """The rows of a part that have all that identifies them. Faults go on the sheet."""
    sheet, schema, known = part.sheet, schemas()[part.table], readable_columns(part.table)
    columns = _with_fishery(part)
    units = columns.pop("unit")[0] if part.table == "catches" and "unit" in columns else None
    weighed = "weight_kg" if "weight_kg" in columns else "retained"
    values: dict[str, Any] = {DETAIL: np.full(len(sheet.rows), "", object)}
    for name in (name for name in columns if name != "fate"):
        own = known.get(name) or ColumnSchema(name, schema.extra_columns, "")
        own = replace(own, required=False) if name == "region" else own
        values[name] = read_column(sheet, columns[name], own, units if name == weighed else None)
    if "sea_age" in schema.key:
        if "sea_age" in columns:
            values[DETAIL] = columns["sea_age"][0].each(lambda c: re.sub(r"[^23]", "", text_of(c)))
        mark_grilse(values, columns["species"][0])
    counted = [c for name in _COUNTS for c in columns.get(name, ())]
    if "withheld" in schema.columns:
        mark_withheld(values, counted)
    values[LOST] = marked(counted, wordings().lost)
    if "fate" in columns:
        _by_fate(part, values, columns["fate"][0])
    if "caught" in values:
        _from_caught(part, values)
    if "date" in values and "date" not in schema.columns:
        _by_date(part, values)
    elif "date" in values:
        values["date"] = values["date"].astype("datetime64[D]")
    needed = [name for name, c in schema.columns.items() if c.required is True and name != "region"]
    unsound = np.any([is_empty(values[name]) for name in needed], axis=0)
    keys = {column.heading for name in schema.key for column in columns.get(name, ())}
    unsound |= np.isin(sheet.rows, [f.row or 0 for f in sheet.faults if f.column in keys])
    return pd.DataFrame(values, index=sheet.rows)[~unsound]
