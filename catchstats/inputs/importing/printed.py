"""A table laid out for the eye, made into plain rows.

Printed tables put regions, their totals and means among the rivers, head months by their initials,
and spread a date over three columns. Taken as they stand, those would be rivers or lost fish.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from catchstats.foundation.wording import listed
from catchstats.inputs.headings import column_named, mentions
from catchstats.inputs.importing.context import says
from catchstats.inputs.reading.cells import Cell, Column, Mask, Sheet, name_rows, text_of
from catchstats.inputs.reading.dates import share_of_dates
from catchstats.inputs.reading.numbers import read_numbers, share_of_numbers
from catchstats.inputs.reading.totals import adding_up
from catchstats.inputs.river_names import RiverNames, is_region_name
from catchstats.inputs.schema import schemas
from catchstats.inputs.values import are_seasons, holds_dates
from catchstats.inputs.wordings import heading_kind, is_additive, is_total, plain, wordings, words

_FEWEST_INITIALS = 5
# A river with fewer figures or fish than this may equal the sum of those above it by chance.
_FEWEST_FIGURES, _FEWEST_FISH = 3, 100
_MOST_ROWS = 5_000


def as_plain_rows(sheet: Sheet, names: RiverNames) -> Sheet:
    """The sheet with a heading that can be read for each column, and a record in each row."""
    is_summary = sheet.has_siblings and plain(sheet.name) in wordings().wholes
    if is_summary and not _column(sheet, "river"):
        sheet.note("Left out, as a summary of the other sheets. --sheet reads it alone")
        return sheet.only(np.zeros(len(sheet.rows), bool))
    if len(seasons := [c.heading for c in sheet.columns if are_seasons([c.heading])]) > 1:
        problem = f"The headings {listed(map(repr, seasons), 3)} are seasons, not calendar years"
        sheet.fault(problem, "Head each with one year.", sheet.header_row)
    sheet = _with_year(_without_means(_with_one_date(_with_months_named(sheet))))
    if not _column(sheet, "river"):
        return _with_rivers_down(sheet, names)
    for step in (_with_groups, _without_regional_totals):
        rivers = _column(sheet, "river")
        if rivers and 0 < len(sheet.rows) <= _MOST_ROWS and _figures(sheet):
            sheet = step(sheet, rivers, names)
    return sheet


def _column(sheet: Sheet, name: str) -> Column | None:
    schema = schemas()[{"region": "rivers", "date": "flows"}.get(name, "catches")]
    return next((c for c in sheet.columns if column_named(c.heading, schema) == name), None)


def _made(heading: str, texts: ArrayLike) -> Column:
    """A column that the file does not have."""
    codes, distinct = pd.factorize(np.asarray(texts, object))
    return Column(codes, distinct, heading, (heading,))


def _figures(sheet: Sheet) -> list[Column]:
    """The columns that a total would sum."""
    return [
        column
        for column in sheet.columns
        if heading_kind(column.heading) in ("", "count", "measure")
        and is_additive(column.heading)
        and share_of_numbers(column) > 0.5
    ]


def _with_months_named(sheet: Sheet) -> Sheet:
    """J F M A M J J A S O N D, or any long enough run of them."""
    months = [names[0] for names in wordings().months]
    lettered = [c for c in sheet.columns if len(c.heading) == 1 and c.heading.isalpha()]
    first = "".join(month[0] for month in months).find("".join(c.heading for c in lettered).lower())
    if len(lettered) < _FEWEST_INITIALS or first < 0:
        return sheet
    named = {
        column: replace(column, heading=month, parts=(*column.parts[:-1], month))
        for column, month in zip(lettered, months[first:], strict=False)
    }
    return replace(sheet, columns=[named.get(column, column) for column in sheet.columns])


def _with_one_date(sheet: Sheet) -> Sheet:
    """Year, month and day in columns of their own."""
    year, month = _column(sheet, "year"), _column(sheet, "month")
    day = next((c for c in sheet.columns if plain(c.heading) == "day"), None)
    if not (year and month and day) or not all(len(text) < 3 for text in set(day.texts())):
        return sheet
    others = [c for c in sheet.columns if c not in (year, month, day)]
    if not any(heading_kind(column.heading) == "date" for column in others):
        others.append(_made("date", year.texts() + "-" + month.texts() + "-" + day.texts()))
    return replace(sheet, columns=others)


def _with_year(sheet: Sheet) -> Sheet:
    """Months written with their years, as 'March 2020' is, under the heading month or date."""
    months = _column(sheet, "month") or _column(sheet, "date")
    if not months or _column(sheet, "year") or not holds_dates(months):
        return sheet
    if heading_kind(months.heading) == "date" and share_of_dates(months, numbers=True):
        return sheet
    both = [replace(months, heading=name, parts=(name,)) for name in ("year", "month")]
    return replace(sheet, columns=[*(c for c in sheet.columns if c is not months), *both])


def _with_rivers_down(sheet: Sheet, names: RiverNames) -> Sheet:
    """A column for each river, where most of them are already in the dataset."""
    across = [c for c in _figures(sheet) if not (heading_kind(c.heading) or is_total(c.heading))]
    if 2 * sum(bool(names.namesakes(column.heading)) for column in across) <= len(across):
        return sheet
    sheet.note(f"Read the headings {listed((repr(c.heading) for c in across), 3)} as rivers")
    figures = np.concatenate([column.each(_typed) for column in across])
    columns = [
        *(
            replace(c, codes=np.tile(c.codes, len(across)))
            for c in sheet.columns
            if c not in across
        ),
        _made("river", np.repeat([column.heading for column in across], len(sheet.rows))),
        _made("value", figures),
    ]
    stacked = replace(sheet, columns=columns, rows=np.tile(sheet.rows, len(across)))
    return stacked.only(figures != "")


def _typed(cell: Cell) -> Cell:
    return "" if cell != cell else cell if isinstance(cell, str) else float(cell)


def _without_means(sheet: Sheet) -> Sheet:
    """Rows such as '5-year mean', in place of a river, a year or a month."""
    found = np.zeros(len(sheet.rows), bool)
    for column in filter(None, (_column(sheet, name) for name in ("river", "year", "month"))):
        if not column.is_parsed:
            found |= column.each(lambda cell: says(text_of(cell), wordings().statistics), bool)
    if not found.any() or found.all():
        return sheet
    sheet.note(f"Left out the means or changes in {name_rows(sheet.rows[found])}")
    return sheet.only(~found)


def _is_region(name: str, names: RiverNames) -> bool:
    known = plain(name) in map(plain, set(names.regions.values()))
    return (known or is_region_name(name)) and not names.namesakes(name)


def _with_groups(sheet: Sheet, rivers: Column, names: RiverNames) -> Sheet:
    """A region or a species on a row of its own heads the rivers under it."""
    others = [column.filled() for column in sheet.columns if column is not rivers]
    alone = rivers.filled() & ~np.any(others, axis=0)
    labels = list(rivers.texts()[alone])
    topics = {topic for label in labels for topic in _topics(label, names)}
    if not topics:
        if labels:
            sheet.note(f"There are no figures for {listed(labels, 6)}")
        return sheet
    topic = min(topics)
    sure = [label for label in labels if _topics(label, names) == {topic}]
    known = [label for label in labels if names.namesakes(label)]
    is_clear = len(topics) == 1 and len(sure) + len(known) == len(labels) and alone[0]
    if not is_clear or _column(sheet, topic):
        first = int(sheet.rows[alone][0])
        problem = f"{listed(map(repr, labels), 4)} may head groups of rows, or be rivers"
        sheet.fault(problem, f"Put each {topic} in a column, and delete those rows.", first)
        return sheet.only(~alone)
    heads = pd.Series(rivers.texts()).where(np.isin(rivers.texts(), sure) & alone).ffill()
    sheet.note(f"Read {listed(map(repr, sure), 6)} as the {topic} of the rows under it")
    return replace(sheet, columns=[*sheet.columns, _made(topic, heads.fillna(""))]).only(~alone)


def _topics(label: str, names: RiverNames) -> set[str]:
    rest, mentioned = mentions(words(label))
    if mentioned and not rest:
        return {"species" if topic == "sea_age" else topic for topic in mentioned}
    return {"region"} if _is_region(label, names) else set()


def _by_river(rivers: Column, values: NDArray[Any]) -> NDArray[np.float64]:
    """For each row, the sum over all of its river's rows."""
    return np.bincount(rivers.codes, values).astype(float)[rivers.codes]


def _sums_of_rows_above(figures: NDArray[np.float64], rivers: Column) -> Mask:
    """The rows whose figures are all the sums of a run of two or more rows just above."""
    running = np.vstack([np.zeros(figures.shape[1]), figures.cumsum(axis=0)])
    stated = np.concatenate([[0], figures.any(axis=1).cumsum()])
    starts = {tuple(sums): row for row, sums in enumerate(running.round(6))}
    wanted = (running[:-1] - figures).round(6)
    runs = [stated[row] - stated[starts.get(tuple(sums), row)] for row, sums in enumerate(wanted)]
    always: Mask = _by_river(rivers, np.array(runs) < 2) == 0
    many = _by_river(rivers, (figures > 0).sum(axis=1)) >= _FEWEST_FIGURES
    return always & many & (_by_river(rivers, figures.sum(axis=1)) >= _FEWEST_FISH)


def _without_regional_totals(sheet: Sheet, rivers: Column, names: RiverNames) -> Sheet:
    """Totals that go by the name of a region, or by 'All', in the column of rivers."""
    new = rivers.each(lambda cell: bool(cell) and not names.namesakes(text_of(cell)), bool)
    wholes = new & rivers.each(lambda cell: plain(text_of(cell)) in wordings().wholes, bool)
    if regions := _column(sheet, "region"):
        suspects = wholes | (new & (regions.texts() == rivers.texts()))
    else:
        suspects = wholes | rivers.each(lambda cell: _is_region(text_of(cell), names), bool)
    unrecorded = replace(sheet, faults=[], notes=[])
    columns = [read_numbers(unrecorded, column, whole=True)[0] for column in _figures(sheet)]
    figures = np.nan_to_num(np.column_stack(columns))
    suspects &= wholes | (_by_river(rivers, figures.sum(axis=1)) > 0)
    totals = new & _sums_of_rows_above(figures, rivers)
    if suspects.all() or not (suspects | totals).any():
        return sheet
    fits = adding_up(sheet, suspects | totals)
    totals = _by_river(rivers, ~fits) == 0
    if sheet.dialect.totals == "drop":
        totals = totals | wholes
    cure = "That is not a river, and is not the sum of the rows above. Mend it, or delete the row."
    sheet.refuse(rivers, wholes & ~totals & ~fits, cure)
    if not regions and (doubtful := sorted(set(rivers.texts()[suspects & ~totals & ~wholes]))):
        sheet.note(f"Read {listed(map(repr, doubtful), 6)} as rivers, since they are not totals")
    if totals.any():
        named = listed(map(repr, dict.fromkeys(rivers.texts()[totals])), 6)
        sheet.note(f"Left out {named} in {name_rows(sheet.rows[totals])}, as the sums of others")
    return sheet.only(~totals)
