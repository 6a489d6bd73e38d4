"""Small net fisheries, described a line at a time."""

import pandas as pd
import pytest

from catchstats.inputs import Dataset

_DAY = {"river": "Wye", "gear": "T-Net", "date": "2024-06-03", "tides": 1}
_FISH = {"species": "salmon", "weight_class": "5-6", "count": 1}


@pytest.fixture(scope="session")
def fishery():
    """A dataset from rows of net returns, each giving only what is unusual about it."""

    def build(*rows, assumptions=None, **tables):
        returns = pd.DataFrame([{"licence": "L1", **_DAY, **_FISH, **row} for row in rows])
        rivers = pd.DataFrame({"river": ["Wye", "Usk"], "region": "Welsh"})
        tables = {name: pd.DataFrame(table) for name, table in tables.items()}
        if rows:
            tables["net_returns"] = returns
        return Dataset.from_tables("Nets", assumptions, rivers=rivers, **tables)

    return build
