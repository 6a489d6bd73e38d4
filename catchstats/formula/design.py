"""From terms to the columns of a design matrix, coded and named as in R."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import product
from typing import Any, Self

import numpy as np
from scipy import sparse

from catchstats.formula.bases import learn_polynomials, polynomials
from catchstats.formula.terms import Terms
from catchstats.formula.values import Factor, Floats, Integers, Value
from catchstats.foundation.errors import InputError

MOST_COLUMNS = 5_000
MOST_ENTRIES = 100_000_000
INTERCEPT = "(Intercept)"

# A matrix is held densely where it is this small, or where this share of it is filled.
_DENSE_CELLS = 60_000
_DENSE_SHARE = 0.4

#: A numpy array or a scipy CSR array.
Matrix = Any


@dataclass(frozen=True)
class Part:
    """One variable in one term. `coding` is empty for numbers, and 'all' for a column per level."""

    variable: str
    labels: tuple[str, ...]
    coding: str = ""

    @property
    def suffixes(self) -> tuple[str, ...]:
        if self.coding in ("", "all"):
            return self.labels
        if self.coding == "treatment":
            return self.labels[1:]
        degrees = range(1, len(self.labels))
        if self.coding == "poly":
            return tuple(f".{'LQC'[i - 1]}" if i <= 3 else f"^{i}" for i in degrees)
        return tuple(map(str, degrees))

    @property
    def is_indicator(self) -> bool:
        return self.coding in ("all", "treatment")

    def contrasts(self) -> Floats:
        """One row for each level, and one column for each coefficient."""
        count = len(self.labels)
        if self.coding == "sum":
            return np.vstack([np.eye(count - 1), -np.ones(count - 1)])
        if self.coding == "helmert":
            return (np.diag(np.arange(count)) - np.triu(np.ones((count, count)), 1))[:, 1:]
        scores = np.arange(count, dtype=float)
        return polynomials(scores, *learn_polynomials(scores, count - 1))


Term = tuple[Part, ...]


def _width(term: Term) -> int:
    return math.prod(len(part.suffixes) for part in term)


def term_entries(term: Term, values: Mapping[str, Value], size: int) -> tuple[Integers, Floats]:
    """Each row's entries in a term, and the columns that they go in.

    A factor coded by indicators has one entry a row however many levels it has, which is what
    keeps the work in step with the rows. The first variable varies fastest along the columns.
    """
    columns, entries, stride = np.zeros((size, 1), dtype=np.intp), np.ones((size, 1)), 1
    for part in term:
        value, width = values[part.variable], len(part.suffixes)
        if isinstance(value, Factor) and part.is_indicator:
            place = value.codes[:, None] - (part.coding == "treatment")
            columns, entries = columns + stride * np.maximum(place, 0), entries * (place >= 0)
        else:
            block = part.contrasts()[value.codes] if isinstance(value, Factor) else value.values
            shape = (size, width * entries.shape[1])
            entries = (block.reshape(size, width, 1) * entries[:, None, :]).reshape(shape)
            columns = (stride * np.arange(width)[:, None] + columns[:, None, :]).reshape(shape)
        stride *= width
    return columns, entries


def _sparse_rows(columns: Integers, entries: Floats, width: int) -> Matrix:
    starts = np.arange(len(entries) + 1, dtype=np.int32) * entries.shape[1]
    stored = (entries.ravel(), columns.ravel().astype(np.int32), starts)
    matrix = sparse.csr_array(stored, shape=(len(entries), width))
    matrix.eliminate_zeros()
    return matrix


@dataclass(frozen=True, eq=False)
class Design:
    """The columns of a model. The intercept is a term with no parts."""

    terms: tuple[Term, ...]

    @cached_property
    def labels(self) -> list[str]:
        return [":".join(part.variable for part in term) or INTERCEPT for term in self.terms]

    @cached_property
    def names(self) -> list[str]:
        names = []
        for term in self.terms:
            pieces = [[part.variable + end for end in part.suffixes] for part in reversed(term)]
            names += [":".join(reversed(cell)) or INTERCEPT for cell in product(*pieces)]
        return names

    @cached_property
    def term_of_column(self) -> Integers:
        return np.repeat(np.arange(len(self.terms)), [_width(term) for term in self.terms])

    @cached_property
    def levels(self) -> dict[str, tuple[str, ...]]:
        return {part.variable: part.labels for term in self.terms for part in term if part.coding}

    def containing(self, position: int) -> list[int]:
        """The other terms that have every variable of this one."""
        sets = [{part.variable for part in term} for term in self.terms]
        return [i for i, other in enumerate(sets) if other > sets[position]]

    def summing_to_zero(self, variables: Collection[str]) -> Self:
        """The same terms with sum-to-zero contrasts for some of the factors."""

        def recoded(part: Part) -> Part:
            change = part.coding == "treatment" and part.variable in variables
            return replace(part, coding="sum") if change else part

        return type(self)(tuple(tuple(map(recoded, term)) for term in self.terms))

    def matrix(self, values: Mapping[str, Value], size: int) -> Matrix:
        """The design matrix: sparse, unless it is small or mostly filled."""
        width = len(self.term_of_column)
        if size * width > _DENSE_CELLS and any(p.coding == "sum" for t in self.terms for p in t):
            blocks = [_sum_coded(term, values, size) for term in self.terms]
            return sparse.hstack(blocks, format="csr")
        starts = np.searchsorted(self.term_of_column, np.arange(len(self.terms)))
        blocks = [term_entries(term, values, size) for term in self.terms]
        if not blocks:
            return np.zeros((size, 0))
        columns = np.hstack([at + start for (at, _), start in zip(blocks, starts, strict=True)])
        entries = np.hstack([entries for _, entries in blocks])
        if size * width > _DENSE_CELLS and entries.shape[1] < _DENSE_SHARE * width:
            return _sparse_rows(columns, entries, width)
        dense = np.zeros((size, width))
        np.put_along_axis(dense, columns, entries, axis=1)
        return dense


def _sum_coded(term: Term, values: Mapping[str, Value], size: int) -> Matrix:
    """Sum-to-zero columns are sparse but for the last level, so they are made from indicators."""
    plain = tuple(replace(part, coding="all") if part.coding == "sum" else part for part in term)
    maps = [
        sparse.csr_array(part.contrasts() if part.coding == "sum" else np.eye(len(part.suffixes)))
        for part in reversed(term)
    ]
    recoding = reduce(sparse.kron, maps, sparse.eye_array(1))
    return _sparse_rows(*term_entries(plain, values, size), _width(plain)) @ recoding.tocsr()


def plan_design(terms: Terms, values: Mapping[str, Value], size: int) -> Design:
    """Decide each variable's coding in each term (Chambers and Hastie 1992, section 2.4.1).

    A factor takes contrasts where the rest of its term lies within an earlier term, and
    otherwise a column for every level. Without an intercept, so does the first factor.
    """
    planned: list[Term] = [()] if terms.intercept else []
    earlier: list[set[str]] = [set()]
    lacks_constant = not terms.intercept
    for term in terms.terms:
        parts = []
        for variable in term:
            value = values[variable]
            if not isinstance(value, Factor):
                parts.append(Part(variable, value.names or ("",)))
                continue
            rest = set(term) - {variable}
            coding = value.contrast or ("poly" if value.ordered else "treatment")
            if lacks_constant or not any(rest <= other for other in earlier):
                coding, lacks_constant = "all", False
            parts.append(Part(variable, value.levels, coding))
        planned.append(tuple(parts))
        earlier.append(set(term))
    _require_within_limits(planned, size)
    return Design(tuple(planned))


def _require_within_limits(terms: list[Term], size: int) -> None:
    columns = sum(map(_width, terms))
    entries = size * sum(_width(tuple(p for p in term if not p.is_indicator)) for term in terms)
    if columns <= MOST_COLUMNS and entries <= MOST_ENTRIES:
        return
    widest = max(terms, key=_width)
    excess = (
        f"{columns:,} coefficients, beyond the limit of {MOST_COLUMNS:,}"
        if columns > MOST_COLUMNS
        else f"{entries:,} entries in its design, beyond the limit of {MOST_ENTRIES:,}"
    )
    raise InputError(
        f"The model has {excess}. Its widest term, {':'.join(p.variable for p in widest)}, has "
        f"{_width(widest):,} columns. Drop that term, or fit each river with cs.fit_each."
    )
