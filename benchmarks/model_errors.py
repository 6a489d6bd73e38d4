"""How often a year's adjusted mean is covered by its 95% interval, under each kind of error.

    python benchmarks/model_errors.py

One river has 20 years of 8 months. Within a year, each month's error is correlated with the last.
The last column is how often `check` finds serial correlation.
"""

import numpy as np
import pandas as pd
from scipy.linalg import cholesky, toeplitz

import catchstats as cs

FORMULA = "y ~ log_flow + factor(month) + factor(year)"
YEARS, MONTHS, RIVERS = 20, 8, 500


def trial(rho: float, rng: np.random.Generator) -> dict[str, float]:
    year, month = np.indices((YEARS, MONTHS)).reshape(2, -1)
    log_flow, truth = rng.normal(size=len(year)), rng.normal(size=YEARS)
    errors = rng.normal(size=(YEARS, MONTHS)) @ cholesky(toeplitz(rho ** np.arange(MONTHS)))
    y = truth[year] + 0.5 * log_flow + errors.ravel()
    table = pd.DataFrame({"y": y, "log_flow": log_flow, "month": month, "year": year})
    model = cs.fit(FORMULA, table, quiet=True)
    covered = {}
    for kind in ("ordinary", "HAC", "AR1"):
        chosen = model if kind == "ordinary" else model.robust(kind, by="year", time="month")
        means = chosen.means("year", at={"log_flow": 0})
        covered[kind] = np.mean((means["lower"] <= truth) & (truth <= means["upper"]))
    checks = model.check(by="year", time="month").table.set_index("check")
    return covered | {"found": not checks.loc["serial correlation", "passed"]}


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    shares = {
        rho: pd.DataFrame([trial(rho, rng) for _ in range(RIVERS)]).mean() for rho in (0, 0.3, 0.6)
    }
    print(pd.DataFrame(shares).T.rename_axis("correlation").to_string(float_format="{:.1%}".format))
