"""A file's rows, brought to one for each of a table's keys."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.inputs.consistency import repeated_rows
from catchstats.inputs.headings import MEASURES, column_named
from catchstats.inputs.importing.by_headings import FIGURES
from catchstats.inputs.importing.extraction import DETAIL
from catchstats.inputs.importing.parts import Part
from catchstats.inputs.reading.cells import MOST_FAULTS_OF_A_KIND, Sheet
from catchstats.inputs.schema import TableSchema, schemas

_SHEET = "_sheet"


def once_for_all_species(sheet: Sheet, effort: pd.DataFrame) -> pd.DataFrame:
    """Effort that is written again beside each species or sea age was fished only once."""
    kinds = {
        f"_{name}": pd.Series(column.codes, sheet.rows)
        .groupby(level=0)
        .first()[effort.index]
        .values
        for column in sheet.columns
        if (name := column_named(column.heading, schemas()["catches"])) in ("species", "sea_age")
    }
    if not kinds or effort.empty:
        return effort
    # Two beats may well have the same effort, so repeats within a species all count.
    turn = effort.assign(**kinds).groupby([*effort.columns, *kinds], dropna=False).cumcount()
    again = effort.assign(_turn=turn.to_numpy()).duplicated().to_numpy()
    if again.any():
        sheet.note("Effort that is repeated for each species or sea age is counted once")
    return effort[~again]


def _keyed(rows: pd.DataFrame, schema: TableSchema) -> tuple[pd.DataFrame, list[str]]:
    """The rows with one kind of empty text in their key, and the columns of that key."""
    key = [name for name in schema.key if name in rows]
    texts = {name: rows[name].fillna("") for name in key if rows[name].dtype.kind not in "iuf"}
    return rows.assign(**texts), key


def refuse_repeats(sheet: Sheet, rows: pd.DataFrame, schema: TableSchema) -> None:
    """Record the rows that nothing tells from an earlier one, not even a day or a fate."""
    if schema.name in MEASURES:
        rows, key = _keyed(rows, schema)
        apart = replace(schema, key=(*key, DETAIL), confidential=(DETAIL,))
        cure = "If they are different fish, add them with --add-up. If not, delete one."
        sheet.add_faults(replace(f, cure=f.cure and cure) for f in repeated_rows(rows, apart))


def _each_day_once(
    rows: pd.DataFrame, days: NDArray[np.intp], name: str, sheets: list[Sheet], choice: str | None
) -> NDArray[np.float64]:
    """A column, with one sheet's figures for each day. Sheets must agree, or the user choose."""
    values = pd.Series(rows[name].to_numpy(float))
    own = pd.Series(rows[_SHEET].to_numpy()).where(values.notna())
    chosen = own.groupby(days).transform("last" if choice == "replace" else "first")
    sums = values.groupby([days, own]).transform("sum").round(9)
    differing = (sums.groupby(days).transform("nunique") > 1).to_numpy()
    again = (own.notna() & (own != chosen)).to_numpy()
    for place in np.flatnonzero(again).tolist():
        sheet, other = sheets[int(own[place])], _named(sheets[int(chosen[place])])
        if choice or not differing[place]:
            sheet.note(f"Days that {other} also gives are taken from there, and counted once")
        elif len(sheet.faults) < MOST_FAULTS_OF_A_KIND:
            cure = "Correct one, or choose with --on-conflict keep (the first) or replace."
            sheet.fault(f"For this day, {other} differs in {name}", cure, int(rows.index[place]))
    return values.mask(again).to_numpy()


def _named(sheet: Sheet) -> str:
    return f"{sheet.file}, sheet {sheet.name!r}," if sheet.has_siblings else sheet.file


def whole_months(
    dated: list[tuple[Part, pd.DataFrame]], schema: TableSchema, on_conflict: str | None
) -> list[tuple[Part, pd.DataFrame]]:
    """Several sheets' dated rows, with all the days of a month under the first sheet to have it."""
    if len(dated) == 1:
        return dated
    numbered = [rows.assign(**{_SHEET: number}) for number, (_, rows) in enumerate(dated)]
    rows, key = _keyed(pd.concat(numbered), schema)
    sheets = [part.sheet for part, _ in dated]
    daily = rows.assign(_day=rows[DETAIL].str.extract(r"(\d{4}-\d\d-\d\d)")[0].to_numpy())
    days = daily.groupby([*key, "_day"], dropna=False, sort=False).ngroup().to_numpy()
    for name in (name for name in FIGURES[schema.name] if name in rows):
        rows[name] = _each_day_once(rows, days, name, sheets, on_conflict)
    first = rows.groupby(key, dropna=False, sort=False)[_SHEET].transform("first").to_numpy()
    for own, other in sorted(set(zip(rows[_SHEET], first, strict=True))):
        if own != other:
            sheets[own].note(f"Months shared with {_named(sheets[other])} are added up there")
    rows = rows.drop(columns=_SHEET)
    return [(part, rows[first == number]) for number, (part, _) in enumerate(dated)]


def added_up(sheet: Sheet, rows: pd.DataFrame, schema: TableSchema, add_up: bool) -> pd.DataFrame:
    """One row for each key, from the days, fates or sea ages that the file has apart."""
    if schema.name not in MEASURES:
        return rows.drop(columns=DETAIL)
    rows, key = _keyed(rows, schema)
    groups = (
        rows.drop(columns=DETAIL).reset_index(names="row").groupby(key, dropna=False, sort=False)
    )
    sums = [name for name in FIGURES[schema.name] if name in rows]
    combined = groups.first()
    combined[sums] = groups[sums].sum(min_count=1).round(9)
    if not add_up:  # The same people hold the licences on each day.
        for name in {"licences", "returns"} & set(rows):
            combined[name] = groups[name].max()
    if "withheld" in rows:  # A sum is withheld if any of its parts is.
        combined["withheld"] = groups["withheld"].any()
    for name in {"unit", "efficiency", "position"} & set(rows):
        for row in combined["row"][groups[name].nunique() > 1]:
            sheet.fault(f"Rows to be added to this one differ in {name}", "Use one.", int(row))
    return combined.reset_index().set_index("row")
