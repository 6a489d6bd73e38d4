"""A user's table, checked and laid out with one row for each river, whatever its order."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from catchstats.foundation.checks import name_rows, numbers, require_columns
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped, skipped_sentences
from catchstats.foundation.wording import counted, listed


def checked(
    table: pd.DataFrame, keys: Sequence[str], values: Sequence[str], *, minimum: float | None = 0
) -> pd.DataFrame:
    """The columns `values` as numbers, indexed by `keys`: the river, and any year and month."""
    require_columns(table, [*keys, *values])
    if table.empty:
        raise InputError("The table has no rows. Give it at least one river.")
    columns, problems = {}, []
    for name in [*keys, *values]:
        try:
            if name in values:
                columns[name] = numbers(table, name, minimum=minimum)
            else:
                columns[name] = _rivers(table) if name == "river" else _calendar(table, name)
        except InputError as error:
            problems.append(str(error))
    tidy = pd.DataFrame(columns)
    if all(key in tidy for key in keys):
        problems += _repeats(tidy[list(keys)])
    if problems:
        raise InputError("\n".join(problems))
    return tidy.set_index(list(keys)).sort_index()


def _repeats(keys: pd.DataFrame) -> list[str]:
    repeated = keys[keys.duplicated()].drop_duplicates()
    if repeated.empty:
        return []
    first = repeated.iloc[:1].to_dict("records")[0]
    place = ", ".join(f"{key} {value}" for key, value in first.items())
    rows = name_rows((keys == list(first.values())).all(axis=1))
    others = f" and {counted(len(repeated) - 1, 'other')}" * (len(repeated) > 1)
    sums = ", or add the catches of gears, sea ages or months together" * ("year" in keys)
    return [
        f"The table repeats {place} ({rows}){others}. Expected one row for each "
        f"{listed(keys.columns)}: remove the duplicate{sums}."
    ]


def annual(table: pd.DataFrame, extras: Sequence[str] = ()) -> pd.DataFrame:
    """``catch`` and `extras` by river and year. Catches alone may have a column for each year."""
    require_columns(table, [])
    years = [str(name) for name in table.columns if re.fullmatch(r"[12]\d{3}", str(name))]
    if extras or not years or "year" in table or "catch" in table:
        return checked(table, ["river", "year"], ["catch", *extras])
    wide = checked(table.rename(columns=str), ["river"], years).rename(columns=int)
    return wide.rename_axis(columns="year").stack().sort_index().to_frame("catch")


def _rivers(table: pd.DataFrame) -> pd.Index:
    """Keys keep their type, so that results join back on to the user's table."""
    rivers = table["river"]
    if (empty := rivers.isna() | (rivers.astype(str).str.strip() == "")).any():
        raise InputError(f"Column 'river' is empty in {name_rows(empty)}. Name the river.")
    keys = pd.Index(rivers.tolist())
    return keys if keys.dtype.kind in "if" else keys.astype(str)


def _calendar(table: pd.DataFrame, column: str) -> np.ndarray:
    values = numbers(table, column, allow_missing=False)
    low, high = (1, 12) if column == "month" else (0, 9999)
    if (wrong := (values % 1 != 0) | (values < low) | (values > high)).any():
        raise InputError(
            f"Column {column!r} has {values[wrong][0]:g} ({name_rows(wrong)}). "
            f"Expected a whole number from {low} to {high}."
        )
    return values.astype(int)


def screen(rivers: pd.Index, faults: Mapping[str, Any]) -> tuple[pd.Index, list[Skipped]]:
    """Split rivers by masks, each keyed by its reason. A river is given its first reason only."""
    usable = np.ones(len(rivers), dtype=bool)
    skipped = []
    for reason, mask in faults.items():
        caught = usable & np.asarray(mask)
        skipped += [Skipped(str(river), reason) for river in rivers[caught]]
        usable &= ~caught
    return rivers[usable], skipped


def too_few_years(minimum: int, shared_with: Iterable[int] = ()) -> str:
    """The reason given for a short record."""
    years = list(shared_with)
    among = f" among the scheme's years ({min(years)} to {max(years)})" if years else ""
    return f"has too few years of catch{among}; at least {counted(minimum, 'year')} are needed"


def refuse_too_few(rivers: int, fewest: int, skipped: Iterable[Skipped]) -> None:
    """Stop where too few rivers are left, saying what became of the others."""
    if rivers < fewest:
        problem = (
            f"Too few rivers to classify: {counted(rivers, 'river')} can be used, and at least "
            f"{fewest} {'is' if fewest == 1 else 'are'} needed."
        )
        raise InputError(" ".join([problem, *skipped_sentences(tuple(skipped), most=5)]))
