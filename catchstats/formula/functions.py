"""Every function that a formula may call. Nothing else can be reached from one."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np
from scipy import special

from catchstats.formula.bases import BASIS_FUNCTIONS
from catchstats.formula.calls import Call, Signature
from catchstats.formula.factors import FACTOR_FUNCTIONS
from catchstats.formula.values import (
    Factor,
    Floats,
    Numbers,
    Value,
    as_dates,
    as_factor,
    column_names,
    level_numbers,
    vector,
    words,
)

_MOST_SEQUENCE = 10_000

_ELEMENTWISE: dict[str, Callable[[Floats], Floats]] = {
    **{
        name: getattr(np, name)
        for names in (
            ("log10", "log2", "log1p", "exp", "expm1", "sqrt", "square", "abs", "sign"),
            ("floor", "ceil", "trunc", "sin", "cos", "tan", "sinh", "cosh", "tanh"),
            ("asin", "acos", "atan", "asinh", "acosh", "atanh", "arcsin", "arccos", "arctan"),
        )
        for name in names
    },
    "ceiling": np.ceil,
    "sinpi": lambda x: np.sin(np.pi * x),
    "cospi": lambda x: np.cos(np.pi * x),
    "gamma": special.gamma,
    "lgamma": special.gammaln,
    "digamma": special.digamma,
    "factorial": lambda x: special.gamma(x + 1),
    "lfactorial": lambda x: special.gammaln(x + 1),
    "qlogis": special.logit,
    "plogis": special.expit,
    "qnorm": special.ndtri,
    "pnorm": special.ndtr,
}
_PAIRWISE: dict[str, Callable[[Floats, Floats], Floats]] = {
    "atan2": np.arctan2,
    "choose": special.binom,
    **{name: getattr(np, name) for name in ("power", "minimum", "maximum")},
}
_SUMMARIES: dict[str, Callable[..., Any]] = {
    "mean": np.mean,
    "median": np.median,
    "min": np.min,
    "max": np.max,
    "sum": np.sum,
    "sd": lambda x: np.std(x, ddof=1) if len(x) > 1 else np.nan,
    "var": lambda x: np.var(x, ddof=1) if len(x) > 1 else np.nan,
}


def _elementwise(function: Callable[[Floats], Floats], call: Call) -> Numbers:
    value = call.value()
    return Numbers(function(call.scope.numbers(value, call.given["x"])), column_names(value))


def _pairwise(function: Callable[[Floats, Floats], Floats], call: Call) -> Numbers:
    return Numbers(function(*call.all_numbers([call.argument("x"), call.argument("y")])))


def _parallel(strict: np.ufunc, lenient: np.ufunc, call: Call) -> Numbers:
    return Numbers(reduce(lenient if call.flag("na.rm") else strict, call.all_numbers(call.rest)))


def _summary(function: Callable[..., Floats | float], call: Call) -> Numbers:
    def learn() -> list[float]:
        x = call.numbers()
        if np.isnan(x).any() and not call.flag("na.rm"):
            rows = call.scope.name_rows(np.isnan(x))
            raise call.fault(f"{call.given['x'].text} is missing in {rows}. Add na.rm = TRUE.")
        return list(np.atleast_1d(function(call.finite(x))))

    return vector(call.remember(learn))


def _quantile(call: Call) -> Numbers:
    shares = call.numbers("probs") if "probs" in call else np.linspace(0, 1, 5)
    if not ((shares >= 0) & (shares <= 1)).all():
        raise call.fault("probs must be from 0 to 1.", "probs")
    return _summary(lambda x: np.quantile(x, shares), call)


def _log(call: Call) -> Numbers:
    return _elementwise(lambda x: np.log(x) / np.log(call.number("base", np.e)), call)


def _round(call: Call) -> Numbers:
    return Numbers(np.round(call.numbers(), call.whole("digits", 0, -15, 15)))


def _signif(call: Call) -> Numbers:
    digits = call.whole("digits", 6, 1, 15)
    return vector([float(f"{x:.{digits}g}") for x in call.numbers()])


def _rank(call: Call) -> Numbers:
    """Ties share their mean rank. A new value takes its place among those that were fitted."""
    x = call.numbers()
    fitted = np.array(call.remember(lambda: np.sort(call.finite(x)).tolist()))
    ranks = (fitted.searchsorted(x, "left") + fitted.searchsorted(x, "right") + 1) / 2
    return Numbers(np.where(np.isnan(x), np.nan, ranks))


def _as_numeric(call: Call) -> Numbers:
    """Text gives the numbers that it spells. A factor, or text with none, gives its codes."""
    value = call.column()
    if isinstance(value, Numbers):
        numbers = value.values
    elif value.text and not np.isnan(level_numbers(value)).all():
        numbers = np.append(level_numbers(value), np.nan)[value.codes]
    else:
        numbers = np.where(value.missing, np.nan, value.codes + 1.0)
    return Numbers(np.trunc(numbers) if call.node.value == "as.integer" else numbers)


def _ifelse(call: Call) -> Value:
    test, yes, no = call.recycled([call.argument(name) for name in ("test", "yes", "no")])
    truth = call.scope.numbers(test, call.given["test"])
    if isinstance(yes, Numbers) and isinstance(no, Numbers):
        chosen = np.where(test.missing, np.nan, np.where(truth != 0, yes.values, no.values))
        return Numbers(chosen, logical=yes.logical and no.logical)
    yes, no = as_factor(yes), as_factor(no)
    levels = tuple(sorted({*yes.levels, *no.levels}))
    codes = np.where(truth != 0, yes.with_levels(levels).codes, no.with_levels(levels).codes)
    return Factor(np.where(test.missing, -1, codes), levels, text=True)


def _combine(call: Call) -> Value:
    values = [call.single(node) for node in call.rest]
    if all(isinstance(value, Numbers) for value in values):
        return vector([x for value in values if isinstance(value, Numbers) for x in value.values])
    return words([label for value in values for label in as_factor(value).labels()])


def sequence(call: Call, first: float, last: float, step: float) -> Numbers:
    """Evenly spaced numbers, as from ``seq`` and ``:``."""
    if not step or not 0 <= (last - first) / step <= _MOST_SEQUENCE:
        raise call.fault(f"A sequence must reach its end within {_MOST_SEQUENCE:,} steps.")
    return vector(first + step * np.arange(int((last - first) / step + 1e-10) + 1))


def _seq(call: Call) -> Numbers:
    first, last = call.number("from", 1), call.number("to", 1)
    if "length.out" in call:
        return vector(np.linspace(first, last, call.whole("length.out", 2, 1, _MOST_SEQUENCE)))
    return sequence(call, first, last, call.number("by", 1 if last >= first else -1))


def _cbind(call: Call) -> Numbers:
    names = tuple(
        keyword or (node.value if node.kind == "name" else "")
        for keyword, node in zip(call.node.keywords, call.rest, strict=True)
    )
    columns = call.all_numbers(call.rest)
    if len(columns) == 1:
        return Numbers(columns[0])
    return Numbers(np.column_stack(columns), names if any(names) else _counting(len(names)))


def _counting(count: int) -> tuple[str, ...]:
    return tuple(str(i + 1) for i in range(count))


FUNCTIONS: dict[str, Signature] = {
    **{name: ("x", partial(_elementwise, function)) for name, function in _ELEMENTWISE.items()},
    **{name: ("x na.rm", partial(_summary, function)) for name, function in _SUMMARIES.items()},
    **{name: ("x y", partial(_pairwise, function)) for name, function in _PAIRWISE.items()},
    **FACTOR_FUNCTIONS,
    **BASIS_FUNCTIONS,
    **dict.fromkeys(["I", "as.vector"], ("x", Call.value)),
    "offset": ("x", lambda call: Numbers(call.numbers())),
    **dict.fromkeys(["log", "logb"], ("x base", _log)),
    "round": ("x digits", _round),
    "signif": ("x digits", _signif),
    "rank": ("x", _rank),
    "pmin": ("... na.rm", partial(_parallel, np.minimum, np.fmin)),
    "pmax": ("... na.rm", partial(_parallel, np.maximum, np.fmax)),
    "quantile": ("x probs na.rm", _quantile),
    **dict.fromkeys(["as.numeric", "as.double", "as.integer"], ("x", _as_numeric)),
    "as.Date": ("x", lambda call: as_dates(call.column())),
    "as.logical": ("x", lambda call: Numbers(np.abs(np.sign(call.numbers())), logical=True)),
    "is.na": ("x", lambda call: vector(call.value().missing, logical=True)),
    **dict.fromkeys(["ifelse", "where"], ("test yes no", _ifelse)),
    "c": ("...", _combine),
    "seq": ("from to by length.out", _seq),
    "cbind": ("...", _cbind),
}

_SMOOTH = "Smooth terms are not fitted. Use a spline of fixed size, such as ns(flow, df = 4)."
_ADD = "Add that column to the table first."
_STRATA = "Fit the group as a factor, or use model.robust('cluster', by=...)."
#: Functions that R users reach for, and what to do instead.
REFUSED = {
    **dict.fromkeys(["s", "te", "ti", "t2", "lo", "pspline"], _SMOOTH),
    **dict.fromkeys(["Error", "strata", "cluster"], _STRATA),
    **dict.fromkeys(["lag", "diff", "cumsum", "ave", "reorder"], _ADD),
    **dict.fromkeys(["center", "standardize"], "Use scale(flow), or scale(flow, scale = FALSE)."),
    "Surv": "Survival models are not fitted.",
}
