"""Small surveys, described a trip or a count at a time."""

import pandas as pd
import pytest

from catchstats.inputs import Dataset

_TRIP = {"river": "Lune", "date": "1993-08-02", "hours": 4, "salmon": 0}


@pytest.fixture(scope="session")
def survey():
    """A dataset from trips, each giving only what is unusual. By default nothing is withheld."""

    def build(*trips, fewest=1, **tables):
        tables = {name: pd.DataFrame(rows).assign(river="Lune") for name, rows in tables.items()}
        if trips:
            tables["logbooks"] = pd.DataFrame([{**_TRIP, **trip} for trip in trips])
        rivers = pd.DataFrame({"river": ["Lune", "Kent"], "region": "North West"})
        return Dataset.from_tables("Survey", {"minimum_licensees": fewest}, rivers=rivers, **tables)

    return build
