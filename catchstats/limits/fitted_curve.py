"""A fitted stock-recruitment curve, and the uncertainty of what follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catchstats.foundation.checks import require_share, tails
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted, label, listed, percent, significant
from catchstats.limits.curve import REPLACEMENT_SHARES, SMOLT_SHARES, Curve, Numbers, stock_values
from catchstats.limits.error_models import ERROR_MODELS, Array
from catchstats.limits.forms import Form
from catchstats.limits.resampling import bootstrap, interval, normal_approximation, vary
from catchstats.limits.series import Series
from catchstats.limits.solver import Solutions

_TERMS = ("alpha", "beta", "lambda")
#: With a nearly flat likelihood, a target beyond this multiple of the highest stock is refused.
_FURTHEST_GUESS = 2


@dataclass(frozen=True, repr=False, eq=False)
class FittedCurve(Result):
    """What `fit_stock_recruitment` returns. ``notes`` holds what it warned of."""

    errors: str
    notes: tuple[str, ...]
    _form: Form
    _series: Series
    _best: Solutions
    _bias_correction: bool
    _draws: int
    _seed: int

    @cached_property
    def curve(self) -> Curve:
        """The curve at its estimates."""
        return self._form.curve(*self._estimates.tolist())

    @property
    def name(self) -> str:
        """The kind of curve, as a reader would see it."""
        return self._form.title

    @property
    def deviance(self) -> float:
        """The Poisson deviance, or the residual sum of squares of the recruits or their logs."""
        return float(self._best.deviance[0])

    @property
    def df_residual(self) -> int:
        """The number of cohorts, less the number of parameters."""
        return len(self._series.stock) - 1 - len(self._form.shape.low)

    @property
    def dispersion(self) -> float:
        """The deviance for each residual degree of freedom."""
        return self.deviance / self.df_residual

    def coefficients(self, *, level: float = 0.95) -> pd.DataFrame:
        """``term``, ``estimate`` and ``std_error``, with bootstrap ``lower`` and ``upper``."""
        ends = [
            interval(estimate, draws, tails(level))
            for estimate, draws in zip(self._estimates, self._refits, strict=True)
        ]
        return pd.DataFrame(
            {
                "term": _TERMS[: len(ends)],
                "estimate": self._estimates,
                "std_error": np.sqrt(np.diag(self._covariance)),
                "lower": [lower for lower, _ in ends],
                "upper": [upper for _, upper in ends],
            }
        )

    def correlation(self) -> pd.DataFrame:
        """The correlations between the estimates."""
        spread, terms = np.sqrt(np.diag(self._covariance)), _TERMS[: len(self._estimates)]
        return pd.DataFrame(self._covariance / np.outer(spread, spread), terms, terms)

    def predict(self, stock: ArrayLike | pd.DataFrame) -> Numbers:
        """The recruits from one stock, or an array of them from several."""
        return self.curve.predict(stock)

    def band(self, stock: ArrayLike | pd.DataFrame, *, level: float = 0.9) -> pd.DataFrame:
        """``stock``, ``fit``, ``lower`` and ``upper``: the curve with its bootstrap interval."""
        stocks = np.ravel(stock_values(stock))
        with np.errstate(all="ignore"):
            recruits = self._form.curve(*self._refits)._recruits(stocks[:, np.newaxis])
            lower, upper = np.quantile(recruits, tails(level), axis=1)
        return pd.DataFrame(
            {"stock": stocks, "fit": self.predict(stocks), "lower": lower, "upper": upper}
        )

    def residuals(self) -> pd.DataFrame:
        """Each cohort's ``stock``, ``recruits``, ``fitted`` and ``residual``.

        Residuals are differences of recruits, Pearson residuals or differences of logarithms.
        """
        stock, recruits, fitted = self._series.stock, self._series.recruits, self._best.fitted[0]
        residual = ERROR_MODELS[self.errors].residuals(recruits, fitted)
        return pd.DataFrame(
            {"stock": stock, "recruits": recruits, "fitted": fitted, "residual": residual}
        )

    def reference_points(
        self,
        eggs_per_smolt: float,
        *,
        eggs_per_smolt_cv: float = 0.0,
        level: float = 0.9,
        method: str = "bootstrap",
        replacement_shares: Sequence[float] = REPLACEMENT_SHARES,
        smolt_shares: Sequence[float] = SMOLT_SHARES,
    ) -> pd.DataFrame:
        """Every target that the curve gives, with its interval.

        Parameters
        ----------
        eggs_per_smolt
            The replacement line: the stock that one recruit gives, in the units of the series.
        eggs_per_smolt_cv
            Its uncertainty, as a coefficient of variation.
        level
            The coverage of the intervals.
        method
            ``"bootstrap"``, or W64's ``"normal"``: draws from the normal approximation to the
            estimates, less those that give no target.
        replacement_shares, smolt_shares
            The shares of the replacement level, and of the most smolts, to give targets for.

        Returns
        -------
        DataFrame
            ``target``, ``stock``, ``lower``, ``upper``, ``share`` and ``recruits``, with a row for
            each target of `Curve.reference_points`. An end that the data leave open is 0 or
            infinity, with a warning.

        Raises
        ------
        InputError
            Where the stock cannot replace itself, or the series shows no sign of levelling off.
        """
        table, notes = self._reference_points(
            eggs_per_smolt, eggs_per_smolt_cv, level, method, replacement_shares, smolt_shares
        )
        for note in notes:
            warn(note)
        return table

    def equilibrium(
        self,
        eggs_per_smolt: float,
        *,
        exploitation: ArrayLike | None = None,
        eggs_per_fish: float = 1.0,
        level: float = 0.9,
    ) -> pd.DataFrame:
        """The table of `Curve.equilibrium`, with ``lower`` and ``upper`` for the catch."""
        table = self.curve.equilibrium(
            eggs_per_smolt, exploitation=exploitation, eggs_per_fish=eggs_per_fish
        )
        self._extrapolation(self.curve.max_gain(eggs_per_smolt))
        rates, curves = table[["exploitation"]].to_numpy(), self._form.curve(*self._refits)
        with np.errstate(all="ignore"):
            eggs = curves._replacement(eggs_per_smolt * (1 - rates))
            catch = np.where((rates > 0) & (rates < 1), eggs * rates / (1 - rates), 0)
        lower, upper = np.quantile(catch / eggs_per_fish, tails(level), axis=1, method="nearest")
        return table.assign(lower=lower, upper=upper)

    def _reference_points(
        self,
        eggs_per_smolt: float,
        cv: float,
        level: float,
        method: str = "bootstrap",
        replacement_shares: Sequence[float] = (),
        smolt_shares: Sequence[float] = (),
    ) -> tuple[pd.DataFrame, list[str]]:
        require_choice("method", method, ("bootstrap", "normal"))
        table = self.curve.reference_points(
            eggs_per_smolt, replacement_shares=replacement_shares, smolt_shares=smolt_shares
        )
        normal = generator(self._seed, "replacement line").standard_normal(self._draws)
        lines = vary(eggs_per_smolt, require_share("eggs_per_smolt_cv", cv), normal)
        notes = self._extrapolation(table["stock"][0])
        if method == "normal":
            random = generator(self._seed, "normal approximation")
            curves, lines = normal_approximation(
                self._form.curve, self._estimates, self._covariance, lines, random
            )
            if len(lines) < self._draws:
                notes.append(
                    f"{percent(1 - len(lines) / self._draws)} of the draws from the normal "
                    "approximation give no target, or a curve of another shape, and are left out "
                    "of the intervals. The bootstrap leaves none out."
                )
        else:
            curves = self._form.curve(*self._refits)
        targets = curves._targets(lines, replacement_shares, smolt_shares)
        ends = [
            interval(estimate, draws, tails(level))
            for estimate, (_, _, draws) in zip(table["stock"], targets, strict=True)
        ]
        table.insert(2, "lower", [lower for lower, _ in ends])
        table.insert(3, "upper", [upper for _, upper in ends])
        return table, [*notes, *_open_ends(table)]

    def _extrapolation(self, max_gain: float) -> list[str]:
        """A note where the target lies outside the series, or a refusal where nothing fixes it."""
        low, high = self._series.stock.min(), self._series.stock.max()
        if self._nearly_flat and max_gain > _FURTHEST_GUESS * high:
            raise InputError(
                f"There is no target: the likelihood of the {self.name} curve is nearly flat, and "
                f"recruits show no clear sign of levelling off by the highest stock, "
                f"{significant(high)}. The series needs years of higher stock."
            )
        note = (
            f"Maximum gain lies outside the stocks of the series ({significant(low)} to "
            f"{significant(high)}), so it rests on the shape of the curve."
        )
        return [] if low <= max_gain <= high else [note]

    @property
    def _nearly_flat(self) -> bool:
        return bool(np.sqrt(self._covariance[1, 1]) > abs(self._estimates[1]))

    @cached_property
    def _estimates(self) -> Array:
        return self._terms(self._best)[:, 0]

    @cached_property
    def _refits(self) -> Array:
        """The terms of each bootstrap refit: (term, draw)."""
        series, random = self._series, generator(self._seed, "stock-recruitment")
        shape, errors, stock = self._form.shape, ERROR_MODELS[self.errors], series.stock
        return self._terms(
            bootstrap(
                shape, errors, stock / series.unit, series.recruits, self._best, self._draws, random
            )
        )

    def _terms(self, found: Solutions) -> Array:
        return self._convert(np.vstack([found.log_height, found.parameters.T]))

    def _convert(self, solved: Numbers) -> Numbers:
        """Alpha, beta and lambda, from rows of log heights and of the solver's parameters."""
        correction = self.dispersion / 2 if self._bias_correction else 0.0
        with np.errstate(all="ignore"):
            height = np.exp(solved[0] + correction)
            return np.array(self._form.terms(height, solved[1:], self._series.unit))

    @cached_property
    def _covariance(self) -> Array:
        """The large-sample covariance, as R's nls gives it from the deviance residuals."""
        best = self._best
        gradient = np.vstack([np.ones_like(best.fitted), best.gradient[0]])
        weights = ERROR_MODELS[self.errors].curvature(self._series.recruits, best.fitted)
        solved = np.vstack([best.log_height, best.parameters.T])
        # A complex step differentiates the change of parameters to full precision.
        change = self._convert(solved + 1e-20j * np.eye(len(solved))).imag * 1e20
        root = change @ np.linalg.pinv((gradient * np.sqrt(weights)).T)
        return self.dispersion * root @ root.T

    def _summary(self) -> list[str | pd.DataFrame]:
        title = (
            f"{self.name} curve with {self.errors} errors, fitted to "
            f"{counted(len(self._series.stock), 'cohort')}"
        )
        fit = (
            f"Deviance {significant(self.deviance, 4)} on {self.df_residual} degrees of freedom. "
            "Intervals are 95%, by bootstrap."
        )
        return [title, self.coefficients(), fit, *self.notes]


def _open_ends(table: pd.DataFrame) -> list[str]:
    sides = [
        (table["lower"] == 0, "lower", "0"),
        (np.isinf(table["upper"]), "upper", "infinity"),
    ]
    return [
        f"The series sets no {side} bound on {listed(map(label, table['target'][rows].unique()))}, "
        f"so that end is given as {end}."
        for rows, side, end in sides
        if rows.any()
    ]
