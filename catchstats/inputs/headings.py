"""What a heading means: the column that it is, its unit, and the rows that it is about.

'Sea trout released, March' is the column `released`, for the species sea trout in month 3.
"""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from catchstats.inputs.reading.cells import Column
from catchstats.inputs.schema import ColumnSchema, TableSchema, schemas
from catchstats.inputs.values import COUNTED, stored_unit, year_and_month
from catchstats.inputs.wordings import (
    month_named,
    plain,
    spellings,
    split_unit,
    unit_named,
    wordings,
    words,
    year_named,
)

Words = tuple[str, ...]

# The column that a bare number under 'Salmon' or 'March' belongs in.
MEASURES = {"catches": "retained", "effort": "effort", "counts": "count", "flows": "flow_m3s"}

_EMPTY_GROUPS = {"data", "details", "figures", "measurements", "results", "values"}
_PADDING = ("number", "fish", "wild", "declared", "reported", "provisional", "revised")
# 2020p is provisional, and X2020 is how R saves the heading 2020.
_MARKED_YEAR = re.compile(r"\bX(?=\d{4}\b)|(?<=\b\d{4}) ?\(?[pr]\)?$")


@dataclass(frozen=True)
class Meaning:
    """A heading's column, and the values of other columns that it fixes.

    `vague` says that the column was not named, as in 'Catch' or 'March'.
    """

    name: str
    fixed: dict[str, Any]
    vague: bool = False


def column_named(heading: str, schema: TableSchema) -> str | None:
    """The schema's column that a heading is a wording of."""
    own = {plain(name): name for name in schema.columns}
    if plain(heading) in own:
        return own[plain(heading)]
    bare, unit = split_unit(heading)
    name = _column_for(words(heading), schema) or _column_for(bare, schema)
    return None if unit and name in COUNTED else name


def _column_for(found: Words, schema: TableSchema) -> str | None:
    unpadded = tuple(word for word in found if word not in _PADDING)
    for candidate in filter(None, (found, unpadded)):
        for name in schema.columns:
            if candidate in spellings(name) or candidate == split_unit(name)[0]:
                return name
    return None


def unit_of(column: Column, schema: ColumnSchema) -> str:
    """The unit in a column's heading, or in the row of units under it."""
    if not (stored_unit(schema) or schema.type == "share" or schema.name in MEASURES.values()):
        return ""
    if plain(column.heading) == plain(schema.name) and len(column.parts) < 2:
        return stored_unit(schema)
    return next(filter(None, (split_unit(part)[1] for part in reversed(column.parts))), "")


@cache
def _phrases() -> list[tuple[Words, dict[str, str]]]:
    """The phrases that fix a species, a method or a sea age, longest first."""
    found: dict[Words, dict[str, str]] = {}
    for name in ("species", "method", "sea_age"):
        for choice in schemas()["catches"].columns[name].choices:
            for text in (choice, *wordings().values[name][choice]):
                if len(text) > 2:
                    found.setdefault(words(text), {})[name] = choice
    found[("sea", "trout")] = found[("seatrout",)]
    for joint in ((), ("and",), ("incl",), ("inc",), ("including",)):
        found[("salmon", *joint, "grilse")] = found[("salmon",)]
    return sorted(found.items(), key=lambda phrase: -len(phrase[0]))


def mentions(found: Words) -> tuple[Words, dict[str, set[Any]]]:
    """The species, methods, sea ages, years and months that words mention, and the other words."""
    mentioned: dict[str, set[Any]] = {}
    rest, place = [], 0
    while place < len(found):
        word = found[place]
        matches = (p for p in _phrases() if found[place : place + len(p[0])] == p[0])
        phrase, fixed = next(matches, ((word,), {}))
        periods = {"year": year_named(word), "month": month_named(word)}
        for name, value in (fixed or periods).items():
            if value:
                mentioned.setdefault(name, set()).add(value)
        if not fixed and not any(periods.values()):
            rest.append(word)
        place += len(phrase)
    return tuple(rest), mentioned


def _among(found: Words, headings: list[str]) -> bool:
    return found in map(words, headings)


def meaning_of(column: Column, schema: TableSchema, *, months_by_number: bool) -> Meaning | None:
    """What a column of any file holds for a table, if anything."""
    parts = [part for part in column.parts if not unit_named(part) or len(column.parts) == 1]
    if len(parts) > 1 and plain(parts[0]) in _EMPTY_GROUPS:
        parts = parts[1:]
    parts = [_MARKED_YEAR.sub("", part) for part in parts]
    heading = " ".join(parts)
    if name := column_named(heading, schema):
        return Meaning(name, {})
    if schema.name in MEASURES:
        fixed: dict[str, Any] = {}
        if parts and (period := year_and_month(parts[-1])):
            fixed, heading = {"year": period[0], "month": period[1]}, " ".join(parts[:-1])
        elif parts and months_by_number and parts[-1].isdecimal() and 1 <= int(parts[-1]) <= 12:
            fixed, heading = {"month": int(parts[-1])}, " ".join(parts[:-1])
        if meaning := _measure(heading, schema, fixed):
            return meaning
    # A group such as 'Location' above 'River' adds nothing, but 'Farmed' above 'Kept' does.
    name = column_named(parts[-1], schema) if len(parts) > 1 else None
    if name and (name in schema.key or schema.columns[name].type != "number"):
        return Meaning(name, {})
    return None


def _measure(heading: str, schema: TableSchema, fixed: dict[str, Any]) -> Meaning | None:
    bare, unit = split_unit(heading)
    rest, mentioned = mentions(bare)
    if unit == "%" or any(len(values) > 1 for values in mentioned.values()):
        return None
    fixed = fixed | {name: min(values) for name, values in mentioned.items()}
    if "sea_age" in fixed:
        fixed.setdefault("species", "salmon")
    if not fixed.keys() <= schema.columns.keys():
        return None
    if schema.name == "effort":
        units = wordings().effort_units
        if counted := next((u for u in units if _among(rest, units[u])), None):
            return Meaning("effort", fixed | {"unit": counted})
    name = _column_for(rest, schema)
    if not name and rest and rest[0] in schema.key and rest[0] in fixed:  # 'Year 2020'.
        rest = rest[1:]
    elif name and name in fixed:
        rest = ()
    elif name and (not fixed or schema.columns[name].type in ("number", "share")):
        weighed = name == "retained" and unit and wordings().units[unit]["of"] == "weight"
        if unit and name in COUNTED and not weighed:
            return None
        return Meaning("weight_kg" if weighed else name, fixed)
    unpadded = tuple(word for word in rest if word not in _PADDING)
    catch = any(_among(found, wordings().catch_headings) for found in (rest, unpadded))
    if (fixed and not unpadded) or (catch and schema.name == "catches") or rest == ("value",):
        weighed = schema.name == "catches" and unit and wordings().units[unit]["of"] == "weight"
        return Meaning("weight_kg" if weighed else MEASURES[schema.name], fixed, vague=not weighed)
    return None
