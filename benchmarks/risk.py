"""Compliance against JAGS, and a risk profile for 17 rivers against NumPy's bare draws.

python benchmarks/risk.py

Both peers sample what catchstats solves, so the script also prints how far their answers differ.
"""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd
from timing import best_seconds, machine

import catchstats as cs

ROOT = Path(__file__).parent.parent
MONTE_CARLO_ERROR, PILOT_DRAWS, BATCHES = 0.005, 100_000, 200
CHAPUTS_DRAWS, CV = 10_000, 0.1

MODEL = """model {
  for (i in 1:n) { line[i] <- a + b * t[i] }
  y[1] ~ dnorm(line[1], 1 / sigma^2)
  for (i in 2:n) {
    carried[i] <- rho^(t[i] - t[i - 1])
    y[i] ~ dnorm(line[i] + carried[i] * (y[i - 1] - line[i - 1]),
                 1 / (sigma^2 * (1 - carried[i]^2)))
  }
  a ~ dnorm(0, 1.0E-6)
  b ~ dnorm(0, 1.0E-6)
  log_sigma ~ dunif(-8, 4)
  sigma <- exp(log_sigma)
  rho ~ dunif(0, 0.95)
}"""
SCRIPT = """model in model.bug
data in data.R
compile
parameters in start.R
initialize
update 1000
monitor a
monitor b
monitor sigma
update {draws}
coda *
"""
START = """".RNG.name" <- "base::Mersenne-Twister"
".RNG.seed" <- {seed}
"a" <- 0
"b" <- 0
"log_sigma" <- -1
"""


def run_jags(folder: Path, rows: pd.DataFrame, draws: int, seed: int) -> None:
    """Sample one river's line, and leave the chain in `folder`."""
    columns = {
        "y": np.log(rows["eggs"] / rows["limit_eggs"]),
        "t": rows["year"] - rows["year"].mean(),
    }
    data = [f'"{name}" <- c({", ".join(map(str, values))})' for name, values in columns.items()]
    files = {
        "model.bug": MODEL,
        "data.R": "\n".join([*data, f'"n" <- {len(rows)}\n']),
        "start.R": START.format(seed=seed),
        "script": SCRIPT.format(draws=draws),
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    subprocess.run(["jags", "script"], cwd=folder, capture_output=True, check=True)


def objective_met(folder: Path, times: np.ndarray) -> np.ndarray:
    """Whether each draw of the last chain (a row) meets the objective at each time."""
    a, b, sigma = np.loadtxt(folder / "CODAchain1.txt", usecols=1).reshape(3, -1, 1)
    return a + b * times - NormalDist().inv_cdf(0.8) * sigma > 0


def compliance_against_jags(folder: Path) -> None:
    """Each river gets just the draws that its least settled year needs, as a pilot shows them."""
    eggs = pd.read_csv(ROOT / "tests" / "risk" / "reference" / "eggs.csv").dropna()
    exact = cs.compliance(eggs).set_index("river")
    ours = best_seconds(partial(cs.compliance, eggs), 20)
    theirs, total, furthest = 0.0, 0, 0.0
    for river, rows in eggs.groupby("river"):
        run_jags(folder, rows, PILOT_DRAWS, seed=1)
        met = objective_met(folder, exact.loc[river, "year"].to_numpy() - rows["year"].mean())
        furthest = max(furthest, abs(met.mean(axis=0) - exact.loc[river, "probability"]).max())
        batch_means = met.reshape(BATCHES, -1, met.shape[1]).mean(axis=1)
        variance = batch_means.var(axis=0, ddof=1).max() / BATCHES
        draws = max(100, round(PILOT_DRAWS * variance / MONTE_CARLO_ERROR**2))
        theirs += best_seconds(partial(run_jags, folder, rows, draws, seed=2), 2)
        total += draws
    print(
        f"Compliance of {eggs['river'].nunique()} rivers: {ours:.3f} s. JAGS, with {total:,} draws "
        f"in all: {theirs:.1f} s. {theirs / ours:.0f} times faster (goal: 50 or more).\n"
        f"  The largest difference from {PILOT_DRAWS:,} draws a river, in any year: {furthest:.4f}"
    )


def bare_draws(stocks: pd.DataFrame, escapements: pd.Series) -> list[np.ndarray]:
    """The females of each river, drawn as Chaput (2004) does at each number of fish."""
    random = np.random.default_rng(1)
    weights = (stocks["limit_fish"] / stocks["limit_fish"].sum()).to_numpy()
    shares = stocks["female_share"].to_numpy()
    this_year = shares * random.triangular(1 - CV, 1, 1 + CV, (CHAPUTS_DRAWS, len(stocks)))
    return [
        random.binomial(random.multinomial(fish, weights, CHAPUTS_DRAWS), this_year)
        for fish in escapements
    ]


def profile_against_numpy() -> None:
    """The profile of all rivers, of at least some, and of each, from a fresh start."""
    stocks = pd.read_csv(ROOT / "analyses" / "tables" / "chaput_welsh_rivers.csv")

    def whole_profile() -> None:
        risk = cs.mixed_stock_risk(stocks, cv=CV)
        risk.profile()
        risk.river_profiles()

    risk = cs.mixed_stock_risk(stocks, cv=CV)
    profile, needed = risk.profile(), risk.stocks["limit_females"].to_numpy()
    sampled = [
        (drawn >= needed).all(axis=1).mean() for drawn in bare_draws(stocks, profile["fish"])
    ]
    ours = best_seconds(whole_profile)
    theirs = best_seconds(partial(bare_draws, stocks, profile["fish"]))
    print(
        f"Profile of {len(stocks)} rivers at {len(profile)} escapements: {ours:.3f} s. NumPy's "
        f"draws: {theirs:.2f} s. {ours / theirs:.2f} times the time (goal: 2 or less).\n"
        f"  The largest difference from {CHAPUTS_DRAWS:,} draws: "
        f"{abs(profile['all_rivers'] - sampled).max():.4f}"
    )


def main() -> None:
    """Print both comparisons."""
    print(machine())
    if shutil.which("jags"):
        with tempfile.TemporaryDirectory() as folder:
            compliance_against_jags(Path(folder))
    else:
        print("JAGS is not installed, so compliance is left out.", file=sys.stderr)
    profile_against_numpy()


if __name__ == "__main__":
    main()
