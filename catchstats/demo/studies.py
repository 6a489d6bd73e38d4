"""Special studies on single rivers, which measure a part of the truth directly."""

import numpy as np
import pandas as pd

from catchstats.demo.habitat import wetted_area_m2
from catchstats.demo.truth import Truth
from catchstats.foundation.draws import generator

_TRAPPED = "Merrow"
_TAGGED = "Yarrel"
_TAGGING_CV = 0.2
# Smolts per egg at low density, and the eggs per 100 m² that give the most smolts.
_RICKER_CURVES = {"smolts_age1": (0.005, 500), "smolts_older": (0.017, 520)}


def _salmon(truth: Truth, river: str) -> pd.DataFrame:
    return truth.runs[(truth.runs["river"] == river) & (truth.runs["species"] == "salmon")]


def cohorts_table(seed: int, truth: Truth) -> pd.DataFrame:
    """The smolts that a trap counted from each year's eggs, until the last complete cohort."""
    rng = generator(seed, "demo", "smolts")
    cohorts = _salmon(truth, _TRAPPED).iloc[:-3]
    eggs = cohorts["eggs"].round(-3)
    density = 100 * eggs / wetted_area_m2(_TRAPPED)
    smolts = {
        age: (survival * eggs * np.exp(-density / peak + rng.normal(0, 0.25, len(eggs)))).round()
        for age, (survival, peak) in _RICKER_CURVES.items()
    }
    return cohorts[["river", "year"]].assign(eggs=eggs, **smolts)


def exploitation_rates_table(seed: int, truth: Truth) -> pd.DataFrame:
    """One river's usual exploitation of salmon, from a tagging study."""
    salmon = _salmon(truth, _TAGGED)
    error = generator(seed, "demo", "tagging").lognormal(0, _TAGGING_CV)
    rate = min(round(salmon["exploitation_rate"].median() * error, 3), 0.8)
    note = "The rod exploitation rate is stated, from a tagging study."
    return pd.DataFrame([{"river": _TAGGED, "rate": rate, "cv": _TAGGING_CV, "note": note}])


def raising_factors_table(truth: Truth) -> pd.DataFrame:
    """Stated factors for the river that has no record of its licences."""
    runs = truth.runs[truth.runs["river"] == _TAGGED]
    return runs[["year", "river", "species"]].assign(factor=runs["raising_factor"].round(2))
