"""What can explain a river-year's fishing pressure, and what is believed of each beforehand."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from catchstats.escapement.pressure import LEAST_CATCH, Floats

#: The standard deviation, in years, of the weights that give a river's level of catch.
_LEVEL_YEARS = 3.0

#: The prior mean and standard deviation of each coefficient. Pressure goes as effort over a power
#: of river size (W64 section 5.3.2). Nothing is presumed of the catch or the share released.
_PRIORS = {
    "usual_catch": (0.0, 0.2),
    "level_against_usual": (0.0, 0.2),
    "catch_against_level": (0.0, 0.3),
    "released_share": (0.0, 0.5),
    "usual_effort": (1.0, 0.3),
    "effort_against_usual": (1.0, 0.3),
    "river_size": (-0.76, 0.3),
}
#: Large rivers draw more effort, so either one without the other says less.
_PRIORS_ALONE = {"usual_effort": (0.5, 0.5), "river_size": (0.0, 0.3)}
_TERMS = {
    "catch": ["usual_catch", "level_against_usual", "catch_against_level"],
    "released_share": ["released_share"],
    "effort": ["usual_effort", "effort_against_usual"],
    "river_size": ["river_size"],
}


def pressure_predictors(evidence: pd.DataFrame) -> pd.DataFrame:
    """Every predictor, for the fished rows of one species. All but the share are logarithms.

    Catch and effort are split into what differs between rivers and what moves within one, so that
    many years of a few rivers cannot pass for knowledge of many rivers.
    """
    log_catch = np.log(evidence["catch"].clip(lower=LEAST_CATCH))
    level = _level(log_catch.to_numpy(), evidence)
    usual_catch = log_catch.groupby(evidence["river"]).transform("mean")
    log_effort = np.log(evidence["effort"])
    usual_effort = log_effort.groupby(evidence["river"]).transform("mean")
    return pd.DataFrame(
        {
            "usual_catch": usual_catch,
            "level_against_usual": level - usual_catch,
            "catch_against_level": log_catch - level,
            "released_share": (evidence["released"] / evidence["catch"]).fillna(0.0),
            "usual_effort": usual_effort,
            "effort_against_usual": log_effort - usual_effort,
            "river_size": np.log(evidence["size"].astype(float)),
        }
    )


def _level(log_catch: Floats, evidence: pd.DataFrame) -> Floats:
    """A running mean within each river.

    One poor season is partly poor fishing. A lasting fall moves the level instead, and so is not
    explained away with it.
    """
    level, years = np.empty_like(log_catch), evidence["year"].to_numpy()
    for rows in evidence.groupby("river").indices.values():
        weights = np.exp(-0.5 * ((years[rows, None] - years[rows]) / _LEVEL_YEARS) ** 2)
        level[rows] = weights @ log_catch[rows] / weights.sum(axis=1)
    return level


def candidate_models(allowed: Collection[str]) -> list[dict[str, tuple[float, float]]]:
    """The terms of each model with their priors, from the one that needs the most data."""
    always = [name for name in ("catch", "released_share") if name in allowed]
    models = []
    for extra in (["effort", "river_size"], ["effort"], ["river_size"], []):
        if all(name in allowed for name in extra):
            priors = _PRIORS | (_PRIORS_ALONE if len(extra) == 1 else {})
            models.append({term: priors[term] for name in always + extra for term in _TERMS[name]})
    return models
