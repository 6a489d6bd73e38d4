"""Checks on the tables and numbers that users pass to a function."""

import math
from collections.abc import Iterable
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from catchstats.foundation.errors import InputError, suggestion
from catchstats.foundation.wording import listed


def require_columns(table: object, columns: Iterable[str], what: str = "The table") -> None:
    """Refuse anything but a DataFrame with all of `columns`, naming every one that is absent."""
    if not isinstance(table, pd.DataFrame):
        raise InputError(
            f"{what} must be a DataFrame, not {type(table).__name__}. "
            "Read a file with cs.read_table."
        )
    columns = list(columns)
    others = [name for name in table.columns if name not in columns]
    problems = [
        f"{what} has no column {name!r}. "
        + (suggestion(name, others) if others else f"It needs {listed(columns)}.")
        for name in columns
        if name not in table.columns
    ]
    repeated = set(table.columns[table.columns.duplicated()])
    problems += [
        f"{what} has more than one column {name!r}. Rename or drop all but one."
        for name in columns
        if name in repeated
    ]
    if problems:
        raise InputError("\n".join(problems))


def name_rows(mask: ArrayLike) -> str:
    """Say which rows of a table a mask picks, counting from 1 as R does: 'rows 3, 7 and 9'."""
    rows = np.flatnonzero(np.asarray(mask)) + 1
    return f"{'row' if len(rows) == 1 else 'rows'} {listed(map(str, rows), most=8)}"


def numbers(
    table: pd.DataFrame, column: str, *, minimum: float | None = None, allow_missing: bool = True
) -> NDArray[np.float64]:
    """A column as floats, refusing text, infinities and values under `minimum` by row."""
    given = table[column]
    values = pd.to_numeric(given, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    missing = given.isna().to_numpy()
    refusals = [(~np.isfinite(values) & ~missing, "Expected a finite number.")]
    if minimum is not None:
        refusals.append((values < minimum, f"Expected {minimum:g} or more."))
    for mask, cure in refusals:
        if mask.any():
            found = str(given[mask].iloc[0])
            raise InputError(f"Column {column!r} has {found!r} ({name_rows(mask)}). {cure}")
    if missing.any() and not allow_missing:
        raise InputError(
            f"Column {column!r} is empty in {name_rows(missing)}. Fill it in or drop the row."
        )
    return values


def require_number(
    argument: str, value: object, low: float = -math.inf, high: float = math.inf
) -> float:
    """Refuse anything but one finite number from `low` to `high`."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and low <= number <= high:
            return number
    if high < math.inf:
        expected = f"a number from {low:g} to {high:g}"
    else:
        expected = f"a number of {low:g} or more" if low > -math.inf else "a finite number"
    raise InputError(f"{argument} is {value!r}. Expected {expected}.")


def require_share(argument: str, value: object) -> float:
    """Refuse anything but a fraction, and say so where it looks like a percentage."""
    if isinstance(value, Real) and 1 < float(value) <= 100:
        raise InputError(
            f"{argument} is {value}, which looks like a percentage. "
            f"Give it as a fraction: {float(value) / 100:g}."
        )
    return require_number(argument, value, 0, 1)


def tails(level: float) -> tuple[float, float]:
    """The two probabilities that bound a central interval: 0.9 gives 0.05 and 0.95."""
    if require_share("level", level) in (0, 1):
        raise InputError(f"level is {level}. Expected a fraction between 0 and 1, such as 0.95.")
    return (1 - level) / 2, (1 + level) / 2
