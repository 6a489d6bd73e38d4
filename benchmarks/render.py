"""A cold render against Quarto alone, and against ten times the rivers.

    python benchmarks/render.py

Quarto alone is given the render's own finished pages, in all three formats. It takes them one
after another, so it is also timed with a copy of itself on each core, as catchstats runs it.
Memory is the peak of the sum over all of the render's processes, with shared pages counted once.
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
from timing import machine

from catchstats.report.project import STARTER
from catchstats.report.quarto import find_quarto
from catchstats.report.typesetting import FORMATS, Job, Press

COPIES = 10


def project_of(folder: Path, datasets: list[str], copies: int) -> int:
    """Copy datasets with each river repeated, and return how many rivers that makes."""
    for name in datasets:
        shutil.copytree(STARTER / "data" / name, folder / "data" / name)
    for file in folder.glob("data/*/*.csv"):
        table = pd.read_csv(file, dtype=str, keep_default_na=False)
        if "river" in table:
            parts = [table, *(_another(table, copy) for copy in range(1, copies))]
            pd.concat(parts).to_csv(file, index=False)
    return sum(len(pd.read_csv(file)) for file in folder.glob("data/*/rivers.csv"))


def _another(table: pd.DataFrame, copy: int) -> pd.DataFrame:
    """Rod catches are drawn again, so that no figure can be reused."""
    table = table.copy()
    for column in {"river", "name", "licence", "fishery"} & set(table):
        table[column] = table[column].mask(table[column] != "", table[column] + f" {copy}")
    if "retained" in table:
        known = (table["retained"] != "") & (table["method"] == "rod")
        fish = table["retained"][known].astype(int)
        table.loc[known, "retained"] = np.random.default_rng(copy).binomial(fish, 0.95).astype(str)
    return table


def _bytes_held(process: psutil.Process) -> int:
    memory = process.memory_full_info()
    return getattr(memory, "pss", memory.rss)


def render(project: Path, datasets: list[str]) -> tuple[float, float]:
    """The seconds and peak megabytes of a render of the datasets' reports."""
    chosen = [word for name in datasets for word in ("--dataset", name)]
    command = [sys.executable, "-m", "catchstats", "report", project, *chosen]
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            peak = max(peak, sum(map(_bytes_held, [process, *process.children(recursive=True)])))
            process.wait(timeout=1)
        except (psutil.NoSuchProcess, psutil.TimeoutExpired):
            continue
    if process.returncode:
        sys.exit("The render failed.")
    return time.perf_counter() - started, peak / 2**20


def quarto_alone(project: Path, *, on_every_core: bool) -> float:
    """The seconds to typeset the finished pages again."""
    jobs = [Job("", page.parent, list(FORMATS)) for page in project.glob(".catchstats/**/*.qmd")]
    for job in jobs:
        shutil.rmtree(job.folder / ".quarto", ignore_errors=True)
        for ending in FORMATS:
            (job.folder / f".{ending}").unlink()
    started = time.perf_counter()
    for batch in [jobs] if on_every_core else [[job] for job in jobs]:
        with Press() as press:
            press.start(batch)
            press.finish()
    return time.perf_counter() - started


def measure(datasets: list[str], copies: int = 1) -> float:
    """Print one project's measurements, and return the seconds of its cold render."""
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder)
        rivers = project_of(project, datasets, copies)
        cold, megabytes = render(project, datasets)
        again, _ = render(project, datasets)
        alone, spread = (quarto_alone(project, on_every_core=each) for each in (False, True))
    print(
        f"{' and '.join(datasets)}, {rivers} rivers: cold {cold:.0f} s in {megabytes:,.0f} MB "
        f"(goal 2,000); unchanged {again:.1f} s; Quarto alone {alone:.0f} s ({cold / alone:.2f} "
        f"times; goal 2), or {spread:.0f} s on every core ({cold / spread:.2f} times)",
        flush=True,
    )
    return cold


def main() -> None:
    """Print the measurements."""
    find_quarto()
    print(machine())
    measure(["demo", "england-wales-1993"])
    once, many = measure(["demo"]), measure(["demo"], COPIES)
    print(f"{COPIES} times the rivers: {many / once:.1f} times the time (goal 12)")


if __name__ == "__main__":
    main()
