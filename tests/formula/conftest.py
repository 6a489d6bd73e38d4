"""The tables that R's answers were computed on, and those answers."""

import json
from pathlib import Path

import pandas as pd
import pytest

from catchstats.formula import design

REFERENCE = Path(__file__).parent / "reference"


def _table(name):
    @pytest.fixture(name=name, scope="session")
    def read():
        return pd.read_csv(REFERENCE / "data" / f"{name}.csv")

    return read


annual, logbook, monthly, one_river = map(_table, ["annual", "logbook", "monthly", "one_river"])


@pytest.fixture(scope="session")
def r_results():
    """What `reference/results.R` wrote."""
    return json.loads((REFERENCE / "results.json").read_text(encoding="utf-8"))


@pytest.fixture(params=["dense", "sparse"])
def storage(request, monkeypatch):
    """The tables are small, so the route for large data has to be forced."""
    if request.param == "sparse":
        monkeypatch.setattr(design, "_DENSE_CELLS", 0)
        monkeypatch.setattr(design, "_DENSE_SHARE", 2)
