"""W64's rod-catch models as equations, and their fit by least squares on logarithms."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.escapement.pressure import Floats

#: W64 Table 5.2.
W64_GAMMA = 0.761
#: Places in the vector of parameters, which ends with a beta for each group of rivers.
ALPHA, GAMMA, KAPPA, FIRST_BETA = range(4)
BETAS = slice(FIRST_BETA, None)
#: The run of a stock that the model says has died out, so that its logarithm exists.
_NO_FISH = 1e-6
#: The search nears its bound of zero without reaching it.
_NO_KAPPA = 1e-9
#: With fewer counted rivers than this, catchability and run size get equal shares of the variance.
_FEWEST_TO_SPLIT = 5
_SHARES = np.linspace(0.1, 0.9, 9)


@dataclass(frozen=True)
class Equations:
    """One model on one table."""

    catch: Floats
    effort: Floats
    length: Floats
    parr: Floats
    nets: Floats
    counted_run: Floats
    group: np.ndarray

    def pressure(self, parameters: Floats) -> Floats:
        """α r / w^γ."""
        return parameters[ALPHA] * self.effort / self.length ** parameters[GAMMA]

    def run(self, parameters: Floats) -> Floats:
        """The run into the river at equilibrium (W64 section 5.7).

        Recruits are ``β S e / (e + κ S)`` from an escapement of ``e``. With κ = 0 the run is
        ``β S − N``, which is Model 4.
        """
        with np.errstate(over="ignore", invalid="ignore"):
            nets = self.nets / self.parr
            shortfall = parameters[KAPPA] * np.exp(np.minimum(self.pressure(parameters), 50))
            surplus = parameters[BETAS][self.group] - nets - shortfall
            root = np.sqrt(np.maximum(surplus**2 - 4 * shortfall * nets, 0))
        return np.maximum(self.parr * (surplus + root) / 2, _NO_FISH)

    def rate(self, parameters: Floats) -> Floats:
        """The share of the run that rods catch."""
        return -np.expm1(-self.pressure(parameters))

    def residuals(self, parameters: Floats, catchability_share: float) -> Floats:
        """A counted river splits its residual in two: of its run, and of its catch given that."""
        run, counted = self.run(parameters), np.isfinite(self.counted_run)
        of_catch = np.log(self.catch / (run * self.rate(parameters)))
        of_run = np.log(self.counted_run / run)[counted]
        of_rate = of_catch[counted] - of_run
        shares = np.sqrt([catchability_share, 1 - catchability_share])
        return np.concatenate([of_catch[~counted], of_rate / shares[0], of_run / shares[1]])


@dataclass(frozen=True)
class Solution:
    """The best parameters. `covariance` is of the free ones, and is missing with no optimum."""

    parameters: Floats
    free: np.ndarray
    residual_ss: float
    df: int
    covariance: Floats
    converged: bool


def equations(table: pd.DataFrame, model: int, use_counts: bool) -> tuple[Equations, list[str]]:
    """The equations of a model, and the groups that have a beta of their own."""
    regions = table["region"] if model >= 3 else pd.Series("", table.index)
    group, groups = pd.factorize(regions, sort=True)
    column = {name: table[name].to_numpy() for name in table}
    return Equations(
        column["rod_catch"],
        column["rod_effort"],
        column["river_length_m"],
        column["parr_index"],
        column["net_catch"] if model >= 4 else np.zeros(len(table)),
        np.where(use_counts, column["run"], np.nan),
        group,
    ), list(groups)


def solve(system: Equations, fixed: Mapping[int, float]) -> Solution:
    """Maximum likelihood, with the parameters at the places in `fixed` held there.

    The share of the residual variance that belongs to catchability is profiled over a grid.
    """
    start = _start(system, fixed)
    free = ~np.isin(np.arange(len(start)), list(fixed))
    counted = int(np.isfinite(system.counted_run).sum())
    size = len(system.catch) + counted
    fits = {}
    for share in _SHARES if counted >= _FEWEST_TO_SPLIT else [0.5]:
        start, residual_ss = _least_squares(system, start, free, share)
        deviance = size * np.log(residual_ss + 1e-300) + counted * np.log(share * (1 - share))
        fits[deviance] = (start, residual_ss, share)
    best, residual_ss, share = fits[min(fits)]

    df = size - int(free.sum())
    on_a_ridge = _lies_on_a_ridge(system, best, free, share, residual_ss)
    inverse = None if on_a_ridge else _inverse_information(system, best, free, share)
    if inverse is None:
        return Solution(best, free, residual_ss, df, np.full((free.sum(),) * 2, np.nan), False)
    best[KAPPA] *= best[KAPPA] > _NO_KAPPA
    return Solution(best, free, residual_ss, df, inverse * residual_ss / df, True)


def _inverse_information(
    system: Equations, best: Floats, free: np.ndarray, share: float
) -> Floats | None:
    """(JᵀJ)⁻¹, or None where the data cannot tell the free parameters apart."""
    from scipy.optimize import approx_fprime

    slopes = approx_fprime(
        best[free],
        lambda values: system.residuals(_with(best, free, values), share),
        1e-7 * np.maximum(np.abs(best[free]), 1e-3),
    )
    norms = np.linalg.norm(slopes, axis=0) + 1e-300
    if np.linalg.matrix_rank(slopes / norms, tol=1e-5) < free.sum():
        return None
    return np.linalg.inv(slopes.T @ slopes)


def _start(system: Equations, fixed: Mapping[int, float]) -> Floats:
    """A typical river has a pressure of 0.2, and every river's recruits exceed its net catch."""
    start = np.zeros(FIRST_BETA + system.group.max() + 1)
    start[GAMMA] = fixed.get(GAMMA, W64_GAMMA)
    start[ALPHA] = 0.2 / np.median(system.effort / system.length ** start[GAMMA])
    netted = system.nets / system.parr
    needed = system.catch / system.rate(start) / system.parr + netted
    for group in np.unique(system.group):
        inside = system.group == group
        start[FIRST_BETA + group] = np.median(needed[inside]) + netted[inside].max()
    start[KAPPA] = 1e-3 * start[BETAS].min()
    start[list(fixed)] = list(fixed.values())
    return start


def _with(parameters: Floats, free: np.ndarray, values: Floats) -> Floats:
    changed = parameters.copy()
    changed[free] = values
    return changed


def _least_squares(
    system: Equations, start: Floats, free: np.ndarray, share: float
) -> tuple[Floats, float]:
    """Alpha and the betas are sought as logarithms, which straightens the ridge between them."""
    from scipy.optimize import least_squares

    place = np.flatnonzero(free)
    logged = (place == ALPHA) | (place >= FIRST_BETA)
    first = start[free]
    first[logged] = np.log(first[logged])

    def parameters(values: Floats) -> Floats:
        return _with(start, free, np.where(logged, np.exp(values), values))

    found = least_squares(
        lambda values: system.residuals(parameters(values), share),
        first,
        bounds=(np.where(place == KAPPA, 0, first - 15), first + 15),
        x_scale="jac",
        ftol=1e-12,
        xtol=1e-12,
        gtol=1e-12,
        max_nfev=300,
    )
    return parameters(found.x), 2 * found.cost


def _lies_on_a_ridge(
    system: Equations, best: Floats, free: np.ndarray, share: float, residual_ss: float
) -> bool:
    """Whether halving or doubling alpha, with the rest fitted again, does as well as `best`."""
    others = free & (np.arange(len(best)) != ALPHA)
    for factor in (0.5, 2.0):
        moved = best.copy()
        moved[ALPHA] *= factor
        if others.any():
            moved[BETAS] *= np.where(free[BETAS], max(1 / factor, 1), 1)
            moved, _ = _least_squares(system, moved, others, share)
        if (system.residuals(moved, share) ** 2).sum() <= residual_ss * (1 + 1e-7):
            return True
    return False
