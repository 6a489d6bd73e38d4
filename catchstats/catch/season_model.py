"""The count model of one river's monthly catches, behind the index and the scenarios."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.catch.scatter import Floats, Scatter, estimate_scatter
from catchstats.catch.series import MonthlySeries, checked_formula, require_months
from catchstats.formula import Model, fit
from catchstats.foundation.checks import tails
from catchstats.foundation.errors import InputError
from catchstats.inputs.dataset import Dataset

#: What a year without a fish is taken to have caught, so that its effect has a logarithm.
HALF_A_FISH = 0.5


@dataclass(frozen=True, eq=False)
class SeasonModel:
    """A fitted series. `rows` are the months fitted, with their catches as declared."""

    model: Model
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


def count_formula(data: Dataset, formula: str | None) -> str:
    """The formula given, or else the dataset's. One that cannot give an index is refused."""
    formula, _ = checked_formula(data, formula, "index_formula")
    if formula.split("~")[0].strip() != "catch":
        raise InputError(
            "The index models the count itself, so its formula must begin 'catch ~'. "
            f"Found {formula!r}."
        )
    return formula


def fit_season(series: MonthlySeries, formula: str) -> SeasonModel:
    """Fit a quasi-Poisson model, learn the scatter about it, and fit it again with that weight."""
    empty = series.rows.groupby("year")["catch"].transform("sum") == 0
    rows = _with_half_a_fish(series.rows, empty)
    first = fit(formula, rows, family="quasipoisson", quiet=True)
    mean = first.fitted()
    rows, informative = rows.loc[mean.index], ~empty[mean.index].to_numpy()
    made_up = rows["year"][~informative]
    require_months(series, first.df_residual - len(made_up) + made_up.nunique())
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


def _with_half_a_fish(rows: pd.DataFrame, empty: pd.Series) -> pd.DataFrame:
    """Spread half a fish over each empty year, in the usual pattern of its months."""
    usual = rows.groupby("month")["catch"].transform("mean")
    half = HALF_A_FISH * usual / usual.groupby(rows["year"]).transform("sum")
    return rows.assign(catch=rows["catch"].mask(empty, half))
