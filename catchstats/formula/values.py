"""The two kinds of value in a formula: numbers and factors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from catchstats.formula.syntax import number_text

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Mask = NDArray[np.bool_]

_DAY_SECONDS = 86_400
_NUMERIC_OBJECTS = {"integer", "floating", "mixed-integer-float", "decimal", "boolean", "empty"}


@dataclass(frozen=True, eq=False)
class Numbers:
    """A vector, or a matrix whose columns have `names`. NaN is missing, in a logical too.

    `dates` count days from 1970, as in R.
    """

    values: Floats
    names: tuple[str, ...] = ()
    logical: bool = False
    dates: bool = False

    def __len__(self) -> int:
        return len(self.values)

    @property
    def missing(self) -> Mask:
        gaps = np.isnan(self.values)
        return gaps if gaps.ndim == 1 else np.asarray(gaps.any(axis=1))

    def take(self, rows: Integers) -> "Numbers":
        return Numbers(self.values[rows], self.names, self.logical, self.dates)


@dataclass(frozen=True, eq=False)
class Factor:
    """Positions in `levels`, with -1 for missing. `text` marks words not declared a factor."""

    codes: Integers
    levels: tuple[str, ...]
    ordered: bool = False
    text: bool = False
    contrast: str = ""

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def missing(self) -> Mask:
        return self.codes < 0

    def take(self, rows: Integers) -> Self:
        return replace(self, codes=self.codes[rows])

    def labels(self) -> list[str]:
        return [self.levels[code] for code in self.codes if code >= 0]

    def with_levels(self, levels: Sequence[str]) -> Self:
        """The same values among other levels. A value that is not among them goes missing."""
        if tuple(levels) == self.levels:
            return self
        place = {level: position for position, level in enumerate(levels)}
        recoded = np.array([*(place.get(level, -1) for level in self.levels), -1], dtype=np.intp)
        return replace(self, codes=recoded[self.codes], levels=tuple(levels))

    def without_unused(self) -> Self:
        counts = np.bincount(self.codes + 1, minlength=len(self.levels) + 1)[1:]
        return self.with_levels([self.levels[position] for position in np.flatnonzero(counts)])


Value = Numbers | Factor


def vector(values: ArrayLike, *, logical: bool = False) -> Numbers:
    """Numbers from anything that numpy can read."""
    return Numbers(np.atleast_1d(np.asarray(values, dtype=float)), logical=logical)


def column_names(value: Value) -> tuple[str, ...]:
    """The names of a matrix's columns; none for a single column."""
    return value.names if isinstance(value, Numbers) else ()


def level_numbers(factor: Factor) -> Floats:
    """The number that each level spells, or NaN."""
    return pd.to_numeric(np.array(factor.levels, dtype=object), errors="coerce").astype(float)


def level_label(value: Any) -> str:
    """A value as it appears in a coefficient's name. 2001, 2001.0 and '2001' are one level."""
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float | np.floating):
        return str(int(value)) if float(value).is_integer() else number_text(float(value))
    return str(value).removesuffix(" 00:00:00") if isinstance(value, pd.Timestamp) else str(value)


def labelled(codes: ArrayLike, labels: Sequence[str], **kind: bool) -> Factor:
    """A factor in which labels that are alike become one level."""
    factor = Factor(np.asarray(codes, dtype=np.intp), tuple(labels), **kind)  # type: ignore[arg-type]
    return factor.with_levels(list(dict.fromkeys(labels)))


def words(texts: Any) -> Factor:
    """Text as a factor, with its levels sorted by code point."""
    codes, found = pd.factorize(np.asarray(texts, dtype=object) if type(texts) is list else texts)
    factor = labelled(codes, [level_label(value) for value in found.tolist()], text=True)
    return factor.with_levels(sorted(factor.levels))


def as_factor(value: Value) -> Factor:
    """A factor as it is; numbers as one level for each value, in order."""
    if isinstance(value, Factor):
        return value
    if value.logical:
        return Factor(np.nan_to_num(value.values, nan=-1).astype(np.intp), ("FALSE", "TRUE"))
    codes, found = pd.factorize(value.values, sort=True)
    if value.dates:
        found = pd.to_datetime(np.round(found * _DAY_SECONDS), unit="s")
    return labelled(codes, [level_label(number) for number in found.tolist()])


def as_dates(value: Value) -> Numbers:
    """Dates from text such as 2019-04-01, missing where it is anything else."""
    if isinstance(value, Numbers):
        return replace(value, dates=True)
    parsed = pd.to_datetime(pd.Series(value.levels), format="%Y-%m-%d", errors="coerce")
    return Numbers(np.append(_days(parsed), np.nan)[value.codes], dates=True)


def _days(dates: pd.Series) -> Floats:
    return ((dates.dt.tz_localize(None) - pd.Timestamp(0)) / pd.Timedelta(days=1)).to_numpy(float)


def column_value(column: pd.Series) -> Value:
    """A table's column, whatever its dtype."""
    dtype = column.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        labels = [level_label(category) for category in dtype.categories]
        return labelled(column.array.codes, labels, ordered=bool(dtype.ordered))
    held = pd.api.types.infer_dtype(column) if dtype == np.dtype(object) else ""
    if dtype.kind in "biuf" or held in _NUMERIC_OBJECTS:
        values = column.to_numpy(dtype=float, na_value=np.nan)
        return Numbers(values, logical=dtype.kind == "b" or held == "boolean")
    if dtype.kind == "M" or held in ("date", "datetime"):
        return Numbers(_days(pd.to_datetime(column)), dates=True)
    if dtype.kind == "m":
        return vector(column / pd.Timedelta(days=1))
    return words(column.array)
