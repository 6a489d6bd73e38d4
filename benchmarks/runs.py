"""Runs from rod catch: their cost as river-years grow, and how well they find known runs.

python benchmarks/runs.py [DATASET]

A dataset with counts, such as Norway's, is checked against them, hiding each river and then each
year. The demo's truth tests the runs, the eggs and the scatter that status rests on.
"""

import sys
import warnings
from functools import partial

import numpy as np
import pandas as pd
from timing import best_seconds, machine, peak_megabytes

import catchstats as cs
from catchstats.demo import simulate
from catchstats.demo.simulation import Simulation
from catchstats.inputs import Dataset

YEARS, SIMULATIONS = 32, 40
KEYS = ["river", "year", "species"]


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


def scaling(folders: list[str]) -> None:
    """Ten times the rivers, and then each dataset given."""
    datasets = [*map(simulated_rivers, (72, 720)), *map(cs.load_dataset, folders)]
    seconds = []
    for data in datasets:
        rows = len(cs.estimate_runs(data))
        seconds.append(best_seconds(partial(cs.estimate_runs, data), 3))
        print(f"{rows:,} river-years: {seconds[-1]:.2f} s")
    print(f"Ten times the rivers take {seconds[1] / seconds[0]:.1f} times as long (goal: 10).")
    print(f"Peak memory: {peak_megabytes():.0f} MB (goal: under 1,000).")


def hidden_counts(folder: str) -> None:
    """With all that the dataset has, and with no more than the fish kept in the counted years."""
    data = cs.load_dataset(folder)
    counted_years = data.catches.merge(data.counts[KEYS].drop_duplicates())
    variants = {
        "All catches": data,
        "Counted years alone": data.with_tables(catches=counted_years),
        "and no released fish": data.with_tables(catches=counted_years.drop(columns="released")),
    }
    scores = [
        cs.escapement.check_against_counts(variant, hide=hide).scores().assign(data=name, hide=hide)
        for name, variant in variants.items()
        for hide in ("river", "year")
    ]
    print("Goals: 85 to 95% covered; an error factor of 1.55 by river, and 1.35 by year.")
    print(pd.concat(scores).round(3).to_string(index=False))


def beside_the_truth(simulation: Simulation) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every uncounted run, and each river's last year of status, with true eggs and estimated."""
    data, truth = simulation.data, simulation.truth.runs
    runs = cs.estimate_runs(data).query("basis != 'count'")
    # The scatter does not depend on the limit, so one that is quick to find will do.
    limits = data.rivers[["river"]].assign(limit_eggs=1e6)
    unsurveyed = {name: getattr(data, name)[:0] for name in ("habitat", "juveniles", "cohorts")}
    status = cs.compliance(data.with_tables(limits=limits, **unsurveyed))
    true_status = cs.compliance(truth.merge(limits))
    status = status[status["year"] == data.year].merge(
        true_status, on=KEYS[:2], suffixes=("", "_true")
    )
    return runs.merge(truth, on=KEYS, suffixes=("", "_true")), status


def recovery() -> None:
    """The demo's estimates against its truth, over many seeds."""
    pairs = [beside_the_truth(simulate(seed)) for seed in range(SIMULATIONS)]
    runs, status = (pd.concat(tables) for tables in zip(*pairs, strict=True))
    for name in ("run", "eggs"):
        rows = runs.dropna(subset=name)
        truth = rows[f"{name}_true"]
        covered = truth.between(rows[f"{name}_lower"], rows[f"{name}_upper"])
        print(
            f"{name}: 90% intervals cover {covered.mean():.1%} of {len(rows):,}, and the median "
            f"estimate is {(rows[name] / truth).median():.2f} of the truth."
        )
    targets = status.groupby("basis")[["management_target", "management_target_true"]].median()
    print(f"The median management target over the limit:\n{(targets / 1e6).round(2)}")


def main() -> None:
    """Print the timings, the check of each dataset, and the recovery of simulated runs."""
    warnings.simplefilter("ignore")
    print(machine())
    scaling(sys.argv[1:])
    for folder in sys.argv[1:]:
        hidden_counts(folder)
    recovery()


if __name__ == "__main__":
    main()
