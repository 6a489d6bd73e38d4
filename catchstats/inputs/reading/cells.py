"""A table's cells before they are given types.

A column holds each distinct cell once, with a code for every row. Whatever is done to a cell is
then done once for each distinct value, which is what makes tolerant reading fast.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.foundation.errors import Fault, InputError
from catchstats.foundation.wording import listed

Cell = str | float
Mask = NDArray[np.bool_]

MOST_FAULTS_OF_A_KIND = 200
NOTE_MARK = re.compile(r"\s*\[(?:notes? ?[\d, ]+|\d{1,2})\]", re.IGNORECASE)

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00\x1a\u200b\ufeff]")
_TEXT_MARK = re.compile(r"^'(?=[=+\-@])")
_ROWS_AT_ONCE = 20_000


def tidy(cell: Cell) -> Cell:
    """A cell without outer spaces, invisible characters or a spreadsheet's mark for text."""
    if not isinstance(cell, str):
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    cell = cell.strip()
    return _TEXT_MARK.sub("", cell) if cell.startswith("'") else cell


def text_of(cell: Cell) -> str:
    """A cell as it would be typed: a spreadsheet's 2020.0 is '2020'."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def name_rows(rows: Iterable[int]) -> str:
    """Rows of a file, in words: 'row 3', or 'rows 3, 7 and 9'."""
    numbers = [str(row) for row in rows]
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(numbers, most=6)}"


@dataclass(frozen=True, eq=False)
class Column:
    """One column. `parts` are its cells in each row of the header, from the top."""

    codes: NDArray[np.integer]
    values: NDArray[Any]
    heading: str = ""
    parts: tuple[str, ...] = ()

    @classmethod
    def constant(cls, heading: str, cell: Cell, rows: int) -> Self:
        """The same cell in every row."""
        return cls(np.zeros(rows, np.int8), np.array([cell], object), heading, (heading,))

    @property
    def is_parsed(self) -> bool:
        """Whether the cells were plain numbers throughout, and are held as such."""
        return self.values.dtype != object

    def each(self, function: Callable[[Any], Any], dtype: Any = object) -> NDArray[Any]:
        """`function` of every row's cell."""
        return np.fromiter(map(function, self.values), dtype, len(self.values))[self.codes]

    def filled(self) -> Mask:
        """Which rows have anything in them."""
        stated = ~np.isnan(self.values) if self.is_parsed else self.values != ""
        return np.ones(len(self.codes), bool) if stated.all() else stated[self.codes]

    def joined(self) -> str:
        """The distinct texts, a line each, so that one search can cover the column."""
        return "\n".join([cell for cell in self.values if isinstance(cell, str)])

    def cell(self, position: int | np.integer) -> str:
        """One row's cell, as typed."""
        value = self.values[self.codes[position]]
        return "" if value != value else text_of(value)

    def texts(self) -> NDArray[np.object_]:
        """Every row's cell as text, without any '[note 3]'."""

        def text(cell: Cell) -> str:
            if isinstance(cell, str):
                return NOTE_MARK.sub("", cell) if "[n" in cell or "[N" in cell else cell
            return "" if cell != cell else text_of(cell)

        return self.each(text)

    def take(self, keep: Mask) -> Self:
        """The column with only some of its rows."""
        codes, used = pd.factorize(self.codes[keep])
        return replace(self, codes=codes, values=self.values[used])


def columns_of(rows: Iterable[Sequence[Cell]]) -> tuple[list[Column], NDArray[np.int32]]:
    """Turn rows into columns, a block at a time. Also returns each row's length."""
    seen: list[dict[Cell, int]] = []
    blocks: list[list[NDArray[np.int32]]] = []
    lengths: list[int] = []
    remaining = iter(rows)
    while block := list(islice(remaining, _ROWS_AT_ONCE)):
        cells = list(zip_longest(*block, fillvalue=""))
        for _ in range(len(seen), len(cells)):
            seen.append({"": 0})
            blocks.append([np.zeros(len(lengths), np.int32)])
        for known, codes, found in zip_longest(seen, blocks, cells, fillvalue=()):
            local, distinct = pd.factorize(np.array(found or [""] * len(block), object))
            shared = [known.setdefault(cell, len(known)) for cell in distinct]  # type: ignore[union-attr]
            codes.append(np.array(shared, np.int32)[local])  # type: ignore[union-attr]
        lengths += map(len, block)
    columns = [
        Column(np.concatenate(codes), np.array([tidy(cell) for cell in known], object))
        for known, codes in zip(seen, blocks, strict=True)
    ]
    return columns, np.array(lengths, np.int32)


@dataclass(frozen=True)
class Dialect:
    """What the user has said about a file, where the file cannot settle it."""

    sheet: str | None = None
    decimal: str | None = None
    dates: str | None = None
    encoding: str | None = None
    totals: str = "check"


@dataclass(eq=False)
class Sheet:
    """One table of a file, with the faults and the notes that reading it has raised so far.

    `rows` are the numbers that an editor shows, `titles` the lines above the header, and `remarks`
    the lines of prose under it, by row.
    """

    file: str
    name: str
    columns: list[Column]
    rows: NDArray[np.integer]
    dialect: Dialect
    delimiter: str = ""
    header_row: int = 1
    titles: tuple[tuple[str, ...], ...] = ()
    remarks: dict[int, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    has_siblings: bool = False

    @classmethod
    def of_one_row(cls) -> Self:
        """A sheet on which to read a single value that came from no file."""
        return cls("", "", [], np.array([1]), Dialect())

    def fault(self, problem: str, cure: str, row: int | None = None, column: str = "") -> None:
        """Record something that stops the file being read."""
        self.faults.append(Fault(problem, cure, self.file, self.name, row, column))

    def add_faults(self, faults: Iterable[Fault]) -> None:
        """Record faults that were found without knowledge of the file."""
        self.faults += [replace(fault, file=self.file, sheet=self.name) for fault in faults]

    def header_faults(self) -> list[Fault]:
        """The faults in the header, which put the meaning of every row in doubt."""
        return [fault for fault in self.faults if fault.row == self.header_row]

    def note(self, remark: str, column: str = "") -> None:
        """Record something that was left out or assumed."""
        note = Fault(remark, "", self.file, self.name, None, column)
        if note not in self.notes:
            self.notes.append(note)

    def refuse(self, column: Column, wrong: Mask, cure: str | Callable[[str], str]) -> None:
        """Record a fault for each `wrong` cell of a column, quoting the cell."""
        positions = np.flatnonzero(wrong)
        for position in positions[:MOST_FAULTS_OF_A_KIND]:
            cell = column.cell(position)
            problem = f"Found {cell[:80]!r}" if cell else "The cell is empty"
            advice = cure if isinstance(cure, str) else cure(cell)
            self.fault(problem, advice, int(self.rows[position]), column.heading)
        if (more := len(positions) - MOST_FAULTS_OF_A_KIND) > 0:
            self.fault(f"{more:,} more rows have the same fault", "", column=column.heading)

    def only(self, keep: Mask) -> Self:
        """The sheet with only some of its rows. The two share their faults and notes."""
        if keep.all():
            return self
        return replace(self, columns=[c.take(keep) for c in self.columns], rows=self.rows[keep])

    def sorted_faults(self) -> list[Fault]:
        """Each fault once, from the top of the sheet."""
        return sorted(dict.fromkeys(self.faults), key=lambda fault: fault.row or 0)

    def raise_faults(self) -> None:
        """Stop, with all of the faults at once, if there are any."""
        if self.faults:
            raise InputError(self.sorted_faults())
