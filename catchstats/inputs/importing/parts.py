"""What the user has said about an import, and the parts that a sheet is understood to hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from catchstats.foundation.errors import InputError, suggestion
from catchstats.inputs.reading.cells import Column, Dialect, Sheet
from catchstats.inputs.schema import ColumnSchema, schemas
from catchstats.inputs.values import read_values
from catchstats.inputs.wordings import unit_named, wordings

# Any file may describe its rivers as well as name them.
RIVER_DETAILS = ("region", "name", "gauge", "catchment_area_km2")

# Columns that a file may have, which shape a table's rows and are not stored.
_UNSTORED = {
    "catches": ("date", "fate", "unit", "caught"),
    "effort": ("date", "fate"),
    "counts": ("date",),
    "flows": ("time", "quality", "measure", "unit"),
}


@dataclass(frozen=True)
class Options:
    """The arguments of `import_files`. `given` holds values for columns that files lack."""

    dialect: Dialect = field(default_factory=Dialect)
    given: Mapping[str, str] = field(default_factory=dict)
    table: str | None = None
    rename: Mapping[str, str] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    catch: str | None = None
    add_up: bool = False
    new_rivers: bool = False
    on_conflict: str | None = None


@dataclass
class Part:
    """The columns of a sheet that give one row of `table` for each of the sheet's rows.

    'March' and 'April' columns are two parts. Where several columns stand under one name, numbers
    are added and the first text that is filled is taken.
    """

    sheet: Sheet
    table: str
    columns: dict[str, list[Column]]
    on_conflict: str | None = None

    def fix(self, name: str, value: Any) -> None:
        """Give every row the same value."""
        self.columns[name] = [Column.constant(name, str(value), len(self.sheet.rows))]

    def texts(self, name: str) -> list[str]:
        """The distinct texts that the part has for a column."""
        found = (text for column in self.columns.get(name, ()) for text in set(column.texts()))
        return sorted(set(filter(None, found)))


def readable_columns(table: str) -> dict[str, ColumnSchema]:
    """Every column that a file can give for a table."""
    details = {name: schemas()["rivers"].columns[name] for name in RIVER_DETAILS}
    types = {"date": "date", "caught": "number"}
    unstored = {
        name: ColumnSchema(name, types.get(name, "text"), "", minimum=0)
        for name in _UNSTORED.get(table, ())
    }
    return details | unstored | schemas()[table].columns


def value_fault(value: Any, schema: ColumnSchema) -> str | None:
    """The cure, where one value does not suit a column."""
    sheet = Sheet.of_one_row()
    read_values(sheet, Column.constant(schema.name, str(value), 1), schema)
    return sheet.faults[0].cure if sheet.faults else None


def checked_values(given: Mapping[str, Any]) -> dict[str, str]:
    """The values that options give, as text. One that no column could hold is refused."""
    stated = {name: str(value).strip() for name, value in given.items() if value is not None}
    columns = readable_columns("catches")
    for name, value in stated.items():
        cure = value_fault(value, columns[name]) if value else "Give a value, or leave it out."
        if name == "unit" and not unit_named(value):
            cure = suggestion(value, wordings().units, most=9)
        if name == "catchment_area_km2" and not cure and float(value) == 0:
            cure = "Expected more than 0."
        if cure:
            raise InputError(f"{name} cannot be {value!r}. {cure}")
    return stated
