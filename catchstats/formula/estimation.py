"""Maximum likelihood by iteratively reweighted least squares (McCullagh and Nelder 1989, 2.5)."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from catchstats.formula.design import Matrix
from catchstats.formula.families import (
    Family,
    Gaussian,
    NegativeBinomial,
    Poisson,
    Tweedie,
)
from catchstats.formula.responses import Observations
from catchstats.formula.solver import GLM_TOLERANCE, LEAST_SQUARES_TOLERANCE, Problem, Solution
from catchstats.formula.values import Floats, Mask

MOST_ITERATIONS = 200
THETA_RANGE = (1e-4, 1e6)
POWER_RANGE = (1.01, 1.99)

_CONVERGED = 1e-12
_MOST_HALVINGS = 30
_MOST_ROUNDS = 50


@dataclass(frozen=True, eq=False)
class Estimate:
    """A fitted linear predictor.

    `adrift` marks rows whose linear predictor was still moving when the deviance had stopped:
    their estimates are heading for infinity, which is separation.
    """

    family: Family
    coefficients: Floats
    eta: Floats
    mu: Floats
    deviance: float
    solution: Solution
    adrift: Mask
    converged: bool = True

    @property
    def rank(self) -> int:
        return len(self.solution.kept)


def working(family: Family, data: Observations, mu: Floats) -> tuple[Floats, Floats]:
    """The weights and residuals of the least-squares problem that approximates the fit at `mu`."""
    slope = family.slope(mu)
    return data.weights * (slope / family.variance(mu)) * slope, (data.y - mu) / slope


def problem_for(matrix: Matrix, family: Family) -> Problem:
    exact = isinstance(family, Gaussian)
    return Problem(matrix, LEAST_SQUARES_TOLERANCE if exact else GLM_TOLERANCE)


def _deviance(family: Family, data: Observations, mu: Floats) -> float:
    return max(float(data.weights @ family.unit_deviance(data.y, mu)), 0.0)


def _first_step(problem: Problem, data: Observations, family: Family) -> Floats:
    """Coefficients from means that are close to the data."""
    means = family.start(data.y, data.weights)
    weights, residuals = working(family, data, means)
    target = family.link(means) - data.offset + residuals
    return problem.solve(weights, target, rough=True).coefficients()


def at_coefficients(
    problem: Problem, data: Observations, family: Family, coefficients: Floats
) -> Estimate:
    """The fit at coefficients that are already known."""
    _first_step(problem, data, family)  # So that the same columns are aliased as in fitting.
    eta = problem.matrix @ coefficients + data.offset
    mu = family.mean(eta)
    weights, residuals = working(family, data, mu)
    solution = problem.solve(weights, eta - data.offset + residuals)
    settled = np.zeros(len(eta), dtype=bool)
    return Estimate(family, coefficients, eta, mu, _deviance(family, data, mu), solution, settled)


def _least_squares(problem: Problem, data: Observations) -> Estimate:
    solution = problem.solve(data.weights, data.y - data.offset)
    coefficients = solution.coefficients()
    mu = problem.matrix @ coefficients + data.offset
    deviance, settled = _deviance(Gaussian(), data, mu), np.zeros(len(mu), dtype=bool)
    return Estimate(Gaussian(), coefficients, mu, mu, deviance, solution, settled)


@np.errstate(all="ignore")  # A step that overflows has no finite deviance, and is halved.
def estimate(
    problem: Problem,
    data: Observations,
    family: Family,
    start: Estimate | None = None,
    *,
    rough: bool = False,
) -> Estimate:
    """Fit one family, from its usual start or from a fit of the same columns.

    A `rough` fit has the deviance in full, but a solution too coarse for standard errors.
    """
    if isinstance(family, Gaussian):
        return _least_squares(problem, data)
    coefficients = _first_step(problem, data, family) if start is None else start.coefficients
    eta = problem.matrix @ coefficients + data.offset
    mu = family.mean(eta)
    deviance, converged = _deviance(family, data, mu), False
    for _ in range(MOST_ITERATIONS):
        weights, residuals = working(family, data, mu)
        solution = problem.solve(weights, residuals, rough=True)
        step = solution.coefficients()
        movement, margin = problem.matrix @ step, _CONVERGED * (deviance + 0.1)
        promised = weights @ np.where(family.can_move(mu), movement, 0) ** 2
        for share in 0.5 ** np.arange(_MOST_HALVINGS):
            mu = family.mean(eta + share * movement)
            reached = _deviance(family, data, mu)
            if reached <= deviance + 1e3 * margin:
                break
        coefficients, eta = coefficients + share * step, eta + share * movement
        gained, deviance = deviance - reached, reached
        converged = bool(promised < margin or (gained < margin and promised < 1e6 * margin))
        if converged or not np.isfinite(deviance):
            break
    if not rough:
        weights, residuals = working(family, data, mu)
        solution = problem.solve(weights, eta - data.offset + residuals)
    adrift = (np.abs(movement) > 0.05) & data.counted & converged
    return Estimate(family, coefficients, eta, mu, deviance, solution, adrift, converged)


def _best_theta(data: Observations, mu: Floats) -> float:
    """Where the likelihood's slope in theta is zero, with the means held fixed."""
    from scipy.optimize import brentq

    counts, place = np.unique(data.y, return_inverse=True)
    frequency = np.bincount(place, data.weights)

    def score(log_theta: float) -> float:
        theta = np.exp(log_theta)
        gammas = frequency @ (special.digamma(counts + theta) - special.digamma(theta))
        return float(gammas + data.weights @ ((mu - data.y) / (mu + theta) - np.log1p(mu / theta)))

    low, high = np.log(THETA_RANGE)
    if score(high) >= 0:
        return THETA_RANGE[1]
    return (
        THETA_RANGE[0] if score(low) <= 0 else float(np.exp(brentq(score, low, high, xtol=1e-10)))
    )


def estimate_theta(problem: Problem, data: Observations) -> Estimate:
    """Fit the means and theta in turn until theta settles (Venables and Ripley 2002, 7.4)."""
    fit = first = estimate(problem, data, Poisson(), rough=True)
    theta, settled = np.inf, False
    for _ in range(_MOST_ROUNDS):
        theta, before = _best_theta(data, fit.mu), theta
        if settled := abs(1 / theta - 1 / before) < 1e-8 / theta + 1e-11:
            break
        fit = estimate(problem, data, NegativeBinomial(theta), _restart(first, fit), rough=True)
    fit = estimate(problem, data, NegativeBinomial(theta), _restart(first, fit))
    return replace(fit, converged=fit.converged and settled)


def _restart(first: Estimate, latest: Estimate) -> Estimate | None:
    """Carry on from the latest fit, unless each round would push separated estimates further."""
    return None if first.adrift.any() else latest


def estimate_power(problem: Problem, data: Observations) -> Estimate:
    """Fit the Tweedie power with the greatest profile likelihood (Dunn and Smyth 2005)."""
    from scipy.optimize import minimize_scalar

    first, used = estimate(problem, data, Tweedie(), rough=True), data.counted

    def profile(power: float) -> float:
        family = Tweedie(power)
        mu = estimate(problem, data, family, _restart(first, first), rough=True).mu
        return -family.log_likelihood(data.y[used], mu[used], data.weights[used], data.trials)

    best = minimize_scalar(profile, bounds=POWER_RANGE, options={"xatol": 1e-4})
    return estimate(problem, data, Tweedie(float(best.x)), _restart(first, first))
