"""Find a table's header among the titles, group names and units at the top of a sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from catchstats.inputs.reading.cells import Cell, text_of, tidy
from catchstats.inputs.reading.dates import readings
from catchstats.inputs.reading.numbers import figure
from catchstats.inputs.wordings import heading_kind, unit_named, year_named

ROWS_SEARCHED = 120

_SERIES_HEADINGS = ("date", "value", "flag")
_ONLY_A_FIGURE = re.compile(r"NA|(?i:nil|nan|null|n[/.]a\.?)")
_BRACKETED = re.compile(r"[(\[].*[)\]]")


@dataclass(frozen=True)
class Header:
    """Where the data starts, counting from 0, and what is above it."""

    row: int
    start: int
    headings: tuple[str, ...]
    parts: tuple[tuple[str, ...], ...]
    titles: tuple[tuple[str, ...], ...]
    fields: int | None


@lru_cache(maxsize=8192)
def _kind(cell: str) -> str:
    if year_named(cell):
        return "year"
    if figure(cell):
        # 'x' or 'Unknown' may head a column as well as stand in one, and 'NA' or '[x]' does not.
        return "either" if cell[0].isalpha() and not _ONLY_A_FIGURE.fullmatch(cell) else "number"
    return "date" if readings(cell) else "word"


class _Top:
    """The first rows of a sheet, with the kind of each filled cell."""

    def __init__(self, rows: Sequence[Sequence[Cell]]) -> None:
        self.cells = [
            {place: text for place, cell in enumerate(row) if (text := text_of(tidy(cell)))}
            for row in rows
        ]
        self.kinds = [{place: _kind(cell) for place, cell in row.items()} for row in self.cells]
        several = [row for row in self.kinds if len(row) > 1]
        stated = [row for row in self.kinds if row]
        self.least = 2 if several and (len(several) > 1 or len(stated[-1]) > 1) else 1
        self.least = 2 if len(stated[0] if stated else ()) > 1 else self.least
        body = several if self.least == 2 else stated
        body = body[len(body) // 2 :]
        filled = Counter(place for row in body for place in row)
        figures = Counter(place for row in body for place in row if row[place] != "word")
        self.used = {place for place, count in filled.items() if 2 * count >= len(body)}
        # Of only two rows, one may be the header's second.
        tie = len(body) == 2
        self.numeric = {place for place, n in figures.items() if 2 * n + tie > filled[place]}

    def cover(self, row: int) -> int:
        return len(self.used & self.cells[row].keys())

    def of_kind(self, row: int, *kinds: str) -> list[str]:
        return [self.cells[row][p] for p, kind in self.kinds[row].items() if kind in kinds]

    def counts_up(self, row: int, least: int) -> bool:
        """Whether a row's figures run on as years or months across the columns do."""
        cells = self.of_kind(row, "number", "year")
        if len(cells) < least or not all(cell.isdecimal() for cell in cells):
            return False
        return {int(b) - int(a) for a, b in pairwise(cells)} in ({1}, {-1})

    def could_head(self, row: int) -> bool:
        if self.of_kind(row, "number"):
            named = any(map(heading_kind, self.of_kind(row, "word")))
            return self.counts_up(row, 3) and named
        return bool(self.cells[row]) and len(self.of_kind(row, "date")) != 1

    def labels_figures(self, row: int) -> bool:
        kinds = [kind for place, kind in self.kinds[row].items() if place in self.numeric]
        return set(kinds) - {"either"} == {"word"} or (bool(kinds) and self.counts_up(row, 2))

    def familiar(self, row: int) -> int:
        return sum(bool(heading_kind(cell)) for cell in self.cells[row].values())

    def outranks(self, row: int, earlier: int) -> bool:
        """Whether `earlier` is only a title, or a detail of the export, above `row`."""
        gain = self.cover(row) - self.cover(earlier)
        better_known = self.familiar(row) - self.familiar(earlier)
        if not self.labels_figures(row):
            if len(self.cells[earlier]) > 1 and self.labels_figures(earlier):
                return gain > 0 and better_known > 1
            short = len(self.cells[earlier]) <= 2 and 0 in self.cells[earlier]
            return (gain > 0 and short) or (gain >= 0 and better_known > 1)
        apart = not all(self.cells[earlier:row])
        return gain > 0 or (gain == 0 and better_known >= (0 if apart else 2))

    def main_row(self) -> int | None:
        best = None
        for row, cells in enumerate(self.cells):
            if len(cells) < self.least or cells.get(0, "").startswith(("# ", "```")):
                continue
            if self.could_head(row):
                if best is None or self.outranks(row, best):
                    best = row
                elif row > best + 1 and self.cover(best) == len(self.used) > 2:
                    break
            elif self.cover(row) > max(2, len(self.used) / 2) or self.least == 1:
                break
        return best

    def groups(self, row: int, below: int) -> bool:
        """Whether `row` names groups of the columns in the row `below`."""
        cells, lower = self.cells[row], self.cells[below]
        if not cells or not self.could_head(row) or cells.get(0, "").endswith(":"):
            return False
        if set(cells) == {min(lower | cells)}:
            return False
        unfinished = len(set(lower.values())) < len(self.used | lower.keys())
        return unfinished or set(cells) != {0, 1}

    def continues(self, row: int) -> str | None:
        """Whether the row under the header gives 'units', more 'names', or neither."""
        if row >= len(self.cells) or not (cells := self.cells[row]):
            return None
        above = self.cells[row - 1]
        own = [cell for place, cell in cells.items() if cell not in (above.get(place), "-")]
        if set(cells.values()) == {"-"}:
            return "units"
        if own and all(_BRACKETED.fullmatch(c) or unit_named(c) for c in own):
            return "units" if self.numeric and not any(map(figure, own)) else None
        if not (own and self.could_head(row) and self.labels_figures(row)):
            return None
        first = min(self.used, default=0)
        unfinished = len(set(above.values())) < len(self.used | above.keys())
        open_corner = cells.get(first) in (None, above.get(first))
        wordy = not self.of_kind(row, "year")
        return (
            "names" if (unfinished and (open_corner or wordy)) or (open_corner and wordy) else None
        )

    def series_start(self) -> int | None:
        """Where dated values begin under a block of 'station,id,8006' lines and no header."""
        for row, kinds in enumerate(self.kinds):
            if kinds.get(0) == "date":
                topics = Counter(cells.get(0, "").lower() for cells in self.cells[:row])
                described = topics["station"] and topics["datatype"] and not topics["date"]
                return row if described else None
        return None


def _stacked(upper: dict[int, str], lower: dict[int, str], width: int) -> list[tuple[str, ...]]:
    """Each column's two header cells, with a group's name carried across its columns."""
    parts, group = [], ""
    for place in range(width):
        below = lower.get(place, "")
        above = upper.get(place, group if below else "")
        group = above if below and below != above else ""
        parts.append(tuple(dict.fromkeys(part for part in (above, below) if part)))
    return parts


def find_header(rows: Sequence[Sequence[Cell]]) -> Header | None:
    """The header among a sheet's first rows, or None where the figures have no names."""
    top = _Top(rows[:ROWS_SEARCHED])

    def titles(end: int) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(cells.values()) for cells in top.cells[:end] if cells)

    if (start := top.series_start()) is not None:
        named = tuple((heading,) for heading in _SERIES_HEADINGS)
        return Header(start - 1, start, _SERIES_HEADINGS, named, titles(start), None)
    if (row := top.main_row()) is None:
        return None
    first = last = row
    below = top.continues(row + 1)
    if below == "names":
        last += 1
    elif row and top.groups(row - 1, row):
        first -= 1
    width = max(len(rows[first]), len(rows[last]))
    parts = _stacked(top.cells[first] if first < last else {}, top.cells[last], width)
    own = [part[-1] for part in parts if part]
    # Group names join the headings only where the lower row cannot stand alone.
    alone = len(set(own)) == len(own) and top.cells[first].keys() <= top.cells[last].keys()
    headings = tuple(" ".join(part[-1:] if alone and below != "names" else part) for part in parts)
    if below == "units":
        last += 1
        units = [top.cells[last].get(place, "-") for place in range(width)]
        parts = [
            part if unit in ("-", *part) else (*part, f"({unit.strip('()[]')})")
            for part, unit in zip(parts, units, strict=True)
        ]
        if len(set(own)) < len(own):
            headings = tuple(" ".join(part) for part in parts)
    return Header(row, last + 1, headings, tuple(parts), titles(first), width)
