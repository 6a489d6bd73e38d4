"""A cold render against Quarto alone, and against ten times the rivers.

    python benchmarks/render.py

Quarto alone is given the render's own finished pages, in all three formats, and the same cores.
Memory is the peak of the sum over all of the render's processes.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from timing import best_seconds, machine

from catchstats.report.project import STARTER
from catchstats.report.quarto import find_quarto
from catchstats.report.typesetting import FORMATS, Job, typeset

COPIES = 10


def demo_project(folder: Path, copies: int) -> Path:
    """The demo, with each river repeated. Catches are redrawn, so that no figure repeats."""
    dataset = shutil.copytree(STARTER / "data" / "demo", folder / "data" / "demo")
    for file in dataset.glob("*.csv"):
        table = pd.read_csv(file, dtype=str, keep_default_na=False)
        if "river" in table:
            parts = [table, *(_another(table, copy) for copy in range(1, copies))]
            pd.concat(parts).to_csv(file, index=False)
    return folder


def _another(table: pd.DataFrame, copy: int) -> pd.DataFrame:
    table = table.copy()
    for column in {"river", "name"} & set(table):
        table[column] = table[column].mask(table[column] != "", table[column] + f" {copy}")
    if "retained" in table:
        known = table["retained"] != ""
        fish = table["retained"][known].astype(int)
        table.loc[known, "retained"] = np.random.default_rng(copy).binomial(fish, 0.95).astype(str)
    return table


def render(project: Path) -> tuple[float, float]:
    """The seconds and peak megabytes of a render of the demo's reports."""
    command = [sys.executable, "-m", "catchstats", "report", project, "--dataset", "demo"]
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.2)
    if process.returncode:
        sys.exit("The render failed.")
    return time.perf_counter() - started, peak / 2**20


def quarto_alone(project: Path) -> float:
    """The seconds to typeset the finished pages again."""
    folders = [page.parent for page in project.glob(".catchstats/**/report.qmd")]
    for folder in folders:
        shutil.rmtree(folder / ".quarto", ignore_errors=True)
        for ending in FORMATS:
            (folder / f".{ending}").unlink()
    return best_seconds(lambda: typeset([Job("", f, list(FORMATS)) for f in folders]), repeats=1)


def main() -> None:
    """Print the measurements."""
    find_quarto()
    print(machine())
    times = []
    for copies in (1, COPIES):
        with tempfile.TemporaryDirectory() as folder:
            project = demo_project(Path(folder), copies)
            rivers = len(pd.read_csv(project / "data" / "demo" / "rivers.csv"))
            cold, megabytes = render(project)
            again, _ = render(project)
            alone = quarto_alone(project)
        print(
            f"{rivers} rivers: cold {cold:.1f} s in {megabytes:,.0f} MB; Quarto alone {alone:.1f} s"
            f" ({cold / alone:.2f} times; goal 2); unchanged {again:.1f} s",
            flush=True,
        )
        times.append(cold)
    print(f"{COPIES} times the rivers: {times[1] / times[0]:.1f} times the time (goal 12)")


if __name__ == "__main__":
    main()
