"""A file's rows, brought to one for each of a table's keys."""

from dataclasses import replace

import pandas as pd

from catchstats.inputs.consistency import repeated_rows
from catchstats.inputs.headings import MEASURES, column_named
from catchstats.inputs.importing.by_headings import FIGURES
from catchstats.inputs.importing.extraction import DETAIL
from catchstats.inputs.reading.cells import Sheet
from catchstats.inputs.schema import TableSchema, schemas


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


def added_up(sheet: Sheet, rows: pd.DataFrame, schema: TableSchema, add_up: bool) -> pd.DataFrame:
    """One row for each key, from the days, fates or sea ages that the file has apart."""
    if schema.name not in MEASURES:
        return rows.drop(columns=DETAIL)
    key = [name for name in schema.key if name in rows]
    rows = rows.assign(**{n: rows[n].fillna("") for n in key if rows[n].dtype.kind not in "iuf"})
    if not add_up:
        apart = replace(schema, key=(*key, DETAIL), confidential=(DETAIL,))
        cure = "If they are different fish, add them with --add-up. If not, delete one."
        sheet.add_faults(replace(f, cure=f.cure and cure) for f in repeated_rows(rows, apart))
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
