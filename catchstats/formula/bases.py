"""Polynomials, splines and scaling: columns whose definition is learned from the data."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np

from catchstats.formula.calls import Call, Signature
from catchstats.formula.syntax import Node
from catchstats.formula.values import Floats, Numbers

MOST_DEGREE = 25
MOST_PRODUCTS = 500
MOST_SPLINE_COLUMNS = 200

_CUBIC = 3


def _numbered(columns: Floats) -> Numbers:
    if columns.shape[1] == 1:
        return Numbers(columns[:, 0])
    return Numbers(columns, tuple(str(i + 1) for i in range(columns.shape[1])))


def learn_polynomials(x: Floats, degree: int) -> list[list[float]]:
    """The three-term recurrence of the polynomials that are orthonormal over `x`.

    ``norm[k + 1] * p[k + 1] = (x - centre[k]) * p[k] - norm[k] * p[k - 1]``
    """
    centres, norms = [], [float(np.sqrt(len(x)))]
    previous, current = np.zeros(len(x)), np.full(len(x), 1 / norms[0])
    for _ in range(degree):
        centres.append(float(x @ current**2))
        following = (x - centres[-1]) * current - norms[-1] * previous
        norms.append(float(np.linalg.norm(following)))
        previous, current = current, following / norms[-1]
    return [centres, norms]


def polynomials(x: Floats, centres: list[float], norms: list[float]) -> Floats:
    """The orthonormal polynomials of degree one and up."""
    columns = [np.zeros(len(x)), np.full(len(x), 1 / norms[0])]
    for k, centre in enumerate(centres):
        columns.append(((x - centre) * columns[-1] - norms[k] * columns[-2]) / norms[k + 1])
    return np.column_stack(columns[2:])


def _poly(call: Call) -> Numbers:
    """Of several variables, every product of their polynomials up to the degree in all."""
    nodes = [call.argument("x"), *call.rest]
    if "degree" not in call and len(nodes) == 2 and len(call.single(nodes[1])) == 1:
        call = replace(call, given=call.given | {"degree": nodes.pop()})
    degree = call.whole("degree", 1, 1, MOST_DEGREE)
    if (degree + 1) ** len(nodes) > MOST_PRODUCTS:
        raise call.fault(f"poly() is beyond the limit of {MOST_PRODUCTS} products of powers.")
    xs = call.all_numbers(nodes)
    if call.flag("raw"):
        bases = [x[:, None] ** np.arange(1, degree + 1) for x in xs]
    else:
        pairs = list(zip(nodes, xs, strict=True))
        learned = call.remember(lambda: [_learn_poly(call, *pair, degree) for pair in pairs])
        bases = [polynomials(x, *recurrence) for x, recurrence in zip(xs, learned, strict=True)]
    if len(bases) == 1:
        return _numbered(bases[0])
    powers = [p[::-1] for p in product(range(degree + 1), repeat=len(xs)) if 0 < sum(p) <= degree]
    columns = [
        np.prod([basis[:, k - 1] for basis, k in zip(bases, power, strict=True) if k], axis=0)
        for power in powers
    ]
    return Numbers(np.column_stack(columns), tuple(".".join(map(str, p)) for p in powers))


def _learn_poly(call: Call, node: Node, x: Floats, degree: int) -> list[list[float]]:
    if np.isnan(x).any():
        raise node.fault(
            f"poly() allows no missing values, and {node.text} is missing in "
            f"{call.scope.name_rows(np.isnan(x))}. Drop those rows, or add raw = TRUE."
        )
    if degree >= len(np.unique(replace(call, given={"x": node}).finite(x))):
        raise call.fault("The degree must be less than the number of distinct values.")
    return learn_polynomials(x, degree)


def _learn_knots(call: Call, x: Floats, columns_without_knots: int) -> list[float]:
    """The boundary knots, with the inner ones between: as given, or at quantiles of `x`."""
    x = call.finite(x)
    given = "Boundary.knots" in call
    ends = np.sort(call.numbers("Boundary.knots")) if given else np.array([x.min(), x.max()])
    inside = x[(x >= ends[0]) & (x <= ends[-1])]
    if len(ends) != 2 or not 0 < ends[1] - ends[0] < np.inf or not len(inside):
        raise call.fault("A spline needs two different boundary knots, with data between them.")
    if "knots" in call:
        inner = np.sort(call.numbers("knots"))
    else:
        count = call.whole("df", 1, 1, MOST_SPLINE_COLUMNS) - columns_without_knots
        inner = np.quantile(inside, np.linspace(0, 1, max(count, 0) + 2)[1:-1])
    if len(inner) > MOST_SPLINE_COLUMNS:
        raise call.fault(f"The spline is beyond the limit of {MOST_SPLINE_COLUMNS} knots.")
    if not ((inner >= ends[0]) & (inner < ends[1])).all():
        raise call.fault(
            f"The knots must lie between {ends[0]:g} and {ends[1]:g}. Lower df, or give knots."
        )
    return [ends[0], *inner, ends[1]]


def _b_splines(knots: list[float], degree: int) -> Callable[..., Floats]:
    from scipy.interpolate import BSpline

    padded = np.pad(np.array(knots, dtype=float), degree, mode="edge")
    return BSpline(padded, np.eye(len(padded) - degree - 1), degree)


def _bs(call: Call) -> Numbers:
    x, degree = call.numbers(), call.whole("degree", _CUBIC, 1, MOST_DEGREE)
    intercept = call.flag("intercept")
    knots = call.remember(lambda: _learn_knots(call, x, degree + intercept))
    return _numbered(_b_splines(knots, degree)(x)[:, 1 - intercept :])


def _ns(call: Call) -> Numbers:
    """Cubic B-splines, combined so as to have no curvature at the boundary, and straight beyond."""
    x, intercept = call.numbers(), call.flag("intercept")
    knots = call.remember(lambda: _learn_knots(call, x, 1 + intercept))
    splines, ends = _b_splines(knots, _CUBIC), [knots[0], knots[-1]]
    inside = np.clip(x, *ends)
    columns = splines(inside) + (x - inside)[:, None] * splines(inside, nu=1)
    curvature = splines(ends, nu=2)[:, 1 - intercept :]
    uncurved = np.linalg.qr(curvature.T, mode="complete").Q[:, 2:]
    return _numbered(columns[:, 1 - intercept :] @ uncurved)


def _scale(call: Call) -> Numbers:
    x = call.numbers()

    def setting(parameter: str, learned: float, off: float) -> float:
        value = call.value(parameter) if parameter in call else None
        if value is None or (isinstance(value, Numbers) and value.logical):
            return learned if call.flag(parameter, True) else off
        return call.number(parameter, off)

    def learn() -> list[float]:
        present = call.finite(x)
        centre = setting("center", present.mean(), 0.0)
        spread = np.sqrt(((present - centre) ** 2).sum() / max(1, len(present) - 1))
        if not (divisor := setting("scale", spread, 1.0)):
            raise call.fault(f"{call.given['x'].text} does not vary, so it cannot be scaled.", "x")
        return [centre, divisor]

    centre, divisor = call.remember(learn)
    return Numbers((x - centre) / divisor)


BASIS_FUNCTIONS: dict[str, Signature] = {
    "poly": ("x ... degree raw", _poly),
    "bs": ("x df knots degree intercept Boundary.knots", _bs),
    "ns": ("x df knots intercept Boundary.knots", _ns),
    "scale": ("x center scale", _scale),
}
