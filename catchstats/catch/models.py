"""W27's models of effort, catch and flow, each as a formula for the engine."""

import re
from typing import Literal

import numpy as np
import pandas as pd

from catchstats.catch.flows import STEPS, Step
from catchstats.formula import Model, fit
from catchstats.foundation.checks import numbers, require_columns
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.wording import counted

ModelName = Literal[
    "effort_on_flow",
    "catch_on_effort",
    "catch_on_flow",
    "monthly_slopes",
    "reach_share",
    "reach_by_season",
    "detrended",
    "rivers",
]

_FLOW = "log(flow) + I(log(flow)^2)"
# Each model's response on the log scale, its response as a count, and its terms.
_MODELS = {
    "effort_on_flow": ("log(effort + 1)", "effort", _FLOW + " + {previous}{time}"),
    "catch_on_effort": (
        "log(catch + 1)",
        "catch",
        "log(effort + 1) + I(log(effort + 1)^2) + {previous}{time}",
    ),
    "catch_on_flow": ("log(catch + 1)", "catch", _FLOW + " + {previous}{time}"),
    "monthly_slopes": ("log(catch + 1)", "catch", "factor(year) + factor(month)/log(flow)"),
    "reach_share": (
        "asin(sqrt(share))",
        "cbind(catch, elsewhere)",
        _FLOW + " + factor(year) + factor(month)",
    ),
    "reach_by_season": ("log(catch + 1)", "catch", _FLOW + " + beat * season * factor(year)"),
    "detrended": ("I(log(catch + 1) - trend)", "catch", _FLOW + " + {time}"),
    "rivers": (
        "log(catch + 1)",
        "catch",
        "river * factor(year) "
        "+ river/(log(relative_flow) + I(log(relative_flow)^2) + factor(month))",
    ),
}
_COUNT_FAMILIES = ("poisson", "quasipoisson", "negative_binomial", "tweedie")
_TREND_YEARS, _LEAST_TREND_YEARS = 11, 8


def flow_formula(
    model: ModelName = "catch_on_flow",
    *,
    step: Step = "month",
    family: str = "gaussian",
    per_effort: bool = False,
    by_season: bool = False,
    interaction: bool = True,
) -> str:
    """The formula of one of W27's models, to fit as it is or to edit.

    Parameters
    ----------
    model, family, per_effort, interaction
        As in `fit_flow_model`.
    step
        The period of the table's rows.
    by_season
        Whether a monthly table has seasons, which then take the place of the months.

    Examples
    --------
    >>> flow_formula("monthly_slopes", family="quasipoisson", per_effort=True)
    'catch ~ factor(year) + factor(month)/log(flow) + offset(log(effort))'
    """
    require_choice("model", model, _MODELS)
    require_choice("step", step, STEPS)
    counts = ("binomial",) if model == "reach_share" else _COUNT_FAMILIES
    require_choice("family", family, ("gaussian", *counts))
    if per_effort and (family not in _COUNT_FAMILIES or "effort" in model):
        raise InputError(
            "per_effort needs a model of catch on flow and a count family, "
            "such as family='quasipoisson'."
        )
    crossed = "*" if interaction else "+"
    time = {
        "day": f"weekday + factor(month) {crossed} factor(year)",
        "week": f"factor(fortnight) {crossed} factor(year)",
        "month": f"season {crossed} factor(year)" if by_season else "factor(month) + factor(year)",
    }
    logged, count, terms = _MODELS[model]
    terms = terms.format(
        previous="" if step == "month" else "log(previous_flow) + ", time=time[step]
    )
    if model == "detrended" and family != "gaussian":
        terms += " + offset(trend)"
    if per_effort:
        terms += " + offset(log(effort))"
    return f"{logged if family == 'gaussian' else count} ~ {terms}"


def fit_flow_model(
    table: pd.DataFrame,
    model: ModelName = "catch_on_flow",
    *,
    family: str = "gaussian",
    per_effort: bool = False,
    interaction: bool = True,
    reach: str | None = None,
) -> Model:
    """Fit one of W27's models to a table of days, weeks or months.

    Parameters
    ----------
    table
        From `catch_flow_table` or `join_flows`. Its columns tell the step.
    model
        ``effort_on_flow``, ``catch_on_effort``, ``catch_on_flow``, ``monthly_slopes``,
        ``reach_share`` (the share caught in one beat), ``reach_by_season``, ``detrended`` (less
        each month's 11-year moving mean) or ``rivers`` (several in one model).
    family
        ``gaussian`` is least squares on logarithms. A count family models the catch itself; for
        ``reach_share`` that is ``binomial``.
    per_effort
        Model catch per unit effort, with effort as an offset. Periods not fished are left out.
    interaction
        Whether each year has its own pattern of months, fortnights or seasons.
    reach
        The beat whose share ``reach_share`` models.

    Returns
    -------
    A model as from `cs.fit`, with its tables, means, checks and plots.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, chapters 4 to 7.
    """
    require_columns(table, ["year", "month", "catch", "flow"])
    step: Step = "day" if "weekday" in table else "week" if "fortnight" in table else "month"
    formula = flow_formula(
        model,
        step=step,
        family=family,
        per_effort=per_effort,
        by_season="season" in table,
        interaction=interaction,
    )
    if model != "rivers" and "river" in table and (rivers := table["river"].nunique()) > 1:
        raise InputError(
            f"The table holds {rivers} rivers, and {model} is a model of one. Choose a river, use "
            "the model 'rivers', or pass cs.catch.flow_formula(...) to cs.fit_each."
        )
    if model == "reach_share":
        table = _with_share(table, reach)
    elif model == "detrended":
        table = _with_trend(table, step)
    elif model == "rivers":
        table = _with_relative_flow(table)
    elif model == "reach_by_season":
        require_columns(table, ["beat", "season"], "A table without by='beat' and seasons")
    elif "beat" in table and table["beat"].nunique() > 1:
        formula += " + beat"
    if "season" in formula and table["season"].nunique() == 1:  # As where nets fish only in summer.
        table, formula = table.dropna(subset="season"), re.sub(r"season [*+] ", "", formula)
    if per_effort:
        table = _fished_rows(table)
    return fit(formula, table, family=family)


def _fished_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The table without the rows whose effort is zero, which have no catch rate."""
    require_columns(table, ["effort"])
    idle = numbers(table, "effort", minimum=0) == 0
    if idle.any():
        warn(f"The model leaves out {counted(idle.sum(), 'row')} with no effort.")
    return table[~idle]


def _with_share(table: pd.DataFrame, reach: str | None) -> pd.DataFrame:
    require_columns(table, ["beat"], "A table without by='beat'")
    require_choice("reach", reach, list(table["beat"].unique()))
    period = ["date"] if "date" in table else ["year", "month"]
    total = table.groupby(period)["catch"].transform("sum", skipna=False)
    total = total.where(total > 0)
    shares = table.assign(share=table["catch"] / total, elsewhere=total - table["catch"])
    return shares[table["beat"] == reach]


def _with_trend(table: pd.DataFrame, step: Step) -> pd.DataFrame:
    if step != "month" or table.duplicated(["year", "month"]).any():
        raise InputError("detrended needs one row for each month. Use step='month' and one beat.")
    logs = np.log1p(table.pivot(index="year", columns="month", values="catch"))
    logs = logs.reindex(range(logs.index.min(), logs.index.max() + 1)).rename_axis("year")
    trend = logs.rolling(_TREND_YEARS, center=True, min_periods=_LEAST_TREND_YEARS).mean()
    trend = trend.iloc[_TREND_YEARS // 2 : -(_TREND_YEARS // 2)]
    if len(trend) < 3:
        raise InputError(
            f"The table spans {counted(len(logs), 'year')}. A moving mean of {_TREND_YEARS} "
            f"years loses five at each end, so detrended needs {_TREND_YEARS + 2} or more."
        )
    return table.merge(trend.stack().rename("trend").reset_index(), on=["year", "month"])


def _with_relative_flow(table: pd.DataFrame) -> pd.DataFrame:
    require_columns(table, ["river"])
    logs = np.log(table["flow"])
    return table.assign(
        river=table["river"].astype(str),
        relative_flow=np.exp(logs - logs.groupby(table["river"]).transform("mean")),
    )
