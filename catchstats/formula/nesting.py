"""Which factors lie within which, so that means average only over combinations that exist."""

from collections.abc import Mapping

import numpy as np

from catchstats.formula.state import Fit
from catchstats.formula.values import Integers


def find_parents(fit: Fit, codes: Mapping[str, Integers]) -> dict[str, set[str]]:
    """For each column that is nested, all the columns that it is nested in.

    The data shows nesting where each river has one region. The formula shows it where a factor
    has no term of its own and is only compared within another, as in ``river/beat``. In
    ``river:month`` alone each is within the other, so they are crossed.
    """
    written = {name: _parents_in_formula(fit, name) & set(codes) for name in codes}
    parents = {
        name: {other for other in codes if other != name and decides(codes[name], codes[other])}
        | {other for other in written[name] if name not in written[other]}
        for name in codes
    }
    for _ in codes:
        parents = {
            name: found.union(*(parents[parent] for parent in found)) - {name}
            for name, found in parents.items()
        }
    return {name: found for name, found in parents.items() if found}


def decides(inner: Integers, outer: Integers) -> bool:
    """Whether each level of `inner` occurs with only one level of `outer`."""
    seen = np.zeros(inner.max() + 1, dtype=np.intp)
    seen[inner] = outer
    return bool((seen[inner] == outer).all())


def _parents_in_formula(fit: Fit, name: str) -> set[str]:
    terms = [
        {column: part.coding for part in term for column in fit.frame.columns_of(part.variable)}
        for term in fit.design.terms
    ]
    own = [term for term in terms if term.get(name)]
    if any(len(term) == 1 for term in own):
        return set()
    compared = [term for term in own if term[name] != "all"] or own
    within = [
        {c for c, coding in term.items() if coding == "all" and c != name} for term in compared
    ]
    return set().union(*(found for found in within if not any(other < found for other in within)))
