from pathlib import Path

import pandas as pd
import pytest

from catchstats.inputs import Dataset
from catchstats.limits import bush_series


@pytest.fixture(scope="session")
def printed():
    """A stored table of expected values, by name."""
    return lambda name: pd.read_csv(Path(__file__).parent / "reference" / f"{name}.csv")


@pytest.fixture
def bush():
    return bush_series()


@pytest.fixture
def girnock(root):
    """The Girnock Burn's cohorts per 100 m² of nursery, with 1978's no eggs and no smolts."""
    cohorts = pd.read_csv(root / "analyses" / "tables" / "girnock_cohorts.csv")
    return pd.DataFrame({"stock": cohorts["eggs"] / 469, "recruits": cohorts["smolts_total"] / 469})


@pytest.fixture(scope="session")
def new_river():
    """A dataset of one river, from its reaches and any changes to its biology.

    A reach is 10 km of class C2 unless it says otherwise.
    """

    def build(*reaches, **biology):
        usual = {"river": "New", "altitude_class": "C", "stream_order": 2, "length_m": 10_000}
        stock = {"river": "New", "grilse_share": 0.8, "female_share": 0.5, "fecundity": 5000}
        return Dataset.from_tables(
            assumptions={"limit_draws": 200},
            rivers=pd.DataFrame({"river": ["New"], "region": ["North"]}),
            habitat=pd.DataFrame([usual | reach for reach in reaches or [{}]]),
            biology=pd.DataFrame([stock | biology]),
        )

    return build
