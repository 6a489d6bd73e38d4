"""The tables that R's answers were computed on."""

from pathlib import Path

import pandas as pd
import pytest

REFERENCE = Path(__file__).parent / "reference"


def _table(name):
    @pytest.fixture(name=name)
    def read():
        return pd.read_csv(REFERENCE / "data" / f"{name}.csv")

    return read


annual, logbook, monthly, one_river = map(_table, ["annual", "logbook", "monthly", "one_river"])
