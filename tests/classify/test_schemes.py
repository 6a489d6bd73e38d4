"""Schemes: saving, invariance, bad input, and the command line."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from benchmarks.planted_rivers import Catches, Seasons, Traits, simulate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
KINDS = {"pattern": Catches(), "timing": Seasons(), "attributes": Traits(), "elliott": Catches()}


@pytest.fixture
def catches():
    return simulate(Catches(), 1)[0]


@pytest.mark.parametrize("by", KINDS)
def test_a_saved_scheme_assigns_as_before_whatever_the_order_of_rows(by, tmp_path):
    members, new, _ = simulate(KINDS[by], 2, 4, 2)
    scheme = cs.classify_rivers(members, by, resamples=30)
    scheme.save(path := tmp_path / "scheme.json")
    assert json.loads(path.read_text())["format"] == 1
    pd.testing.assert_frame_equal(cs.load(path).members, scheme.members)
    pd.testing.assert_frame_equal(cs.load(path).assign(new.iloc[::-1]), scheme.assign(new))
    shuffled = cs.classify_rivers(members.sample(frac=1, random_state=1), by, resamples=30)
    pd.testing.assert_frame_equal(shuffled.members, scheme.members)


def test_a_new_rivers_place_does_not_depend_on_the_others():
    members, new, _ = simulate(Catches(noise=0.4), 2, 4, 2)
    scheme = cs.classify_rivers(members, clusters=3, resamples=30)
    alone = scheme.assign(new[new["river"] == "New 003"]).iloc[0]
    assert alone.equals(scheme.assign(new).iloc[3])


def test_elliotts_bands_by_hand():
    series = {"Small": [40, 60] * 3, "Middling": [200, 800] * 3, "Large": [100, 5900] * 3}
    table = pd.DataFrame(series).assign(year=range(2000, 2006))
    members = cs.classify_rivers(table.melt("year", None, "river", "catch"), "elliott").members
    members = members.set_index("river").loc[list(series)]
    assert members["mean_catch"].tolist() == [50, 500, 3000]
    np.testing.assert_allclose(members["cv"], np.sqrt(1.2) * np.array([0.2, 0.6, 29 / 30]))
    assert members["cluster"].tolist() == [1, 5, 9]


def test_a_missing_year_is_a_gap(catches):
    blank = catches.assign(catch=catches["catch"].mask(catches.index == 3))
    profiles = [cs.classify_rivers(t, resamples=0).profiles for t in (blank, catches.drop(3))]
    pd.testing.assert_frame_equal(*profiles)
    assert profiles[0].isna().sum().sum() == 1


def test_a_constant_series_is_named_and_left_out(catches):
    catches.loc[catches["river"] == "River 004", "catch"] = 7
    with pytest.warns(UserWarning, match="River 004"):
        assert len(cs.classify_rivers(catches, resamples=0).members) == 29


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda t: pd.concat([t, t.head(1)]), "2000"),
        (lambda t: t[t["river"] < "River 002"], "rivers"),
        (lambda t: t[t["year"] < 2003], "years"),
        (lambda t: t.rename(columns={"catch": "cach"}), "cach"),
        (lambda t: t.assign(catch=-t["catch"]), "catch"),
    ],
)
def test_bad_tables_are_refused(catches, spoil, message):
    with pytest.raises(cs.InputError, match=message):
        cs.classify_rivers(spoil(catches))


def test_a_new_river_needs_enough_years_and_every_attribute(catches):
    with pytest.raises(cs.InputError, match="5"):
        cs.classify_rivers(catches, resamples=0).assign(catches.head(3).assign(river="New"))
    members, new, _ = simulate(Traits(), 1)
    with pytest.raises(cs.InputError, match="attribute_2"):
        cs.classify_rivers(members, "attributes", resamples=0).assign(
            new.drop(columns="attribute_2")
        )


def test_correlations_and_year_effects(catches):
    logs = np.log10(catches.pivot(index="year", columns="river", values="catch") + 1)
    pair = cs.classify.river_correlations(catches).iloc[0]
    assert pair["correlation"] == pytest.approx(logs[pair["river_a"]].corr(logs[pair["river_b"]]))
    models = cs.classify.compare_catch_models(catches)
    np.testing.assert_allclose(models.year_effects["catch"], 10 ** logs.mean(axis=1) - 1)
    assert models.table["normality"].is_monotonic_increasing


def test_build_and_assign_from_the_command_line(command, tmp_path):
    members, new, _ = simulate(Catches(), 1, 3, 0)
    members.to_csv(tmp_path / "old.csv", index=False, sep=";")
    new.to_csv(tmp_path / "new.csv", index=False)
    saved = tmp_path / "scheme.json"
    assert command("classify", "build", tmp_path / "old.csv", "--save", saved).code == 0
    done = command("classify", "assign", saved, tmp_path / "new.csv", "--format", "csv")
    expected = cs.classify_rivers(members).assign(new)["cluster"]
    assert pd.read_csv(io.StringIO(done.out))["cluster"].tolist() == expected.tolist()
    assert command("classify", "assign", tmp_path / "new.csv", saved).code == 2


def test_scottish_districts_and_norwegian_rivers(real, tmp_path):
    for name, least in (("scotland", 80), ("norway", 250)):
        cs.inputs.import_files(sorted(real.glob(f"{name}/[Ss]*.csv")), tmp_path / name)
        scheme = cs.classify_rivers(cs.load_dataset(tmp_path / name), resamples=0)
        assert len(scheme.members) > least
