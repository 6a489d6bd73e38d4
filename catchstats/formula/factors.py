"""The functions that make and rearrange factors."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from catchstats.formula.calls import Call, Signature
from catchstats.formula.scope import CODINGS
from catchstats.formula.values import Factor, Floats, Numbers, Value, as_factor, labelled, vector
from catchstats.foundation.errors import suggestion
from catchstats.foundation.wording import listed

_MOST_INTERVALS = 1_000


def _factor(call: Call) -> Factor:
    given = call.factor()
    if call.node.value == "addNA" or ("exclude", "NULL") in call.written():
        levels = (*given.levels, "NA")
        given = Factor(np.where(given.missing, len(given.levels), given.codes), levels)
    elif "exclude" in call:
        given = given.with_levels([x for x in given.levels if x not in call.labels("exclude")])
    if "levels" in call:
        factor = given.with_levels(list(dict.fromkeys(call.labels("levels"))))
    else:
        factor = call.scope.steady_levels(call.node.text, given.without_unused())
    ordered = call.flag("ordered", given.ordered or call.node.value.endswith("ordered"))
    if "labels" not in call:
        return Factor(factor.codes, factor.levels, ordered)
    labels = call.labels("labels")
    if len(labels) == 1 < len(factor.levels):
        labels = [f"{labels[0]}{place + 1}" for place in range(len(factor.levels))]
    if call.scope.learning and len(labels) != len(factor.levels):
        raise call.fault(f"Expected {len(factor.levels)} labels, one for each level.", "labels")
    return labelled(factor.codes, [*labels, *factor.levels[len(labels) :]], ordered=ordered)


def _with_first(call: Call, factor: Factor, reference: Value, as_patsy: bool = False) -> Factor:
    """Put a level first. R reads a number as a position from 1; patsy as a level, or from 0."""
    label = next(iter(as_factor(reference).labels()), "")
    if len(reference) != 1:
        raise call.fault("The reference must be one level.")
    if not isinstance(reference, Factor) and not (as_patsy and label in factor.levels):
        positions = {str(i): level for i, level in enumerate(factor.levels, 1 - as_patsy)}
        label = positions.get(label, label)
    if label not in factor.levels and call.scope.learning:
        raise call.fault(f"There is no level {label!r}. {suggestion(label, factor.levels)}")
    levels = list(dict.fromkeys([label, *factor.levels]))
    return Factor(factor.with_levels(levels).codes, tuple(levels))


def _relevel(call: Call) -> Factor:
    return _with_first(call, _factor(call), call.column("ref"))


def _coded(call: Call) -> Factor:
    """``C(x)``, with a coding named as in R (``contr.sum``) or as in patsy (``Sum``)."""
    factor = _factor(call)
    if "contr" not in call:
        return factor
    node = call.given["contr"]
    coding = CODINGS.get(f"contr.{node.value.lower().removeprefix('contr.')}")
    if coding is None or (node.arguments and node.value != "Treatment"):
        raise node.fault(
            f"This coding is not supported. Choose from {listed(CODINGS, joiner='or')}, "
            "or set the reference level with relevel()."
        )
    if node.arguments:
        factor = _with_first(call, factor, call.single(node.arguments[0]), as_patsy=True)
    return replace(factor, contrast=coding)


def _joined(call: Call, separator: str) -> Factor:
    """A level for each combination that occurs, named by its parts."""
    factors = [as_factor(value) for value in call.recycled(call.rest)]
    separator = "".join(call.labels("sep")) if "sep" in call else separator
    step = 1 if call.flag("lex.order") else -1  # By default the first factor varies fastest.
    codes = np.column_stack([factor.codes for factor in factors])
    present = (codes >= 0).all(axis=1)
    cells, cell = np.unique(codes[present, ::step], axis=0, return_inverse=True)
    labels = [
        separator.join(factor.levels[code] for factor, code in zip(factors, row, strict=True))
        for row in cells[:, ::step]
    ]
    combined = np.full(len(codes), -1)
    combined[present] = cell.ravel()
    return labelled(combined, labels)


def _interaction(call: Call) -> Factor:
    return call.scope.steady_levels(call.node.text, _joined(call, "."))


def _substr(call: Call) -> Factor:
    factor = call.factor()
    start, stop = (call.whole(name, 1, 1, 1_000) for name in ("start", "stop"))
    return _text(labelled(factor.codes, [level[start - 1 : stop] for level in factor.levels]))


def _formatted(call: Call, pattern: str = "") -> Factor:
    """Part of a date as text, such as its year."""
    dates = call.column()
    if not (isinstance(dates, Numbers) and dates.dates):
        raise call.fault(f"{call.node.value}() takes dates here. Use as.Date() on text.", "x")
    pattern = pattern or "".join(call.labels("format"))
    if not re.fullmatch(r"([ ./-]|%[aAbBdjmUwWyY])+", pattern):
        raise call.fault('Expected a format made of codes such as "%Y", "%m" and "%j".', "format")
    days = as_factor(dates)
    labels = pd.to_datetime(list(days.levels), format="ISO8601").strftime(pattern)
    return _text(labelled(days.codes, labels.tolist()))


def _learn_breaks(call: Call, x: Floats) -> list[float]:
    breaks = np.sort(call.numbers("breaks"))
    if len(breaks) == 1:
        intervals = call.whole("breaks", 2, 2, _MOST_INTERVALS)
        low, high = call.finite(x).min(), call.finite(x).max()
        breaks = np.linspace(low, high, intervals + 1)
        breaks[[0, -1]] += np.array([-1, 1]) * (high - low) / 1000
    if len(breaks) < 2 or not (np.diff(breaks) > 0).all():
        raise call.fault("The breaks of cut() must all differ.", "breaks")
    return list(breaks)


def _interval_labels(breaks: Floats, digits: int, right: bool, closed: bool) -> list[str]:
    for figures in range(digits, max(digits, 12) + 1):
        ends = [f"{edge + 0:.{figures}g}".replace("inf", "Inf") for edge in breaks]
        if len(set(ends)) == len(ends):
            break
    if ends[0] == "-Inf" and ends[-1] == "Inf":
        ends[-1] = " Inf"  # R pads the two to one width.
    opening, closing = "(]" if right else "[)"
    labels = [f"{opening}{ends[i]},{ends[i + 1]}{closing}" for i in range(len(ends) - 1)]
    if closed:
        outer = 0 if right else -1
        labels[outer] = f"[{labels[outer][1:-1]}]"
    return labels


def _cut(call: Call) -> Value:
    x = call.numbers()
    breaks = np.array(call.remember(lambda: _learn_breaks(call, x)), dtype=float)
    right, closed = call.flag("right", True), call.flag("include.lowest")
    codes = np.searchsorted(breaks, x, side="left" if right else "right") - 1
    if closed:
        codes[x == breaks[0]], codes[x == breaks[-1]] = 0, len(breaks) - 2
    codes[codes >= len(breaks) - 1] = -1
    labels = _interval_labels(breaks, call.whole("dig.lab", 3, 1, 15), right, closed)
    if "labels" in call:
        if call.labels("labels") == ["FALSE"]:
            return vector(np.where(codes < 0, np.nan, codes + 1))
        if len(call.labels("labels")) != len(labels):
            raise call.fault(f"Expected {len(labels)} labels, one for each interval.", "labels")
        labels = call.labels("labels")
    return labelled(codes, labels, ordered=call.flag("ordered_result"))


def _text(factor: Factor) -> Factor:
    return Factor(factor.codes, factor.levels, text=True).with_levels(sorted(factor.levels))


FACTOR_FUNCTIONS: dict[str, Signature] = {
    "factor": ("x levels labels exclude ordered", _factor),
    "ordered": ("x levels labels", _factor),
    "as.factor": ("x", _factor),
    "as.ordered": ("x", _factor),
    "droplevels": ("x", _factor),
    "addNA": ("x", _factor),
    "as.character": ("x", lambda call: _text(call.factor())),
    "paste": ("... sep", lambda call: _text(_joined(call, " "))),
    "paste0": ("...", lambda call: _text(_joined(call, ""))),
    "substr": ("x start stop", _substr),
    "format": ("x format", _formatted),
    "months": ("x", lambda call: _formatted(call, "%B")),
    "weekdays": ("x", lambda call: _formatted(call, "%A")),
    "relevel": ("x ref", _relevel),
    "C": ("x contr levels", _coded),
    "interaction": ("... drop sep lex.order", _interaction),
    "cut": ("x breaks labels include.lowest right dig.lab ordered_result", _cut),
}
