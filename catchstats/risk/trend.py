"""The exact posterior of a line through ln(eggs / limit), with autocorrelated scatter.

    y[t] = a + b t + e[t],    e a stationary AR(1) process with standard deviation σ

Given the autocorrelation ρ, the posterior is that of generalised least squares, and the chance
that ``a + b t − z σ`` is above a threshold is a noncentral t probability. Only ρ is left to
integrate over, which Gauss-Legendre quadrature does without sampling.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtrc, nctdtr, ndtr, ndtri

from catchstats.risk.rules import Rules

Floats = NDArray[np.float64]

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(24)
# A series that lies exactly on a line would otherwise divide by zero.
_LEAST_SCATTER = 1e-9
_ERROR_QUANTILES = (np.arange(200) + 0.5) / 200


@dataclass(frozen=True, eq=False)
class Trend:
    """The posterior at each node of ρ. Several series may be stacked along leading axes."""

    centre: float
    weights: Floats  # (..., node)
    coefficients: Floats  # (..., node, term)
    scatter: Floats  # (..., node)
    unscaled_covariance: Floats  # (node, term, term)
    df: int

    @classmethod
    def fit(
        cls,
        years: ArrayLike,
        values: Floats,
        rules: Rules,
        *,
        slope: bool = True,
        smoothing_sd: Floats | None = None,
    ) -> Self:
        """Fit rising `years`, which may have gaps. Without `slope`, the line is level.

        `smoothing_sd` is scatter that the truth has and each of the `values` lacks. What it would
        be expected to add to the residual sum of squares is added.
        """
        years = np.asarray(years, dtype=float)
        low, high = rules.autocorrelation
        rho = low + (high - low) * (_NODES + 1) / 2
        # An AR(1) process is Markov, so each year is whitened by the one before it alone.
        carried = rho[:, None] ** np.diff(years, prepend=-np.inf)
        fresh = np.sqrt(1 - carried**2)

        def whiten(series: Floats) -> Floats:
            series = series[..., None, :]
            return (series - carried * np.roll(series, 1, axis=-1)) / fresh

        terms = 2 if slope else 1
        design = whiten(_design(years - years.mean(), terms).T).transpose(1, 2, 0)
        response = whiten(values)[..., None]
        covariance = np.linalg.inv(design.mT @ design)
        coefficients = covariance @ design.mT @ response
        squares = ((response - design @ coefficients) ** 2).sum(axis=(-2, -1))
        if smoothing_sd is not None:
            lacking = whiten(np.diag(smoothing_sd))[..., None]
            residuals = lacking - design @ (covariance @ design.mT @ lacking)
            squares = squares + (residuals**2).sum(axis=(0, -2, -1))
        df = len(years) - terms - (rules.scatter_prior == "flat")
        scatter = np.maximum(np.sqrt(squares / df), _LEAST_SCATTER)
        log_weights = (
            np.log(_NODE_WEIGHTS)
            - np.log(fresh).sum(axis=-1)
            + np.linalg.slogdet(covariance)[1] / 2
            - df * np.log(scatter)
        )
        weights = np.exp(log_weights - log_weights.max(axis=-1, keepdims=True))
        weights = weights / weights.sum(axis=-1, keepdims=True)
        return cls(
            years.mean(), weights, coefficients[..., 0], scatter, covariance.astype(float), df
        )

    def line(self, years: ArrayLike) -> Floats:
        """The posterior mean of ``a + b t``."""
        return self._mean(self._fitted(years)[0])

    def chance(self, years: ArrayLike, margin: float, threshold: ArrayLike = 0.0) -> Floats:
        """The probability that ``a + b t − margin σ`` is above `threshold`, in each year."""
        fitted, spread = self._fitted(years)
        clearance = fitted - np.atleast_1d(threshold)[..., None, :]
        statistic, shift = clearance / (self.scatter[..., None] * spread), margin / spread
        chances = nctdtr(self.df, shift, statistic)
        # scipy gives NaN where a tail underflows.
        return np.clip(self._mean(np.where(np.isnan(chances), statistic > shift, chances)), 0, 1)

    def median_scatter(self) -> float:
        """The posterior median of σ, for one series."""
        from scipy.optimize import brentq

        def excess(sigma: float) -> float:
            return self.weights @ chdtrc(self.df, self.df * (self.scatter / sigma) ** 2) - 0.5

        return float(brentq(excess, self.scatter.min() / 2, self.scatter.max() * 3, xtol=1e-14))

    def _fitted(self, years: ArrayLike) -> tuple[Floats, Floats]:
        """The fitted value at each node and year, and its standard error in units of σ."""
        rows = _design(np.asarray(years, dtype=float) - self.centre, self.coefficients.shape[-1])
        variance = ((rows @ self.unscaled_covariance) * rows).sum(axis=-1)
        return self.coefficients @ rows.T, np.sqrt(variance)

    def _mean(self, by_node: Floats) -> Floats:
        return (self.weights[..., None] * by_node).sum(axis=-2)


def _design(times: Floats, terms: int) -> Floats:
    return np.vander(times, terms, increasing=True)


class BlurredTrend:
    """The posterior of ``a + b t − margin σ`` in each year, plus an error given as draws.

    The exact distribution is tabulated once, on a grid that widens into its heavy tails. Adding
    the error is then an average over the table, and needs no further fit.
    """

    def __init__(
        self, trend: Trend, years: ArrayLike, margin: float, errors: Floats | None = None
    ) -> None:
        from scipy.interpolate import CubicSpline

        fitted, spread = trend._fitted(years)
        scatter = trend.scatter[:, None]
        self._centre = trend._mean(fitted - margin * scatter)
        self._scale = trend._mean(scatter * np.sqrt(spread**2 + margin**2 / (2 * trend.df)))
        coarse, fine = np.linspace(-5, 5, 25), np.linspace(-5, 5, 401)
        exact = trend.chance(years, margin, self._centre + np.sinh(coarse)[:, None] * self._scale)
        self._thresholds = self._centre[:, None] + self._scale[:, None] * np.sinh(fine)
        self._chances = ndtr(CubicSpline(coarse, _probit(exact))(fine)).T
        self._errors = (
            np.zeros((len(self._centre), 1))
            if errors is None
            else np.quantile(errors, _ERROR_QUANTILES, axis=0).T
        )

    def chance(self) -> Floats:
        """The probability of being above zero, in each year."""
        return np.array([self._above(year, np.zeros(1))[0] for year in range(len(self._centre))])

    def quantiles(self, shares: ArrayLike) -> Floats:
        """One row for each of `shares`, and one column for each year."""
        steps, columns = np.sinh(np.linspace(-3, 3, 61)), []
        for year, errors in enumerate(self._errors):
            scale = np.hypot(self._scale[year], errors.std())
            grid = self._centre[year] + errors.mean() + scale * steps
            columns.append(np.interp(ndtri(shares), -_probit(self._above(year, grid)), grid))
        return np.array(columns).T

    def _above(self, year: int, thresholds: Floats) -> Floats:
        needed = thresholds[:, None] - self._errors[year]
        return np.interp(needed, self._thresholds[year], self._chances[year], 1, 0).mean(axis=1)


def _probit(chances: Floats) -> Floats:
    return ndtri(np.clip(chances, 1e-12, 1 - 1e-12))
