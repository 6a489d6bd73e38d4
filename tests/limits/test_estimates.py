"""Limits for a dataset's rivers: local figures, stated limits, and rivers that can have none."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import catchstats as cs
from catchstats.limits import limit_estimates

# W65 Table 6.6: survival from the egg, and the share that smolts, for fry and for parr.
STAGES = [(0.128, 0.0426), (0.0389, 0.436)]
EGGS_PER_SMOLT = 0.5 * 5000 / (0.8 / 0.25 + 0.2 / 0.15)
C2 = (17.04, 7.27)


def limit(data):
    return limit_estimates(data).table.iloc[0]


def by_search(*reaches, eggs_per_smolt=EGGS_PER_SMOLT):
    """W65 eq. 5 on a grid, for reaches given as (m², share of the eggs, fry, parr)."""
    eggs = np.geomspace(1e4, 1e7, 100_000)
    smolts = sum(
        theta * alpha * share * eggs * np.exp(-alpha * share * eggs / (area / 100) / np.e / most)
        for area, share, *capacities in reaches
        for (alpha, theta), most in zip(STAGES, capacities, strict=True)
    )
    return pytest.approx(eggs[np.argmax(smolts - eggs / eggs_per_smolt)], rel=1e-4)


def stating(data, **row):
    return data.with_tables(limits=pd.DataFrame([{"river": "New", "limit_eggs": 1e6} | row]))


def test_a_limit_is_given_in_eggs_density_females_and_fish(new_river):
    found = cs.conservation_limits(new_river()).iloc[0]
    assert list(found.index[:5]) == ["river", "limit_eggs", "lower", "upper", "eggs_per_100m2"]
    assert found["limit_eggs"] == by_search((41_700, 1, *C2))
    others = found[["eggs_per_100m2", "limit_females", "limit_fish"]].tolist()
    assert others == pytest.approx(found["limit_eggs"] / np.array([417, 5000, 2500]))
    assert found["fish_lower"] < found["limit_fish"] < found["fish_upper"]


def test_local_widths_and_densities_replace_the_classs_own(new_river):
    data = new_river({"width_m": 9}, {"parr_per_100m2": 20})
    expected = by_search((90_000, 900 / 1317, *C2), (41_700, 417 / 1317, C2[0], 20))
    assert limit(data)["limit_eggs"] == expected


def test_a_reach_that_salmon_cannot_reach_counts_for_nothing(new_river):
    data = new_river({"accessible": True}, {"stream_order": 4, "accessible": False})
    assert limit(data)["limit_eggs"] == by_search((41_700, 1, *C2))


def test_each_sub_catchment_can_have_its_own_share_of_spawners(new_river):
    upper, lower = ({"subcatchment": s, "spawner_share": q} for s, q in [("up", 0.2), ("low", 0.8)])
    expected = by_search((41_700, 0.2, *C2), (41_700, 0.8, *C2))
    assert limit(new_river(upper, lower))["limit_eggs"] == expected


@pytest.mark.parametrize(
    ("settings", "own", "grilse", "msw"),
    [
        ({"marine_survival": "davidson"}, {}, 0.11, 0.05),
        ({"marine_survival": "davidson", "msw_survival": 0.08}, {}, 0.11, 0.08),
        ({"grilse_survival": 0.2}, {"grilse_survival": 0.3}, 0.3, 0.15),
    ],
)
def test_survival_is_the_rivers_own_or_the_datasets_or_the_named_pair(
    new_river, settings, own, grilse, msw
):
    found = limit(new_river(**own).with_assumptions(**settings))["limit_eggs"]
    assert found == by_search((41_700, 1, *C2), eggs_per_smolt=2500 / (0.8 / grilse + 0.2 / msw))


def test_figures_by_sea_age_stand_in_for_the_whole_stocks(new_river):
    females = {"female_share": np.nan, "female_share_1sw": 0.4, "female_share_msw": 0.7}
    eggs = {"fecundity": np.nan, "fecundity_1sw": 4000, "fecundity_msw": 7000}
    found = limit(new_river(**females, **eggs))
    assert found["limit_eggs"] / found["limit_fish"] == pytest.approx(0.32 * 4000 + 0.14 * 7000)


def test_a_class_with_no_capacity_is_left_out_and_named(new_river):
    with pytest.warns(cs.CatchstatsWarning, match=r"no capacity.*New \(50%\)"):
        found = cs.conservation_limits(new_river({}, {"stream_order": 5})).iloc[0]
    assert found["limit_eggs"] == by_search((41_700, 1, *C2))
    assert "C5" in found["note"]


def test_local_figures_bring_in_a_class_with_no_capacity(new_river):
    reach = {"stream_order": 5, "width_m": 30, "fry_per_100m2": 10, "parr_per_100m2": 2}
    assert limit(new_river(reach))["limit_eggs"] == by_search((300_000, 1, 10, 2))


@pytest.mark.parametrize(
    ("reach", "biology", "reason"),
    [
        ({"altitude_class": "G"}, {}, "no reach with any capacity.*G2"),
        ({"fry_per_100m2": 0, "parr_per_100m2": 0}, {}, "no reach with any capacity"),
        ({"stream_order": 5, "parr_per_100m2": 3}, {}, r"no default capacity \(C5\)"),
        ({"accessible": False}, {}, "no accessible reaches"),
        ({"spawner_share": 0.6}, {}, "spawner shares that add up to 0.6"),
        ({}, {"fecundity": np.nan}, "no fecundity"),
        ({}, {"fecundity": 5}, "cannot replace itself"),
        ({}, {"female_share": 0}, "cannot replace itself"),
        ({}, {"grilse_survival": 0.01, "msw_survival": 0.01}, "cannot replace itself"),
        ({}, {"female_share": 0.005}, r"cannot replace itself.*0\.25 for 25%"),
        ({}, {"grilse_share": 0.008}, "grilse_share of 0.008.*For 80%, give 0.8"),
        ({}, {"grilse_share": 0.98, "msw_survival": 0.0015}, "For 15%, give 0.15"),
        ({}, {"msw_survival": 1}, "every smolt returns"),
    ],
)
def test_a_river_that_can_have_no_limit_gets_a_reason_and_no_number(
    new_river, reach, biology, reason
):
    with pytest.warns(cs.CatchstatsWarning, match=f"New .*{reason}"):
        assert cs.conservation_limits(new_river(reach, **biology)).empty


def test_a_percentage_in_place_of_a_fraction_is_refused(new_river):
    with pytest.raises(cs.InputError, match=r"0\.58"):
        cs.conservation_limits(new_river(female_share=58))
    with pytest.raises(cs.InputError, match=r"0\.25"):
        cs.conservation_limits(new_river().with_assumptions(grilse_survival=25))


def test_lengths_in_kilometres_are_warned_of(new_river):
    with pytest.warns(cs.CatchstatsWarning, match="length_m is in metres"):
        cs.conservation_limits(new_river({"length_m": 10}))


def test_a_negative_length_or_a_repeated_river_is_refused(new_river):
    data = new_river()
    with pytest.raises(cs.InputError, match=r"length_m.*row 2"):
        cs.conservation_limits(new_river({}, {"length_m": -5}))
    with pytest.raises(cs.InputError, match="biology table repeats New"):
        cs.conservation_limits(data.with_tables(biology=data.biology.iloc[[0, 0]]))


def test_a_stock_that_may_not_replace_itself_is_warned_of(new_river):
    with pytest.warns(cs.CatchstatsWarning, match="may be unable to replace itself"):
        found = cs.conservation_limits(new_river(grilse_survival=0.021, msw_survival=0.021))
    assert found["lower"].item() == 0


def test_a_stated_limit_is_used_as_given_and_its_draws_fill_its_interval(new_river):
    data = stating(new_river(), lower=8e5, upper=1.5e6).with_assumptions(limit_draws=5000)
    found = limit_estimates(data)
    row = found.table.iloc[0]
    assert row[["limit_eggs", "lower", "upper", "basis"]].tolist() == [1e6, 8e5, 1.5e6, "stated"]
    assert row["limit_fish"] == 400
    assert np.quantile(found.draws["New"], [0.05, 0.95]) == pytest.approx([8e5, 1.5e6], rel=0.02)


def test_a_dataset_may_state_its_limits_and_nothing_else(new_river):
    found = limit_estimates(stating(cs.inputs.Dataset.from_tables(rivers=new_river().rivers)))
    assert found.table[["lower", "limit_fish"]].isna().all(axis=None)
    assert set(found.draws["New"]) == {1e6}


def test_a_stated_limit_outlives_faulty_biology_but_is_not_given_in_fish(new_river):
    with pytest.warns(cs.CatchstatsWarning, match="stated limit of New stands.*0.005"):
        found = cs.conservation_limits(stating(new_river(female_share=0.005)))
    assert found["limit_eggs"].item() == 1e6
    assert found["limit_fish"].isna().all()


def test_the_draws_are_the_limits_of_the_donors_refits(new_river):
    found = limit_estimates(new_river().with_assumptions(limit_survival_cv=0))
    for draw in range(0, 200, 20):
        alpha = np.array([stage.alpha_draws[draw] for stage in found.donor.stages])
        theta = np.array([stage.theta_draws[draw] for stage in found.donor.stages])
        eggs = np.geomspace(10, 1e4, 20_000)[:, np.newaxis]
        smolts = (theta * alpha * eggs * np.exp(-alpha * eggs / np.e / np.array(C2))).sum(axis=1)
        expected = 417 * eggs[np.argmax(smolts - eggs[:, 0] / EGGS_PER_SMOLT), 0]
        assert found.draws["New"][draw] == pytest.approx(expected, rel=0.01)


def test_uncertain_survival_widens_the_interval(new_river):
    data = new_river().with_assumptions(marine_survival="davidson")
    sure, unsure = (limit(data.with_assumptions(limit_survival_cv=cv)) for cv in (0, 0.5))
    assert unsure["lower"] < sure["lower"] < sure["limit_eggs"] == unsure["limit_eggs"]


def test_a_rivers_figures_do_not_depend_on_the_others_but_share_the_donors_error(demo):
    together = limit_estimates(demo, rivers=["Gissel", "Aldwen", "Merrow"])
    alone = limit_estimates(demo, rivers="Merrow")
    assert [skipped.river for skipped in together.skipped] == ["Gissel"]
    assert np.array_equal(together.draws["Merrow"], alone.draws["Merrow"])
    assert stats.spearmanr(together.draws["Aldwen"], together.draws["Merrow"]).statistic > 0.8


def test_fishing_for_the_most_catch_leaves_the_limit_in_fish(new_river):
    found = limit_estimates(new_river())
    table = found.equilibrium("New")
    escapement = table["escapement"][table["catch"].idxmax()]
    assert escapement == pytest.approx(found.table["limit_fish"].item())


def test_an_unknown_river_gets_the_nearest_name(demo):
    with pytest.raises(cs.InputError, match="Did you mean 'Merrow'"):
        cs.conservation_limits(demo, rivers=["Merow"])
