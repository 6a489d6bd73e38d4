"""Layouts: YAML files that say which of a file's columns are which of a dataset's."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from catchstats.foundation.errors import Fault, InputError, suggestion
from catchstats.inputs.documents import read_document
from catchstats.inputs.importing.parts import readable_columns, value_fault
from catchstats.inputs.schema import schemas

_FOLDER = "layouts"

# The shape of each entry. A list may be written as its one item.
_TEXTS = [str]
_TABLE_SHAPE = {
    "table": str,
    "columns": {str: _TEXTS},
    "values": {str: str},
    "translate": {str: {str: str}},
    "on_conflict": str,
}
_SHAPE = _TABLE_SHAPE | {
    "title": str,
    "source": str,
    "notes": _TEXTS,
    "recognise": _TEXTS,
    "patterns": {str: str},
    "headings": {str: _TEXTS},
    "optional": _TEXTS,
    "ignore": _TEXTS,
    "underscored": _TEXTS,
    "leave_out": {str: _TEXTS},
    "file_name": str,
    "lookups": [{"file": str, "match": {str: str}, "take": {str: str}}],
    "official_names": bool,
    "adds_rivers": bool,
    "tables": [_TABLE_SHAPE],
}
_Place = tuple[str, ...]


@dataclass(frozen=True)
class TableLayout:
    """Where one kind of row comes from: headings for some columns, and values for others."""

    table: str
    columns: dict[str, list[str]]
    values: dict[str, str]
    translate: dict[str, dict[str, str]]
    on_conflict: str | None


@dataclass(frozen=True)
class Layout:
    """One layout. The manual's page on layouts explains each field."""

    title: str
    tables: list[TableLayout]
    source: str = ""
    notes: list[str] = field(default_factory=list)
    recognise: list[str] = field(default_factory=list)
    patterns: dict[str, str] = field(default_factory=dict)
    headings: dict[str, list[str]] = field(default_factory=dict)
    optional: list[str] = field(default_factory=list)
    ignore: list[str] = field(default_factory=list)
    underscored: list[str] = field(default_factory=list)
    leave_out: dict[str, list[str]] = field(default_factory=dict)
    file_name: str = ""
    lookups: list[dict[str, Any]] = field(default_factory=list)
    official_names: bool = False
    adds_rivers: bool = True

    @property
    def used(self) -> list[str]:
        """The headings that the tables are read from."""
        listed = (headings for table in self.tables for headings in table.columns.values())
        return list(dict.fromkeys(heading for headings in listed for heading in headings))

    @property
    def derived(self) -> list[str]:
        """The headings that come from the file's name or from files beside it."""
        taken = [heading for lookup in self.lookups for heading in lookup["take"]]
        return [*re.compile(self.file_name).groupindex, *taken]

    @property
    def required(self) -> list[str]:
        """The headings that a file must have."""
        return [heading for heading in self.used if heading not in self.optional + self.derived]


class _Checker:
    """Collects a layout's faults, each with its line."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.content, self.lines = read_document(path)
        self.faults: list[Fault] = []

    def fault(self, place: _Place, problem: str, cure: str) -> None:
        self.faults.append(Fault(problem, cure, str(self.path), row=self.lines.get(place)))

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(dict.fromkeys(self.faults))

    def shaped(self, value: Any, shape: Any, place: _Place = ()) -> Any:
        """`value` in the given shape, with single values as text."""
        if isinstance(shape, list):
            items = value if isinstance(value, list) else [value]
            return [self.shaped(item, shape[0], (*place, str(n))) for n, item in enumerate(items)]
        if isinstance(shape, dict) and isinstance(value, dict):
            entries = {str(name): entry for name, entry in value.items()}
            for name in (name for name in entries if str not in shape and name not in shape):
                self.fault((*place, name), f"{name!r} is not an entry", suggestion(name, shape))
            return {
                name: self.shaped(entry, inner, (*place, name))
                for name, entry in entries.items()
                if (inner := shape.get(name, shape.get(str)))
            }
        if shape is str and value is not None and not isinstance(value, dict | list):
            return str(value)
        if not (shape is bool and isinstance(value, bool)):
            kinds = {str: "one value", bool: "true or false"}
            expected = (
                "lines of the form 'name: value'" if isinstance(shape, dict) else kinds[shape]
            )
            self.fault(place, f"{'.'.join(place)} is {value!r}", f"Expected {expected}.")
        return value

    def table(self, own: dict[str, Any], shared: dict[str, Any], place: _Place) -> TableLayout:
        """One entry of `tables`, with what the top of the file says of them all."""
        name = own.get("table", shared.get("table", ""))
        merged = {
            entry: shared.get(entry, {}) | own.get(entry, {})
            for entry in ("columns", "values", "translate")
        }
        choice = own.get("on_conflict", shared.get("on_conflict"))
        if choice not in (None, "keep", "replace"):
            self.fault(
                (*place, "on_conflict"), f"on_conflict is {choice!r}", "Use keep or replace."
            )
        if name not in schemas():
            problem = f"There is no table {name!r}" if name else "No table is named"
            self.fault((*place, "table"), problem, suggestion(name, schemas(), most=30))
        else:
            for entry, column, problem, cure in _column_faults(name, merged):
                at = (*place, entry, column) if column in own.get(entry, ()) else (entry, column)
                self.fault(at, problem, cure)
        return TableLayout(name, on_conflict=choice, **merged)

    def searches(self, content: dict[str, Any]) -> None:
        """Check the regular expressions and the lookups."""
        patterns = {("patterns", name): text for name, text in content.get("patterns", {}).items()}
        for place, pattern in [*patterns.items(), (("file_name",), content.get("file_name", ""))]:
            try:
                re.compile(pattern)
            except re.error as error:
                self.fault(place, f"This is not a regular expression ({error})", "Correct it.")
        for number, lookup in enumerate(content.get("lookups", ())):
            whole = len(lookup) == 3 and len(lookup["match"]) == 1
            if not whole or Path(lookup["file"]).name != lookup["file"]:
                cure = "Give file (a name in the same folder), match (one pair) and take."
                self.fault(("lookups", str(number)), "This lookup is not complete", cure)


def _column_faults(table: str, entries: dict[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    known = readable_columns(table)
    for entry, columns in entries.items():
        for name, value in columns.items():
            if name not in known:
                yield entry, name, f"{table} has no column {name!r}", suggestion(name, known, 30)
            elif entry == "values" and (cure := value_fault(value, known[name])):
                yield entry, name, f"{name} cannot be {value!r}", cure


def read_layout(path: Path) -> Layout:
    """A layout, or an `InputError` with every fault in its file."""
    checker = _Checker(path)
    content = checker.shaped(checker.content, _SHAPE)
    checker.raise_faults()
    entries = {("tables", str(n)): own for n, own in enumerate(content.get("tables", ()))}
    placed = entries.items() if "tables" in content else [((), content)]
    tables = [checker.table(own, content, place) for place, own in placed]
    checker.searches(content)
    checker.raise_faults()
    fields = {name: value for name, value in content.items() if name not in _TABLE_SHAPE}
    return Layout(**{"title": path.stem, **fields, "tables": tables})


def layouts_in(folder: Path) -> dict[str, Layout]:
    """The layouts that a dataset, or this package, keeps in its ``layouts`` folder."""
    return {path.stem: read_layout(path) for path in sorted((folder / _FOLDER).glob("*.y*ml"))}


@cache
def publishers_layouts() -> dict[str, Layout]:
    """The layouts that come with catchstats."""
    return layouts_in(Path(__file__).parent.parent)
