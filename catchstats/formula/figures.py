"""The single figures of a fitted model, and how it describes itself."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.formula.estimation import estimate, problem_for
from catchstats.formula.scales import response_steps
from catchstats.formula.state import Fit
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted, number, percent, significant


@dataclass(frozen=True, repr=False, eq=False)
class ModelFigures(Result):
    """The attributes of a `Model`."""

    _fit: Fit

    @property
    def formula(self) -> str:
        """The formula, as R would print it."""
        return self._fit.frame.terms.text

    @property
    def family(self) -> str:
        return self._fit.family.name

    @property
    def terms(self) -> tuple[str, ...]:
        """The labels of the terms, in R's order."""
        return self._fit.frame.terms.labels

    @property
    def predictors(self) -> tuple[str, ...]:
        """The table's columns that the terms are made from."""
        return tuple(self._fit.frame.predictor_columns)

    @property
    def response(self) -> str:
        """What the left of the formula measures once its transformation is undone."""
        return response_steps(self._fit)[1].text

    @property
    def data(self) -> pd.DataFrame:
        """The complete rows of the table that was fitted."""
        return self._fit.table.iloc[self._fit.frame.rows]

    @property
    def dropped(self) -> pd.DataFrame:
        """The rows that were left out, counted from 1, each with its reason."""
        frame = self._fit.frame
        found = [
            (int(row), reason)
            for reason, mask in frame.left_out.items()
            for row in frame.row_numbers(np.flatnonzero(mask))
        ]
        return pd.DataFrame(sorted(found), columns=["row", "reason"])

    @property
    def notes(self) -> tuple[str, ...]:
        """Every warning about the fit."""
        return self._fit.notes

    @property
    def n(self) -> int:
        """The number of complete rows whose weight is not zero."""
        return self._fit.n

    @property
    def df_residual(self) -> int:
        return self._fit.df_residual

    @property
    def deviance(self) -> float:
        """For least squares, the residual sum of squares."""
        return self._fit.estimate.deviance

    @property
    def dispersion(self) -> float:
        """Pearson's estimate, or 1 where the family fixes it."""
        return self._fit.dispersion

    @property
    def log_likelihood(self) -> float:
        """NaN for the quasipoisson family, which has none."""
        return self._fit.log_likelihood

    @property
    def aic(self) -> float:
        return 2 * self._fit.parameters - 2 * self._fit.log_likelihood

    @property
    def r_squared(self) -> float:
        """The share of the deviance that the terms explain, beyond the intercept and offset."""
        fit = self._fit
        constant = np.ones((len(fit.data.y), int(fit.frame.terms.intercept)))
        null = estimate(problem_for(constant, fit.family), fit.data, fit.family, rough=True)
        return 1 - self.deviance / null.deviance if null.deviance > 1e-20 else np.nan

    @property
    def theta(self) -> float | None:
        """The negative binomial's theta: the variance is ``mean + mean^2 / theta``."""
        return getattr(self._fit.family, "theta", None)

    @property
    def power(self) -> float | None:
        """The Tweedie power: the variance is ``dispersion * mean^power``."""
        return getattr(self._fit.family, "power", None)

    @property
    def autocorrelation(self) -> float | None:
        """The correlation of errors one step apart, after ``robust("AR1")``."""
        return self._fit.errors.autocorrelation if self._fit.errors else None

    @property
    def converged(self) -> bool:
        return self._fit.estimate.converged

    @property
    def separated(self) -> bool:
        """Whether some estimates are infinite, as for a level in which every count is zero."""
        return bool(self._fit.estimate.adrift.any())

    def _title(self) -> str:
        fit = self._fit
        link = "" if fit.is_linear else f", {fit.family.link_name} link"
        weights = f", weighted by {fit.request.weights}" if fit.request.weights else ""
        return f"{fit.family.title}{link}{weights}: {self.formula}"

    def _sentences(self) -> list[str]:
        fit = self._fit
        facts = [f"{counted(self.n, 'row')}, {number(self.df_residual)} residual df"]
        if fit.is_exact or not self.converged:
            return [f"{facts[0]}.", *self.notes]
        if fit.is_linear:
            facts.append(f"residual standard error {significant(np.sqrt(self.dispersion), 4)}")
            facts.append(f"R² {number(self.r_squared, 3)}")
        else:
            facts.append(f"deviance {significant(round(self.deviance, 9), 5)}")
            facts.append(f"{percent(self.r_squared)} of the null deviance explained")
            dispersion = self.dispersion if fit.family.scaled else None
            shapes = {"dispersion": dispersion, "theta": self.theta, "power": self.power}
            facts += [f"{name} {significant(value, 4)}" for name, value in shapes.items() if value]
        if np.isfinite(self.aic):
            facts.append(f"AIC {number(self.aic, 1)}")
        errors = [f"Standard errors are {fit.errors.description}."] if fit.errors else []
        errors += [fit.errors.caution] if fit.errors and fit.errors.caution else []
        return ["; ".join(facts) + ".", *errors, *self.notes]
