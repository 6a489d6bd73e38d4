"""The reference grid of adjusted means (Searle, Speed and Milliken 1980), never laid out in full.

A mean averages the design over every combination of the factors, with covariates held fixed. The
design is a row of separate terms, so each term is averaged over just the columns that it uses:
100 rivers, 70 years and 9 months take 179 rows, not 63,000. Columns that are nested in each other
form one block of the combinations that exist; every other column is a block of its own.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from catchstats.formula.design import Term, term_entries
from catchstats.formula.evaluation import evaluate_column
from catchstats.formula.nesting import find_parents
from catchstats.formula.scope import Scope
from catchstats.formula.state import Fit
from catchstats.formula.values import (
    Factor,
    Floats,
    Integers,
    Numbers,
    Value,
    as_factor,
    column_value,
    vector,
)
from catchstats.foundation.errors import InputError, suggestion

MOST_CELLS = 30_000_000


@dataclass(frozen=True, eq=False)
class Axis:
    """The values that one column takes on the grid, and the place of each row of data in them."""

    values: Value
    shown: Any
    codes: Integers | None = None


@dataclass(frozen=True, eq=False)
class Block:
    """Combinations of some axes. Each belongs to a group, whose weights add up to one."""

    places: dict[str, Integers]
    group: Integers
    weight: Floats

    @property
    def groups(self) -> int:
        return int(self.group.max()) + 1


@dataclass(frozen=True, eq=False)
class Grid:
    """`cells` gives each mean's group in each block. `fixed` variables are not evaluated."""

    fit: Fit
    axes: dict[str, Axis]
    blocks: list[Block]
    cells: list[Integers]
    by: list[str]
    parents: list[str]
    fixed: dict[str, Numbers]

    def labels(self, names: Sequence[str]) -> dict[str, Any]:
        """The levels that each mean is for."""
        return {name: self.axes[name].shown[self.places(name)] for name in names}

    def places(self, name: str) -> Integers:
        block, cell = next(
            p for p in zip(self.blocks, self.cells, strict=True) if name in p[0].places
        )
        return block.places[name][np.unique(block.group, return_index=True)[1]][cell]

    def rows(self) -> Floats:
        """One row of the averaged design for each mean."""
        averages = [self._average(term) for term in self.fit.design.terms]
        return np.hstack([np.zeros((len(self.cells[0]), 0)), *averages])

    def _sources(self, variable: str) -> list[str]:
        if variable in self.fixed:
            return []
        return [variable] if variable in self.axes else self.fit.frame.columns_of(variable)

    def _average(self, term: Term) -> Floats:
        names = {name for part in term for name in self._sources(part.variable)}
        used = [i for i, block in enumerate(self.blocks) if not names.isdisjoint(block.places)]
        shape = [len(self.blocks[i].weight) for i in used]
        size, width = math.prod(shape), math.prod(len(part.suffixes) for part in term)
        _require_size(size * math.prod(len(p.suffixes) for p in term if not p.is_indicator))
        weight, group, groups = np.ones(size), np.zeros(size, dtype=np.intp), 1
        cell, columns = np.zeros_like(self.cells[0]), {}
        for i, picks in zip(used, np.indices(shape).reshape(len(used), size), strict=True):
            block = self.blocks[i]
            columns |= {n: self.axes[n].values.take(at[picks]) for n, at in block.places.items()}
            weight = weight * block.weight[picks]
            group, cell = group + groups * block.group[picks], cell + groups * self.cells[i]
            groups *= block.groups
        scope = self.fit.frame.scope.on(columns, size)
        values = {part.variable: self._value(part.variable, scope) for part in term}
        for value in values.values():
            weight = np.where(value.missing, np.nan, weight)
        places, entries = term_entries(term, values, size)
        flat = (group[:, None] * width + places).ravel()
        sums = np.bincount(flat, (entries * weight[:, None]).ravel(), groups * width)
        return sums.reshape(groups, width)[cell]

    def _value(self, variable: str, scope: Scope) -> Value:
        if variable in self.fixed:
            return self.fixed[variable].take(np.zeros(scope.size, dtype=np.intp))
        node = self.fit.frame.terms.variables[variable]
        value = (
            scope.columns[variable] if variable in scope.columns else evaluate_column(node, scope)
        )
        levels = self.fit.design.levels.get(variable)
        return as_factor(value).with_levels(levels) if levels else value

    def moved(self, name: str, step: float) -> "Grid":
        """The grid with a covariate, or one of the formula's variables, a step further on."""
        if name in self.axes and isinstance(values := self.axes[name].values, Numbers):
            axis = replace(self.axes[name], values=Numbers(values.values + step))
            return replace(self, axes=self.axes | {name: axis})
        return replace(self, fixed=self.fixed | {name: vector(step)})


def _require_size(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(
            f"These means need {cells:,} cells, beyond the limit of {MOST_CELLS:,}. "
            "Ask for fewer factors at once, or pick levels with at={...}."
        )


def _shown(fit: Fit, name: str, values: Value, first: Integers) -> Any:
    """Levels as the table holds them, so that the means can be joined back on to it."""
    if isinstance(values, Numbers) and not values.logical and not (values.values % 1).any():
        whole = values.values.astype(np.int64)
        if fit.table[_key(fit, name)].dtype.kind in "iuf":
            return whole
    return np.asarray(fit.table[_key(fit, name)].array.take(fit.frame.rows[first]))


def _key(fit: Fit, name: str) -> object:
    return name if name in fit.table.columns else next(c for c in fit.table if str(c) == name)


def _observed_axis(fit: Fit, name: str, is_factor: bool) -> Axis:
    """Every level of a factor or of a covariate with just two values; otherwise the mean."""
    column = fit.frame.scope.columns[name].take(fit.frame.rows)
    if isinstance(column, Numbers) and not is_factor and not column.logical:
        x = column.values[~column.missing]
        if not len(x) or ((x != x.min()) & (x != x.max())).any():
            mean = vector(x.mean() if len(x) else np.nan)
            return Axis(mean, mean.values)
    codes = np.maximum(as_factor(column).without_unused().codes, 0)
    first = np.zeros(codes.max() + 1, dtype=np.intp)
    present = np.flatnonzero(~column.missing)
    first[codes[present]] = present
    values = column.take(first)
    return Axis(values, _shown(fit, name, values, first), codes)


def _chosen_axis(name: str, observed: Axis, chosen: object, is_factor: bool) -> Axis:
    given = pd.Series(list(chosen) if pd.api.types.is_list_like(chosen) else [chosen])  # type: ignore[call-overload]
    value = column_value(given)
    if not len(value) or value.missing.any():
        raise InputError(f"at has no value for {name!r}. Give one value or a list of them.")
    if not is_factor and isinstance(observed.values, Numbers):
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


def _factor_columns(fit: Fit) -> set[str]:
    """Columns that the formula makes into factors. A mere comparison leaves a covariate."""
    return {
        name
        for text, value in fit.frame.variables.items()
        if isinstance(value, Factor) and (not value.text or text in fit.frame.scope.columns)
        if value.levels != ("FALSE", "TRUE") or "factor" in text
        for name in fit.frame.columns_of(text)
    }


def _axis_name(fit: Fit, name: str, axes: dict[str, Axis]) -> str:
    """The axis that the user means. A factor such as ``cut(flow, 3)`` becomes one of its own."""
    if name in axes:
        return name
    value = fit.frame.variables.get(name)
    if not isinstance(value, Factor):
        raise InputError(f"The model has no predictor {name!r}. {suggestion(name, axes)}")
    sources = fit.frame.columns_of(name)
    if len(sources) == 1 and len(axes[sources[0]].values) == len(value.levels):
        return sources[0]
    levels = replace(value, codes=np.arange(len(value.levels)))
    axes[name] = Axis(levels, np.array(value.levels, dtype=object))
    return name


def _lone_block(name: str, count: int, grouped: bool) -> Block:
    places = np.arange(count)
    return Block({name: places}, places * grouped, np.full(count, 1 if grouped else 1 / count))


def _nested_block(
    codes: Mapping[str, Integers], parents: Mapping[str, set[str]], grouped: list[str]
) -> Block:
    """Each nested column shares its weight equally among the levels that its parents have."""
    data = pd.DataFrame(codes)
    table, weight = pd.DataFrame(index=[0]), "\0weight"
    table[weight] = 1.0
    for name in sorted(codes, key=lambda name: len(parents.get(name, ()))):
        above = [parent for parent in parents.get(name, ()) if parent in table]
        found = data[[*above, name]].drop_duplicates()
        found = found[(found >= 0).all(axis=1)]
        share = 1 / (found.groupby(above)[name].transform("size") if above else max(len(found), 1))
        found = found.assign(**{f"{weight} share": share})
        table = table.merge(found, on=above) if above else table.merge(found, how="cross")
        table[weight] *= table.pop(f"{weight} share")
    if table.empty:
        raise InputError("at picks a combination of nested levels that the data does not have.")
    group = table.groupby(grouped).ngroup().to_numpy() if grouped else np.zeros(len(table), int)
    weights = table[weight].to_numpy()
    places = {name: table[name].to_numpy() for name in codes}
    return Block(places, group, weights / np.bincount(group, weights)[group])


def _blocks(axes: dict[str, Axis], parents: dict[str, set[str]], grouped: list[str]) -> list[Block]:
    nests: list[set[str]] = []
    for name, above in parents.items():
        joined = {name, *above}.union(*(nest for nest in nests if nest & {name, *above}))
        nests = [nest for nest in nests if not nest & joined] + [joined]
    blocks = [Block({}, np.zeros(1, dtype=np.intp), np.ones(1))]
    for nest in nests:
        codes = {n: axis.codes for n, axis in axes.items() if n in nest and axis.codes is not None}
        blocks.append(_nested_block(codes, parents, [name for name in grouped if name in nest]))
    lone = [name for name in axes if not any(name in nest for nest in nests)]
    return blocks + [_lone_block(name, len(axes[name].values), name in grouped) for name in lone]


def reference_grid(fit: Fit, by: Sequence[str], at: Mapping[str, object], columns: bool) -> Grid:
    """The grid for means of `by`. With `columns`, numeric variables sit at their own means."""
    frame, factors = fit.frame, _factor_columns(fit)
    names = dict.fromkeys(name for text in frame.variables for name in frame.columns_of(text))
    axes = {name: _observed_axis(fit, name, name in factors) for name in names}
    by = list(dict.fromkeys(_axis_name(fit, name, axes) for name in by))
    varied = {n: a.codes for n, a in axes.items() if a.codes is not None and len(a.values) > 1}
    parents = find_parents(fit, {n: c for n, c in varied.items() if n in factors or n not in at})
    for name, chosen in at.items():
        name = _axis_name(fit, name, axes)
        axes[name] = _chosen_axis(name, axes[name], chosen, name in factors or name not in names)
    above = [
        name for name in axes if name not in by and any(name in parents.get(b, ()) for b in by)
    ]
    blocks = _blocks(axes, parents, [*by, *above])
    shape = [block.groups for block in blocks]
    _require_size(math.prod(shape) * len(fit.design.term_of_column))
    fixed = {
        text: Numbers(value.values.mean(axis=0)[None], value.names)
        for text, value in frame.variables.items()
        if columns and isinstance(value, Numbers) and {*at, *by}.isdisjoint(frame.columns_of(text))
    }
    grid = Grid(
        fit, axes, blocks, list(np.indices(shape).reshape(len(shape), -1)), by, above, fixed
    )
    if not by:
        return grid
    order = np.lexsort([grid.places(name) for name in (*by, *above)])
    return replace(grid, cells=[cell[order] for cell in grid.cells])
