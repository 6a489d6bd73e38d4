"""Everything that is known about one fit. `Model` is its public face."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import special

from catchstats.formula.design import Design, Matrix
from catchstats.formula.estimation import Estimate, working
from catchstats.formula.families import Family, Gaussian
from catchstats.formula.frame import Frame
from catchstats.formula.responses import Observations
from catchstats.formula.solver import row_lengths, scale_rows
from catchstats.formula.values import Floats
from catchstats.foundation.checks import tails
from catchstats.foundation.errors import warn


@dataclass(frozen=True)
class Request:
    """The arguments of a fit, other than the table."""

    formula: str
    family: str = "gaussian"
    weights: str | None = None
    power: float | None = None
    theta: float | None = None
    quiet: bool = False


@dataclass(frozen=True)
class ErrorsRequest:
    """The arguments of `Model.robust`."""

    kind: str
    by: str | None = None
    time: str | None = None
    lags: int | None = None


@dataclass(frozen=True, eq=False)
class RobustErrors:
    """A covariance, ``root @ root.T``, that replaces the model's own. `caution` says where not."""

    request: ErrorsRequest
    description: str
    root: Floats
    df: float | None = None
    autocorrelation: float | None = None
    caution: str = ""


@dataclass(frozen=True, eq=False)
class Fit:
    request: Request
    table: pd.DataFrame
    frame: Frame
    design: Design
    matrix: Matrix
    data: Observations
    estimate: Estimate
    notes: tuple[str, ...] = ()
    errors: RobustErrors | None = None

    @property
    def family(self) -> Family:
        return self.estimate.family

    @property
    def is_linear(self) -> bool:
        return isinstance(self.family, Gaussian)

    @property
    def index(self) -> pd.Index:
        return self.table.index[self.frame.rows]

    @cached_property
    def n(self) -> int:
        return int(self.data.counted.sum())

    @property
    def rank(self) -> int:
        return self.estimate.rank

    @property
    def df_residual(self) -> int:
        return self.n - self.rank

    @property
    def is_exact(self) -> bool:
        """Whether the residuals are no more than rounding error."""
        y, mu = self.data.y[self.data.counted], self.estimate.mu[self.data.counted]
        return bool(np.abs(y - mu).max() <= 1e-13 * np.abs(y).max())

    @cached_property
    def working_weights(self) -> Floats:
        return working(self.family, self.data, self.estimate.mu)[0]

    @cached_property
    def pearson(self) -> Floats:
        data, mu = self.data, self.estimate.mu
        return (data.y - mu) * np.sqrt(data.weights / self.family.variance(mu))

    @cached_property
    def dispersion(self) -> float:
        if not self.family.scaled:
            return 1.0
        return float(self.pearson @ self.pearson) / self.df_residual if self.df_residual else np.nan

    @cached_property
    def root(self) -> Floats:
        """A square root of the covariance. Standard errors made from it keep their accuracy."""
        if self.errors:
            return self.errors.root
        return self.estimate.solution.inverse * np.sqrt(self.dispersion)

    @cached_property
    def leverage(self) -> Floats:
        whitened = scale_rows(self.matrix, np.sqrt(self.working_weights))
        leverage = row_lengths(whitened, self.estimate.solution.inverse) ** 2
        return np.where(leverage > 1 - 1e-9, 1.0, leverage)

    @cached_property
    def log_likelihood(self) -> float:
        data, used = self.data, self.data.counted
        with np.errstate(all="ignore"):  # An exact fit has no finite likelihood.
            return self.family.log_likelihood(
                data.y[used], self.estimate.mu[used], data.weights[used], data.trials[used]
            )

    @property
    def parameters(self) -> int:
        """The coefficients, and whichever of the dispersion, theta and power were estimated."""
        request = self.request
        theta = request.family == "negative_binomial" and request.theta is None
        power = request.family == "tweedie" and request.power is None
        return self.rank + self.family.scaled + theta + power

    def df(self, *, means: bool = False) -> float:
        """The degrees of freedom of a t statistic; infinite where it is taken as normal."""
        if self.errors and self.errors.df:
            return self.errors.df
        uses_t = self.family.means_use_t if means else self.family.scaled
        return float(self.df_residual) if uses_t else np.inf

    def combine(self, rows: Matrix) -> tuple[Floats, Floats]:
        """Linear combinations of the coefficients and their errors; NaN if not estimable."""
        known = np.where(self.estimate.solution.estimable(rows), 1, np.nan)
        return rows @ self.estimate.coefficients * known, row_lengths(rows, self.root) * known

    def warn(self, message: str) -> None:
        if not self.request.quiet:
            warn(message)


def critical_value(level: float, df: float) -> float:
    """How many standard errors a central interval reaches on each side."""
    upper = tails(level)[1]
    return float(special.ndtri(upper) if np.isinf(df) else special.stdtrit(df, upper))


def two_sided(statistic: Floats, df: float) -> Floats:
    beyond = -np.abs(statistic)
    return 2 * (special.ndtr(beyond) if np.isinf(df) else special.stdtr(df, beyond))


def wald_columns(estimate: Floats, error: Floats, df: float, level: float) -> dict[str, Floats]:
    """The columns of every table of estimates that are tested against zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = estimate / error
    reach = critical_value(level, df) * error
    return {
        "estimate": estimate,
        "std_error": error,
        "statistic": statistic,
        "p_value": two_sided(statistic, df),
        "lower": estimate - reach,
        "upper": estimate + reach,
    }
