"""The tables of a dataset, as described by the files in ``tables/``."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import pandas as pd
import yaml

_TEXT_TYPES = ("text", "river", "choice")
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
        full = table.reset_index(drop=True)
        for name, column in self.columns.items():
            values = full[name] if name in full else pd.Series(None, index=full.index, dtype=object)
            if column.type in _TEXT_TYPES:
                text = values.astype("str").fillna("")
                full[name] = text.replace("", column.default) if column.default else text
            else:
                if column.default is not None:
                    values = values.where(values.notna(), column.default)
                full[name] = values.astype(_DTYPES[column.type])
        return full[[*self.columns, *(name for name in table if name not in self.columns)]]


@cache
def schemas() -> dict[str, TableSchema]:
    """Every table that a dataset can hold, by name."""
    found = {}
    for file in sorted(files("catchstats.inputs").joinpath("tables").iterdir(), key=str):
        spec = yaml.safe_load(file.read_text(encoding="utf-8"))
        name = file.name.removesuffix(".yml")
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
