"""From the linear predictor back to the response, and to the column that it was made from."""

from collections.abc import Callable

import numpy as np
from scipy import special

from catchstats.formula.calls import bind
from catchstats.formula.evaluation import evaluate_column
from catchstats.formula.scope import column_nodes
from catchstats.formula.state import Fit
from catchstats.formula.syntax import Node
from catchstats.formula.values import Floats

#: Undoes one step of a transformation: gives the earlier value, and its slope by the later one.
Step = Callable[[Floats], tuple[Floats, Floats | float]]


def _exponential(rate: float) -> Step:
    return lambda y: (np.exp(rate * y), rate * np.exp(rate * y))


def _linear(slope: float, shift: float) -> Step:
    return lambda y: (slope * y + shift, slope)


def _power(power: float) -> Step:
    return lambda y: (np.maximum(y, 0) ** power, power * np.maximum(y, 0) ** (power - 1))


def _sine(y: Floats) -> tuple[Floats, Floats]:
    angle = np.clip(y, -np.pi / 2, np.pi / 2)
    return np.sin(angle), np.cos(angle)


_UNDO: dict[str, Step] = {
    "I": _linear(1, 0),
    "log10": _exponential(np.log(10)),
    "log2": _exponential(np.log(2)),
    "log1p": lambda y: (np.expm1(y), np.exp(y)),
    "exp": lambda y: (np.log(y), 1 / y),
    "sqrt": _power(2),
    "asin": _sine,
    "arcsin": _sine,
    "asinh": lambda y: (np.sinh(y), np.cosh(y)),
    "atanh": lambda y: (np.tanh(y), np.cosh(y) ** -2.0),
    "qlogis": lambda y: (special.expit(y), special.expit(y) * special.expit(-y)),
    "qnorm": lambda y: (special.ndtr(y), np.exp(-(y**2) / 2) / np.sqrt(2 * np.pi)),
}


def _constant(fit: Fit, node: Node) -> float | None:
    scope = fit.frame.scope
    if column_nodes(node, scope.columns):
        return None
    single = scope.on({}, 1)
    return float(single.numbers(evaluate_column(node, single), node)[0])


def _undo_call(fit: Fit, node: Node) -> tuple[Step, Node] | None:
    if node.value in _UNDO:
        return _UNDO[node.value], node.arguments[0]
    if node.value in ("log", "logb"):
        given, _ = bind(node, ["x", "base"])
        base = _constant(fit, given["base"]) if "base" in given else np.e
        return (_exponential(np.log(base)), given["x"]) if base else None
    if node.value == "scale":
        centre, divisor = fit.frame.scope.memory[node.text]
        return _linear(divisor, centre), bind(node, ["x", "center", "scale"])[0]["x"]
    return None


def _undo_operator(fit: Fit, node: Node) -> tuple[Step, Node] | None:
    if node.is_operator("(", "+", "-") and len(node.arguments) == 1:
        return _linear(-1 if node.value == "-" else 1, 0), node.arguments[0]
    if not node.is_operator("+", "-", "*", "/", "^"):
        return None
    left, right = node.arguments
    if k := _constant(fit, right):
        steps = {"+": _linear(1, -k), "-": _linear(1, k), "*": _linear(1 / k, 0)}
        return (steps | {"/": _linear(k, 0), "^": _power(1 / k)})[node.value], left
    if (k := _constant(fit, left)) and node.value != "^":
        steps = {"+": _linear(1, -k), "-": _linear(-1, k), "*": _linear(1 / k, 0)}
        return steps.get(node.value, lambda y: (k / y, -k / y**2)), right
    return None


def response_steps(fit: Fit) -> tuple[list[Step], Node]:
    """The steps that undo the left of the formula, and the expression that they lead back to."""
    steps: list[Step] = []
    node = fit.frame.terms.response
    while fit.family.name != "binomial":
        undo = _undo_call if node.kind == "call" else _undo_operator
        if not (found := undo(fit, node)):
            break
        steps.append(found[0])
        node = found[1]
    return steps, node


@np.errstate(all="ignore")  # An unbounded interval ends at infinity.
def undo_transformation(fit: Fit, y: Floats) -> tuple[Floats, Floats]:
    """Values of the response in the units of its column, and the slope of that change."""
    slope = np.ones_like(y)
    for step in response_steps(fit)[0]:
        y, rate = step(y)
        slope = slope * rate
    return y, slope


@np.errstate(all="ignore")
def rescaled(
    fit: Fit, scale: str, eta: Floats, error: Floats, lower: Floats, upper: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """An estimate and its interval on the 'link', 'response' or 'original' scale.

    The ends of the interval are transformed, and the standard error follows by the delta method.
    """
    if scale == "link":
        return eta, error, lower, upper
    points = fit.family.mean(np.array([eta, lower, upper]))
    slope = fit.family.slope(points[0])
    if scale == "original":
        points, rates = undo_transformation(fit, points)
        slope = slope * rates[0]
    return points[0], error * np.abs(slope), points[1:].min(axis=0), points[1:].max(axis=0)
