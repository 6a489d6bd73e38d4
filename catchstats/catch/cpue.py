"""Catch per unit effort, standardised for who fished, where, when and at what flow."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.catch.scatter import Floats
from catchstats.formula import Model, fit
from catchstats.foundation.checks import numbers, require_columns, tails
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted, listed

_YEAR = "factor(year)"
# The response and family of a delta model's positive part.
_DELTA = {"delta_gamma": ("{}", "gamma"), "delta_lognormal": ("log({})", "gaussian")}
_FAMILIES = ("negative_binomial", "poisson", "quasipoisson", "tweedie", *_DELTA)


@dataclass(frozen=True, repr=False, eq=False)
class StandardisedCpue(Result):
    """A yearly index of catch per unit effort. Each series has a geometric mean of 1.

    Attributes
    ----------
    table
        By ``year``: the ``records``, ``catch`` and ``effort``; ``nominal`` (their ratio); and the
        standardised ``index`` (``lower``, ``upper``).
    steps
        The ``index`` by ``year`` as each ``term`` joins the model.
    influence
        Each ``term``'s ``influence`` by ``year``: 1.2 where it raised the nominal rate by 20%.
    models
        The full model. A delta model has two: of any catch, and of the catch where there is one.
    """

    table: pd.DataFrame
    steps: pd.DataFrame
    influence: pd.DataFrame
    models: tuple[Model, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        formulas = [f"{model.formula} ({model.family})" for model in self.models]
        return ["Standardised catch per unit effort", *formulas, self.table]


def standardise_cpue(
    table: pd.DataFrame,
    terms: Sequence[str],
    *,
    catch: str = "catch",
    effort: str = "effort",
    family: str = "negative_binomial",
    cluster: str | None = None,
    level: float = 0.95,
) -> StandardisedCpue:
    """Fit ``catch ~ factor(year) + terms + offset(log(effort))``, and index its years.

    Parameters
    ----------
    table
        A row for each trip, day or month, with ``year``.
    terms
        What to allow for, in the order of the step plot: ``["factor(month)", "log(flow)"]``.
    catch, effort
        The names of those columns.
    family
        ``negative_binomial``, ``poisson``, ``quasipoisson``, ``tweedie``, ``delta_gamma`` or
        ``delta_lognormal``. Both parts of a delta model take log effort as a covariate.
    cluster
        A column, such as the angler, within whose groups the errors may be correlated.
    level
        The level of the intervals.

    References
    ----------
    Bentley, Kendrick, Starr and Breen (2012), Influence plots and metrics: tools for better
    understanding fisheries catch-per-unit-effort standardizations. ICES Journal of Marine
    Science 69.
    """
    require_choice("family", family, _FAMILIES)
    tails(level)
    terms = [terms] if isinstance(terms, str) else list(terms)
    if with_year := [term for term in terms if re.search(r"\byear\b", term)]:
        raise InputError(
            f"The year is in the model already, on its own. Leave out {with_year[0]!r}."
        )
    rows = _fished_years(table, catch, effort)
    if family in _DELTA and (rows[catch] > 0).all():
        raise InputError(
            "Every row has a catch, so a delta model has no zeros. Try 'quasipoisson'."
        )
    full = _fit_parts(rows, terms, catch, effort, family, quiet=False)
    if len(full[0].data) < len(rows):  # Every step takes the same records.
        rows = _fished_years(full[0].data, catch, effort)
        full = _fit_parts(rows, terms, catch, effort, family, quiet=True)
    stages = [
        *(
            _fit_parts(rows, terms[:n], catch, effort, family, quiet=True)
            for n in range(len(terms))
        ),
        full,
    ]
    years = rows.groupby("year").agg(
        records=(catch, "size"), catch=(catch, "sum"), effort=(effort, "sum")
    )
    nominal = np.log(years["catch"] / years["effort"])
    if cluster is not None:
        full = tuple(model.robust("cluster", by=cluster) for model in full)
    index, margin = _log_index(full, years.index, level)
    steps = {
        term: pd.Series(np.exp(_log_index(stage, years.index, level)[0]), years.index)
        for term, stage in zip([_YEAR, *terms], stages, strict=True)
    }
    influence = {
        term: _influence(full, set(after[0].terms) - set(before[0].terms), rows["year"])
        for term, before, after in zip(terms, stages, stages[1:], strict=False)
    }
    years = years.assign(
        nominal=np.exp(nominal - nominal.mean()),
        index=np.exp(index),
        lower=np.exp(index - margin),
        upper=np.exp(index + margin),
    )
    return StandardisedCpue(
        years.reset_index(), _by_term(steps, "index"), _by_term(influence, "influence"), full
    )


def _fished_years(table: pd.DataFrame, catch: str, effort: str) -> pd.DataFrame:
    require_columns(table, ["year", catch, effort])
    columns = {name: numbers(table, name, minimum=0) for name in ("year", catch, effort)}
    rows = table.assign(**columns).reset_index(drop=True)
    fished = (rows[effort] > 0) & rows[catch].notna() & rows["year"].notna()
    if not fished.all():
        lost = counted((~fished).sum(), "row")
        warn(f"The standardisation leaves out {lost} with no effort, year or catch figure.")
    rows = rows[fished]
    if (rows["year"] % 1 == 0).all():
        rows = rows.astype({"year": "int64"})
    caught = rows.groupby("year")[catch].sum() > 0
    if caught.sum() < 2:
        raise InputError("Fewer than two years have effort and a catch, so there is no index.")
    if not caught.all():
        warn(
            f"Nothing was caught in {listed(caught.index[~caught])}, so the index has a gap there."
        )
    return rows[rows["year"].map(caught)]


def _fit_parts(
    rows: pd.DataFrame, terms: Sequence[str], catch: str, effort: str, family: str, *, quiet: bool
) -> tuple[Model, ...]:
    count, size = (name if name.isidentifier() else f"`{name}`" for name in (catch, effort))
    right = " + ".join([_YEAR, *terms])
    if family not in _DELTA:
        return (fit(f"{count} ~ {right} + offset(log({size}))", rows, family, quiet=quiet),)
    response, positive_family = _DELTA[family]
    right += f" + log({size})"
    return (
        fit(f"I({count} > 0) ~ {right}", rows, "binomial", quiet=quiet),
        fit(
            f"{response.format(count)} ~ {right}",
            rows[rows[catch] > 0],
            positive_family,
            quiet=quiet,
        ),
    )


def _year_effects(model: Model, years: pd.Index) -> tuple[Floats, Floats]:
    """The log of the mean prediction had every record been in each year, and its derivatives.

    Under a log link that is the year's effect, up to a constant.
    """
    from scipy.special import expit

    table = model.coefficients()
    estimates = table["estimate"].fillna(0).to_numpy()
    is_year = table["term"].str.startswith(_YEAR).to_numpy()
    own_year = np.zeros((len(years), len(estimates)))
    own_year[:, is_year] = np.eye(len(years))[:, 1:]
    if model.family != "binomial":
        return own_year @ estimates, own_year
    others = model.design_rows().to_numpy() * ~is_year
    chance = expit((own_year @ estimates)[:, None] + others @ estimates)
    slope = chance * (1 - chance) / chance.sum(axis=1, keepdims=True)
    gradient = slope @ others + slope.sum(axis=1, keepdims=True) * own_year
    return np.log(chance.mean(axis=1)), gradient


def _log_index(parts: Sequence[Model], years: pd.Index, level: float) -> tuple[Floats, Floats]:
    """The centred log index, and half the width of its interval. The parts are independent."""
    index, squared_margin = np.zeros(len(years)), np.zeros(len(years))
    for model in parts:
        value, gradient = _year_effects(model, years)
        centred = model.combine(gradient - gradient.mean(axis=0), level=level)
        if centred["estimate"].isna().any():
            raise InputError(
                "The years cannot be told apart from the other terms, as when no angler fished in "
                "two of them. Leave out the term that changes with the year."
            )
        index += value - value.mean()
        squared_margin += (centred["upper"] - centred["estimate"]).to_numpy() ** 2
    return index, np.sqrt(squared_margin)


def _influence(parts: Sequence[Model], terms: set[str], year: pd.Series) -> pd.Series:
    """The terms' mean contribution in each year, less their mean over all records."""
    from scipy.special import log_expit, logit

    total = 0
    for model in parts:
        contribution = model.contributions()[sorted(terms)].sum(axis=1)
        shift = (contribution - contribution.mean()).groupby(year).mean()
        if model.family == "binomial":
            usual = logit(model.fitted().mean())
            shift = log_expit(usual + shift) - log_expit(usual)
        total = total + shift
    return np.exp(total)


def _by_term(series: dict[str, pd.Series], name: str) -> pd.DataFrame:
    rows = [(term, *pair) for term, values in series.items() for pair in values.items()]
    return pd.DataFrame(rows, columns=["term", "year", name])
