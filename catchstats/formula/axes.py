"""The values that each column of a model takes on the grid of adjusted means."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from catchstats.formula.state import Fit
from catchstats.formula.syntax import parse
from catchstats.formula.values import (
    Factor,
    Integers,
    Numbers,
    Value,
    as_dates,
    as_factor,
    column_value,
)
from catchstats.foundation.errors import InputError, suggestion


@dataclass(frozen=True, eq=False)
class Axis:
    """The values that one column takes on the grid, and the place of each row of data in them."""

    values: Value
    shown: Any
    codes: Integers | None = None


def _shown(fit: Fit, name: str, values: Value, first: Integers) -> Any:
    """Levels as the table holds them, so that the means can be joined back on to it."""
    if isinstance(values, Numbers) and not values.logical and not (values.values % 1).any():
        whole = values.values.astype(np.int64)
        if fit.table[_key(fit, name)].dtype.kind in "iuf":
            return whole
    return np.asarray(fit.table[_key(fit, name)].array.take(fit.frame.rows[first]))


def _key(fit: Fit, name: str) -> object:
    return name if name in fit.table.columns else next(c for c in fit.table if str(c) == name)


def observed_axis(fit: Fit, name: str, is_factor: bool) -> Axis:
    """Every level of a factor or of a covariate with just two values; otherwise the mean."""
    column = fit.frame.scope.columns[name].take(fit.frame.rows)
    if isinstance(column, Numbers) and not is_factor and not column.logical:
        x = column.values[~column.missing]
        if not len(x) or ((x != x.min()) & (x != x.max())).any():
            mean = Numbers(np.array([x.mean() if len(x) else np.nan]), dates=column.dates)
            return Axis(mean, mean.values)
    codes = np.maximum(as_factor(column).without_unused().codes, 0)
    first = np.zeros(codes.max() + 1, dtype=np.intp)
    present = np.flatnonzero(~column.missing)
    first[codes[present]] = present
    values = column.take(first)
    return Axis(values, _shown(fit, name, values, first), codes)


def chosen_axis(name: str, observed: Axis, chosen: object, is_factor: bool) -> Axis:
    given = pd.Series(list(chosen) if pd.api.types.is_list_like(chosen) else [chosen])  # type: ignore[call-overload]
    value = column_value(given)
    if not len(value) or value.missing.any():
        raise InputError(f"at has no value for {name!r}. Give one value or a list of them.")
    if not is_factor and isinstance(observed.values, Numbers):
        if observed.values.dates:
            value = as_dates(value)
        if not isinstance(value, Numbers) or not np.isfinite(value.values).all():
            raise InputError(f"at gives {name!r} as {chosen!r}. Expected finite numbers.")
        return Axis(value, given.to_numpy())
    levels = as_factor(observed.values).labels()
    for label in (labels := list(dict.fromkeys(as_factor(value).labels()))):
        if label not in levels:
            raise InputError(f"{name} has no level {label!r}. {suggestion(label, levels)}")
    picks = np.array([levels.index(label) for label in labels])
    place = np.full(len(levels), -1)
    place[picks] = np.arange(len(picks))
    return Axis(observed.values.take(picks), observed.shown[picks], place[observed.codes])


def factor_columns(fit: Fit) -> set[str]:
    """Columns that the formula makes into factors. A mere comparison leaves a covariate."""
    return {
        name
        for text, value in fit.frame.variables.items()
        if isinstance(value, Factor) and (not value.text or text in fit.frame.scope.columns)
        if value.levels != ("FALSE", "TRUE") or "factor" in text
        for name in fit.frame.columns_of(text)
    }


def variable_name(typed: object) -> str:
    """A variable as the formula names it, however it was spaced."""
    try:
        return parse(str(typed)).text
    except InputError:
        return str(typed)


def axis_name(fit: Fit, name: str, axes: dict[str, Axis]) -> str:
    """The axis that the user means. A factor such as ``cut(flow, 3)`` becomes one of its own."""
    if name in axes:
        return name
    name = variable_name(name)
    value = fit.frame.variables.get(name)
    if not isinstance(value, Factor):
        choices = dict.fromkeys([*axes, *fit.design.levels])
        raise InputError(f"The model has no predictor {name!r}. {suggestion(name, choices)}")
    sources = fit.frame.columns_of(name)
    if len(sources) == 1 and len(axes[sources[0]].values) == len(value.levels):
        return sources[0]
    levels = replace(value, codes=np.arange(len(value.levels)))
    axes[name] = Axis(levels, np.array(value.levels, dtype=object))
    return name
