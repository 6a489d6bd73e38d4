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

from catchstats.formula.axes import Axis, axis_name, chosen_axis, factor_columns, observed_axis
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
    vector,
)
from catchstats.foundation.errors import InputError

MOST_CELLS = 30_000_000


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
        cell = np.zeros_like(self.cells[0])
        columns: dict[str, Value] = {}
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
        return sums.astype(float, copy=False).reshape(groups, width)[cell]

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


def _fixed_variables(fit: Fit, varied: set[str], every: bool) -> dict[str, Numbers]:
    """The variables held at their own means: `every` numeric one, or just a factor's scores."""
    frame, fixed = fit.frame, {}
    for text, value in frame.variables.items():
        sources = frame.columns_of(text)
        scores = text.startswith("as.") and isinstance(frame.scope.columns[sources[0]], Factor)
        if isinstance(value, Numbers) and (every or scores) and varied.isdisjoint(sources):
            fixed[text] = Numbers(value.values.mean(axis=0)[None], value.names)
    return fixed


def reference_grid(fit: Fit, by: Sequence[str], at: Mapping[str, object], columns: bool) -> Grid:
    """The grid for means of `by`. With `columns`, numeric variables sit at their own means."""
    names, factors = fit.frame.predictor_columns, factor_columns(fit)
    axes = {name: observed_axis(fit, name, name in factors) for name in names}
    by = list(dict.fromkeys(axis_name(fit, name, axes) for name in by))
    varied = {n: a.codes for n, a in axes.items() if a.codes is not None and len(a.values) > 1}
    parents = find_parents(fit, {n: c for n, c in varied.items() if n in factors or n not in at})
    for name, chosen in at.items():
        name = axis_name(fit, name, axes)
        axes[name] = chosen_axis(name, axes[name], chosen, name in factors or name not in names)
    above = [
        name for name in axes if name not in by and any(name in parents.get(b, ()) for b in by)
    ]
    blocks = _blocks(axes, parents, [*by, *above])
    shape = [block.groups for block in blocks]
    _require_size(math.prod(shape) * len(fit.design.term_of_column))
    fixed = _fixed_variables(fit, {*at, *by}, columns)
    grid = Grid(
        fit, axes, blocks, list(np.indices(shape).reshape(len(shape), -1)), by, above, fixed
    )
    if not by:
        return grid
    order = np.lexsort([grid.places(name) for name in (*by, *above)])
    return replace(grid, cells=[cell[order] for cell in grid.cells])
