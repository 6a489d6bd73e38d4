"""Where a formula's names get their values, and what its functions learn from the data."""

import calendar
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd

from catchstats.formula.syntax import Node, quote_name
from catchstats.formula.values import (
    Factor,
    Floats,
    Integers,
    Mask,
    Numbers,
    Value,
    as_factor,
    column_value,
    level_numbers,
    vector,
    words,
)
from catchstats.foundation.checks import name_rows
from catchstats.foundation.errors import nearest, suggestion

# A column of the same name comes first.
_CONSTANTS: dict[str, Value] = {"pi": vector(np.pi), "np.pi": vector(np.pi)}
_CONSTANTS |= {"T": vector(1, logical=True), "F": vector(0, logical=True)}
_CONSTANTS["month.name"] = words(list(calendar.month_name)[1:])
_CONSTANTS["month.abb"] = words(list(calendar.month_abbr)[1:])
CODINGS = {"contr.treatment": "treatment", "contr.sum": "sum", "contr.helmert": "helmert"}
CODINGS |= {"contr.poly": "poly"}


def coding_nodes(node: Node) -> list[Node]:
    """The pieces that name a coding, as in ``C(month, Sum)``, and so are no column or function."""
    return [
        argument
        for piece in node.walk()
        if (piece.kind, piece.value) == ("call", "C")
        for place, argument in enumerate(piece.arguments)
        if piece.keywords[place].startswith("c") or (place == 1 and not piece.keywords[place])
    ]


def column_nodes(node: Node, available: Iterable[str]) -> list[Node]:
    """The pieces of an expression that stand for columns."""
    codings = coding_nodes(node)
    return [
        piece
        for piece in node.walk()
        if piece.kind == "name"
        and piece not in codings
        and (piece.value not in _CONSTANTS or piece.value in available)
    ]


def read_columns(
    table: pd.DataFrame, nodes: Iterable[Node], what: str, fitted: Iterable[str] | None = None
) -> dict[str, Value]:
    """The columns that some expressions name. `fitted` are those of a model already made."""
    names = [str(name) for name in table.columns]
    columns: dict[str, Value] = {}
    for piece in (piece for node in nodes for piece in column_nodes(node, fitted or names)):
        name = piece.value
        if name in columns:
            continue
        if name not in names:
            match = nearest(name, names)
            needs_backticks = match is not None and quote_name(match) != match
            cure = f"Did you mean `{match}`?" if needs_backticks else suggestion(name, names)
            raise piece.fault(f"{what} has no column {name!r}. {cure}")
        if names.count(name) > 1:
            raise piece.fault(f"{what} has more than one column {name!r}. Rename all but one.")
        columns[name] = column_value(table[table.columns[names.index(name)]])
    return columns


@dataclass(frozen=True)
class Scope:
    """Columns to evaluate a formula on.

    While `learning`, functions put what they take from the data (a spline's knots, a centre, a
    factor's levels) in `memory`, under their own text. New data is then treated as the old was.
    `positions` are the rows' places in the user's table, where these are only a part of it.
    """

    columns: dict[str, Value]
    size: int
    memory: dict[str, Any] = field(default_factory=dict)
    learning: bool = False
    positions: Integers | None = None

    def lookup(self, node: Node) -> Value:
        if node.value not in self.columns:
            if node.value not in _CONSTANTS:
                raise node.fault(f"Expected a coding such as contr.sum, not {node.text}.")
            return _CONSTANTS[node.value]
        value = self.columns[node.value]
        if node.text in self.memory or (self.learning and isinstance(value, Factor)):
            return self.steady_levels(node.text, as_factor(value))
        return value

    def remember(self, key: str, learn: Callable[[], Any]) -> Any:
        if key not in self.memory:
            if not self.learning:
                return learn()
            self.memory[key] = learn()
        return self.memory[key]

    def steady_levels(self, key: str, factor: Factor) -> Factor:
        """A factor with the levels that it had in fitting, followed by any new ones."""
        known, ordered = self.remember(key, lambda: [list(factor.levels), factor.ordered])
        factor = factor.with_levels(list(dict.fromkeys([*known, *factor.levels])))
        return Factor(factor.codes, factor.levels, ordered, factor.text)

    def name_rows(self, mask: Mask) -> str:
        if self.positions is None or len(mask) != self.size:
            return name_rows(mask)
        return name_rows(np.bincount(self.positions[mask]) > 0)

    def numbers(self, value: Value, node: Node) -> Floats:
        """The numbers in a value, refusing text by row."""
        if isinstance(value, Numbers):
            return value.values
        if value.missing.all():
            return np.full(len(value), np.nan)
        wrong = not_numbers(value)
        if not wrong.any():
            raise node.fault(
                f"{node.text} must be numbers here, but is stored as text or categories "
                f"({self.name_rows(~value.missing)}). Convert it with pandas.to_numeric."
            )
        found = value.levels[value.codes[wrong][0]]
        raise node.fault(
            f"{node.text} must be numbers here, but has text such as {found!r} "
            f"({self.name_rows(wrong)}). Correct those cells, or empty them if they are missing."
        )

    def on(self, columns: dict[str, Value], size: int) -> Self:
        """Other columns, treated as these were."""
        return type(self)(columns, size, self.memory)


def not_numbers(factor: Factor) -> Mask:
    """The rows whose text cannot be read as a number."""
    return np.append(np.isnan(level_numbers(factor)), False)[factor.codes]
