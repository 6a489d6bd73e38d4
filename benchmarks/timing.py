"""Timing and reporting for the benchmark scripts."""

import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Callable


def best_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest wall time of several runs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def run_r(script: str, *arguments: object) -> str | None:
    """What an R script prints, or None where R or one of its packages is not installed."""
    if not (rscript := shutil.which("Rscript")):
        print("R is not installed, so its side is left out.", file=sys.stderr)
        return None
    command = [rscript, "-", *map(str, arguments)]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=False)
    if done.returncode:
        print(f"R failed, so its side is left out:\n{done.stderr}", file=sys.stderr)
        return None
    return done.stdout


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def machine() -> str:
    """A line that says what the figures were measured on."""
    return f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
