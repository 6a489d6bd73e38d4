"""How often a 90% interval for the maximum-gain target covers the truth, on simulated series.

python benchmarks/target_coverage.py [SERIES]
"""

import sys
import warnings
from functools import partial

import numpy as np
import pandas as pd

import catchstats as cs
from catchstats.foundation.draws import generator
from catchstats.foundation.parallel import map_parallel
from catchstats.limits import BevertonHolt, Cushing, Ricker, Shepherd

EGGS_PER_SMOLT = 644.64
TRUTHS = {
    "cushing": Cushing(0.4, 0.6),
    "beverton_holt": BevertonHolt(0.03, 0.004),
    "ricker": Ricker(0.022, 0.0015),
    "shepherd": Shepherd(0.016, 0.0015, 2.3),
}
# Cohorts, and the scatter of recruits as a coefficient of variation. The first is like the Bush.
DESIGNS = [(18, 0.35), (30, 0.2)]


def simulate(curve: str, errors: str, cohorts: int, cv: float, place: int) -> pd.DataFrame:
    """One series, with stocks from 80 to 1,600 eggs per 100 m²."""
    random = generator(1, curve, errors, cohorts, place)
    stock = np.exp(random.uniform(np.log(80), np.log(1600), cohorts))
    mean = TRUTHS[curve].predict(stock)
    dispersion = cv**2 * mean.mean()
    recruits = {
        # Normal scatter is kept small enough that recruits are seldom below zero.
        "normal": np.maximum(mean + random.normal(0, 0.6 * cv * mean.mean(), cohorts), 0),
        "poisson": dispersion * random.poisson(mean / dispersion),
        "lognormal": mean * random.lognormal(0, cv, cohorts),
    }
    return pd.DataFrame({"stock": stock, "recruits": recruits[errors]})


def covered(curve: str, errors: str, cohorts: int, cv: float, place: int) -> float:
    """1 if the interval covers the truth, 0 if not, and NaN if the series is refused."""
    series = simulate(curve, errors, cohorts, cv, place)
    with warnings.catch_warnings(action="ignore", category=cs.CatchstatsWarning):
        try:
            fit = cs.fit_stock_recruitment(series, curve, errors, seed=place)
            target = fit.reference_points(EGGS_PER_SMOLT, smolt_shares=[]).iloc[0]
        except cs.InputError:
            return np.nan
    return float(target["lower"] <= TRUTHS[curve].max_gain(EGGS_PER_SMOLT) <= target["upper"])


def main(series: int = 1000) -> None:
    print(f"{series:,} series a row. Coverage is of the series that were not refused.")
    for curve in TRUTHS:
        for errors in ("normal", "poisson", "lognormal"):
            cells = []
            for cohorts, cv in DESIGNS:
                work = partial(covered, curve, errors, cohorts, cv)
                found = np.array(map_parallel(work, range(series), f"{curve}, {errors}"))
                cells.append(
                    f"{cohorts} cohorts: {np.nanmean(found):.1%} ({np.isnan(found).mean():.1%} "
                    "refused)"
                )
            print(f"{curve:14}{errors:10}", *cells, sep="  ", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
