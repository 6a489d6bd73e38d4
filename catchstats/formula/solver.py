"""Weighted least squares that finds aliased columns from left to right, as R does.

Every problem is first shrunk to a triangle `R` with ``R'R = X'WX``. Householder QR gives it to
full accuracy. A large sparse design gets it far sooner from the Cholesky factor of ``X'WX``,
which squares the condition number; so that route is checked, and QR takes over where it fails.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from catchstats.formula.design import Matrix
from catchstats.formula.values import Floats, Integers, Mask

#: A column is aliased when earlier ones leave less than this share of its length: R's values.
LEAST_SQUARES_TOLERANCE = 1e-7
GLM_TOLERANCE = 1e-11

_CHOLESKY_ZERO = 1e-11
_MOST_INFLATION = 1e7
_ESTIMABLE = 1e-6
_BLOCK_CELLS = 2_000_000
_RUN_ROWS = 32_768


@dataclass(frozen=True, eq=False)
class Solution:
    """A solved problem.

    `root` has a row for each of the `kept` columns and a column for every column, and `effects`
    is the response in the same orthogonal basis: they stand in for the data in any smaller model.
    """

    kept: Integers
    root: Floats
    effects: Floats

    @cached_property
    def triangle(self) -> Floats:
        return self.root if len(self.kept) == self.root.shape[1] else self.root[:, self.kept]

    @cached_property
    def inverse(self) -> Floats:
        """``inverse @ inverse.T`` is ``(X'WX)^-1``, with rows of zeros for aliased columns."""
        inverse = np.zeros(self.root.shape[::-1])
        if len(self.kept):
            inverse[self.kept] = lapack.dtrtri(self.triangle)[0]
        return inverse

    @cached_property
    def aliased(self) -> Mask:
        return np.bincount(self.kept, minlength=self.root.shape[1]) == 0

    def coefficients(self) -> Floats:
        """The estimates, with zero for an aliased column."""
        estimates = np.zeros(self.root.shape[1])
        estimates[self.kept] = _solve_triangle(self.triangle, self.effects)
        return estimates

    def dependencies(self) -> Floats:
        """For each aliased column, the combination of columns that comes to nothing."""
        return (
            np.eye(len(self.aliased))[:, self.aliased] - self.inverse @ self.root[:, self.aliased]
        )

    def estimable(self, rows: Matrix) -> Mask:
        """Whether each combination of coefficients is the same whichever columns are dropped."""
        if not self.aliased.any():
            return np.ones(rows.shape[0], dtype=bool)
        lengths = np.linalg.norm(self.root, axis=0)
        lengths[lengths == 0] = 1
        null = np.linalg.qr(self.dependencies() * lengths[:, None]).Q / lengths[:, None]
        return row_lengths(rows, null) <= _ESTIMABLE * np.sqrt((rows * rows) @ lengths**-2.0)


def row_lengths(rows: Matrix, transform: Floats) -> Floats:
    """The length of each row of ``rows @ transform``, without holding all of that product."""
    step = max(1, _BLOCK_CELLS // max(1, transform.shape[1]))
    blocks = (rows[start : start + step] @ transform for start in range(0, rows.shape[0], step))
    return np.sqrt(np.concatenate([[], *(np.einsum("ij,ij->i", b, b) for b in blocks)]))


def dense(matrix: Matrix) -> Floats:
    return matrix.toarray() if sparse.issparse(matrix) else matrix


def scale_rows(matrix: Matrix, factors: Floats) -> Matrix:
    if not sparse.issparse(matrix):
        return matrix * factors[:, None]
    entries = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return sparse.csr_array((entries, matrix.indices, matrix.indptr), shape=matrix.shape)


def _solve_triangle(triangle: Floats, target: Floats, transposed: bool = False) -> Floats:
    return lapack.dtrtrs(triangle, target, trans=transposed)[0] if target.size else target


def householder(matrix: Floats) -> Floats:
    """The triangle `R` of a QR decomposition."""
    if not matrix.size:
        return matrix[:0]
    packed = lapack.dgeqrf(matrix, lwork=64 * matrix.shape[1])[0]
    return np.triu(packed[: matrix.shape[1]])


def solve_dense(augmented: Floats, tolerance: float) -> Solution:
    """Regress the last column on the others, passing over each that adds nothing."""
    work = householder(augmented)
    width = work.shape[1] - 1
    least = tolerance * np.linalg.norm(work[:, :width], axis=0)
    waiting, kept = np.arange(width), np.arange(0)
    while len(waiting):
        rank = len(kept)
        diagonal = np.abs(np.diagonal(work[rank:, waiting]))
        sound = int(np.argmin([*(diagonal > least[waiting[: len(diagonal)]]), False]))
        kept, waiting = np.append(kept, waiting[:sound]), waiting[sound + 1 :]
        if len(waiting):
            rank = len(kept)
            waiting = waiting[np.linalg.norm(work[rank:, waiting], axis=0) > least[waiting]]
            remaining = np.append(waiting, width)
            lower = householder(work[rank:, remaining])
            work[rank:] = 0
            work[rank : rank + len(lower), remaining] = lower
    return Solution(kept, work[: len(kept), :width], work[: len(kept), width])


def _cholesky_in_order(gram: Floats) -> tuple[Integers, Floats]:
    """The kept columns and the root of a unit-scaled ``X'WX``, halving it around each failure."""
    root, failure = lapack.dpotrf(gram)
    if not failure and np.diagonal(root).min() ** 2 > _CHOLESKY_ZERO:
        return np.arange(len(gram)), root
    if np.diagonal(gram).max() <= _CHOLESKY_ZERO:
        return np.arange(0), gram[:0]
    half = len(gram) // 2
    first, top = _cholesky_in_order(gram[:half, :half])
    corner = _solve_triangle(top[:, first], gram[first, half:], transposed=True)
    second, bottom = _cholesky_in_order(gram[half:, half:] - corner.T @ corner)
    root = np.block([[top, corner], [np.zeros((len(second), half)), bottom]])
    return np.concatenate([first, second + half]), root


class Problem:
    """A design matrix, ready to be solved under any weights.

    The first solution settles which columns are aliased. Later weights can span so many powers of
    ten, as under separation, that rounding error would pass for a column of its own.
    """

    def __init__(self, matrix: Matrix, tolerance: float) -> None:
        self.matrix = matrix
        self.tolerance = tolerance
        self._first: Solution | None = None

    def solve(self, weights: Floats, target: Floats, *, rough: bool = False) -> Solution:
        """Minimise ``sum(weights * (target - X b)^2)``. A `rough` answer will do for a step."""
        if self._first is None:
            self._first = self._solve(weights, target, rough)
            if rough and self._first.aliased.any():
                self._first = self._solve(weights, target, rough=False)
            return self._first
        if not self._first.aliased.any():
            return self._solve(weights, target, rough)
        kept, narrow, recipes = self._without_aliased
        found = narrow._solve(weights, target, rough)
        root = np.empty((len(found.kept), self.matrix.shape[1]))
        root[:, kept], root[:, self._first.aliased] = found.root, found.root @ recipes
        return Solution(kept[found.kept], root, found.effects)

    @cached_property
    def _without_aliased(self) -> tuple[Integers, "Problem", Floats]:
        """The kept columns, their own problem, and how each aliased column is made of them."""
        assert self._first is not None
        kept = self._first.kept
        recipes = -self._first.dependencies()[kept]
        return kept, Problem(self.matrix[:, kept], self.tolerance), recipes

    def _solve(self, weights: Floats, target: Floats, rough: bool) -> Solution:
        if sparse.issparse(self.matrix) and self.matrix.shape[1]:
            solution = self._by_cholesky(weights, target, rough)
            if solution is not None:
                return solution
        return self._by_householder(weights, target)

    def _by_householder(self, weights: Floats, target: Floats) -> Solution:
        size, width = self.matrix.shape
        step, scale = max(2 * width, _BLOCK_CELLS // (width + 1)), np.sqrt(weights)
        stack = np.empty((0, width + 1))
        for start in range(0, size, step):
            rows = slice(start, start + step)
            block = np.column_stack([dense(self.matrix[rows]), target[rows]]) * scale[rows, None]
            stack = np.vstack([householder(stack), block]) if start else block
        return solve_dense(stack, self.tolerance)

    @cached_property
    def _conditioned(self) -> tuple[Matrix, Floats | None]:
        """`Z` and an upper triangle `T`, with ``X = Z T``.

        Covariates such as year and its powers are nearly parallel to the intercept and to each
        other. Where they are, `Z` has them orthogonalised, which costs no sparsity.
        """
        matrix, (size, width) = self.matrix, self.matrix.shape
        filled = np.flatnonzero(np.bincount(matrix.indices, minlength=width) > 0.9 * size)
        if not 1 < len(filled) < size:
            return matrix, None
        block = matrix[:, filled].toarray()
        upper = householder(block)
        left = np.abs(np.diagonal(upper)) / np.linalg.norm(upper, axis=0)
        if not self.tolerance < left.min() < 0.05:
            return matrix, None
        transform = np.eye(width)
        transform[np.ix_(filled, filled)] = upper
        orthogonal = sparse.csr_array(_solve_triangle(upper, block.T, transposed=True).T)
        order = np.arange(width)
        order[filled] = width + np.arange(len(filled))
        return sparse.hstack([matrix, orthogonal], format="csr")[:, order], transform

    @cached_property
    def _pieces(self) -> list[tuple[slice, Matrix, Matrix]]:
        """Runs of rows of `Z`, each with its transpose, short enough to stay in the CPU's cache."""
        matrix = self._conditioned[0]
        runs = [slice(start, start + _RUN_ROWS) for start in range(0, matrix.shape[0], _RUN_ROWS)]
        return [(run, piece := matrix[run], piece.T.tocsr()) for run in runs]

    def _gram(self, weights: Floats) -> Floats:
        products = (left @ scale_rows(right, weights[run]) for run, right, left in self._pieces)
        return sum(products, start=next(products)).toarray()

    def _by_cholesky(self, weights: Floats, target: Floats, rough: bool) -> Solution | None:
        (matrix, transform), gram = self._conditioned, self._gram(weights)
        lengths = np.sqrt(np.diagonal(gram))
        units = np.where(lengths > 0, lengths, 1)
        gram /= units
        gram /= units[:, None]
        kept, root = _cholesky_in_order(gram.T)  # The same matrix, in LAPACK's order.
        root *= lengths
        triangle = root if len(kept) == len(gram) else root[:, kept]

        def effects_of(values: Floats) -> Floats:
            return _solve_triangle(triangle, (matrix.T @ (weights * values))[kept], True)

        solution = Solution(kept, root, effects_of(target))
        if solution.aliased.any():
            # Cholesky cannot tell a tiny remainder from none, so a mixture is tried on the data.
            aliased = np.flatnonzero(solution.aliased)
            nothing = matrix @ (solution.dependencies() @ ((2 + np.sin(aliased)) / units[aliased]))
            nothing -= matrix @ (solution.inverse @ effects_of(nothing))
            if np.sqrt(weights @ nothing**2) > self.tolerance:
                return None
        if not rough:
            inflation = (solution.inverse**2).sum(axis=1) * lengths**2
            if inflation.max() > _MOST_INFLATION:
                return None
            correction = effects_of(target - matrix @ solution.coefficients())
            solution = Solution(kept, root, solution.effects + correction)
        if transform is None:
            return solution
        return solve_dense(np.column_stack([root @ transform, solution.effects]), self.tolerance)
