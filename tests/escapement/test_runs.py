"""From declared catch to eggs: the arithmetic, the basis, and what the draws carry."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import catchstats as cs
from catchstats.escapement import run_estimates
from tests.escapement.rivers import rod_rivers, rows


def by_river(data):
    return run_estimates(data).table.set_index("river")


@pytest.fixture(scope="module")
def uncounted():
    """Three rivers that each kept 100 fish and released 50. The Wye's catch is raised by 1.2."""
    catches = rows("river", ["Wye"], ["Usk"], ["Taff"], retained=100, released=50)
    data = rod_rivers(
        catches.assign(species=["salmon", "salmon", "sea_trout"]),
        exploitation_rates=rows("river rate", ["Wye", 0.2]),
        raising_factors=rows("river year factor", ["Wye", 2020, 1.2]),
        biology=rows("river", ["Wye"], ["Taff"], grilse_share=0.6, female_share=0.5, fecundity=5e3),
    )
    return run_estimates(data)


@pytest.fixture(scope="module")
def in_1993(england_wales):
    return run_estimates(england_wales)


def test_the_chain_by_hand(uncounted):
    row = uncounted.table.set_index("river").loc["Wye"]
    spawners = (900 - 120 - 60 * 0.1) * 0.9
    assert row["basis"] == "stated rate"
    assert row[["total_catch", "run", "spawners"]].tolist() == pytest.approx([180, 900, spawners])
    assert row["eggs"] == pytest.approx(spawners * 0.5 * 5000)
    assert row["eggs_1sw"] + row["eggs_msw"] == pytest.approx(row["eggs"])


@pytest.mark.parametrize("river", ["Usk", "Taff"], ids=["no biology", "sea trout"])
def test_with_nothing_but_catch_the_default_is_wide_and_there_are_no_eggs(uncounted, river):
    row = uncounted.table.set_index("river").loc[river]
    assert (row["basis"], row["run"]) == ("default rate", pytest.approx(600))
    assert row["spawners"] == pytest.approx((600 - 105) * 0.9)
    assert row["run_upper"] / row["run_lower"] > 8
    assert np.isnan(row["eggs"])
    assert "rough guide" in uncounted.cautions(rivers=[river])[0]


def test_a_changed_assumption_moves_the_chain_as_on_paper(uncounted):
    changed = uncounted.what_if("Wye", exploitation_rate=2, release_mortality=0).loc[2020]
    assert changed.tolist() == pytest.approx([450, 330 * 0.9, 330 * 0.9 * 2500])


def test_sea_ages_come_from_the_years_catch_if_enough_fish_were_aged():
    catches = rows(
        "river sea_age retained",
        *(["Many", "1SW", 75], ["Many", "MSW", 25], ["Few", "1SW", 9], ["Few", "MSW", 1]),
    )
    ages = {"female_share_1sw": 0.4, "female_share_msw": 0.8}
    ages |= {"fecundity_1sw": 3000, "fecundity_msw": 7000}
    biology = rows("river", ["Many"], ["Few"], grilse_share=0.5, female_share=0.6, fecundity=5e3)
    found = by_river(rod_rivers(catches, biology=biology.assign(**ages)))
    assert found.loc["Many", ["run_1sw", "run_msw"]].tolist() == pytest.approx([300, 100])
    assert found["eggs"]["Many"] == pytest.approx(270 * (0.75 * 1200 + 0.25 * 5600))
    assert found["run_1sw"]["Few"] == pytest.approx(20)


def test_each_river_takes_the_best_basis_that_it_has():
    names = ["Above", "Below", "Stated", "Effort", "Pooled"]
    catches = rows("river year", *([n, 2020] for n in names), ["Below", 2021], retained=100)
    data = rod_rivers(
        catches,
        counts=rows(
            "river position",
            *(["Above", "above_fishery"], ["Below", "below_fishery"]),
            count=800,
            efficiency=0.8,
        ),
        exploitation_rates=rows("river rate", ["Above", 0.9], ["Stated", 0.5]),
        effort=rows("river", ["Above"], ["Below"], ["Effort"], effort=500),
    )
    found = cs.estimate_runs(data)
    assert dict(zip(found["river"] + found["year"].astype(str), found["basis"], strict=True)) == {
        "Above2020": "count",
        "Below2020": "count",
        "Below2021": "own rate",
        "Effort2020": "effort model",
        "Pooled2020": "pooled rate",
        "Stated2020": "stated rate",
    }
    assert found.query("basis == 'count'")["run"].tolist() == pytest.approx([1100, 1000])


def test_a_counts_measured_error_gives_the_lognormal_interval():
    data = rod_rivers(
        rows("river retained", ["Wye", 10]), counts=rows("river count cv", ["Wye", 1000, 0.2])
    )
    ends = cs.estimate_runs(data, level=0.8)[["run_lower", "run_upper"]].iloc[0]
    assert ends.tolist() == pytest.approx(stats.lognorm(0.2, scale=1000).interval(0.8), rel=0.002)


@settings(max_examples=6)
@given(
    st.lists(
        st.tuples(st.integers(1, 5000), st.integers(0, 5000), st.floats(0.01, 0.99)),
        min_size=12,
        max_size=12,
    )
)
def test_every_fish_is_accounted_for(fisheries):
    table = rows("retained released rate", *fisheries, river=list("ABCDEFGHIJKL"))
    rates = table[["river", "rate"]]
    found = cs.estimate_runs(rod_rivers(table.drop(columns="rate"), exploitation_rates=rates))
    rising = np.column_stack([table["retained"], found[["run_lower", "run", "run_upper"]]])
    assert (np.diff(rising) >= -1e-9).all()
    assert (found["spawners_lower"] >= 0).all()
    fates = found[["rod_deaths", "other_losses", "spawners"]].sum(axis=1)
    np.testing.assert_allclose(fates, found["run"])


def test_row_order_and_an_added_uncounted_river_change_nothing(england_wales, in_1993):
    added = rows("river", ["Added"], year=1993, species="salmon", method="rod", retained=50)
    shuffled = england_wales.with_tables(
        rivers=pd.concat([rows("river region", ["Added", "Welsh"]), england_wales.rivers[::-1]]),
        catches=pd.concat([added, england_wales.catches[::-1]], ignore_index=True),
    )
    found = run_estimates(shuffled).table.query("river != 'Added'").reset_index(drop=True)
    pd.testing.assert_frame_equal(found, in_1993.table)


def test_a_total_lies_well_inside_its_interval(in_1993):
    total = in_1993.total().iloc[0]
    assert 1.2 * total["run_lower"] < total["run"] < total["run_upper"] / 1.2
    assert in_1993.total(["Lune"])["run"].item() == 8300


def test_the_exploitation_rate_dominates_and_a_counter_removes_it(in_1993):
    found = in_1993.uncertainty().set_index("river")
    assert found["exploitation_rate"]["Wye"] > 0.8
    assert found["counter_removes"]["Wye"] > 0.6
    assert found["counter_removes"]["Lune"] == found["exploitation_rate"]["Lune"] == 0


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda runs: runs.draws("Wyee"), "Did you mean 'Wye'"),
        (lambda runs: runs.draws("Wye", "egg"), "Did you mean 'eggs'"),
        (lambda runs: runs.draws("Wye", species="sea_trout"), "no sea trout runs"),
        (lambda runs: runs.what_if("Wye", counts=2), "Did you mean 'count'"),
        (lambda runs: cs.estimate_runs(runs.table), "Read one with cs.load_dataset"),
    ],
)
def test_faults_name_the_cure(in_1993, ask, message):
    with pytest.raises(cs.InputError, match=message):
        ask(in_1993)
