"""How often simulated rivers are placed rightly, and how often real ones rejoin their clusters.

python benchmarks/river_assignment.py [DATASET...]
"""

import sys
import warnings

import pandas as pd
from planted_rivers import Catches, Seasons, Traits, judge, simulate

import catchstats as cs
from catchstats.classify.tree_scheme import TreeScheme

DESIGNS: dict[str, Catches | Seasons | Traits] = {
    "pattern, distinct": Catches(),
    "pattern, distinct, with gaps": Catches(gaps=0.15, heavy_tails=True, uneven_noise=0.3),
    "timing, distinct": Seasons(),
    "attributes, distinct": Traits(),
    "pattern, overlapping": Catches(signal=0.12, noise=0.2),
    "timing, overlapping": Seasons(wander=0.9),
    "attributes, overlapping": Traits(apart=3.5),
    "pattern, barely there": Catches(signal=0.08, noise=0.2),
}
NOISE: dict[str, Catches | Seasons | Traits] = {
    "pattern": Catches(signal=0, uneven_noise=0.3),
    "pattern, with runs of good years": Catches(signal=0, carry_over=0.6),
    "timing": Seasons(peaks=(7, 7, 7), wander=0),
    "attributes": Traits(apart=0),
}
SCHEMES = 30


def trial(design: Catches | Seasons | Traits, clusters: int | None) -> dict[str, float]:
    """Build many schemes, and assign new rivers and strangers to each."""
    tables = []
    for seed in range(SCHEMES):
        members, new, truth = simulate(design, seed)
        scheme = cs.classify_rivers(members, design.by, clusters)
        unstructured = isinstance(scheme, TreeScheme) and scheme.structure == "none"
        tables.append(judge(scheme, new, truth).assign(unstructured=unstructured))
    placed = pd.concat(tables)
    new = placed[~placed["stranger"]]
    about_80 = new[new["confidence"].between(0.7, 0.9)]
    return {
        "no structure": placed["unstructured"].mean(),
        "right": new["right"].mean(),
        "fits": new["fits"].mean(),
        "strangers refused": 1 - placed.loc[placed["stranger"], "fits"].mean(),
        "at 80%": len(about_80),
        "right at 80%": about_80["right"].mean(),
    }


def told_from_structure(design: Catches | Seasons | Traits) -> int:
    """How many schemes of rivers with no classes say that there is no structure."""
    tables = (simulate(design, seed)[0] for seed in range(SCHEMES))
    schemes = (cs.classify_rivers(table, design.by, resamples=1) for table in tables)
    return sum(isinstance(s, TreeScheme) and s.structure == "none" for s in schemes)


def main() -> None:
    """Print the simulations, and then the rejoining rate of each dataset that is named."""
    warnings.simplefilter("ignore")
    trials = {name: trial(d, None if "distinct" in name else 3) for name, d in DESIGNS.items()}
    print(pd.DataFrame(trials).T.round(3).to_string())
    for name, design in NOISE.items():
        print(f"Noise by {name}: no structure in {told_from_structure(design)} of {SCHEMES}.")
    for folder in sys.argv[1:]:
        data = cs.load_dataset(folder)
        scheme = cs.classify_rivers(data)
        rejoins = cs.classify.leave_one_out(scheme, data)["rejoins"]
        firm = rejoins[scheme.members["stability"] >= 0.8]
        print(f"{folder}: {rejoins.mean():.0%} of {len(rejoins)} rejoin. {scheme.description}")
        print(f"Of the {len(firm)} with a stability of 80% or more, {firm.mean():.0%} rejoin.")


if __name__ == "__main__":
    main()
