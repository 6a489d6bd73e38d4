"""A Bayesian mixed model of log fishing pressure, solved without MCMC.

    log pressure = predictors · coefficients + year + river + noise

Given the standard deviations of the last three terms, everything is normal and has a closed form.
Those three are integrated over on a grid. With one counted river the priors keep the intervals
wide, and with many the data take over.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from catchstats.escapement.pressure import Floats
from catchstats.foundation.draws import generator

Integers = NDArray[np.intp]

# The standard deviations of noise, rivers and years, in that order. Each has a gamma prior.
_PRIOR_SHAPE = np.array([2.0, 1.0, 1.0])
_PRIOR_MEAN = np.array([0.3, 0.6, 0.15])
_WIDEST_GRID = np.log([(0.02, 2.0), (0.02, 3.0), (0.01, 1.0)])
_GRID_POINTS = (9, 9, 5)
_MOST_ZOOMS = 4


@dataclass(frozen=True)
class Observations:
    """Counted river-years. `variance` is each one's own known error, on top of the noise."""

    log_pressure: Floats
    variance: Floats
    predictors: Floats
    rivers: Integers
    years: Integers


@dataclass(frozen=True)
class Calibration:
    """The posterior. `effects` holds the coefficients, then an effect for each counted year."""

    seen: Observations
    years: Integers
    mean_effects: Floats
    effects: Floats
    noise_sd: Floats
    river_sd: Floats
    year_sd: Floats
    seed: tuple[int, str]

    def centre(self, predictors: Floats, rivers: Integers, years: Integers) -> Floats:
        """The expected log pressure of any river-years."""
        seen = self.seen
        size = max(rivers.max(), seen.rivers.max()) + 1
        fitted = _design(seen.predictors, seen.years, self.years) @ self.mean_effects
        weights = 1 / (np.median(self.noise_sd) ** 2 + seen.variance)
        pull = np.bincount(seen.rivers, weights * (seen.log_pressure - fitted), size)
        precision = np.bincount(seen.rivers, weights, size) + np.median(self.river_sd) ** -2
        shared = _design(predictors, years, self.years) @ self.mean_effects
        return shared + (pull / precision)[rivers]

    def draws(self, predictors: Floats, river: int, years: Integers, lasting: Floats) -> Floats:
        """One river's log pressure by year and draw, less the noise.

        `lasting` is the standard normal error that all of the river's years share.
        """
        seen, own = self.seen, self.seen.rivers == river
        fitted = _design(seen.predictors[own], seen.years[own], self.years) @ self.effects
        weights = 1 / (self.noise_sd**2 + seen.variance[own, None])
        pull = (weights * (seen.log_pressure[own, None] - fitted)).sum(axis=0)
        precision = weights.sum(axis=0) + self.river_sd**-2
        draws = _design(predictors, years, self.years) @ self.effects
        for row in np.flatnonzero(~np.isin(years, self.years)):
            shared = generator(*self.seed, int(years[row])).standard_normal(len(lasting))
            draws[row] += self.year_sd * shared
        return draws + pull / precision + lasting / np.sqrt(precision)


def calibrate(
    seen: Observations, prior_mean: Floats, prior_sd: Floats, draws: int, seed: tuple[int, str]
) -> Calibration:
    """Fit the model, with independent normal priors on the coefficients."""
    years = np.unique(seen.years)
    departure = seen.log_pressure - seen.predictors @ prior_mean
    columns = np.column_stack([_design(seen.predictors, seen.years, years), departure])
    axes, weights, factors = _zoom_in(seen, columns, prior_sd)

    rng = generator(*seed)
    chosen = np.searchsorted(np.cumsum(weights), (rng.permutation(draws) + 0.5) / draws)
    start = np.concatenate([prior_mean, np.zeros(len(years))])
    mean_effects, effects = start.copy(), rng.standard_normal((len(start), draws))
    for point in np.unique(chosen):
        here = chosen == point
        root = np.linalg.inv(factors[point, :-1, :-1]).T
        shift = root @ factors[point, -1, :-1]
        mean_effects += here.mean() * shift
        effects[:, here] = (start + shift)[:, None] + root @ effects[:, here]
    places = np.unravel_index(chosen, weights.shape)
    noise, river, year = (np.exp(axis[place]) for axis, place in zip(axes, places, strict=True))
    return Calibration(seen, years, mean_effects, effects, noise, river, year, seed)


def _zoom_in(
    seen: Observations, columns: Floats, prior_sd: Floats
) -> tuple[list[Floats], Floats, Floats]:
    """Narrow the grid of log standard deviations until the posterior fills it."""
    bounds = _WIDEST_GRID
    for _ in range(_MOST_ZOOMS):
        axes = [np.linspace(a, b, n) for (a, b), n in zip(bounds, _GRID_POINTS, strict=True)]
        weights, factors = _posterior_on_grid(seen, columns, prior_sd, axes)
        narrower = _where_the_weight_is(weights, axes)
        if (np.ptp(narrower, axis=1) > 0.6 * np.ptp(bounds, axis=1)).all():
            break
        bounds = narrower
    return axes, weights, factors


def _design(predictors: Floats, years: Integers, counted_years: Integers) -> Floats:
    return np.column_stack([predictors, years[:, None] == counted_years])


def _posterior_on_grid(
    seen: Observations, columns: Floats, prior_sd: Floats, axes: list[Floats]
) -> tuple[Floats, Floats]:
    """The weight of each grid point, and there the Cholesky factor of the normal equations.

    The response is the last of `columns`, so the factor's last row holds the projected response
    and the root of the residual sum of squares. River effects are absorbed by the Woodbury
    identity, which keeps the cost in line with the number of rows.
    """
    noise_sd, river_sd, year_sd = map(np.exp, axes)
    size, rivers = columns.shape[1], np.unique(seen.rivers, return_inverse=True)[1]
    products = np.empty((len(noise_sd), len(river_sd), 1, size, size))
    log_determinant = np.empty(products.shape[:3])
    for place, sd in enumerate(noise_sd):
        weights = 1 / (sd**2 + seen.variance)
        weighted = weights[:, None] * columns
        sums = np.zeros((rivers.max() + 1, size))
        np.add.at(sums, rivers, weighted)
        inflation = 1 + np.outer(river_sd**2, np.bincount(rivers, weights))
        shrunk = (river_sd[:, None] ** 2 / inflation)[:, :, None] * sums
        products[place, :, 0] = columns.T @ weighted - sums.T @ shrunk
        log_determinant[place, :, 0] = np.log(inflation).sum(axis=1) - np.log(weights).sum()

    # The response's own entry of 1 adds a constant, and keeps an exact fit positive definite.
    prior_variance = np.ones((len(year_sd), size))
    prior_variance[:, : len(prior_sd)] = prior_sd**2
    prior_variance[:, len(prior_sd) : -1] = year_sd[:, None] ** 2
    factors = np.linalg.cholesky(products + np.eye(size) / prior_variance[:, None, :])
    diagonal = np.diagonal(factors, axis1=-2, axis2=-1)
    log_weights = -np.log(diagonal[..., :-1]).sum(axis=-1) - 0.5 * (
        log_determinant + np.log(prior_variance).sum(axis=1) + diagonal[..., -1] ** 2
    )
    for log_sd, shape, mean in zip(np.ix_(*axes), _PRIOR_SHAPE, _PRIOR_MEAN, strict=True):
        log_weights = log_weights + shape * (log_sd - np.exp(log_sd) / mean)
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum(), np.asarray(factors, float).reshape(-1, size, size)


def _where_the_weight_is(weights: Floats, axes: list[Floats]) -> Floats:
    bounds = []
    for dimension, axis in enumerate(axes):
        margin = np.moveaxis(weights, dimension, 0).sum(axis=(1, 2))
        held = np.flatnonzero(margin > 1e-3 * margin.max())
        bounds.append((axis[max(held[0] - 1, 0)], axis[min(held[-1] + 1, len(axis) - 1)]))
    return np.array(bounds)
