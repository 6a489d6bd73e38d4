"""How monthly catches scatter about a count model, and what that does to its estimates.

A catch with mean ``mu`` varies by the chance of counting, and by a run of good or poor fishing
that fades from month to month::

    var(catch) = counting * mu + fishing * mu ** 2
    cov(catch, catch k months on) = fishing * mu * mu' * correlation ** k

A year's effect soaks up much of a run, so the residuals alone understate the correlation. The
restricted likelihood (REML) allows for that. It is averaged over a grid and not maximised: a short
series then cannot fail to converge, and its doubt about the scatter widens the intervals.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_CORRELATIONS = np.linspace(-0.3, 0.8, 12)
# Fishing variance over counting variance, at the median catch.
_RATIOS = np.logspace(-2, 2.5, 14)
# Where the catches say little: even odds of no correlation, or of one that is likely mild.
_MILD = np.exp(-(((_CORRELATIONS - 0.15) / 0.3) ** 2) / 2)
_PRIOR = _MILD / _MILD.sum() + np.isclose(_CORRELATIONS, 0)
_LEAST_VARIANCE = 1e-12


@dataclass(frozen=True)
class Scatter:
    """The counting variance, the fishing covariance by months apart, and their df."""

    counting: float
    fishing: Floats
    df: float

    @property
    def correlation(self) -> float:
        """The correlation of fishing in successive months."""
        return float(self.fishing[1] / self.fishing[0])

    def weights(self, mean: Floats) -> Floats:
        """The weights that give a quasi-Poisson fit this variance."""
        return 1 / (1 + self.fishing[0] / self.counting * mean)

    def covariance(
        self, design: Floats, mean: Floats, weights: Floats, year: Integers, month: Integers
    ) -> Floats:
        """The sandwich covariance of the coefficients of a weighted quasi-Poisson fit."""
        scores = design * (weights * mean)[:, None]
        bread = np.linalg.pinv(scores.T @ design, hermitian=True)
        months = np.unique(month)
        blocks = _by_year(scores, year, month)
        runs = self.fishing[np.abs(months[:, None] - months)] @ blocks
        meat = self.counting * (scores.T / mean) @ scores + np.tensordot(
            blocks, runs, ([0, 1],) * 2
        )
        return bread @ meat @ bread


def estimate_scatter(
    catch: Floats,
    mean: Floats,
    design: Floats,
    year: Integers,
    month: Integers,
    *,
    serial: bool,
) -> Scatter:
    """The scatter of catches about their fitted means, in a model with an effect for each year."""
    correlations, prior = (_CORRELATIONS, _PRIOR) if serial else (np.zeros(1), np.ones(1))
    others = _within_years(design, year)
    df = len(catch) - len(np.unique(year)) - others.shape[1]
    months = np.unique(month)
    correlation = correlations[:, None, None] ** np.abs(months[:, None] - months)
    ratios = _RATIOS / np.median(mean)
    columns = np.column_stack([np.ones(len(catch)), others, catch / mean - 1])
    root_mean = _by_year(np.sqrt(mean)[:, None], year, month)
    log_determinant, squares = _restricted_fit(
        root_mean * _by_year(columns, year, month), root_mean, correlation, ratios
    )
    deviance = log_determinant + df * np.log(squares)
    belief = prior[:, None] * np.exp((deviance.min() - deviance) / 2)
    belief /= belief.sum()

    # The doubt about a typical year's variance sets the degrees of freedom (Satterthwaite).
    counting = squares / df
    typical = np.array([np.median(mean[month == each]) for each in months])
    precision = typical / (1 + ratios[:, None] * typical)
    share = precision / precision.sum(axis=1, keepdims=True)
    runs = np.einsum("am,rmn,an->ra", share, correlation, share)
    log_variance = np.log(counting * ((share**2 / typical).sum(axis=1) + ratios * runs))
    excess = log_variance - (belief * log_variance).sum()
    counting = belief * counting * np.exp(-excess)
    return Scatter(
        counting=counting.sum(),
        fishing=(counting @ ratios) @ correlations[:, None] ** np.arange(12),
        df=2 / (2 / df + (belief * excess**2).sum()),
    )


def _by_year(values: Floats, year: Integers, month: Integers) -> Floats:
    """Rows laid out by year and month, with zeros in the gaps."""
    (years, row), (months, column) = (np.unique(key, return_inverse=True) for key in (year, month))
    blocks = np.zeros((len(years), len(months), values.shape[1]))
    blocks[row, column] = values
    return blocks


def _within_years(design: Floats, year: Integers) -> Floats:
    """A basis for what a design holds besides its year effects."""
    member = year[:, None] == np.unique(year)
    centred = design - member @ (member.T @ design / member.sum(axis=0)[:, None])
    basis, sizes, _ = np.linalg.svd(
        centred[:, np.ptp(centred, axis=0) > 1e-12], full_matrices=False
    )
    return basis[:, sizes > 1e-9 * sizes.max(initial=0)]


def _restricted_fit(
    columns: Floats, root_mean: Floats, correlation: Floats, ratios: Floats
) -> tuple[Floats, Floats]:
    """REML's log determinant and residual sum of squares, by correlation and ratio.

    `columns` holds a year's constant, the other covariates and last the residual, each divided by
    its counting error. One rotation of each year then makes it independent at every ratio.
    """
    spread, rotation = np.linalg.eigh(correlation[:, None] * root_mean * root_mean.mT)
    rotated = rotation.mT @ columns
    weights = 1 / (1 + ratios[:, None, None] * np.maximum(spread[:, None], 0))
    with_year = np.einsum("raym,rymq->rayq", weights, rotated * rotated[..., :1], optimize=True)
    year_precision, with_year = with_year[..., 0], with_year[..., 1:]
    flat = rotated[..., 1:].reshape(len(correlation), 1, -1, columns.shape[-1] - 1)
    products = (flat.mT * weights.reshape(*weights.shape[:2], 1, -1)) @ flat
    products -= (with_year / year_precision[..., None]).mT @ with_year
    covariates = np.linalg.slogdet(products[..., :-1, :-1]).logabsdet
    slopes = np.linalg.solve(products[..., :-1, :-1], products[..., :-1, -1:])
    squares = products[..., -1, -1] - (products[..., -1:, :-1] @ slopes)[..., 0, 0]
    log_determinant = covariates + np.log(year_precision).sum(-1) - np.log(weights).sum((-2, -1))
    return log_determinant, np.maximum(squares, _LEAST_VARIANCE)
