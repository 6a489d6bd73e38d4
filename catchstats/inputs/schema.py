"""The tables of a dataset, as described by the files in ``tables/``."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

from catchstats.foundation.errors import InputError
from catchstats.inputs.packaged import packaged_folder

_TEXT_TYPES = ("text", "river", "choice")
_RANGES = {"share": (0, 1), "year": (1700, 2200), "month": (1, 12)}
_DTYPES = {
    "year": "int64",
    "month": "Int64",
    "integer": "Int64",
    "number": "float64",
    "share": "float64",
    "date": "datetime64[s]",
    "flag": "bool",
}


@dataclass(frozen=True)
class ColumnSchema:
    """One column. `required` is True for a value in every row, 'column' where gaps are allowed."""

    name: str
    type: str
    meaning: str
    required: bool | str = False
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    default: Any = None

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the greatest value that the column can hold."""
        low, high = _RANGES.get(self.type, (-math.inf, math.inf))
        return (
            low if self.minimum is None else self.minimum,
            high if self.maximum is None else self.maximum,
        )

    def typed(self, values: pd.Series) -> pd.Series:
        """Valid values as the column holds them, with its default in any gaps."""
        if self.type in _TEXT_TYPES:
            text = values.astype("str").fillna("")
            return text.replace("", self.default) if self.default else text
        if self.default is not None:
            values = values.where(values.notna(), self.default)
        return values.astype(_DTYPES[self.type])


@dataclass(frozen=True)
class TableSchema:
    """One table: what a row is, the columns that identify it, and every column."""

    name: str
    row: str
    key: tuple[str, ...]
    columns: dict[str, ColumnSchema]
    extra_columns: str = ""
    confidential: tuple[str, ...] = ()

    def complete(self, table: pd.DataFrame) -> pd.DataFrame:
        """Give a valid table every column, in order, with its type and its defaults."""
        given = table.reset_index(drop=True)
        absent = pd.Series(None, index=given.index, dtype=object)
        columns = {}
        for name, column in self.columns.items():
            try:
                columns[name] = column.typed(given.get(name, absent))
            except (ValueError, TypeError) as error:
                problem = f"needs a {column.type} in every row of" if name in given else "lacks"
                raise InputError(f"The table {self.name} {problem} the column {name!r}.") from error
        return pd.DataFrame(columns | {name: given[name] for name in given if name not in columns})


@cache
def schemas() -> dict[str, TableSchema]:
    """Every table that a dataset can hold, by name."""
    found = {}
    for name, spec in packaged_folder("tables").items():
        columns = {
            column: ColumnSchema(column, **{**detail, "choices": tuple(detail.get("choices", ()))})
            for column, detail in spec["columns"].items()
        }
        found[name] = TableSchema(
            name,
            spec["row"],
            tuple(spec["key"]),
            columns,
            spec.get("extra_columns", ""),
            tuple(spec.get("confidential", ())),
        )
    return found
