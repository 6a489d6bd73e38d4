"""Fixtures for every test."""

import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

# Tests already run one to a core.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def real():
    """Publishers' own files, which are read in place and never copied into the project."""
    folder = Path(os.environ.get("CATCHSTATS_REAL_FILES", ROOT.parent / "shared" / "real"))
    if not folder.is_dir():
        pytest.skip("The publishers' files are not here. Set CATCHSTATS_REAL_FILES.")
    return folder


@pytest.fixture(scope="session")
def demo():
    import catchstats as cs

    return cs.load_dataset(ROOT / "data" / "demo")


@pytest.fixture(scope="session")
def england_wales():
    import catchstats as cs

    return cs.load_dataset(ROOT / "data" / "england-wales-1993")


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def command(capsys):
    """Run `catchstats ARGUMENTS...` in this process."""
    from catchstats.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run
