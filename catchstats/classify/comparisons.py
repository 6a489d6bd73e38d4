"""The analyses that stand beside a classification (W27 10.4 to 10.7)."""

from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtr

from catchstats.classify import datasets
from catchstats.classify.options import choose_recipe
from catchstats.classify.records import MODEL_B, Records, fit_year_effects, usable_records
from catchstats.classify.scheme import Scheme
from catchstats.classify.tables import checked, refuse_too_few
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.results import Result, Skipped, skipped_sentences, warn_skipped
from catchstats.foundation.wording import label, listed
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset, require_dataset

if TYPE_CHECKING:
    from catchstats.formula import Model

_MODELS = {"A": "catch ~ factor(river) + factor(year)", "B": MODEL_B}


@dataclass(frozen=True, repr=False, eq=False)
class CatchModels(Result):
    """Catch as river plus year (Model A), and as river times year (Model B).

    Attributes
    ----------
    table
        For each ``model``: ``r_squared``, and of its residuals the ``skewness``, the excess
        ``kurtosis`` and ``normality``, the correlation in their normal plot (1 is a straight line).
    anova
        Both models' adjusted sums of squares and F tests.
    residuals
        ``model``, ``residual`` (in standard deviations) and ``normal`` (its expected value).
    year_effects
        ``year``, ``catch``, ``lower``, ``upper``: Model B's catch of a typical river.
    """

    table: pd.DataFrame
    anova: pd.DataFrame
    residuals: pd.DataFrame
    year_effects: pd.DataFrame
    skipped: tuple[Skipped, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        title = "Model A: catch = river + year. Model B: log10(catch + 1) = river + year."
        return [title, self.table, self.anova, *skipped_sentences(self.skipped)]


def _annual(catches: pd.DataFrame | Dataset) -> pd.DataFrame:
    if isinstance(catches, Dataset):
        return datasets.annual_catches(catches, species=catches.setting("class_species"))
    return catches


def _records(catches: pd.DataFrame | Dataset) -> tuple[Records, tuple[Skipped, ...]]:
    read = Records.read(_annual(catches), remove_flow=False, per_licence=False)
    recipe = choose_recipe(catches, {})
    records, skipped = usable_records(read, recipe.minimum_years, recipe.most_zeros)
    refuse_too_few(len(records.catch), 2, skipped)
    return records, tuple(skipped)


def compare_catch_models(catches: pd.DataFrame | Dataset, *, level: float = 0.95) -> CatchModels:
    """Fit W27's Models A and B (section 10.4), to show which suits the catches.

    Parameters
    ----------
    catches
        A dataset, or a table of ``river``, ``year`` and ``catch``.
    level
        Of the year effects' intervals.
    """
    from catchstats.formula import fit

    records, skipped = _records(catches)
    rows = records.long()
    models = {name: fit(formula, rows, quiet=True) for name, formula in _MODELS.items()}
    normal = ndtri((np.arange(len(rows)) + 0.5) / len(rows))
    summaries, residuals = [], {}
    for name, model in models.items():
        residual = model.residuals("response").sort_values(ignore_index=True)
        residual /= residual.std()
        residuals[name] = pd.DataFrame({"residual": residual, "normal": normal})
        shape = (residual.skew(), residual.kurt(), np.corrcoef(residual, normal)[0, 1])
        summaries.append((name, model.r_squared, *shape))
    means = models["B"].means("year", level=level)
    typical = (10 ** means[["mean", "lower", "upper"]] - 1).rename(columns={"mean": "catch"})
    return CatchModels(
        pd.DataFrame(
            summaries, columns=["model", "r_squared", "skewness", "kurtosis", "normality"]
        ),
        _stacked({name: model.anova(type=2) for name, model in models.items()}),
        _stacked(residuals),
        means[["year"]].astype(int).join(typical.clip(lower=0)),
        skipped,
    )


def _stacked(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["model"]).reset_index("model").reset_index(drop=True)


def _p_value(correlation: np.ndarray, count: np.ndarray) -> np.ndarray:
    """Two-sided, from Student's t."""
    freedom = np.where(count > 2, count - 2, np.nan)
    statistic = np.abs(correlation) * np.sqrt(freedom / np.maximum(1 - correlation**2, 1e-15))
    return 2 * stdtr(freedom, -statistic)


def _correlations(series: pd.DataFrame, what: str) -> pd.DataFrame:
    """Every pair of columns, on the years that both have."""
    known = series.notna().to_numpy(dtype=float)
    first, second = np.triu_indices(series.shape[1], k=1)
    years = (known.T @ known)[first, second].astype(int)
    matrix = series.corr(min_periods=default("class_minimum_years")).to_numpy()
    columns = {
        f"{what}_a": series.columns[first],
        f"{what}_b": series.columns[second],
        "years": years,
        "correlation": matrix[first, second],
        "p_value": _p_value(matrix[first, second], years),
    }
    return pd.DataFrame(columns)


def river_correlations(catches: pd.DataFrame | Dataset) -> pd.DataFrame:
    """The correlation of log catch between every pair of rivers (W27 Table 32).

    Parameters
    ----------
    catches
        A dataset, or a table of ``river``, ``year`` and ``catch``.

    Returns
    -------
    ``river_a``, ``river_b``, the ``years`` that they share, ``correlation`` and ``p_value``. The
    p-value takes years as independent, so it is too small where catches have trends.
    """
    records, skipped = _records(catches)
    warn_skipped("The table of correlations", skipped)
    return _correlations(records.log_catch.T, "river")


def fishery_correlations(data: Dataset) -> pd.DataFrame:
    """The correlation of Model B's year effects between species and methods (W27 Table 40).

    Net catch is per licence where the dataset gives licences.

    Returns
    -------
    ``fishery_a``, ``fishery_b``, ``years``, ``correlation`` and ``p_value``, for the fisheries in
    which two rivers or more have enough years of catch.
    """
    require_dataset(data, "catches")
    effects = {}
    fished = set(data.catches[["species", "method"]].drop_duplicates().itertuples(index=False))
    for species, method in product(datasets.SPECIES, datasets.METHODS):
        if (species, method) not in fished:
            continue
        annual = datasets.annual_catches(data, species=species, method=method)
        read = Records.read(annual, remove_flow=False, per_licence=datasets.has_licences(annual))
        rules = data.setting("class_minimum_years"), data.setting("class_most_zeros")
        records = usable_records(read, *rules)[0]
        if len(records.catch) > 1:
            effects[f"{label(species)} {method}"] = fit_year_effects(records)
    return _correlations(pd.DataFrame(effects), "fishery")


def regress_on_components(
    scheme: Scheme, catches: pd.DataFrame | Dataset, *, components: int = 3, quiet: bool = False
) -> "Model":
    """Regress each river's mean catch on its principal components (W27 Table 38).

    Parameters
    ----------
    scheme
        A scheme by attributes.
    catches
        A dataset, or ``river`` and ``catch``, with ``year`` if a river has several rows.
    components
        How many to use, or all if there are fewer.
    quiet
        Issue no warnings.

    Returns
    -------
    The fit of ``mean_catch ~ pc1 + pc2 + ...``, as ``cs.fit`` returns it.
    """
    from catchstats.formula import fit

    if not isinstance(scheme, TreeScheme) or scheme.recipe.by != "attributes":
        raise InputError("The regression needs a scheme of attributes. Use by='attributes'.")
    require_choice("components", components, range(1, 100))
    catches = _annual(catches)
    require_columns(catches, ["river", "catch"])
    keys = ["river", "year"] if "year" in catches else ["river"]
    means = checked(catches, keys, ["catch"])["catch"].groupby("river").mean()
    scores = scheme.components.scores.iloc[:, :components]
    rows = scores.assign(mean_catch=means)
    if len(lacking := rows.index[rows["mean_catch"].isna()]) and not quiet:
        warn(f"The regression leaves out {listed(lacking, most=8)}, for want of a catch.")
    return fit(f"mean_catch ~ {' + '.join(scores.columns)}", rows.dropna(), quiet=quiet)
