"""A small dataset whose eggs can be worked out on paper.

Every run is counted exactly. Nets take a fifth of what reaches the estuary and rods kill a quarter
of the rest, so 40% is killed. Every other fish spawns, and lays 2,000 eggs on average. Each limit
is 1,200,000 eggs or 600 spawners, which a count of 800 just meets.
"""

import numpy as np
import pandas as pd

from catchstats.inputs import Dataset

NOISE = np.exp([0.05, 0.15, -0.1, 0.05, -0.2, 0.12, 0.0, -0.05, 0.17, -0.15, 0.02])
#: Eggs over the limit, in the years up to 2024.
ATTAINMENTS = {
    "Ample": 3 * NOISE,
    "Brink": 0.9 * NOISE,
    "Crash": [*(1.6 * NOISE[:-1]), 0.4],
    "Dire": 0.3 * NOISE,
}


def counted_rivers(attainments=ATTAINMENTS, **assumptions):
    runs = pd.concat(
        pd.DataFrame({"river": river, "year": range(2025 - len(shares), 2025), "share": shares})
        for river, shares in attainments.items()
    ).dropna()
    count = 800 * runs.pop("share")
    runs["species"] = "salmon"
    rivers = pd.DataFrame({"river": list(attainments)})
    return Dataset.from_tables(
        assumptions={"in_river_survival": 1, "eggs_per_spawner_cv": 0, **assumptions},
        rivers=rivers.assign(region="North"),
        counts=runs.assign(count=count),
        catches=pd.concat(runs.assign(method=way, retained=count / 4) for way in ("rod", "net")),
        biology=rivers.assign(grilse_share=0.5, female_share=0.5, fecundity=4000),
        limits=rivers.assign(limit_eggs=1.2e6),
        fisheries=rivers.head(2).assign(fishery="Bay nets"),
    )


def without(data, *tables):
    return data.with_tables(**{name: getattr(data, name).iloc[:0] for name in tables})
