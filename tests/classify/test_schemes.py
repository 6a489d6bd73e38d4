"""Schemes of each kind: their rules, their invariance, and bad input."""

import json

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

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


def test_a_counted_river_stands_for_its_cluster_and_an_unknown_one_is_named(catches):
    with pytest.warns(UserWarning, match="lacks Rivr 2"):
        scheme = cs.classify_rivers(catches, counted=["River 001", "Rivr 2"], resamples=0)
    own = scheme.members.set_index("river").loc["River 001", "cluster"]
    assert scheme.clusters.set_index("cluster")["counted_river"].dropna().to_dict() == {
        own: "River 001"
    }


def test_the_index_river_is_nearest_to_the_rest_of_its_cluster():
    table = pd.DataFrame({"river": list("ABCDEF"), "size": [1, 2, 4, 50, 53, 54]})
    scheme = cs.classify_rivers(table, "attributes", 2, resamples=0)
    assert scheme.clusters["index_river"].tolist() == ["B", "E"]
    assert scheme.clusters["description"].tolist() == ["Low size.", "High size."]


def test_rivers_fished_in_different_years_get_a_caution(catches):
    apart = catches[(catches["river"] < "River 015") == (catches["year"] < 2012)]
    with pytest.warns(UserWarning, match="52% of pairs of rivers have under 5 years in common"):
        cs.classify_rivers(apart, resamples=0)  # 15 × 15 of the 435 pairs.


def test_a_year_that_one_member_has_does_not_describe_its_cluster(catches):
    freak = {"river": ["River 000", "River 001"], "year": 2030, "catch": [10**7, 1]}
    scheme = cs.classify_rivers(pd.concat([catches, pd.DataFrame(freak)]), resamples=0)
    assert "2030" not in " ".join(scheme.clusters["description"])


@pytest.mark.parametrize(
    ("column", "option"), [("flow", "remove_flow"), ("licences", "per_licence")]
)
def test_a_shared_flow_or_count_of_licences_can_be_taken_out(column, option):
    members, _, truth = simulate(Catches((8, 8), typical_catch=5000), 1)
    odd = members["river"].str[-1].astype(int) % 2
    swings = np.random.default_rng(1).lognormal(0, 2, (2, 25))
    members[column] = swings[odd, members["year"] - 2000]
    members["catch"] *= members[column]

    def agreement(**options):
        found = cs.classify_rivers(members, clusters=2, resamples=0, **options).members
        return adjusted_rand_score(found["cluster"], found["river"].map(truth))

    assert agreement() < 0.5
    assert agreement(**{option: True}) == 1


def test_timing_is_compared_by_hellinger_distance():
    months = {"A": (30, 0), "B": (60, 0), "C": (0, 30), "D": (10, 30)}
    rows = [(r, 2000, 5 + 4 * m, n) for r, fish in months.items() for m, n in enumerate(fish)]
    table = pd.DataFrame(rows, columns=["river", "year", "month", "catch"])
    scheme = cs.classify_rivers(table, "timing", 2, resamples=0)
    assert scheme.tree[:2, 2] == pytest.approx([0, np.sqrt(1 - np.sqrt(0.75))])
    assert scheme.clusters["description"][0].startswith("Peaks in May, with 100%")


def test_a_season_that_was_never_recorded_is_not_taken_for_an_early_run():
    members, new, _ = simulate(Seasons(), 1, 1, 0)
    scheme = cs.classify_rivers(members, "timing", resamples=0)
    with pytest.raises(cs.InputError, match="no figure in any year for part of the season"):
        scheme.assign(new.assign(catch=new["catch"].mask(new["month"] > 7)))


def test_a_river_with_only_annual_totals_is_named_when_timing_is_classified():
    monthly = simulate(Seasons((3, 3), years=2), 1)[0]
    totals = pd.DataFrame({"river": ["Undated"], "year": 2000, "catch": 500})
    catches = pd.concat([monthly, totals]).rename(columns={"catch": "retained"})
    data = cs.inputs.Dataset.from_tables(
        rivers=catches[["river"]].drop_duplicates().assign(region="North"),
        catches=catches.assign(species="salmon", method="rod"),
    )
    with pytest.warns(UserWarning, match="Undated has too few fish recorded by month"):
        cs.classify_rivers(data, "timing", resamples=0)
