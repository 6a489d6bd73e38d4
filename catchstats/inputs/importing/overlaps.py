"""Columns that count the same fish as others do, such as 'Total' after the months."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from catchstats.foundation.wording import listed
from catchstats.inputs.headings import Meaning
from catchstats.inputs.reading.cells import Column, Sheet
from catchstats.inputs.reading.numbers import read_numbers
from catchstats.inputs.reading.totals import agrees
from catchstats.inputs.wordings import words

_CATCH = ("retained", "released", "caught")


def _is_total(column: Column) -> bool:
    return bool({"total", "totals", "sum", "all", "annual"} & set(words(" ".join(column.parts))))


def _within(inner: Column, outer: Column, meanings: dict[Column, Meaning]) -> bool:
    """Whether the fish in one column may be among those in another."""
    small, large = meanings[inner], meanings[outer]
    if not large.fixed.items() <= small.fixed.items():
        return False
    if large.vague and not small.vague and small.name in _CATCH and large.name in _CATCH:
        return any(m.name == "retained" and not m.vague for m in meanings.values())
    finer = len(small.fixed) > len(large.fixed) or (_is_total(outer) and not _is_total(inner))
    return small.name == large.name and finer


def _is_beside(column: Column, inner: list[Column], meanings: dict[Column, Meaning]) -> bool:
    """'Salmon' beside 'Grilse' is the old way to write older fish, and is not their total."""
    ages = {meanings[other].fixed.get("sea_age") for other in inner}
    return ages == {"1SW"} and "sea_age" not in meanings[column].fixed and not _is_total(column)


def _numbers(sheet: Sheet, column: Column, meaning: Meaning) -> NDArray[np.float64]:
    return read_numbers(sheet, column, whole=meaning.name in (*_CATCH, "count"))[0]


def _checked(
    sheet: Sheet, total: Column, inner: list[Column], meanings: dict[Column, Meaning], check: bool
) -> Column:
    """A column of totals, with cells only where its parts have none. The rest must add up."""
    stated = _numbers(sheet, total, meanings[total])
    parts = np.column_stack([_numbers(sheet, column, meanings[column]) for column in inner])
    alone = np.isnan(parts).all(axis=1)
    withheld = np.any([c.each(lambda cell: "[" in str(cell), bool) for c in inner], axis=0)
    sums = np.nansum(parts, axis=1)
    doubtful = ~alone & ~np.isnan(stated) & (stated != sums) & ~(withheld & (stated > sums))
    for row in np.flatnonzero(doubtful) if check else ():
        if not agrees(stated[row], parts[row]):
            sheet.fault(
                f"This is {total.cell(row)}, but {listed((repr(c.heading) for c in inner), 3)} "
                f"add up to {sums[row]:.12g}",
                "Mend the figures, or leave this column out with --ignore.",
                int(sheet.rows[row]),
                total.heading,
            )
    sheet.note("Left out, as the total of other columns", total.heading)
    kept = np.where(alone & (stated > 0), stated, np.nan)
    return replace(total, codes=np.arange(len(kept)), values=kept)


def _refuse_twins(sheet: Sheet, meanings: dict[Column, Meaning]) -> None:
    """Two columns for one figure are added only where they are sea ages, as 2SW and 3SW are."""
    seen: dict[object, Column] = {}
    for column, meaning in meanings.items():
        ages = tuple(word for word in words(column.heading) if word in ("2sw", "3sw", "2", "3"))
        fixed = frozenset(item for item in meaning.fixed.items() if item[0] != "unit")
        first = seen.setdefault((meaning.name, fixed, ages), column)
        if first is not column:
            problem = f"This and {first.heading!r} both give {meaning.name}"
            cure = "Leave one out with --ignore, or rename it."
            sheet.fault(problem, cure, sheet.header_row, column.heading)


def bare_totals(sheet: Sheet, figures: dict[Column, Meaning]) -> dict[Column, Meaning]:
    """A column headed only 'Total', beside months or species of one figure, is their total."""
    if len(figures) < 2 or len({(m.name, m.vague) for m in figures.values()}) > 1:
        return {}
    first = next(iter(figures.values()))
    shared = {
        name: value
        for name, value in first.fixed.items()
        if all(meaning.fixed.get(name) == value for meaning in figures.values())
    }
    bare = [c for c in sheet.columns if words(c.heading) in (("total",), ("grand", "total"))]
    return {c: replace(first, fixed=shared) for c in bare if c not in figures and len(bare) == 1}


def without_overlaps(
    sheet: Sheet, meanings: dict[Column, Meaning], totals: str
) -> dict[Column, Meaning]:
    """The columns of figures, such that no fish is in two of them."""
    inside = {
        outer: [
            inner for inner in meanings if inner is not outer and _within(inner, outer, meanings)
        ]
        for outer in meanings
    }
    wholes = [c for c in meanings if inside[c] and not _is_beside(c, inside[c], meanings)]
    found = {column: meaning for column, meaning in meanings.items() if column not in wholes}
    _refuse_twins(sheet, found)
    for total in wholes:
        inner = [column for column in inside[total] if column not in wholes]
        rest = _checked(sheet, total, inner or inside[total], meanings, totals == "check")
        if rest.filled().any() and not any(other in wholes for other in inside[total]):
            found[rest] = meanings[total]
    return found
