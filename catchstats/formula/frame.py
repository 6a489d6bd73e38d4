"""The rows and variables that a model is fitted to, with an account of each row left out."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.formula.design import Design
from catchstats.formula.evaluation import evaluate_column, require_known_functions
from catchstats.formula.scope import Scope, column_nodes, not_numbers, read_columns
from catchstats.formula.syntax import Node
from catchstats.formula.terms import Terms
from catchstats.formula.values import (
    Factor,
    Floats,
    Integers,
    Mask,
    Numbers,
    Value,
    as_dates,
    as_factor,
)
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, suggestion
from catchstats.foundation.wording import counted

_USUALLY_FACTORS = {"year", "month", "week", "fortnight", "weekday", "season"}
_USUALLY_FACTORS |= {"river", "region", "district", "gauge", "beat", "site"}


@dataclass(frozen=True, eq=False)
class Frame:
    """A formula evaluated on a table.

    `scope` holds the table's columns in full. Everything else covers only the complete `rows`.
    `left_out` marks the other rows of the table, by reason.
    """

    terms: Terms
    scope: Scope
    rows: Integers
    response: Value
    variables: dict[str, Value]
    offset: Floats
    weights: Floats
    left_out: dict[str, Mask]

    def name_rows(self, mask: Mask) -> str:
        """Name some of the complete rows by their places in the table."""
        return self.scope.name_rows(np.bincount(self.rows[mask], minlength=self.scope.size) > 0)

    def row_numbers(self, rows: Integers) -> Integers:
        """Rows of the user's table, counted from 1."""
        return (rows if self.scope.positions is None else self.scope.positions[rows]) + 1

    @property
    def predictor_columns(self) -> list[str]:
        """The table's columns that some term is computed from."""
        return list(dict.fromkeys(c for text in self.variables for c in self.columns_of(text)))

    def columns_of(self, variable: str) -> list[str]:
        """The table's columns that a variable is computed from."""
        nodes = column_nodes(self.terms.variables[variable], self.scope.columns)
        return list(dict.fromkeys(node.value for node in nodes))


def read_scope(terms: Terms, table: pd.DataFrame, weights: str | None) -> Scope:
    """The columns that a fit needs, once its names are known to be good."""
    nodes = [terms.response, *terms.variables.values()]
    for node in nodes:
        require_known_functions(node)
    if weights is not None:
        if not isinstance(weights, str):
            raise InputError("weights must be the name of a column. Add them to the table first.")
        require_columns(table, [weights])
        nodes.append(_weights_node(weights))
    return Scope(read_columns(table, nodes, "The table"), len(table), learning=True)


def _weights_node(name: str) -> Node:
    source = f"weights={name!r}"
    return Node("name", name, name, source, len("weights="), len(source))


def build_frame(terms: Terms, scope: Scope, weights: str | None) -> Frame:
    """Evaluate every variable on the whole table, as R does, and then keep the complete rows."""
    if not scope.size:
        raise InputError("The table has no rows. Check the file, or the filter that made it.")
    nodes = {terms.response.text: terms.response, **terms.variables}
    values = {text: evaluate_column(node, scope) for text, node in nodes.items()}
    prior = np.ones(scope.size)
    if weights is not None:
        nodes[""] = _weights_node(weights)
        prior = scope.numbers(scope.columns[weights], nodes[""])
        values[""] = Numbers(prior)
    left_out, complete = _incomplete_rows(nodes, values, scope)
    if not complete.any():
        raise InputError(
            f"No rows are left to fit: {_reasons(left_out, scope)}. "
            "Fill those cells, or take the column out of the formula."
        )
    if (wrong := complete & ((prior < 0) | np.isinf(prior))).any():
        raise InputError(
            f"Column {weights!r} has {prior[wrong][0]:g} ({scope.name_rows(wrong)}). "
            "Weights must be finite, and zero or more."
        )
    _refuse_infinite(terms.response, values[terms.response.text], complete & (prior > 0), scope)
    for text in (*terms.predictors, *terms.offsets):
        _refuse_infinite(nodes[text], values[text], complete, scope)
    rows = np.flatnonzero(complete)
    if len(rows) < scope.size:
        values = {text: value.take(rows) for text, value in values.items()}
    variables = {text: _as_predictor(nodes[text], values[text]) for text in terms.predictors}
    offset = _total_offset(terms, values, len(rows))
    response = values[terms.response.text]
    return Frame(terms, scope, rows, response, variables, offset, prior[rows], left_out)


def _total_offset(terms: Terms, values: Mapping[str, Value], size: int) -> Floats:
    offsets = (values[text] for text in terms.offsets)
    return sum((o.values for o in offsets if isinstance(o, Numbers)), np.zeros(size))


def _incomplete_rows(
    nodes: Mapping[str, Node], values: Mapping[str, Value], scope: Scope
) -> tuple[dict[str, Mask], Mask]:
    """Each incomplete row under the first reason for it, and the rows that are complete."""
    left_out: dict[str, Mask] = {}
    complete = np.ones(scope.size, dtype=bool)
    for text, value in values.items():
        if not (missing := value.missing).any():
            continue
        names = [node.value for node in column_nodes(nodes[text], scope.columns)]
        causes = {f"{name} is missing": scope.columns[name].missing for name in names}
        for reason, cause in {**causes, f"{text} is undefined": missing}.items():
            if (rows := complete & missing & cause).any():
                left_out[reason] = rows | left_out.get(reason, False)
                complete &= ~rows
    return left_out, complete


def _reasons(left_out: Mapping[str, Mask], scope: Scope) -> str:
    return "; ".join(f"{reason} in {scope.name_rows(rows)}" for reason, rows in left_out.items())


def _refuse_infinite(node: Node, value: Value, among: Mask, scope: Scope) -> None:
    if isinstance(value, Factor) or not np.isinf(value.values).any():
        return
    if (rows := among & np.isinf(value.values).reshape(scope.size, -1).any(axis=1)).any():
        cure = "Correct those rows or leave them out."
        if any(piece.kind == "call" and piece.value.startswith("log") for piece in node.walk()):
            cure = (
                "Zero has no logarithm: leave those rows out, add a constant as in "
                "log(catch + 1), or for a response use a count family."
            )
        raise node.fault(f"{node.text} is infinite in {scope.name_rows(rows)}. {cure}")


def _as_predictor(node: Node, value: Value) -> Value:
    if isinstance(value, Numbers):
        return as_factor(value) if value.logical else value
    factor = value.without_unused()
    if len(factor.levels) < 2:
        raise node.fault(
            f"{node.text} has only the level {factor.levels[0]!r} in the rows that can be used, "
            "and a factor needs two. Take it out of the formula."
        )
    return factor


def frame_notes(frame: Frame) -> list[str]:
    """What was left out, and what may not be what the user meant."""
    scope, notes = frame.scope, []
    if frame.left_out:
        count = f"{scope.size - len(frame.rows):,} of {counted(scope.size, 'row')}"
        notes.append(f"Left out {count}: {_reasons(frame.left_out, scope)}.")
    notes += frame.terms.notes
    mentions = [name for text in frame.variables for name in frame.columns_of(text)]
    for text, value in frame.variables.items():
        node = frame.terms.variables[text]
        if node.kind != "name":
            continue
        if isinstance(value, Factor):
            notes += _numbers_as_text(node, value, frame)
        elif mentions.count(node.value) == 1 and _probably_a_factor(node.value, value.values):
            notes.append(
                f"{text} is a number, so it is fitted as a straight-line trend. "
                f"For a separate effect of each {node.value}, write factor({text})."
            )
    return notes


def _probably_a_factor(name: str, x: Floats) -> bool:
    return name.lower() in _USUALLY_FACTORS and not (x % 1).any() and len(np.unique(x)) > 2


def _numbers_as_text(node: Node, factor: Factor, frame: Frame) -> list[str]:
    """One stray word turns a column of measurements into a factor with a level for each."""
    numeric = sum(level.lstrip(" -.")[:1].isdigit() for level in factor.levels)
    if not factor.text or numeric < 3 or node.value.lower() in _USUALLY_FACTORS - {"year"}:
        return []
    wrong = not_numbers(factor)
    if wrong.mean() > 0.25:
        return []
    found = "is stored as text"
    if wrong.any():
        found = f"has {factor.levels[factor.codes[wrong][0]]!r} ({frame.name_rows(wrong)})"
    problem = (
        f"{node.text} looks like numbers but {found}, which makes it a factor of "
        f"{len(factor.levels):,} levels. Make it numeric, or write factor({node.text})."
    )
    if len(factor.levels) > len(factor) / 2 or (wrong.any() and len(factor.levels) > 20):
        raise node.fault(problem)
    return [problem] if wrong.any() else []


def conform(node: Node, design: Design, scope: Scope) -> Value:
    """A variable on new rows, as the same kind of value and with the same levels as in fitting."""
    value = evaluate_column(node, scope)
    if (levels := design.levels.get(node.text)) is None:
        return value if isinstance(value, Numbers) else Numbers(scope.numbers(value, node))
    given = as_factor(value)
    factor = given.with_levels(levels)
    if (unseen := factor.missing & ~given.missing).any():
        level = given.levels[given.codes[unseen][0]]
        cure = suggestion(level, levels)
        if level.isdigit():
            cure = f"Its {len(levels)} levels run from {levels[0]} to {levels[-1]}."
        raise node.fault(
            f"{node.text} has the level {level!r}, which the model was not fitted to "
            f"(unseen levels are in {scope.name_rows(unseen)}). {cure}"
        )
    return factor


def new_rows(
    frame: Frame, design: Design, table: pd.DataFrame, positions: Integers | None = None
) -> tuple[dict[str, Value], Floats, Mask]:
    """The variables and offset of a new table's complete rows, and which rows those are."""
    require_columns(table, [], "The new data")
    terms = frame.terms
    nodes = [terms.variables[text] for text in (*terms.predictors, *terms.offsets)]
    columns = read_columns(table, nodes, "The new data", frame.scope.columns)
    for name, value in columns.items():
        if isinstance(fitted := frame.scope.columns[name], Numbers) and fitted.dates:
            columns[name] = as_dates(value)
    scope = Scope(columns, len(table), frame.scope.memory, positions=positions)
    values = {node.text: conform(node, design, scope) for node in nodes}
    complete = np.ones(len(table), dtype=bool)
    for value in values.values():
        complete &= ~value.missing
    for node in nodes:
        _refuse_infinite(node, values[node.text], complete, scope)
    rows = np.flatnonzero(complete)
    values = {text: value.take(rows) for text, value in values.items()}
    return values, _total_offset(terms, values, len(rows)), complete
