"""How closely the abundance index follows a known truth, and how often its intervals cover it.

Run: python benchmarks/flow_index.py [RIVERS]
"""

import sys

import numpy as np
import pandas as pd
from flow_rivers import Conditions, simulate, true_index

from catchstats.catch import index_estimates

CASES = {
    "800 fish a year, 8 months, 20 years": Conditions(),
    "Poisson counts alone": Conditions(noise=0),
    "Negative binomial counts": Conditions(noise=0, counts="negative_binomial"),
    "Variance five times the mean": Conditions(noise=0, counts="quasipoisson"),
    "Lognormal noise alone": Conditions(counts="rounded"),
    "Noise as on the Ribble": Conditions(noise=0.55),
    "Very noisy": Conditions(noise=0.8),
    "Runs of good and poor months": Conditions(noise=0.4, serial_correlation=0.5),
    "Runs, and only 4 months a year": Conditions(noise=0.4, serial_correlation=0.5, months=4),
    "A peak in the response to flow": Conditions(curvature=-0.25),
    "25 fish a year": Conditions(season_catch=25),
    "6 fish a year": Conditions(season_catch=6),
    "One month in ten is blank": Conditions(counts="blanks"),
    "A quarter of months missing": Conditions(gaps=0.25),
    "3 months a year": Conditions(months=3),
    "5 years": Conditions(years=5),
    "A spring run that dwindles": Conditions(spring_trend=-0.15),
}


def score(conditions: Conditions, rivers: int, seed: int) -> dict[str, float]:
    """The share of intervals that cover the truth, and the log errors of the index and catch.

    Errors, and the coverage of shape, are measured after scaling each river to its truth.
    """
    data, truth = simulate(conditions, rivers, seed)
    rows = index_estimates(data).table.merge(true_index(conditions, truth))
    logs = np.log(rows[["index", "catch"]].clip(lower=0.5).div(rows["truth"], axis=0))
    errors = logs - logs.groupby(rows["river"]).transform("mean")
    shifted = rows["truth"] * np.exp(logs["index"] - errors["index"])
    return {
        "coverage": rows["truth"].between(rows["lower"], rows["upper"]).mean(),
        "coverage_of_shape": shifted.between(rows["lower"], rows["upper"]).mean(),
        "index_error": errors["index"].std(),
        "catch_error": errors["catch"].std(),
    }


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    scores = {name: score(case, count, seed) for seed, (name, case) in enumerate(CASES.items())}
    print(pd.DataFrame(scores).T.round(3).to_string())
