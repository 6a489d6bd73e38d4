"""The tree of rivers by pattern of catch, against R's `lm` and `hclust` on the same table.

python benchmarks/river_tree.py [DATASET]

Without a dataset, the table is simulated, with 700 rivers and 32 years. For Norway, first import
Statistics Norway's file of rod catches: catchstats import ssb_elv_1993-.csv --into norway
"""

import sys
import tempfile
import warnings
from pathlib import Path

from planted_rivers import Catches, simulate
from timing import best_seconds, machine, run_r

import catchstats as cs
from catchstats.classify import Scheme
from catchstats.classify.tree_scheme import TreeScheme

R_SCRIPT = """
catches <- read.csv(commandArgs(TRUE)[1], colClasses = c("factor", "factor", "numeric"))
seconds <- system.time({
  fit <- lm(log10(catch + 1) ~ river + year, catches)
  wide <- xtabs(residuals(fit) ~ river + year, catches)
  tree <- hclust(as.dist(1 - tcrossprod(wide / sqrt(rowSums(wide^2)))), "average")
})[["elapsed"]]
cat(seconds, format(sum(tree$height), digits = 12))
"""


def main() -> None:
    """Print both times, and the sum of each tree's heights to show that they are the same."""
    warnings.simplefilter("ignore")
    if sys.argv[1:]:
        catches = cs.classify.annual_catches(cs.load_dataset(sys.argv[1]))
    else:
        catches = simulate(Catches((140,) * 5, years=32, gaps=0.05), 1)[0]
    catches = catches[["river", "year", "catch"]].dropna()

    def grow() -> Scheme:
        return cs.classify_rivers(catches, clusters=5, most_zeros=1, resamples=0)

    scheme = grow()
    assert isinstance(scheme, TreeScheme)
    catches = catches[catches["river"].isin(scheme.members["river"])]
    own = best_seconds(grow)
    print(f"{machine()}. {len(scheme.members)} rivers, {len(catches):,} rows.")
    print(f"catchstats {own:.3f} s, heights {scheme.tree[:, 2].sum():.6f}")
    whole = best_seconds(lambda: cs.classify_rivers(catches, most_zeros=1, resamples=1000), 1)
    print(f"With 1,000 resamples and 99 tables of noise, which R's side lacks: {whole:.1f} s")
    with tempfile.TemporaryDirectory() as folder:
        catches.to_csv(path := Path(folder) / "catches.csv", index=False)
        if answer := run_r(R_SCRIPT, path):
            seconds, heights = map(float, answer.split())
            print(f"R {seconds:.2f} s, heights {heights:.6f}")
            print(f"The tree is {seconds / own:.0f} times faster (goal: 10).")


if __name__ == "__main__":
    main()
