"""Real net catches and flows, with their closures, gaps and dwindling spring runs."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs


@pytest.fixture
def spey(real, command, tmp_path):
    catches = pd.read_csv(next((real / "scotland").glob("*.csv")), dtype=str)
    catches[catches["District"] == "Spey"].to_csv(tmp_path / "nets.csv", index=False)
    flows = [real / "flows" / "gauges.csv", *(real / "flows").glob("8006-*")]
    for files in ([tmp_path / "nets.csv"], flows):
        assert command("import", *files, "--into", tmp_path / "spey").code == 0
    return cs.load_dataset(tmp_path / "spey")


def test_the_speys_nets_did_best_in_low_water_and_its_index_follows_their_catch(spey):
    index = cs.abundance_index(spey, species="salmon").set_index("year")
    assert (index["lower"] > 0).all()
    assert np.log(index[["index", "catch"]]).corr().iloc[0, 1] > 0.7
    assert index.loc[1976, "flow_effect"] > 0.1  # The year of drought.
    assert not cs.catch.performance_bands(spey, species="salmon").months.empty
