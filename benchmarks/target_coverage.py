"""How often a 90% interval for the maximum-gain target covers the truth, on simulated series.

    python benchmarks/target_coverage.py [SERIES]

Each cell gives the coverage among the series that were fitted and, in brackets, the share that
were refused as flat or as having no target. It takes about three minutes on two cores.
"""

import sys
import warnings
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Design:
    """A kind of series. `persistence` is the correlation of one year's error with the next."""

    cohorts: int
    cv: float
    errors: str = "lognormal"
    stocks: tuple[float, float] = (80, 1600)
    fed_back: bool = False
    persistence: float = 0.0


DESIGNS = {
    "10 cohorts": Design(10, 0.3),
    "20 cohorts": Design(20, 0.3),
    "50 cohorts": Design(50, 0.3),
    "twice the scatter": Design(20, 0.6),
    "normal errors": Design(20, 0.2, "normal"),
    "Poisson errors": Design(20, 0.3, "poisson"),
    "the Bush's range": Design(18, 0.35, stocks=(260, 1170)),
    "stock from recruits": Design(30, 0.3, fed_back=True),
    "runs of good years": Design(30, 0.3, fed_back=True, persistence=0.5),
}


def simulate(curve: str, name: str, place: int) -> pd.DataFrame:
    """One series."""
    design, truth, random = DESIGNS[name], TRUTHS[curve], generator(1, curve, name, place)
    low, high = np.log(design.stocks)
    stock = np.exp(random.uniform(low, high, design.cohorts))
    noise = random.normal(0, design.cv, design.cohorts)
    for year in range(1, design.cohorts):
        kept = design.persistence
        noise[year] = kept * noise[year - 1] + np.sqrt(1 - kept**2) * noise[year]
        if design.fed_back:
            smolts = truth.predict(stock[year - 1]) * np.exp(noise[year - 1])
            stock[year] = smolts * EGGS_PER_SMOLT * random.uniform(0.05, 0.5)
    mean = truth.predict(stock)
    dispersion = design.cv**2 * mean.mean()
    recruits = {
        "normal": np.maximum(mean + noise * mean.mean(), 0),
        "poisson": dispersion * random.poisson(mean / dispersion),
        "lognormal": mean * np.exp(noise),
    }
    return pd.DataFrame({"stock": stock, "recruits": recruits[design.errors]})


def covered(curve: str, name: str, place: int) -> float:
    """1 if the interval covers the truth, 0 if not, and NaN if the series is refused."""
    series = simulate(curve, name, place)
    with warnings.catch_warnings(action="ignore", category=cs.CatchstatsWarning):
        try:
            fit = cs.fit_stock_recruitment(series, curve, DESIGNS[name].errors, seed=place)
            target = fit.reference_points(EGGS_PER_SMOLT, smolt_shares=[]).iloc[0]
        except cs.InputError:
            return np.nan
    return float(target["lower"] <= TRUTHS[curve].max_gain(EGGS_PER_SMOLT) <= target["upper"])


def main(series: int = 500) -> None:
    print(f"{series:,} series a cell".ljust(22), *(f"{curve:14}" for curve in TRUTHS))
    for name in DESIGNS:
        cells = []
        for curve in TRUTHS:
            work = partial(covered, curve, name)
            found = np.array(map_parallel(work, range(series), f"{curve}, {name}"))
            cells.append(f"{np.nanmean(found):.1%} ({np.isnan(found).mean():.0%})".ljust(14))
        print(f"{name:22}", *cells, flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
