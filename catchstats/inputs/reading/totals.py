"""Total and subtotal rows: found, checked against the rows that they sum, and left out."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from catchstats.inputs.reading.cells import MOST_FAULTS_OF_A_KIND, Column, Mask, Sheet, name_rows
from catchstats.inputs.reading.dates import readings, share_of_dates
from catchstats.inputs.reading.numbers import AMBIGUOUS, figure, read_numbers, share_of_numbers
from catchstats.inputs.wordings import heading_kind, is_additive, is_total

_HINTS = ("total", "sum", "all ", "i alt")
_WORD = re.compile(r"^[^\W\d]", re.MULTILINE)
_MOST_LEVELS = 60


def _labelled(sheet: Sheet) -> Mask:
    """The rows that call themselves totals."""
    found = np.zeros(len(sheet.rows), bool)
    for column in sheet.columns:
        if column.is_parsed or heading_kind(column.heading) == "note":
            continue
        joined = column.joined().lower()
        if any(hint in joined for hint in _HINTS):
            found |= column.each(lambda cell: isinstance(cell, str) and is_total(cell), bool)
    return found


def _words_among_dates(sheet: Sheet) -> Mask:
    """Rows such as 'Week 14' in a first column of dates, which may be subtotals."""
    first = sheet.columns[0]
    if first.is_parsed or share_of_dates(first) <= 0.5 or not _WORD.search(first.joined()):
        return np.zeros(len(sheet.rows), bool)
    return first.each(lambda c: bool(_WORD.match(str(c))) and not readings(c), bool)


def _nameless(sheet: Sheet, totals: Mask) -> Mask:
    """Rows with figures and no label of any kind, if each is the sum of other rows."""
    first = sheet.columns[0]
    found = ~first.filled() & ~totals
    if not found.any() or heading_kind(first.heading) not in ("key", "period", "date"):
        return np.zeros(len(found), bool)
    sums = _Sums(sheet, totals | found)
    for column in sums.labels:
        found &= ~column.filled()
    rows = np.flatnonzero(found).tolist()
    sums = _Sums(sheet, totals | found)
    few = 0 < 3 * len(rows) <= len(found)
    return found & (few and all(sums.has_figures(r) and not sums.disagreements(r) for r in rows))


def agrees(stated: float, parts: NDArray[np.float64]) -> bool:
    """Whether a stated total is the sum of `parts`, allowing for their rounding."""
    known = parts[~np.isnan(parts)]
    rounded = np.append(known, stated)
    places = next((p for p in range(6) if np.allclose(rounded, rounded.round(p), 0, 1e-9)), 6)
    slack = 0.5 * 10.0**-places * len(rounded) if places else 0
    return bool(abs(stated - known.sum()) <= slack + 1e-9 * abs(stated))


def _settled(sheet: Sheet, column: Column) -> NDArray[np.float64] | None:
    """A column's numbers, or None where 1.234 is in doubt even as a count of fish."""
    for whole in (heading_kind(column.heading) == "count", True):
        unrecorded = replace(sheet, faults=[], notes=[])
        values = read_numbers(unrecorded, column, whole=whole)[0]
        if not any(fault.cure.startswith(AMBIGUOUS) for fault in unrecorded.faults):
            return values
    return None


class _Sums:
    """The figures of a sheet, and the rows that each of its total rows might be the sum of."""

    def __init__(self, sheet: Sheet, totals: Mask) -> None:
        self.totals, self.places = totals, np.flatnonzero(totals)
        self.figures: dict[Column, NDArray[np.float64]] = {}
        self.labels: list[Column] = []
        self.unadded: list[Column] = []  # Such as flows and rates, whose total cannot be checked.
        for column in sheet.columns:
            kind = heading_kind(column.heading)
            if kind in ("key", "period", "date") or not share_of_numbers(column) >= 0.5:
                self.labels.append(column)
            elif is_additive(column.heading) and (values := _settled(sheet, column)) is not None:
                self.figures[column] = values
            else:
                self.unadded.append(column)

    @cached_property
    def _leading(self) -> bool:
        """Whether totals may stand above their rows, as they do not where the last row is one."""
        above = (values[: self.places[0]] for values in self.figures.values())
        return not self.totals[-1] or not any(np.nan_to_num(values).any() for values in above)

    def _scopes(self, row: int) -> Iterator[NDArray[np.intp]]:
        order, end = int(np.searchsorted(self.places, row)), len(self.totals)
        edges = [-1, *self.places[max(order - _MOST_LEVELS, 0) : order]]
        following = self.places[order + 1] if order + 1 < len(self.places) else end
        below = [(row + 1, following)] if self._leading else []
        spans = [(edge + 1, row) for edge in reversed(edges)] + [*below, (0, end)]
        for first, last in spans:
            rows = first + np.flatnonzero(~self.totals[first:last])
            alike = rows
            for column in self.labels:
                same = column.codes[alike] == column.codes[row]
                alike = alike[same] if column.cell(row) and same.any() else alike
            yield from (scope for scope in (rows, alike) if len(scope))

    def _fits(self, column: Column, row: int, scope: NDArray[np.intp]) -> bool:
        stated, parts = self.figures[column][row], self.figures[column][scope]
        if np.isnan(stated) or agrees(stated, parts):
            return True
        # A total may include figures that are withheld from its rows, as [c].
        withheld = any(column.cell(place) not in ("", "-") for place in scope[np.isnan(parts)])
        return bool(withheld and stated > np.nansum(parts))

    def disagreements(self, row: int) -> list[tuple[Column, float]]:
        """The columns that do not add up, with their sums, under the likeliest scope."""
        best = None
        for scope in self._scopes(row):
            wrong = [c for c in self.figures if not self._fits(c, row, scope)]
            if not wrong:
                return []
            sums = [(c, float(np.nansum(self.figures[c][scope]))) for c in wrong]
            distance = (len(wrong), sum(abs(self.figures[c][row] - total) for c, total in sums))
            if best is None or distance < best[0]:
                best = (distance, sums)
        return best[1] if best else []

    def has_figures(self, row: int) -> bool:
        return any(np.nan_to_num(values[row]) for values in self.figures.values())


def adding_up(sheet: Sheet, suspects: Mask) -> Mask:
    """Which of some rows are the sums of others, though they do not call themselves totals."""
    sums, found = _Sums(sheet, suspects), np.zeros(len(suspects), bool)
    for row in np.flatnonzero(suspects).tolist():
        found[row] = not sums.disagreements(row)
    return found & (not suspects.all())


def without_totals(sheet: Sheet) -> Sheet:
    """The sheet without its total rows. One that does not add up is a fault."""
    if sheet.dialect.totals == "keep" or len(sheet.columns) < 2 or not len(sheet.rows):
        return sheet
    totals, unlabelled = _labelled(sheet), _words_among_dates(sheet)
    if unlabelled.any():
        sums = _Sums(sheet, totals | unlabelled)
        rows = np.flatnonzero(unlabelled).tolist()
        proven = sum(sums.has_figures(row) and not sums.disagreements(row) for row in rows)
        if 2 * proven >= len(rows):
            totals |= unlabelled
    totals |= _nameless(sheet, totals)
    if not totals.any() or totals.all():
        return sheet
    sums = _Sums(sheet, totals)
    for row in np.flatnonzero(totals).tolist():
        if not any(figure(column.cell(row)) for column in [*sums.figures, *sums.unadded]):
            totals[row] = False
        elif sheet.dialect.totals == "check" and len(sheet.faults) < MOST_FAULTS_OF_A_KIND:
            for column, total in sums.disagreements(row):
                sheet.fault(
                    f"The total is {column.cell(row)}, but its rows add up to {total:.12g}",
                    "Mend the total or the rows, or leave totals out unchecked with "
                    "--totals drop (in Python, totals=). If it is no total, reword its label.",
                    int(sheet.rows[row]),
                    column.heading,
                )
    if totals.any():
        sheet.note(f"Left out the totals in {name_rows(sheet.rows[totals])}")
    return sheet.only(~totals)
