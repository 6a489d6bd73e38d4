"""Compute the value of an expression, by R's rules for missing values and comparisons."""

from collections.abc import Callable
from functools import partial

import numpy as np

from catchstats.formula.calls import Call, bind
from catchstats.formula.functions import FUNCTIONS, REFUSED, sequence
from catchstats.formula.scope import Scope, coding_nodes
from catchstats.formula.syntax import Node
from catchstats.formula.values import (
    Factor,
    Floats,
    Numbers,
    Value,
    as_dates,
    as_factor,
    column_names,
    vector,
    words,
)
from catchstats.foundation.errors import nearest

_ARITHMETIC: dict[str, Callable[[Floats, Floats], Floats]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "%%": np.mod,
    "%/%": np.floor_divide,
}
_COMPARISONS: dict[str, np.ufunc] = {
    "==": np.equal,
    "!=": np.not_equal,
    "<": np.less,
    ">": np.greater,
    "<=": np.less_equal,
    ">=": np.greater_equal,
}
_LITERALS = {
    "TRUE": vector(1, logical=True),
    "FALSE": vector(0, logical=True),
    "NA": vector(np.nan, logical=True),
    "INF": vector(np.inf),
    "NULL": vector([]),
}


def require_known_functions(tree: Node) -> None:
    """Refuse, by name, any function that a formula may not call."""
    codings = coding_nodes(tree)
    for node in tree.walk():
        if node.kind != "call" or node in codings:
            continue
        if node.value not in FUNCTIONS:
            match = nearest(node.value, FUNCTIONS)
            cure = f"Did you mean {match}()? If not, add" if match else "Add"
            cure += " that column to the table first."
            raise node.fault(f"{node.value}() is not supported. {REFUSED.get(node.value, cure)}")


def evaluate_column(node: Node, scope: Scope) -> Value:
    """The value of a variable, which has one entry for each row."""
    with np.errstate(all="ignore"):  # The caller reports infinities and NaN, by row.
        value = _evaluate(node, scope)
    if len(value) != scope.size:
        raise node.fault(f"{node.text} does not give one value for each row of the table.")
    return value


def _evaluate(node: Node, scope: Scope) -> Value:
    steps = []
    while node.kind == "operator" and len(node.arguments) == 2:
        steps.append(node)
        node = node.arguments[0]
    value = _operand(node, scope)
    for step in reversed(steps):
        value = _binary(step, value, _evaluate(step.arguments[1], scope), scope)
    return value


def _operand(node: Node, scope: Scope) -> Value:
    match node.kind:
        case "name":
            return scope.lookup(node)
        case "number":
            return vector(float(node.value))
        case "string":
            return words([node.value])
        case "literal":
            return _LITERALS[node.value]
        case "call":
            if node.value not in FUNCTIONS:
                raise node.fault(f"{node.value}() is not supported here.")
            parameters, function = FUNCTIONS[node.value]
            evaluate = partial(_evaluate_once, scope, {})
            return function(Call(node, scope, evaluate, *bind(node, parameters.split())))
    inner = _evaluate(node.arguments[0], scope)
    if node.value == "(":
        return inner
    x = scope.numbers(inner, node.arguments[0])
    if node.value == "!":
        return Numbers(np.where(np.isnan(x), np.nan, x == 0), logical=True)
    if node.value == "~":
        raise node.fault("A formula has only one ~.")
    return Numbers(-x if node.value == "-" else x, column_names(inner))


def _evaluate_once(scope: Scope, done: dict[Node, Value], node: Node) -> Value:
    if node not in done:
        done[node] = _evaluate(node, scope)
    return done[node]


def _binary(node: Node, left: Value, right: Value, scope: Scope) -> Value:
    symbol = node.value
    if column_names(left) or column_names(right):
        raise node.fault(f"{symbol} takes single columns here, and one side has several.")
    if symbol == "%in%":
        return _is_among(left, right)
    if len(left) != len(right) and 1 not in (len(left), len(right)):
        raise node.fault("The two sides differ in length. To test for several values, use %in%.")
    if symbol in _COMPARISONS:
        return _compare(node, left, right, scope)
    a, b = scope.numbers(left, node.arguments[0]), scope.numbers(right, node.arguments[1])
    if symbol in _ARITHMETIC:
        return Numbers(_ARITHMETIC[symbol](a, b))
    if symbol in ("&", "|"):
        return _logical(symbol, a, b)
    if symbol == ":" and len(a) == len(b) == 1:
        call = Call(node, scope, partial(_evaluate, scope=scope), {}, [])
        return sequence(call, a[0], b[0], 1 if b[0] >= a[0] else -1)
    raise node.fault(f"{symbol} is not supported between columns inside a function.")


def _is_among(value: Value, choices: Value) -> Numbers:
    if isinstance(value, Numbers) and isinstance(choices, Numbers):
        return vector(np.isin(value.values, choices.values), logical=True)
    among = as_factor(value).with_levels(as_factor(choices).without_unused().levels)
    return vector(~among.missing, logical=True)


def _compare(node: Node, left: Value, right: Value, scope: Scope) -> Numbers:
    a: np.ndarray
    b: np.ndarray
    if any(isinstance(side, Numbers) and side.dates for side in (left, right)):
        left, right = as_dates(left), as_dates(right)
    ordered = [side.levels for side in (left, right) if isinstance(side, Factor) and side.ordered]
    both_text = isinstance(left, Factor) and isinstance(right, Factor)
    any_text = isinstance(left, Factor) or isinstance(right, Factor)
    if ordered or both_text or (any_text and node.value in ("==", "!=")):
        left, right = as_factor(left), as_factor(right)
        levels = ordered[0] if ordered else sorted({*left.levels, *right.levels})
        left, right = left.with_levels(levels), right.with_levels(levels)
        a, b = left.codes, right.codes
    else:
        a, b = scope.numbers(left, node.arguments[0]), scope.numbers(right, node.arguments[1])
    unknown = left.missing | right.missing
    return Numbers(np.where(unknown, np.nan, _COMPARISONS[node.value](a, b)), logical=True)


def _logical(symbol: str, a: Floats, b: Floats) -> Numbers:
    """One side can settle the answer although the other is missing."""
    settling = symbol == "|"
    settled = (np.abs(np.sign(a)) == settling) | (np.abs(np.sign(b)) == settling)
    otherwise = np.where(np.isnan(a) | np.isnan(b), np.nan, not settling)
    return Numbers(np.where(settled, settling, otherwise), logical=True)
