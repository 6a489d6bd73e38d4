"""Model fits, tables and means against R and statsmodels, and their growth with the rows.

    python benchmarks/models.py [--alone]

The table has 100 rivers, 70 years and 9 months. Each side is timed from a table in memory to the
finished result, and the last figure of each result is compared with R's. R takes about two
minutes and statsmodels a quarter of one; --alone leaves both out.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from timing import best_seconds, machine, peak_megabytes, run_r

import catchstats as cs

RIGHT = "log(flow) + river + factor(year) + factor(month)"
LINEAR, COUNTS = f"log(catch + 1) ~ {RIGHT}", f"catch ~ {RIGHT}"
ONE_RIVER = "log(catch + 1) ~ log(flow) + factor(year) + factor(month)"
#: How many times sooner than R each piece of work should finish.
GOALS = {
    "least squares": 10,
    "quasi-Poisson": 25,
    "its type 2 table": 25,
    "adjusted year means": 200,
    "76 rivers of 240 rows": 4,
}

R_SIDE = f"""
suppressMessages({{library(car); library(emmeans)}})
files <- commandArgs(trailingOnly = TRUE)
large <- read.csv(files[1], stringsAsFactors = TRUE)
rivers <- read.csv(files[2], stringsAsFactors = TRUE)
timed <- function(work) {{
  seconds <- system.time(figures <- work)[["elapsed"]]
  cat(seconds, format(tail(figures, 1), digits = 12), "\\n")
}}
timed(coef(summary(linear <- lm({LINEAR}, large)))[, 2])
timed(coef(summary(counts <- glm({COUNTS}, quasipoisson, large)))[, 2])
timed(na.omit(Anova(counts, type = 2, test.statistic = "F")$F))
timed(summary(emmeans(linear, "year", rg.limit = 1e5))$emmean)
timed(sapply(split(rivers, rivers$river), function(one) {{
  model <- lm({ONE_RIVER}, one)
  Anova(model, type = 2)
  tail(summary(emmeans(model, "year", data = one))$emmean, 1)
}}))
"""


def catches(rivers: int = 100, years: int = 70, months: int = 9, repeats: int = 1) -> pd.DataFrame:
    """Overdispersed counts for every river, year and month."""
    rng = np.random.default_rng(1)
    river, year, month = np.indices((rivers, years, months, repeats)).reshape(4, -1)[:3]
    log_flow = rng.normal(2, 0.6, rivers)[river] + rng.normal(0, 0.5, len(river))
    log_mean = rng.normal(2, 0.8, rivers)[river] + rng.normal(0, 0.3, years)[year]
    mean = np.exp(log_mean + np.sin(month / 3) + 0.4 * log_flow)
    columns = {
        "river": np.array([f"R{i:03}" for i in range(rivers)], dtype=object)[river],
        "year": 1950 + year,
        "month": 2 + month,
        "flow": np.exp(log_flow).round(3),
        "catch": rng.poisson(mean * rng.gamma(5, 0.2, len(mean))),
    }
    return pd.DataFrame(columns)


def our_work(large: pd.DataFrame, rivers: pd.DataFrame) -> dict[str, Callable[[], pd.Series]]:
    linear, counts = cs.fit(LINEAR, large), cs.fit(COUNTS, large, "quasipoisson")

    def each_river() -> pd.Series:
        models = cs.fit_each(ONE_RIVER, rivers)
        models.anova(2)
        return models.means("year")["mean"]

    return {
        "least squares": lambda: cs.fit(LINEAR, large).coefficients()["std_error"],
        "quasi-Poisson": lambda: cs.fit(COUNTS, large, "quasipoisson").coefficients()["std_error"],
        "its type 2 table": lambda: counts.anova(2)["statistic"].dropna(),
        "adjusted year means": lambda: linear.means("year")["mean"],
        "76 rivers of 240 rows": each_river,
    }


def statsmodels_seconds(large: pd.DataFrame) -> dict[str, float]:
    import statsmodels.formula.api as smf
    from statsmodels.genmod.families import Poisson

    right = "np.log(flow) + river + C(year) + C(month)"
    work = {
        "least squares": lambda: smf.ols(f"np.log(catch + 1) ~ {right}", large).fit().bse,
        "quasi-Poisson": lambda: (
            smf.glm(f"catch ~ {right}", large, family=Poisson()).fit(scale="X2").bse
        ),
    }
    return {name: best_seconds(run, 1) for name, run in work.items()}


def r_results(*tables: pd.DataFrame) -> list[list[float]]:
    """R's seconds and its last figure, for each piece of work."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{place}.csv") for place in range(len(tables))]
        for table, file in zip(tables, files, strict=True):
            table.to_csv(file, index=False)
        printed = run_r(R_SIDE, *files) or ""
    return [[float(word) for word in line.split()] for line in printed.splitlines()]


def side_by_side(alone: bool) -> None:
    large, rivers = catches(), catches(76, 30, 8)
    work = our_work(large, rivers)
    ours = {name: best_seconds(run) for name, run in work.items()}
    r = {} if alone else dict(zip(work, r_results(large, rivers), strict=False))
    statsmodels = {} if alone else statsmodels_seconds(large)
    for name, seconds in ours.items():
        line = f"{name:22} catchstats {seconds:.4f} s"
        if name in r:
            theirs, figure = r[name]
            gap = abs(work[name]().iloc[-1] / figure - 1)
            line += f"   R {theirs:5.2f} s, {theirs / seconds:.0f} times (goal {GOALS[name]})"
            line += f", differing by {gap:.0e}"
        print(line + (f"   statsmodels {statsmodels[name]:.2f} s" if name in statsmodels else ""))


def growth() -> None:
    """Run in a process of its own, so that the peak memory is of this work alone."""
    rivers = catches(2, 30, 8)
    small, large = (our_work(catches(repeats=repeats), rivers) for repeats in (1, 10))
    for name in list(small)[:4]:
        before, after = best_seconds(small[name]), best_seconds(large[name], 3)
        ratio = f"{after / before:.1f} times 63,000 rows (goal 12 at most)"
        print(f"{name:22} 630,000 rows {after:.3f} s, {ratio}")
    print(f"peak memory {peak_megabytes():.0f} MB (goal under 1,000)")


if __name__ == "__main__":
    if "--growth" in sys.argv:
        growth()
    else:
        print(machine(), flush=True)
        subprocess.run([sys.executable, __file__, "--growth"], check=True)
        side_by_side("--alone" in sys.argv)
