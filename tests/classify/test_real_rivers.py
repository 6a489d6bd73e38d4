"""The Scottish districts and Norway's rivers, read in place."""

import pytest

import catchstats as cs

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")


@pytest.mark.parametrize(("country", "least"), [("scotland", 80), ("norway", 250)])
def test_every_river_is_classified_or_named(real, tmp_path, country, least):
    cs.inputs.import_files(sorted(real.glob(f"{country}/[Ss]*.csv")), tmp_path / country)
    data = cs.load_dataset(tmp_path / country)
    scheme = cs.classify_rivers(data, resamples=0)
    named = {*scheme.members["river"], *(entry.river for entry in scheme.skipped)}
    assert len(scheme.members) > least
    assert named == set(data.catches["river"][data.catches["species"] == "salmon"])
