"""How often the performance bands raise a false alarm, and how often they find a real fall.

Run: python benchmarks/flow_bands.py [HUNDREDS OF RIVERS]
"""

import sys
from dataclasses import replace

import pandas as pd
from flow_rivers import Conditions, simulate

from catchstats.catch import performance_bands

STEADY = Conditions(trend=0, flow_trend=0)
CASES = {
    "800 fish a year, 8 months, 20 years": STEADY,
    "Poisson counts alone": replace(STEADY, noise=0, year_noise=0),
    "Negative binomial counts": replace(STEADY, noise=0, counts="negative_binomial"),
    "Good and poor years": replace(STEADY, year_noise=0.4),
    "A peak in the response to flow": replace(STEADY, curvature=-0.25),
    "80 fish a year": replace(STEADY, season_catch=80),
    "8 years": replace(STEADY, years=8),
    "Halved in the last year": replace(STEADY, fall=0.5, fall_years=1),
    "Down 30% in the last four": replace(STEADY, fall=0.3, fall_years=4),
}


def alarms(conditions: Conditions, seeds: range) -> dict[str, float]:
    """The share of the last year's months, and of its CUSUMs, that are low and high.

    ``dry_low`` is the share that are low among the driest fifth of all years' months.
    Each seed gives a hundred rivers, whose daily flows are all that memory need hold.
    """
    found = [performance_bands(simulate(conditions, 100, seed)[0]) for seed in seeds]
    months = pd.concat([bands.months for bands in found], keys=seeds, names=["seed"]).reset_index()
    dry = months.groupby(["seed", "river", "month"])["flow"].rank(pct=True) <= 0.2
    years = pd.concat(bands.years for bands in found)
    return {
        f"{name}_{side}": (table.loc[table["year"] == table["year"].max(), "alert"] == side).mean()
        for name, table in (("months", months), ("cusum", years))
        for side in ("low", "high")
    } | {"dry_low": (months.loc[dry, "alert"] == "low").mean()}


if __name__ == "__main__":
    hundreds = int(sys.argv[1]) if len(sys.argv) > 1 else 8
    shares = {
        name: alarms(case, range(place * hundreds, (place + 1) * hundreds))
        for place, (name, case) in enumerate(CASES.items())
    }
    print(pd.DataFrame(shares).T.round(3).to_string())
