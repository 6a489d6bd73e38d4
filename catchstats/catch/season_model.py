"""The count model of one river's monthly catches, behind the index and the scenarios."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from catchstats.catch.scatter import Floats, Scatter, estimate_scatter
from catchstats.catch.series import MonthlySeries, require_months, trial_fit
from catchstats.foundation.checks import tails
from catchstats.foundation.errors import InputError
from catchstats.formula import fit

if TYPE_CHECKING:
    from catchstats.formula import Model

#: What a year without a fish is taken to have caught, so that its effect has a logarithm.
HALF_A_FISH = 0.5


@dataclass(frozen=True, eq=False)
class SeasonModel:
    """A fitted series. `rows` are the months fitted, with their catches as declared."""

    model: "Model"
    rows: pd.DataFrame
    scatter: Scatter
    covariance: Floats

    def expected(self, months: pd.DataFrame) -> tuple[Floats, Floats]:
        """The expected catch of each of these months, and its derivative by each coefficient."""
        catch = self.model.predict(months)["fit"].to_numpy()
        return catch, catch[:, None] * self.model.design_rows(months).to_numpy()

    def margin(self, gradient: Floats, level: float) -> Floats:
        """Half the width of the interval of each quantity with these derivatives."""
        from scipy.special import stdtrit

        variance = np.maximum(((gradient @ self.covariance) * gradient).sum(axis=1), 0)
        return stdtrit(self.scatter.df, tails(level)[1]) * np.sqrt(variance)


def check_count_formula(formula: str, origin: str) -> None:
    """Refuse, once and for all rivers, a formula that cannot give an index."""
    trial_fit(formula, origin)
    if formula.split("~")[0].strip() != "catch":
        raise InputError(
            f"{origin} is a model of the count itself, so it must begin 'catch ~'. Found {formula!r}."
        )


def fit_season(series: MonthlySeries, formula: str) -> SeasonModel:
    """Fit a quasi-Poisson model, learn the scatter about it, and fit it again with that weight."""
    rows = series.rows
    empty = rows.groupby("year")["catch"].transform("sum") == 0
    if empty.any():
        usual = rows.groupby("month")["catch"].transform("mean")
        half = HALF_A_FISH * usual / usual.groupby(rows["year"]).transform("sum")
        rows = rows.assign(catch=rows["catch"].mask(empty, half))
    first = fit(formula, rows, family="quasipoisson", quiet=True)
    mean = first.fitted()
    rows, informative = rows.loc[mean.index], ~empty[mean.index].to_numpy()
    require_months(
        series, first.df_residual - (~informative).sum() + rows["year"][~informative].nunique()
    )
    design = first.design_rows().to_numpy()
    catch, year, month = (rows[name].to_numpy() for name in ("catch", "year", "month"))

    def scatter_about(mean: Floats, *, serial: bool) -> Scatter:
        columns = (values[informative] for values in (catch, mean, design, year, month))
        return estimate_scatter(*columns, serial=serial)

    weights = scatter_about(mean.to_numpy(), serial=False).weights(mean.to_numpy())
    weights /= weights.mean()
    model = fit(formula, rows.assign(weight=weights), "quasipoisson", "weight", quiet=True)
    mean = model.fitted().to_numpy()
    scatter = scatter_about(mean, serial=True)
    covariance = scatter.covariance(design, mean, weights, year, month)
    return SeasonModel(model, series.rows.loc[rows.index], scatter, covariance)
