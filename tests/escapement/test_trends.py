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
