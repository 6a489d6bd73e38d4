"""Runs from rod catch: their cost as river-years grow, and how well they find known runs.

python benchmarks/runs.py [DATASET]

A dataset with counts is checked against them, hiding each river and then each year.
"""

import sys
import warnings
from functools import partial

import numpy as np
import pandas as pd
from timing import best_seconds, machine, peak_megabytes

import catchstats as cs
from catchstats.demo import simulate
from catchstats.inputs import Dataset

YEARS, SIMULATIONS = 32, 40


def simulated_rivers(count: int) -> Dataset:
    """Rivers with annual rod catches. One in ten is counted, in its last four years."""
    random = np.random.default_rng(1)
    rivers = pd.DataFrame({"river": [f"River {n}" for n in range(count)], "region": "Simulated"})
    rows = rivers[["river"]].merge(pd.DataFrame({"year": range(1993, 1993 + YEARS)}), how="cross")
    run = random.lognormal(6, 1, count).repeat(YEARS) * random.lognormal(0, 0.3, len(rows))
    rate = random.beta(4, 9, count).repeat(YEARS)
    rows["species"] = "salmon"
    catches = rows.assign(method="rod", retained=random.binomial(run.astype(int), rate))
    counted = (rows.index // YEARS % 10 == 0) & (rows.index % YEARS >= YEARS - 4)
    counts = rows.assign(count=run.round())[counted]
    return Dataset.from_tables(rivers=rivers, catches=catches, counts=counts)


def recovery() -> pd.DataFrame:
    """The demo's estimates against its truth, over many seeds, in years with no count."""
    tables = []
    for simulation in map(simulate, range(SIMULATIONS)):
        runs = cs.estimate_runs(simulation.data).query("basis != 'count'")
        keys = ["river", "year", "species"]
        tables.append(runs.merge(simulation.truth.runs, on=keys, suffixes=("", "_true")))
    found = {}
    for name in ("run", "eggs"):
        rows = pd.concat(tables).dropna(subset=name)
        truth = rows[f"{name}_true"]
        covered = truth.between(rows[f"{name}_lower"], rows[f"{name}_upper"])
        found[name] = {"covered": covered.mean(), "median ratio": (rows[name] / truth).median()}
    return pd.DataFrame(found)


def main() -> None:
    """Print the timings, the check of a dataset, and the recovery of simulated runs."""
    warnings.simplefilter("ignore")
    print(machine())
    datasets = [simulated_rivers(count) for count in (72, 720)]
    for data in datasets + [cs.load_dataset(folder) for folder in sys.argv[1:]]:
        rows = len(cs.estimate_runs(data))
        seconds = best_seconds(partial(cs.estimate_runs, data), 3)
        print(f"{rows:,} river-years: {seconds:.2f} s, peak so far {peak_megabytes():.0f} MB")
    for folder in sys.argv[1:]:
        for hide in ("river", "year"):
            check = cs.escapement.check_against_counts(cs.load_dataset(folder), hide=hide)
            print(f"Hiding each {hide}:\n{check.scores().round(3)}")
    print(recovery().round(3))


if __name__ == "__main__":
    main()
