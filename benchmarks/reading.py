"""`cs.read_table` against `pandas.read_csv` on a clean file, and its growth with rows."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import best_seconds, machine

import catchstats as cs


def write_catches(path: Path, rows: int) -> None:
    """A simulated table with text, whole numbers, decimals and dates."""
    random = np.random.default_rng(1)
    days = pd.Timestamp("1990-01-01") + pd.to_timedelta(random.integers(0, 12_000, rows), "D")
    columns = {
        "river": random.choice([f"River {number}" for number in range(200)], rows),
        "date": days,
        "species": random.choice(["salmon", "sea_trout"], rows),
        "retained": random.poisson(20, rows),
        "weight_kg": random.gamma(4, 15, rows).round(2),
        "flow_m3s": random.lognormal(2, 1, rows).round(4),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def main() -> None:
    """Print the time and memory for each size of file."""
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "catches.csv"
        for rows in (100_000, 1_000_000, 3_000_000):
            write_catches(path, rows)
            peer = best_seconds(partial(pd.read_csv, path), 3)
            own = best_seconds(partial(cs.read_table, path), 3)
            tracemalloc.start()
            cs.read_table(path)
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            print(
                f"{rows:>9,} rows: pandas {peer:.2f} s, catchstats {own:.2f} s "
                f"({own / peer:.1f} times), {peak:.0f} MB"
            )


if __name__ == "__main__":
    main()
