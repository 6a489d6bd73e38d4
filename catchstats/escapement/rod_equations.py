"""W64's rod-catch models as equations, and their fit by least squares on logarithms."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.escapement.pressure import Floats

#: W64 Table 5.2.
GAMMA = 0.761
#: The run of a stock that the model says has died out, so that its logarithm exists.
_NO_FISH = 1e-6
#: With fewer counted rivers than this, catchability and run size get equal shares of the variance.
_FEWEST_TO_SPLIT = 5
_SHARES = np.linspace(0.1, 0.9, 9)


@dataclass(frozen=True)
class Equations:
    """One model on one table. Parameters are alpha, gamma, kappa, then each group's beta."""

    catch: Floats
    effort: Floats
    length: Floats
    parr: Floats
    nets: Floats
    counted_run: Floats
    group: np.ndarray

    def pressure(self, parameters: Floats) -> Floats:
        """α r / w^γ."""
        return parameters[0] * self.effort / self.length ** parameters[1]

    def run(self, parameters: Floats) -> Floats:
        """The run into the river at equilibrium (W64 section 5.7).

        Recruits are ``β S e / (e + κ S)`` from an escapement of ``e``. With κ = 0 the run is
        ``β S − N``, which is Model 4.
        """
        with np.errstate(over="ignore", invalid="ignore"):
            nets = self.nets / self.parr
            shortfall = parameters[2] * np.exp(np.minimum(self.pressure(parameters), 50))
            surplus = parameters[3:][self.group] - nets - shortfall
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
    """Maximum likelihood, with the parameters at the places in `fixed` held there."""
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
    converged = not _lies_on_a_ridge(system, best, free, share, residual_ss)
    covariance = np.full((free.sum(), free.sum()), np.nan)
    if converged:
        from scipy.optimize import approx_fprime

        def residuals(values: Floats) -> Floats:
            return system.residuals(_with(best, free, values), share)

        slopes = approx_fprime(best[free], residuals, 1e-7 * np.maximum(np.abs(best[free]), 1e-3))
        norms = np.linalg.norm(slopes, axis=0) + 1e-300
        converged = bool(np.linalg.matrix_rank(slopes / norms, tol=1e-5) == free.sum())
        if converged:
            covariance = np.linalg.inv(slopes.T @ slopes) * residual_ss / df
    return Solution(best, free, residual_ss, df, covariance, converged)


def _start(system: Equations, fixed: Mapping[int, float]) -> Floats:
    """A typical river has a pressure of 0.2, and every river's recruits exceed its net catch."""
    gamma = fixed.get(1, GAMMA)
    alpha = 0.2 / np.median(system.effort / system.length**gamma)
    start = np.array([alpha, gamma, 0.0, *np.zeros(system.group.max() + 1)])
    needed = (system.catch / system.rate(start) + system.nets) / system.parr
    for group in range(len(start) - 3):
        inside = system.group == group
        start[3 + group] = np.median(needed[inside]) + (system.nets / system.parr)[inside].max()
    start[2] = 1e-3 * start[3:].min()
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
    logged = (place == 0) | (place >= 3)
    first = start[free]
    first[logged] = np.log(first[logged])

    def parameters(values: Floats) -> Floats:
        return _with(start, free, np.where(logged, np.exp(values), values))

    found = least_squares(
        lambda values: system.residuals(parameters(values), share),
        first,
        bounds=(np.where(place == 2, 0, first - 15), first + 15),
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
    others = free & (np.arange(len(best)) > 0)
    for factor in (0.5, 2.0):
        moved = best.copy()
        moved[0] *= factor
        if others.any():
            moved[3:] *= np.where(free[3:], max(1 / factor, 1), 1)
            moved, _ = _least_squares(system, moved, others, share)
        if (system.residuals(moved, share) ** 2).sum() <= residual_ss * (1 + 1e-7):
            return True
    return False
