"""Read filled-in net return forms, finding each part by its words rather than its place."""

import calendar
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from catchstats.foundation.errors import Fault, InputError, warn
from catchstats.foundation.wording import listed
from catchstats.inputs.nets import layout
from catchstats.inputs.nets.gears import required_effort
from catchstats.inputs.nets.weights import class_edges, class_label
from catchstats.inputs.reading.cells import Cell
from catchstats.inputs.reading.delimited import Delimited
from catchstats.inputs.reading.numbers import figure
from catchstats.inputs.reading.sizes import as_path, file_bytes
from catchstats.inputs.reading.workbooks import is_workbook, workbook_sheets
from catchstats.inputs.river_names import RiverNames
from catchstats.inputs.schema import schemas
from catchstats.inputs.wordings import month_named

_Row = dict[str, Any]
_LARGEST_FORM_BYTES = 5_000_000
_MONTH_NUMBERS = {str(number): number for number in range(1, 13)}
_EMPTY = {"", "-", "–"}
_AS_WRITTEN = "Use a form from `catchstats nets form`, with its headings unchanged."


def _text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def _has_title(rows: list[list[Cell]]) -> bool:
    return any(
        _text(cell).casefold() == layout.TITLE.casefold() for row in rows[:10] for cell in row[:5]
    )


def _form_sheets(path: Path) -> dict[str, list[list[Cell]]]:
    """The rows of each sheet that is a form, by its name. A form saved as CSV has one."""
    if len(file_bytes(path, _LARGEST_FORM_BYTES)) == _LARGEST_FORM_BYTES:
        return {}
    if is_workbook(path):
        return {name: rows for name, _, rows in workbook_sheets(path) if _has_title(rows)}
    start = file_bytes(path, 200).replace(b"\0", b"")
    if layout.TITLE.lower().encode() not in start.lower():
        return {}
    lines = list(Delimited(path).rows())
    width = max(map(len, lines))
    return {"": [[*line, *[""] * (width - len(line))] for line in lines]}


def is_form(path: Path) -> bool:
    """Whether a file has a net return form in it."""
    sheets = _form_sheets(path).values()
    return any(_text(cell) == layout.DAY for rows in sheets for row in rows[:40] for cell in row)


def read_form(
    path: str | Path, *, rivers: pd.DataFrame | None = None, aliases: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Read and check a filled-in net return.

    Either form can be read, saved as .xlsx, .xls, .ods or CSV, with any number of monthly sheets. A
    sheet with nothing filled in is a return not yet made, and is left out with a warning.

    Parameters
    ----------
    path
        A workbook from `write_form`.
    rivers, aliases
        A dataset's tables of those names. Given these, the form's river must be one of them.

    Returns
    -------
    Rows of the ``net_returns`` table. A nil return is one row, for the first of the month, with
    no tides and no fish.

    Raises
    ------
    InputError
        With every fault in the workbook, each with its sheet, row and column.

    References
    ----------
    Champion et al. (1998), W27, Appendix 2.
    """
    path = as_path(path)
    names = None if rivers is None or rivers.empty else RiverNames(rivers, aliases)
    forms = [_Form(path, name, rows, names) for name, rows in _form_sheets(path).items()]
    if not forms:
        raise InputError([Fault("This is not a net return form", _AS_WRITTEN, str(path))])
    returns = [form.read() for form in forms]

    first_sheets: dict[tuple[object, ...], str] = {}
    for form, rows in zip(forms, returns, strict=True):
        if rows:
            key = (rows[0]["licence"], rows[0]["river"], rows[0]["gear"], rows[0]["date"][:7])
            if (first := first_sheets.setdefault(key, form.sheet)) != form.sheet:
                form.refuse(f"This is the same return as sheet {first!r}", "Correct its month.")
    if faults := [fault for form in forms for fault in form.faults]:
        raise InputError(faults)
    if not any(returns):
        cure = f"Fill in the days fished, or write {layout.NIL} in the box above them."
        raise InputError([Fault("Nothing is filled in", cure, str(path))])
    if blank := [repr(form.sheet) for form, rows in zip(forms, returns, strict=True) if not rows]:
        warn(f"{path}: nothing is filled in on {listed(blank)}. No return is taken from there.")
    return schemas()["net_returns"].complete(pd.DataFrame([r for rows in returns for r in rows]))


@dataclass
class _Form:
    """One month's sheet, and the faults found in it. Rows and columns count from 0."""

    path: Path
    sheet: str
    rows: list[list[Cell]]
    names: RiverNames | None
    faults: list[Fault] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)

    def refuse(self, problem: str, cure: str, row: int | None = None, column: str = "") -> None:
        number = None if row is None else row + 1
        self.faults.append(Fault(problem, cure, str(self.path), self.sheet, number, column))

    def read(self) -> list[_Row]:
        """The sheet's rows, which are none where it is blank or has faults."""
        header = self._find_header()
        if header is None:
            return []
        day = self.headings.index(layout.DAY)
        lines = [
            row
            for row in range(header + 1, len(self.rows))
            if any(_text(cell) for column, cell in enumerate(self.rows[row]) if column != day)
        ]
        details = {name: self._detail(words, header) for name, words in layout.FIELDS.items()}
        if not lines and not details["nil"][1]:
            return []
        whose, year, month = self._identity(details)
        days: dict[int, list[_Row]] = {}
        for row in lines:
            if number := self._day_number(row, day, year, month, days):
                days[number] = self._read_day(row, whose["gear"])
        self._check_nil(*details["nil"], [entry for rows in days.values() for entry in rows])
        if self.faults:
            return []
        return [
            {**whose, "date": f"{year}-{month:02}-{number:02}", **entry}
            for number, entries in (days or {1: [{"tides": 0, "count": 0}]}).items()
            for entry in entries
        ]

    def _find_header(self) -> int | None:
        needed = [layout.DAY, *layout.EFFORT.values(), *layout.TOTALS.values()]
        texts = [[_text(cell) for cell in row] for row in self.rows[:40]]
        header = max(range(len(texts)), key=lambda row: len(set(needed) & set(texts[row])))
        self.headings = texts[header]
        if absent := [repr(words) for words in needed if self.headings.count(words) != 1]:
            self.refuse(f"Expected one column for each of {listed(absent)}", _AS_WRITTEN)
            return None
        return header

    def _detail(self, words: str, header: int) -> tuple[int | None, str]:
        """The row of a box above the days, and what is written in it."""
        for row, cells in enumerate(self.rows[:header]):
            filled = [text for cell in cells if (text := _text(cell))]
            if filled[:1] == [words]:
                return row, " ".join(filled[1:])
        return None, ""

    def _identity(self, details: dict[str, tuple[int | None, str]]) -> tuple[_Row, int, int]:
        """Whose return it is, and its year and month, which are 0 where they cannot be read."""
        whose = {name: details[name][1] for name in ("licence", "river", "gear")}
        year = int(text) if re.fullmatch(r"(18|19|20)\d\d", text := details["year"][1]) else 0
        month = month_named(text := details["month"][1]) or _MONTH_NUMBERS.get(text.lstrip("0"), 0)
        cures = {
            "year": "" if year else "Expected a year such as 2024.",
            "month": "" if month else "Expected a month such as June.",
        }
        if self.names and whose["river"]:
            key = self.names.key(whose["river"])
            cures["river"] = "" if key else self.names.advice(whose["river"])
            whose["river"] = key or ""
        for name in (*whose, "year", "month"):
            row, text = details[name]
            if not text:
                self.refuse(f"{layout.FIELDS[name]!r} is empty", "Fill it in.", row)
            elif cures.get(name):
                self.refuse(f"{layout.FIELDS[name]!r} is {text!r}", cures[name], row)
        return whose, year, month

    def _check_nil(self, row: int | None, text: str, entries: list[_Row]) -> None:
        busy = any(
            entry.get(name, 0) > 0 for entry in entries for name in (*layout.EFFORT, "count")
        )
        if text and (busy or text.casefold() != layout.NIL):
            problem = f"Found {text!r} in the box for a month with no fishing"
            self.refuse(problem, f"Write {layout.NIL} there only if no day was fished.", row)

    def _day_number(
        self, row: int, column: int, year: int, month: int, seen: dict[int, list[_Row]]
    ) -> int | None:
        text = _text(self.rows[row][column])
        last = calendar.monthrange(year, month)[1] if year and month else 31
        if text.isdecimal() and 1 <= int(text) <= last and int(text) not in seen:
            return int(text)
        cure = f"Expected each day from 1 to {last} once. Move or clear this row."
        self.refuse(f"Found entries for day {text!r}", cure, row, layout.DAY)
        return None

    def _number(self, row: int, column: int, most: float = math.inf, whole: bool = True) -> float:
        """A cell's number, which is NaN where it is empty, unknown or refused."""
        cell = self.rows[row][column]
        if _text(cell).casefold() in (_EMPTY if whole else {*_EMPTY, layout.UNKNOWN}):
            return math.nan
        found = figure(cell)
        values = {v for v in found[:2] if v is not None} if found and not found.unit else set()
        if len(values) == 1 and 0 <= (value := values.pop()) <= most and not (whole and value % 1):
            return float(value)
        kind = "a whole number" if whole else "a number"
        limits = "0 or more" if most == math.inf else f"from 0 to {most:g}"
        self.refuse(
            f"Found {_text(cell)!r}", f"Expected {kind}, {limits}.", row, self.headings[column]
        )
        return math.nan

    def _read_day(self, row: int, gear: str) -> list[_Row]:
        faults = len(self.faults)
        columns = {unit: self.headings.index(words) for unit, words in layout.EFFORT.items()}
        effort = {
            unit: self._number(row, column, _most(unit), whole=False)
            for unit, column in columns.items()
        }
        idle = max((amount for amount in effort.values() if amount >= 0), default=None) == 0
        fish = [entry for species in layout.TOTALS for entry in self._read_fish(row, species, idle)]
        if idle and fish:
            self.refuse("Fish were caught on a day with no fishing", "Correct the effort.", row)
        elif not idle and effort["tides"] == 0 and "tides" in required_effort(gear):
            self.refuse("There is fishing on a day with no tides", "Correct the effort.", row)
        for unit in () if idle or len(self.faults) > faults else required_effort(gear):
            if not _text(self.rows[row][columns[unit]]):
                cure = f"This kind of net must give its {unit}. If need be, write {layout.UNKNOWN}."
                self.refuse("The cell is empty", cure, row, layout.EFFORT[unit])
        return [{**effort, **entry} for entry in fish or [{"count": 0}]]

    def _read_fish(self, row: int, species: str, idle: bool) -> list[_Row]:
        faults = len(self.faults)
        heading = layout.TOTALS[species]
        start = self.headings.index(heading)
        total = self._number(row, start)
        counts: dict[tuple[float, float], float] = {}
        for column, words in enumerate(self.headings[start + 1 :], start=start + 1):
            if words in layout.TOTALS.values():
                break
            if edges := class_edges(words):
                counts[edges] = counts.get(edges, 0) + max(0, self._number(row, column))
            elif words.startswith(layout.WEIGHTS):
                self._weigh_heaviest(row, column, counts)
            elif text := _text(self.rows[row][column]):
                self.refuse(f"Found {text!r} outside the weight classes", _AS_WRITTEN, row, words)
        classed = sum(counts.values())
        if len(self.faults) == faults and math.isnan(total) and (classed or not idle):
            cure = f"Give the day's total, or {layout.NIL} if there were none."
            self.refuse("The total is empty", cure, row, heading)
        elif len(self.faults) == faults and not math.isnan(total) and total != classed:
            problem = f"The total is {total:g}, but the weight classes add up to {classed:g}"
            self.refuse(problem, "Correct one or the other.", row, heading)
        return [
            {"species": species, "weight_class": class_label(*edges), "count": count}
            for edges, count in counts.items()
            if count
        ]

    def _weigh_heaviest(
        self, row: int, column: int, counts: dict[tuple[float, float], float]
    ) -> None:
        """Move the fish of the open class to one-pound classes, where their weights are listed."""
        text = _text(self.rows[row][column])
        if not text or not counts:
            return
        heaviest = max(counts)
        weights = [
            class_edges(part.replace(",", ".")) for part in re.split(r";|, | (?=\d)", text) if part
        ]
        listed_well = [edges for edges in weights if edges and edges[0] >= heaviest[0]]
        if len(listed_well) == len(weights) == counts[heaviest]:
            counts[heaviest] = 0
            for edges in listed_well:
                counts[edges] = counts.get(edges, 0) + 1
        else:
            problem = f"Found {text!r}, and {counts[heaviest]:g} fish in the heaviest class"
            cure = f"List one weight of {heaviest[0]:g} lb or more for each, with ; between them."
            self.refuse(problem, cure, row, self.headings[column])


def _most(unit: str) -> float:
    return schemas()["net_returns"].columns[unit].maximum or math.inf
