"""A fitted model, and the tables that it gives."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catchstats.formula import anova, means, prediction, residuals
from catchstats.formula.checking import Checks, check_fit
from catchstats.formula.equivalent import statsmodels_result
from catchstats.formula.figures import ModelFigures
from catchstats.formula.fitting import checked_terms, fit_terms
from catchstats.formula.means import Names, Settings
from catchstats.formula.robust import robust_errors
from catchstats.formula.saved import save_fit
from catchstats.formula.solver import dense
from catchstats.formula.state import ErrorsRequest, Request, wald_columns
from catchstats.formula.terms import updated_terms
from catchstats.foundation.errors import InputError, require_choice, warn


@dataclass(frozen=True, repr=False, eq=False)
class Model(ModelFigures):
    """What `fit` returns. Every table is a DataFrame, with NaN for what cannot be estimated."""

    def _summary(self) -> list[str | pd.DataFrame]:
        return [self._title(), self.coefficients(), *self._sentences()]

    def coefficients(self, *, level: float = 0.95) -> pd.DataFrame:
        """term, estimate, std_error, statistic, p_value and a Wald interval, in R's order."""
        fit = self._fit
        known = np.where(fit.estimate.solution.aliased, np.nan, 1)
        estimates, errors = fit.estimate.coefficients, np.linalg.norm(fit.root, axis=1)
        columns = wald_columns(estimates * known, errors * known, fit.df(), level)
        return pd.DataFrame({"term": fit.design.names, **columns})

    def anova(self, type: int | str = 2) -> pd.DataFrame:
        """Test each term: term, df, sum_sq (deviance for a GLM), statistic, p_value.

        Type 1 adds the terms in order, as R's ``anova`` does. Types 2 and 3 are those of
        ``car::Anova``, with sum-to-zero contrasts for type 3. The statistic is F where the
        dispersion is estimated, and otherwise the likelihood ratio. With robust errors the tests
        are Wald's, and there are no sums of squares.
        """
        return anova.anova_table(self._fit, type)

    def sums_of_squares(self, *, type: int = 3) -> pd.DataFrame:
        """Sequential and adjusted sums of squares (deviances for a GLM), side by side.

        The columns are term, df, sequential, adjusted, mean_square, statistic and p_value, and the
        last rows are Residuals and Total. `type` is that of the adjusted column.
        """
        return anova.side_by_side(self._fit, type)

    def means(
        self,
        by: Names = None,
        *,
        scale: str = "link",
        covariates: str = "means",
        at: Settings = None,
        offset: float | None = None,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """Adjusted means, as from emmeans: other factors are averaged with equal weights.

        Parameters
        ----------
        by
            A column, or a list of them.
        scale
            'link', or 'response' to undo the link and any transformation on the left of the
            formula. A logarithm then gives a geometric mean.
        covariates
            'means' holds each column of the table at its mean, and then transforms it. 'columns'
            holds each transformed column at its own mean, as Minitab does.
        at
            Values to use instead, such as ``{"flow": 20, "month": [6, 7]}``.
        offset
            The offset on the link scale. By default it is the mean offset, or follows from `at`.

        Returns
        -------
        The columns of `by`, then mean, std_error, df, lower and upper; then any columns that
        they are nested in.
        """
        grid = means.grid_for(self._fit, by, at, covariates)
        return means.means_table(grid, at, offset, scale, level)

    def contrasts(
        self,
        by: Names,
        *,
        within: Names = None,
        covariates: str = "means",
        at: Settings = None,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """Differences between adjusted means on the link scale, with Tukey's adjustment.

        The columns are contrast, estimate, std_error, p_value, df, statistic, lower and upper.
        `within` makes a separate family of comparisons at each level of another factor.
        """
        return means.contrasts_table(self._fit, by, within, at, covariates, level)

    def slopes(
        self, of: str, by: Names = None, *, at: Settings = None, level: float = 0.95
    ) -> pd.DataFrame:
        """The slope of the linear predictor at each level of `by`, as from ``emtrends``.

        `of` is a variable of the formula, such as 'log(flow)', or a column, such as 'flow', for
        the derivative at its mean.
        """
        return means.slopes_table(means.grid_for(self._fit, by, at, "means"), of, level)

    def effect(
        self, of: str, by: Names = None, *, scale: str = "response", level: float = 0.95
    ) -> pd.DataFrame:
        """The table of `means` along the column `of`: across its range, if it is a covariate."""
        return means.effect_table(self._fit, of, by, scale, level)

    def predict(
        self,
        new: pd.DataFrame | None = None,
        *,
        interval: str = "confidence",
        scale: str = "response",
        level: float = 0.95,
    ) -> pd.DataFrame:
        """fit, std_error, lower and upper for each row of `new`, or of the fitted data.

        Parameters
        ----------
        interval
            'confidence' for the mean, or 'prediction' for one more observation.
        scale
            'response' is the left of the formula, as in R; 'original' also undoes a
            transformation there, such as ``log10(catch + 1)``; 'link' is the linear predictor.
        """
        return prediction.prediction_table(self._fit, new, interval, scale, level)

    def fitted(self) -> pd.Series:
        """The fitted mean of each complete row, under the table's own index."""
        return pd.Series(self._fit.estimate.mu, self._fit.index, name="fitted")

    def residuals(self, kind: str = "deviance", *, seed: int = 0) -> pd.Series:
        """The residual of each complete row, under the table's own index.

        `kind` is 'deviance', 'response', 'pearson', 'working', 'standardised', 'studentised' or
        'quantile'. Quantile residuals of counts are randomised, from `seed`.
        """
        values = residuals.residuals_of(self._fit, kind, seed)
        return pd.Series(values, self._fit.index, name="residual")

    def influence(self) -> pd.DataFrame:
        """row, observed, fitted, residual, standardised, leverage and cooks_distance."""
        return residuals.influence_table(self._fit)

    def unusual(self, *, beyond: float = 2) -> pd.DataFrame:
        """The rows of `influence` with a standardised residual `beyond` this, or high leverage."""
        return residuals.unusual_table(self._fit, beyond)

    def check(self, *, by: str | None = None, time: str | None = None) -> Checks:
        """Look for overdispersion, excess zeros, serial correlation and collinearity.

        Rows are taken to be in order of time, unless `time` and `by` are given as for `robust`.
        """
        return check_fit(self._fit, by, time)

    def robust(
        self,
        kind: str = "HC3",
        *,
        by: str | None = None,
        time: str | None = None,
        lags: int | None = None,
    ) -> "Model":
        """The same fit with other standard errors, which all of its tables then use.

        Parameters
        ----------
        kind
            'HC0' to 'HC3' for unequal variance; 'cluster'; 'HAC' (Newey-West) or 'AR1' for serial
            correlation. For the means of a factor such as year, use 'AR1': Newey-West errors are
            then far too small.
        by
            The column of clusters, or of separate series.
        time
            A column of dates or whole steps. By default each row is a step after the one before.
        lags
            For 'HAC'. By default ``4 (n / 100)^(2/9)``, rounded down.
        """
        plain = replace(self._fit, errors=None)
        errors = robust_errors(plain, ErrorsRequest(kind, by, time, lags))
        if errors.caution:
            plain.warn(errors.caution)
        return Model(replace(plain, errors=errors))

    def update(
        self, formula: str | None = None, table: pd.DataFrame | None = None, **options: Any
    ) -> "Model":
        """Fit again with changes: ``update(". ~ . - month")``, or any option of `fit`."""
        old = self._fit
        for name in options:
            require_choice("An option", name, ("family", "weights", "power", "theta", "quiet"))
        if options.get("family", self.family) != self.family:
            options = {"power": None, "theta": None} | options
        request = replace(old.request, **options)
        if formula is not None:
            terms = updated_terms(old.frame.terms, formula)
            request = replace(request, formula=terms.expanded())
            for note in () if request.quiet else terms.notes:
                warn(note)
        model = _fit_request(request, old.table if table is None else table)
        return model.robust(**vars(old.errors.request)) if old.errors else model

    def covariance(self) -> pd.DataFrame:
        """The covariance of the coefficients."""
        fit, names = self._fit, self._fit.design.names
        root = np.where(fit.estimate.solution.aliased[:, None], np.nan, fit.root)
        return pd.DataFrame(root @ root.T, names, names)

    def design_rows(self, new: pd.DataFrame | None = None) -> pd.DataFrame:
        """The design matrix of `new`, or of the fitted data, without the offset."""
        matrix, _, complete, index = prediction.rows_for(self._fit, new)
        rows = prediction.spread_over(dense(matrix), complete)
        return pd.DataFrame(rows, index, self._fit.design.names)

    def combine(self, rows: ArrayLike, *, level: float = 0.95) -> pd.DataFrame:
        """Estimate and test linear combinations, given as rows with a column per coefficient."""
        fit, matrix = self._fit, np.atleast_2d(np.asarray(rows, dtype=float))
        if matrix.shape[1:] != (len(fit.design.names),):
            raise InputError(
                f"rows has the shape {matrix.shape}. Expected a column for each of the "
                f"{len(fit.design.names)} coefficients, as from design_rows."
            )
        return pd.DataFrame(wald_columns(*fit.combine(matrix), fit.df(), level))

    def contributions(self, new: pd.DataFrame | None = None) -> pd.DataFrame:
        """Each term's centred part in the linear predictor, as R's ``predict(type = "terms")``."""
        return prediction.contributions_table(self._fit, new)

    def save(self, path: str | Path) -> None:
        """Write the model as JSON, for `catchstats.load`. It holds the columns that it used."""
        save_fit(self._fit, path)

    def to_statsmodels(self) -> Any:
        """The same fit as a statsmodels result, without aliased columns or rows of no weight."""
        return statsmodels_result(self._fit)


def _fit_request(request: Request, table: pd.DataFrame) -> Model:
    fitted = fit_terms(request, checked_terms(request, table), table)
    for note in fitted.notes:
        fitted.warn(note)
    return Model(fitted)


def fit(
    formula: str,
    table: pd.DataFrame,
    family: str = "gaussian",
    weights: str | None = None,
    *,
    power: float | None = None,
    theta: float | None = None,
    quiet: bool = False,
) -> Model:
    """Fit a linear or generalised linear model, written as an R formula.

    Parameters
    ----------
    formula
        Such as ``"log10(catch + 1) ~ log10(flow) + factor(month)"``. It is parsed, never run.
    table
        The data. Rows that lack a value are left out, and counted in a warning.
    family
        'gaussian', 'poisson', 'quasipoisson', 'negative_binomial', 'gamma', 'binomial' or
        'tweedie'. The link is the identity for gaussian, logit for binomial, and otherwise log.
    weights
        The name of a column of prior weights; for a binomial share, of trials.
    power, theta
        The Tweedie power and the negative binomial theta. Each is estimated unless it is given.
    quiet
        Issue no warnings. Those about the fit are kept in ``model.notes`` either way.

    Returns
    -------
    Model

    References
    ----------
    The names, order and values are those of R's ``lm`` and ``glm``, and of ``MASS::glm.nb``.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"catch": [3, 5, 10, 14], "beat": ["Lower"] * 2 + ["Upper"] * 2})
    >>> model = fit("catch ~ beat", table, family="poisson")
    >>> model.means("beat", scale="response")[["beat", "mean"]].round(1)
        beat  mean
    0  Lower   4.0
    1  Upper  12.0
    """
    return _fit_request(Request(formula, family, weights, power, theta, quiet), table)
