"""Raw and flow-adjusted year means by W27's analysis of covariance (Appendix 3)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from catchstats.catch.series import (
    KEYS,
    MonthlySeries,
    checked_formula,
    map_series,
    monthly_series,
    require_months,
    stacked,
)
from catchstats.formula import Model, fit
from catchstats.foundation.checks import tails
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.inputs.dataset import Dataset

_TABLE = [*KEYS, "year", "raw", "raw_lower", "raw_upper", "adjusted", "lower", "upper"]
_SLOPES = [*KEYS, "term", "estimate", "std_error", "p_value", "lower", "upper", "r_squared"]


@dataclass(frozen=True, repr=False, eq=False)
class YearMeans(Result):
    """Each river's mean monthly catch by year, before and after allowing for flow.

    Attributes
    ----------
    table
        The ``raw`` mean (``raw_lower``, ``raw_upper``) and the ``adjusted`` mean (``lower``,
        ``upper``), transformed back. The raw mean is that of the same model
        without its flow terms, so a missing month does not pull it down.
    slopes
        The coefficients of the flow terms.
    unit
        'fish a month', unless the formula has some other response than the catch.
    """

    table: pd.DataFrame
    slopes: pd.DataFrame
    formula: str
    unit: str
    skipped: tuple[Skipped, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        title = f"Year means, in {self.unit}: {self.formula}"
        return [title, self.slopes, self.table, *skipped_sentences(self.skipped)]


def year_means(
    data: Dataset,
    method: str | None = None,
    *,
    species: str | None = None,
    river: str | Iterable[str] | None = None,
    formula: str | None = None,
    level: float = 0.95,
) -> YearMeans:
    """Fit W27's least-squares model to each gauged river, and give its year means.

    The arguments are those of `abundance_index`, but the default formula is the setting
    ``flow_formula``. Each flow term is held at its own mean, as in W27, and the intervals take
    months as independent.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, Appendix 3.
    """
    tails(level)
    series, skipped = monthly_series(data, river, species, method)
    formula, trial = checked_formula(data, formula, "flow_formula")
    without_flow = trial.update(" - ".join([". ~ .", *(t for t in trial.terms if "flow" in t)]))
    work = partial(_means, formula, without_flow.formula, level)
    found, failed = map_series(work, series, "Year means")
    return YearMeans(
        stacked((means for means, _ in found), _TABLE),
        stacked((slopes for _, slopes in found), _SLOPES),
        formula,
        "fish a month" if trial.response == "catch" else trial.response,
        (*skipped, *failed),
    )


def _means(
    formula: str, without_flow: str, level: float, series: MonthlySeries
) -> tuple[pd.DataFrame, pd.DataFrame]:
    model = fit(formula, series.rows, quiet=True)
    require_months(series, model.df_residual)
    plain = fit(without_flow, model.data, quiet=True)
    adjusted, raw = (_year_means(each, level) for each in (model, plain))
    table = raw.add_prefix("raw_").join(adjusted).reset_index()
    slopes = model.coefficients(level=level)
    slopes = slopes[slopes["term"].str.contains("flow")]
    return (
        table.rename(columns={"raw_mean": "raw", "mean": "adjusted"}).assign(**series.keys),
        slopes.assign(**series.keys, r_squared=model.r_squared),
    )


def _year_means(model: Model, level: float) -> pd.DataFrame:
    means = model.means("year", scale="response", covariates="columns", level=level)
    means = means.set_index("year")[["mean", "lower", "upper"]]
    # An interval on log(catch + 1) can reach below no fish. One wholly below says nothing.
    return means.clip(lower=0).mask(means["upper"] <= 0, axis=0)
