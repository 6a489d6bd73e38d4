"""Split netted salmon into grilse and older fish, by weight and month (W27 2.4 and 8.5.2)."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.foundation.parallel import map_parallel
from catchstats.inputs.dataset import Dataset, require_dataset
from catchstats.inputs.nets.returns import dated
from catchstats.inputs.nets.weights import class_weights_kg

_Array = NDArray[np.float64]
_CELL = ["river", "year", "month", "gear"]
_FEWEST_SCALES = 20
_FEWEST_WEIGHTS = 50
# The bounds that keep the two parts of the mixture grilse and older salmon, and not two sizes of
# one of them: the grilse's median weight in kg, and how many times heavier the others are.
_GRILSE_KG = (1.2, 4.0)
_WEIGHT_RATIO = (1.4, 4.0)
# How many times heavier a fish of three sea winters is than one of two.
_OLDEST_RATIO = (1.3, 2.2)


def sea_ages(data: Dataset) -> pd.DataFrame:
    """Split the salmon in a dataset's net returns by sea age.

    A river with at least 20 scale samples, of both ages, from that year or before, gets a key from
    them: a logistic regression of sea age on log weight and month. Otherwise a year with at least
    50 weighed fish gets a mixture of two normal distributions of log weight, if two fit better
    than one, with a third for the oldest fish if that fits better still. Otherwise its fish are
    not split.

    Parameters
    ----------
    data
        A dataset with net returns, and perhaps scales.

    Returns
    -------
    One row for each ``river``, ``year``, ``month``, ``gear`` and ``weight_class``, with the
    ``count`` of salmon, their ``weight_kg``, the ``msw_share`` that is multi-sea-winter, and its
    ``basis``: 'scales', 'mixture' or 'not split'. Nothing confidential is withheld.

    References
    ----------
    Champion et al. (1998), W27, sections 2.4 and 8.5.2.

    Examples
    --------
    >>> import catchstats as cs
    >>> ages = cs.inputs.nets.sea_ages(cs.load_dataset("data/demo"))
    >>> ages.loc[ages["river"] == "Aldwen", "basis"].unique().tolist()
    ['scales']
    """
    require_dataset(data, "net_returns")
    rows = dated(data.net_returns)
    salmon = rows[(rows["species"] == "salmon") & (rows["count"] > 0)]
    fish = salmon.groupby([*_CELL, "weight_class"], as_index=False)["count"].sum()
    fish = fish.join(class_weights_kg(fish["weight_class"]))
    fish = fish.assign(
        weight_kg=fish["count"] * fish["middle"], msw_share=np.nan, basis="not split"
    )
    seasons = []
    for (river, year), weighed in fish[fish["middle"].notna()].groupby(["river", "year"]):
        scales = data.scales[data.scales["river"] == river]
        scales = scales[scales["date"].dt.year <= year]
        if len(scales) >= _FEWEST_SCALES and scales["sea_age"].nunique() == 2:
            fish.loc[weighed.index, "msw_share"] = _from_scales(weighed, scales)
            fish.loc[weighed.index, "basis"] = "scales"
        elif weighed["count"].sum() >= _FEWEST_WEIGHTS:
            seasons.append(weighed)
    mixtures = map_parallel(_from_mixture, seasons, "Splitting sea ages")
    for season, shares in zip(seasons, mixtures, strict=True):
        if shares is not None:
            fish.loc[season.index, "msw_share"] = shares
            fish.loc[season.index, "basis"] = "mixture"
    return fish.drop(columns=["lower", "upper", "middle"])


def _from_scales(fish: pd.DataFrame, scales: pd.DataFrame) -> _Array:
    from sklearn.linear_model import LogisticRegression

    def design(weight_kg: pd.Series, month: pd.Series) -> _Array:
        return np.column_stack([np.log(weight_kg), month - 7])

    # The slight penalty keeps the key finite where the two ages' weights do not overlap.
    key = LogisticRegression(C=1000, max_iter=1000)
    key.fit(design(scales["weight_kg"], scales["date"].dt.month), scales["sea_age"] == "MSW")
    return np.asarray(key.predict_proba(design(fish["middle"], fish["month"]))[:, 1])


def _from_mixture(fish: pd.DataFrame) -> _Array | None:
    """Fit the counts in each class, with weights and the share of older fish changing by month."""
    from scipy.optimize import minimize
    from scipy.special import expit, ndtr

    count = fish["count"].to_numpy()
    month = fish["month"].to_numpy() - np.average(fish["month"], weights=count)
    edges = np.log(np.maximum(fish[["lower", "upper"]].to_numpy(), 1e-3))

    def chance(median: float, growth: float, sd: float) -> _Array:
        below = ndtr((edges - (median + growth * month)[:, None]) / sd)
        return np.asarray(below[:, 1] - below[:, 0] + 1e-12)

    def parts(parameters: _Array) -> tuple[_Array, _Array]:
        median, growth, sd, gap, odds, drift, *oldest = parameters
        share, older = expit(odds + drift * month), chance(median + gap, growth, sd)
        if oldest:
            further, part = oldest
            older = (1 - part) * older + part * chance(median + gap + further, growth, sd)
        return (1 - share) * chance(median, growth, sd), share * older

    def best(
        chances: Callable[[_Array], _Array], start: list[float], bounds: list[tuple[float, float]]
    ) -> tuple[float, _Array]:
        fit = minimize(lambda p: -count @ np.log(chances(p)), start, bounds=bounds)
        return 2 * fit.fun + len(start) * np.log(count.sum()), fit.x

    shape = [(-0.3, 0.3), (0.05, 1.0)]
    bounds = [tuple(np.log(_GRILSE_KG)), *shape, tuple(np.log(_WEIGHT_RATIO)), (-8, 8), (-4, 4)]
    one_bic, _ = best(lambda p: chance(*p), [1.1, 0, 0.4], [(-1, 3), *shape])
    candidates = [
        *(([0.85, 0, 0.2, 0.7, odds, 0], bounds) for odds in (-2, 1)),
        ([0.85, 0, 0.2, 0.7, 0, 0, 0.5, 0.2], [*bounds, tuple(np.log(_OLDEST_RATIO)), (0, 0.6)]),
    ]
    fits = [best(lambda p: np.add(*parts(p)), *candidate) for candidate in candidates]
    mixed_bic, parameters = min(fits, key=lambda fit: fit[0])
    too_heavy_for_grilse = np.isclose(np.exp(parameters[0]), _GRILSE_KG[1])
    if one_bic <= mixed_bic or too_heavy_for_grilse:
        return None
    grilse, older = parts(parameters)
    return older / (grilse + older)
