"""Do rivers differ in the height or the steepness of their curves? (W64 2.5)"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.foundation.checks import name_rows, require_columns
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted
from catchstats.limits.classic import BevertonHolt
from catchstats.limits.curve import Curve
from catchstats.limits.error_models import ERROR_MODELS, Array, ErrorModel
from catchstats.limits.series import Series, read_series, require_spread

# Whether each river has its own a, and its own b.
_MODELS = {
    "common": (False, False),
    "separate_a": (True, False),
    "separate_b": (False, True),
    "separate_both": (True, True),
}
_TESTS = {
    "separate_a": ("common", "separate_a"),
    "separate_b_after_a": ("separate_a", "separate_both"),
    "separate_b": ("common", "separate_b"),
    "separate_a_after_b": ("separate_b", "separate_both"),
}


@dataclass(frozen=True, eq=False)
class _Fit:
    coefficients: pd.DataFrame
    deviance: float
    df_residual: int


@dataclass(frozen=True, repr=False, eq=False)
class RiverComparison(Result):
    """What `compare_rivers` returns. ``cohorts`` holds the rows that were fitted."""

    cohorts: pd.DataFrame
    errors: str
    rivers: tuple[str, ...]
    notes: tuple[str, ...]
    _fits: Mapping[str, _Fit]

    def anova(self) -> pd.DataFrame:
        """F tests in both orders: ``term``, ``df``, ``sum_sq``, ``statistic`` and ``p_value``.

        For Poisson errors, ``sum_sq`` holds the deviance.
        """
        from scipy.special import fdtrc

        full, rows = self._fits["separate_both"], []
        for term, (without, within) in _TESTS.items():
            smaller, larger = self._fits[without], self._fits[within]
            df = smaller.df_residual - larger.df_residual
            sum_sq = max(smaller.deviance - larger.deviance, 0)
            ratio = sum_sq / df / (full.deviance / full.df_residual) if full.deviance else np.nan
            rows.append((term, df, sum_sq, ratio, fdtrc(df, full.df_residual, ratio)))
        rows.append(("residual", full.df_residual, full.deviance, np.nan, np.nan))
        return pd.DataFrame(rows, columns=["term", "df", "sum_sq", "statistic", "p_value"])

    def coefficients(self, model: str = "separate_both") -> pd.DataFrame:
        """``term`` (a or b), ``river`` (empty where shared), ``estimate`` and ``std_error``.

        `model` is ``"common"``, ``"separate_a"``, ``"separate_b"`` or ``"separate_both"``.
        """
        require_choice("model", model, _MODELS)
        return self._fits[model].coefficients.copy()

    def curve(self, river: str, model: str = "separate_both") -> Curve | None:
        """A river's curve under a model, or None where its a or b is not above zero."""
        require_choice("river", str(river), self.rivers)
        terms = self.coefficients(model)
        a, b = terms["estimate"][terms["river"].isin([str(river), ""])]
        return BevertonHolt(1 / b, a / b) if min(a, b) > 0 else None

    def _summary(self) -> list[str | pd.DataFrame]:
        title = (
            f"Curves R = 1 / (a + b / S) for {counted(len(self.rivers), 'river')}, "
            f"with {self.errors} errors"
        )
        meaning = "1 / a is the most recruits, and b is the stock for each recruit at low density."
        return [title, self.anova(), self.coefficients(), meaning, *self.notes]


def compare_rivers(table: pd.DataFrame, *, errors: str = "lognormal") -> RiverComparison:
    """Test whether rivers share a Beverton-Holt curve, ``R = 1 / (a + b / S)``.

    Parameters
    ----------
    table
        ``river``, ``stock`` and ``recruits``, as densities on one definition of area.
    errors
        ``"normal"``, ``"poisson"`` or ``"lognormal"``.

    Returns
    -------
    RiverComparison
        With ``anova``, ``coefficients`` and ``curve``.

    References
    ----------
    Wyatt and Barnard (1997), W64 section 2.5.1.
    """
    require_columns(table, ["river", "stock", "recruits"])
    series = read_series(table, errors)
    if (unnamed := table["river"].isna()).any():
        raise InputError(f"Column 'river' is empty in {name_rows(unnamed)}. Fill it in.")
    codes, rivers = pd.factorize(table["river"].astype(str), sort=True)
    if len(rivers) < 2:
        raise InputError(
            f"The table has {counted(len(rivers), 'river')}. A test needs two or more."
        )
    own = np.eye(len(rivers))[codes[series.used]]
    for river, rows in zip(rivers, own.T, strict=True):
        # Two cohorts fix a river's own a and b, so long as some river has more.
        if len(np.unique(series.stock[rows > 0])) < 2:
            raise InputError(f"{river} has under two levels of stock. Add cohorts or leave it out.")
    require_spread(series.stock, 2 * len(rivers))
    fits = {
        name: _fit(series, ERROR_MODELS[errors], own, list(rivers), separate)
        for name, separate in _MODELS.items()
    }
    notes = list(series.notes)
    if (fits["separate_both"].coefficients["estimate"] <= 0).any():
        notes.append(
            "An estimate of a or b is below zero, which no real curve has. The tests hold, but "
            "that river's cohorts do not fix a curve of its own."
        )
    for note in notes:
        warn(note)
    cohorts = pd.DataFrame(
        {"river": rivers[codes[series.used]], "stock": series.stock, "recruits": series.recruits}
    )
    return RiverComparison(cohorts, errors, tuple(rivers), tuple(notes), fits)


def _fit(
    series: Series, errors: ErrorModel, own: Array, rivers: list[str], separate: tuple[bool, bool]
) -> _Fit:
    from scipy.optimize import least_squares

    recruits, shared = series.recruits, np.ones((len(own), 1))
    for_a, for_b = (own if wanted else shared for wanted in separate)
    design = np.hstack([for_a, for_b / series.stock[:, np.newaxis]])
    sizes = np.repeat([1, series.unit], [for_a.shape[1], for_b.shape[1]]) / recruits.mean()
    typical = np.sqrt(errors.weights(recruits).mean())

    def residuals(scaled: Array) -> Array:
        with np.errstate(all="ignore"):
            fitted = 1 / (design @ (scaled * sizes))
            signed = np.sign(recruits - fitted) * np.sqrt(errors.deviances(recruits, fitted))
        return np.where(fitted > 0, signed / typical, np.inf)

    found = least_squares(residuals, np.full(len(sizes), 0.5), ftol=1e-13, xtol=1e-13, gtol=1e-13)
    fitted = 1 / (design @ (found.x * sizes))
    deviance, df = float(errors.deviances(recruits, fitted).sum()), len(recruits) - len(sizes)
    slopes = design * sizes * (fitted * np.sqrt(errors.weights(fitted)))[:, np.newaxis]
    spread = np.sqrt(deviance / df * (np.linalg.pinv(slopes) ** 2).sum(axis=1))
    names = [
        (term, river)
        for term, wanted in zip("ab", separate, strict=True)
        for river in (rivers if wanted else [""])
    ]
    table = pd.DataFrame(names, columns=["term", "river"])
    return _Fit(table.assign(estimate=found.x * sizes, std_error=spread * sizes), deviance, df)
