"""Adjusted means compared between reaches, and between nets and rods (W27 sections 6.3, 6.4)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.catch.agreement import correlation_interval
from catchstats.catch.models import fit_flow_model
from catchstats.formula import Model
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted

_LEAST_YEARS = 4


@dataclass(frozen=True, repr=False, eq=False)
class ReachComponents(Result):
    """Principal components of the reaches' adjusted means, season by season.

    Attributes
    ----------
    model, means
        The model of reach by season, and its adjusted mean for each beat, season and year.
    variances
        Each component's ``eigenvalue`` and ``share``.
    loadings, scores
        ``pc1``, ``pc2``, ... by beat and by year. The first score is the index of the whole river.
    """

    model: Model
    means: pd.DataFrame
    variances: pd.DataFrame
    loadings: pd.DataFrame
    scores: pd.DataFrame

    def _summary(self) -> list[str | pd.DataFrame]:
        title = "Principal components of the reaches' adjusted means"
        return [title, self.variances, "Loadings", self.loadings]


@dataclass(frozen=True, repr=False, eq=False)
class NetsAgainstRods(Result):
    """The year-to-year agreement of two fisheries, once trends and flow are taken out.

    Attributes
    ----------
    table
        For each season, the ``correlation`` of their adjusted means (``lower``, ``upper``).
    means
        The adjusted means, ``net`` and ``rod``: log departures from the moving mean.
    """

    table: pd.DataFrame
    means: pd.DataFrame
    net_model: Model
    rod_model: Model

    def _summary(self) -> list[str | pd.DataFrame]:
        return ["Net against rod catches, detrended and adjusted for flow", self.table]


def reach_components(table: pd.DataFrame, *, family: str = "gaussian") -> ReachComponents:
    """Fit catch by reach and season, and take the principal components of its adjusted means.

    Parameters
    ----------
    table
        One river's ``catch_flow_table(data, by="beat", seasons=...)``.
    family
        ``gaussian`` for least squares on logarithms, or a count family.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, section 6.3.
    """
    model = fit_flow_model(table, "reach_by_season", family=family)
    means = _adjusted_means(model, ["beat", "season", "year"])
    variances, loadings, scores = {}, {}, {}
    for season, rows in means.groupby("season", sort=False, observed=True):
        years = rows.pivot(index="year", columns="beat", values="mean")
        whole = years.dropna()
        if len(whole) < _LEAST_YEARS or not (whole.std() > 1e-9).all():
            raise InputError(
                f"Season {season!r} needs {_LEAST_YEARS} years in which every beat has a catch "
                "figure, and those must vary. Join thin beats or seasons, or leave them out."
            )
        if lost := len(years) - len(whole):
            warn(f"Season {season!r} leaves out {counted(lost, 'year')} in which a beat has a gap.")
        variances[season], loadings[season] = components_of(whole.corr())
        scores[season] = (whole - whole.mean()) / whole.std() @ loadings[season]
    tables = (
        pd.concat(part, names=["season"]).reset_index() for part in (variances, loadings, scores)
    )
    return ReachComponents(model, means, *tables)


def components_of(correlations: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The variances and loadings of a correlation matrix. The largest loading is positive."""
    eigenvalues, vectors = np.linalg.eigh(correlations)
    eigenvalues, vectors = eigenvalues[::-1], vectors[:, ::-1]
    places = np.arange(len(eigenvalues))
    vectors = vectors * np.sign(vectors[np.abs(vectors).argmax(axis=0), places])
    variances = pd.DataFrame(
        {"eigenvalue": eigenvalues, "share": eigenvalues / len(eigenvalues)},
        pd.Index(places + 1, name="component"),
    )
    return variances, pd.DataFrame(vectors, correlations.index, [f"pc{n + 1}" for n in places])


def nets_against_rods(
    nets: pd.DataFrame, rods: pd.DataFrame, *, family: str = "gaussian", level: float = 0.95
) -> NetsAgainstRods:
    """Correlate two fisheries' adjusted means, after taking each month's trend from both.

    Parameters
    ----------
    nets, rods
        One river's monthly `catch_flow_table` for each method, both with the same seasons or none.
    family
        ``gaussian`` for least squares on logarithms, or a count family.
    level
        The level of the correlations' intervals.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, section 6.4.
    """
    models = [fit_flow_model(table, "detrended", family=family) for table in (nets, rods)]
    by = ["season", "year"] if "season" in nets or "season" in rods else ["year"]
    require_columns(nets, by, "The table of nets")
    require_columns(rods, by, "The table of rods")
    net, rod = (_adjusted_means(model, by).set_index(by)["mean"] for model in models)
    means = pd.DataFrame({"net": net, "rod": rod}).dropna().reset_index()
    if "season" not in means:
        means.insert(0, "season", "all")
    rows = [
        {"season": season, **correlation_interval(years["net"], years["rod"], level)}
        for season, years in means.groupby("season", sort=False, observed=True)
    ]
    if not rows:
        raise InputError("The two tables share no season of any year. Give them the same seasons.")
    return NetsAgainstRods(pd.DataFrame(rows), means, *models)


def _adjusted_means(model: Model, by: list[str]) -> pd.DataFrame:
    """The means by each of `by`. A lone season is in the model's table, but is not a term."""
    lone = {name: model.data[name].iloc[0] for name in by if name not in model.predictors}
    means = model.means([name for name in by if name not in lone], covariates="columns")
    return means.assign(**lone)
