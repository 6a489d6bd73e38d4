"""How often the performance bands raise a false alarm, and how often they find a real fall.

Run: python benchmarks/flow_bands.py [RIVERS]
"""

import sys
from dataclasses import replace

import pandas as pd
from flow_rivers import Conditions, simulate

from catchstats.catch import performance_bands

STEADY = Conditions(trend=0)
CASES = {
    "800 fish a year, 8 months, 20 years": STEADY,
    "Poisson counts alone": replace(STEADY, noise=0, year_noise=0),
    "Negative binomial counts": replace(STEADY, noise=0, counts="negative_binomial"),
    "Good and poor years": replace(STEADY, year_noise=0.4),
    "80 fish a year": replace(STEADY, season_catch=80),
    "8 years": replace(STEADY, years=8),
    "Halved in the last year": replace(STEADY, fall=0.5, fall_years=1),
    "Down 30% in the last four": replace(STEADY, fall=0.3, fall_years=4),
}


def alarms(conditions: Conditions, rivers: int, seed: int) -> dict[str, float]:
    """The share of the last year's months, and of its CUSUMs, that are low and high."""
    bands = performance_bands(simulate(conditions, rivers, seed)[0])
    return {
        f"{name}_{side}": (table.loc[table["year"] == table["year"].max(), "alert"] == side).mean()
        for name, table in (("months", bands.months), ("cusum", bands.years))
        for side in ("low", "high")
    }


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    shares = {name: alarms(case, count, seed) for seed, (name, case) in enumerate(CASES.items())}
    print(pd.DataFrame(shares).T.round(3).to_string())
