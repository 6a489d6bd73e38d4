"""From declared catch to eggs: the arithmetic, the awkward years, and honest intervals."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import catchstats as cs
from catchstats.demo import simulate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def wye(retained=100, released=50, **tables):
    """One river and year. Each other table is given as its one row."""
    rows = {
        "rivers": {"region": "Wales"},
        "catches": {"year": 2020, "species": "salmon", "method": "rod"}
        | {"retained": retained, "released": released},
    } | tables
    frames = {name: pd.DataFrame([{"river": "Wye"} | row]) for name, row in rows.items()}
    return cs.inputs.Dataset.from_tables(**frames)


def estimate(*catch, **tables):
    return cs.estimate_runs(wye(*catch, **tables)).iloc[0]


def count(fish, **more):
    return {"year": 2020, "species": "salmon", "count": fish} | more


def effort(days):
    return {"year": 2020, "method": "rod", "effort": days, "unit": "days"}


def test_the_chain_by_hand():
    row = estimate(
        exploitation_rates={"rate": 0.2},
        raising_factors={"year": 2020, "factor": 1.2},
        biology={"grilse_share": 0.6, "female_share": 0.5, "fecundity": 5000},
    )
    spawners = (900 - 120 - 60 * 0.1) * 0.9
    assert row["basis"] == "stated rate"
    assert row[["total_catch", "run", "spawners"]].tolist() == pytest.approx([180, 900, spawners])
    assert row["eggs"] == pytest.approx(spawners * 0.5 * 5000)
    assert row["eggs_1sw"] + row["eggs_msw"] == pytest.approx(row["eggs"])


def test_with_nothing_but_catch_the_default_is_wide_and_there_are_no_eggs():
    row = estimate()
    assert (row["basis"], row["run"]) == ("default rate", pytest.approx(600))
    assert row["run_upper"] / row["run_lower"] > 8
    assert np.isnan(row["eggs"])


@pytest.mark.parametrize(("position", "run"), [("below_fishery", 1000), ("above_fishery", 1100)])
def test_a_count_comes_first(position, run):
    counts = count(800, efficiency=0.8, position=position)
    row = estimate(counts=counts, exploitation_rates={"rate": 0.9})
    assert (row["basis"], row["run"]) == ("count", pytest.approx(run))


def test_a_count_below_the_kill_is_set_aside():
    with pytest.warns(UserWarning, match="more fish than were counted"):
        row = estimate(counts=count(60))
    assert row["basis"] != "count"
    assert row["run_lower"] >= 100


def test_no_catch_never_means_no_fish():
    fished, closed = estimate(0, 0, effort=effort(400)), estimate(0, 0, effort=effort(0))
    assert fished["run"] > 0
    assert "nothing was caught" in fished["note"]
    assert np.isnan(closed["run"])
    assert "closed" in closed["note"]


def test_catch_with_no_effort_still_gives_a_run():
    row = estimate(effort=effort(0))
    assert row["run"] == pytest.approx(600)
    assert "no declared effort" in row["note"]


@given(st.integers(1, 5000), st.integers(0, 5000), st.floats(0.01, 0.99))
def test_every_fish_is_accounted_for(retained, released, rate):
    row = estimate(retained, released, exploitation_rates={"rate": rate})
    assert retained <= row["run_lower"] + 1e-9 <= row["run"] + 1e-9 <= row["run_upper"] + 2e-9
    assert row["spawners_lower"] >= 0
    assert row[["rod_deaths", "other_losses", "spawners"]].sum() == pytest.approx(row["run"])


def test_a_rivers_error_lasts_from_year_to_year(demo):
    estimates = cs.escapement.run_estimates(demo)
    river = estimates.table.query("basis == 'effort model'")["river"].iloc[0]
    draws = np.log(estimates.draws(river, "run").tail(2))
    assert np.corrcoef(draws)[0, 1] > 0.3


def test_a_total_lies_well_inside_its_interval(england_wales):
    estimates = cs.escapement.run_estimates(england_wales)
    total = estimates.total().iloc[0]
    assert 1.2 * total["run_lower"] < total["run"] < total["run_upper"] / 1.2
    assert estimates.total(["Lune"])["run"].item() == 8300


def test_the_exploitation_rate_dominates_and_a_counter_removes_it(england_wales):
    row = cs.escapement.run_estimates(england_wales).uncertainty().set_index("river").loc["Wye"]
    assert row["exploitation_rate"] > 0.8
    assert row["counter_removes"] > 0.6


def test_the_demos_truth_is_recovered():
    """Rivers share the error of their calibration, so coverage shows only over many datasets."""
    tables = []
    for simulation in map(simulate, range(1, 9)):
        runs = cs.estimate_runs(simulation.data).query("basis != 'count'").dropna(subset="run")
        keys = ["river", "year", "species"]
        tables.append(runs.merge(simulation.truth.runs, on=keys, suffixes=("", "_true")))
    runs = pd.concat(tables)
    for name in ("run", "eggs"):
        rows = runs.dropna(subset=name)
        covered = rows[f"{name}_true"].between(rows[f"{name}_lower"], rows[f"{name}_upper"])
        assert 0.85 <= covered.mean() <= 0.97
        assert 0.8 < (rows[name] / rows[f"{name}_true"]).median() < 1.25


def test_norways_hidden_counts_are_predicted(real, tmp_path):
    cs.inputs.import_files(sorted(real.glob("norway/*.csv")), tmp_path)
    data = cs.load_dataset(tmp_path)
    for hide, most in (("river", 1.55), ("year", 1.35)):
        scores = cs.escapement.check_against_counts(data, hide=hide).scores().iloc[0]
        assert scores["runs"] == 261
        assert 0.85 <= scores["covered"] <= 0.95
        assert scores["error_factor"] <= most


@pytest.mark.parametrize(
    "table", ["summary", "runs", "ages", "uncertainty", "check", "rod-classes"]
)
def test_assess_prints_each_table(command, root, table):
    done = command("assess", root / "data" / "england-wales-1993", "--table", table)
    assert (done.code, "Lune" in done.out) == (0, True)
