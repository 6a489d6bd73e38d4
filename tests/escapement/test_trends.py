"""W27's trends for rivers without counters, against closed forms."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
STEADY = pd.DataFrame({"year": range(2000, 2011), "catch": 100.0, "effort": 1000.0})


@pytest.mark.parametrize(
    ("method", "options", "effort"),
    [
        ("line", {"benchmark_year": 1990, "benchmark_effort": 500, "yearly_change": 10}, 600),
        ("beat", {"beat_cpue": pd.Series({2000: 0.25})}, 400),
        ("power", {"e": 30, "f": 0.5}, 300),
        ("linear", {"e": 30, "f": 2}, 230),
    ],
)
def test_four_ways_to_get_effort(method, options, effort):
    table = pd.DataFrame({"year": [2000, 2001], "catch": 100, "effort": [np.nan, 77]})
    found = cs.escapement.estimate_effort(table, method, **options)
    assert found["effort"].tolist() == pytest.approx([effort, 77])


def test_three_scenarios_of_catchability():
    trends = cs.escapement.run_trends(STEADY, benchmark_year=2000, exploitation_rate=0.2)
    runs = trends.table.query("year == 2010").set_index("scenario")["run"].to_dict()
    assert runs == pytest.approx({"rising": 500 / 1.35, "constant": 500, "falling": 500 / 0.65})
    assert trends.changes["direction"].item() == "unclear"


def test_falling_catchability_runs_out_after_28_years():
    table = pd.DataFrame({"year": range(1970, 2001), "catch": 100.0, "effort": 1000.0})
    trends = cs.escapement.run_trends(table, benchmark_year=1970, exploitation_rate=0.2).table
    assert trends.query("scenario == 'falling'").dropna(subset="run")["year"].max() == 1998


def test_table_29():
    printed = pd.read_csv(Path(__file__).parent / "reference" / "w27_table_29.csv")
    for rate, escaping, per_catch in printed.itertuples(index=False):
        table = cs.escapement.run_trends(STEADY, exploitation_rate=rate).table
        row = table.query("scenario == 'constant'").iloc[0]
        assert row["escaping_share"] == pytest.approx(escaping)
        assert row["escaping_per_catch"] == pytest.approx(per_catch, abs=0.01)


def test_catch_rates_that_hide_a_decline():
    run = np.geomspace(4000, 400, 11)
    noise = np.random.default_rng(1).lognormal(0, 0.03, 11)
    found = cs.escapement.fit_catchability(STEADY.assign(run=run, catch=4 * run**0.6 * noise))
    assert found["b"].item() == pytest.approx(-0.4, abs=0.03)
    assert found["hides_decline"].item()


def test_the_run_within_a_season_follows_the_count(demo):
    table = cs.escapement.in_season_runs(demo).table.dropna(subset=["cumulative_count", "lower"])
    assert 0.85 < table["cumulative_count"].between(table["lower"], table["upper"]).mean() < 0.96


def test_nets_rods_and_escapement_share_the_run_into_the_estuary():
    table = cs.escapement.run_trends(STEADY.assign(net_catch=125), exploitation_rate=0.2).table
    row = table.query("scenario == 'constant'").iloc[0]
    assert row[["net_share", "rod_share", "escaping_share"]].tolist() == pytest.approx(
        [125 / 625, 100 / 625, 400 / 625]
    )


def test_each_period_takes_its_counted_year_as_its_benchmark():
    counted = STEADY.assign(run=STEADY["year"].map({2001: 400, 2009: 1000}))
    trends = cs.escapement.run_trends(counted, breaks=[2005])
    assert trends.benchmarks[["year", "basis"]].to_numpy().tolist() == [
        [2001, "count"],
        [2009, "count"],
    ]
    runs = trends.table.query("scenario == 'constant'")["run"]
    assert runs.tolist() == pytest.approx([400] * 5 + [1000] * 6)


def test_a_fall_steeper_than_any_scenario_is_down_and_a_blank_year_deepens_it():
    catch = [100.0] * 6 + [50, 50, 50, 50, 0]
    changes = cs.escapement.run_trends(STEADY.assign(catch=catch)).changes.iloc[0]
    assert (changes["constant"], changes["direction"]) == (pytest.approx(-0.6), "down")


def test_effort_relations_come_from_a_logbooks_months():
    catch = np.array([1, 4, 9, 25])
    dates = [f"2020-0{month}-01" for month in range(5, 9)]
    trips = pd.DataFrame({"date": dates, "salmon": catch, "hours": 140 * catch**0.5})
    assert cs.escapement.fit_effort_relation(trips) == pytest.approx({"e": 140, "f": 0.5})
    straight = cs.escapement.fit_effort_relation(trips.assign(hours=90 + 7 * catch), "linear")
    assert straight == pytest.approx({"e": 90, "f": 7})


@pytest.mark.parametrize(
    ("call", "options", "message"),
    [
        ("run_trends", {"benchmark_year": 1990}, "benchmark_year cannot be 1990"),
        ("run_trends", {"exploitation_rate": 20}, "looks like a percentage"),
        ("estimate_effort", {"method": "power", "e": 3}, "f is None"),
        ("estimate_effort", {"method": "beat", "e": 3}, "no use for e"),
        ("fit_catchability", {}, "no column 'run'"),
    ],
)
def test_faults_name_the_cure(call, options, message):
    with pytest.raises(cs.InputError, match=message):
        getattr(cs.escapement, call)(STEADY, **options)
