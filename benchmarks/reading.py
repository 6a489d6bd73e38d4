"""`cs.read_table` against `pandas.read_csv` on clean files, and its growth with rows."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from timing import machine

import catchstats as cs

MILLION = 1_000_000
GOAL = 3


def simulated(rows: int) -> dict[str, pd.DataFrame]:
    """Tables with text, dates, whole numbers, decimals and keys, by name."""
    random = np.random.default_rng(1)
    rivers = random.choice([f"River {number}" for number in range(200)], rows)
    days = pd.Timestamp("1990-01-01") + pd.to_timedelta(random.integers(0, 12_000, rows), "D")
    flows = random.lognormal(2, 1, rows)
    catches = {
        "river": rivers,
        "year": days.year,
        "month": days.month,
        "species": random.choice(["salmon", "sea_trout"], rows),
        "retained": random.poisson(20, rows),
        "weight_kg": random.gamma(4, 15, rows).round(2),
    }
    return {
        "catches": pd.DataFrame(catches),
        "flows": pd.DataFrame({"river": rivers, "date": days, "flow_m3s": flows.round(3)}),
        "samples": pd.DataFrame({"id": range(rows), "x": flows, "y": random.normal(size=rows)}),
    }


def cpu_seconds(read: Callable[[Path], object], path: Path) -> float:
    """The least processor time of three readings."""
    times = []
    for _ in range(3):
        started = time.process_time()
        read(path)
        times.append(time.process_time() - started)
    return min(times)


def megabytes(path: Path) -> float:
    """The most memory that reading holds at once."""
    tracemalloc.start()
    cs.read_table(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    """Print the ratio to pandas for each kind of table, then the cost of each million rows."""
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for name, table in simulated(MILLION).items():
            table.to_csv(path, index=False)
            peer, own = cpu_seconds(pd.read_csv, path), cpu_seconds(cs.read_table, path)
            print(
                f"A million rows of {name}: pandas {peer:.2f} s, catchstats {own:.2f} s, "
                f"{own / peer:.1f} times (goal: {GOAL} or less)"
            )
        for rows in (MILLION // 4, MILLION, 3 * MILLION):
            simulated(rows)["catches"].to_csv(path, index=False)
            own, held = cpu_seconds(cs.read_table, path), megabytes(path)
            print(
                f"{rows:>9,} rows of catches: {own * MILLION / rows:.2f} s and "
                f"{held * MILLION / rows:.0f} MB a million (goal: the same at each size)"
            )


if __name__ == "__main__":
    main()
