"""Rates calibrated on counted rivers find known runs, with intervals that cover as they claim."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.demo import simulate
from catchstats.escapement import check_against_counts, run_estimates
from tests.escapement.rivers import rod_rivers

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")
RUN_SD = 0.25


@pytest.fixture(scope="module")
def planted():
    """Forty rivers of which half are counted. Fishing varies between years as much as runs do."""
    random = np.random.default_rng(1)
    years = pd.DataFrame({"year": range(2015, 2025)})
    truth = pd.DataFrame({"river": [f"R{n:02}" for n in range(40)]}).merge(years, how="cross")

    def by_river(sd):
        return random.lognormal(0, sd, 40).repeat(10)

    effort = 1000 * by_river(0.6)
    run = 8000 * by_river(0.6) * random.lognormal(0, RUN_SD, 400)
    pressure = 1e-4 * effort * by_river(0.15) * random.lognormal(0, RUN_SD, 400)
    rivers = truth[["river"]].drop_duplicates()
    data = rod_rivers(
        truth.assign(retained=np.rint(-run * np.expm1(-pressure))),
        effort=truth.assign(effort=effort),
        counts=truth.assign(count=run)[:200],
        biology=rivers.assign(grilse_share=0.5, female_share=0.5, fecundity=4000),
        limits=rivers.assign(limit_eggs=1e7),
    )
    estimates = run_estimates(data)
    return data, estimates, estimates.table.assign(true_run=run)[200:]


def test_effort_explains_the_rates_of_uncounted_rivers(planted):
    data, _, found = planted
    pooled = cs.estimate_runs(data.with_assumptions(exploitation_predictors=[]))[200:]
    errors = [np.log(runs["run"] / found["true_run"]).std() for runs in (found, pooled)]
    assert (set(found["basis"]), set(pooled["basis"])) == ({"effort model"}, {"pooled rate"})
    assert errors[0] < np.hypot(0.15, RUN_SD) < 0.5 < errors[1]


def test_a_rivers_error_lasts_from_year_to_year(planted):
    draws = np.log(planted[1].draws("R39", "run").tail(2))
    assert np.corrcoef(draws)[0, 1] > 0.3


def test_status_gets_back_the_scatter_that_calibration_smooths_away(planted):
    data, _, found = planted
    assert np.log(found["run"]).groupby(found["river"]).std().mean() < 0.8 * RUN_SD
    targets = cs.compliance(data).query("year == 2024").groupby("basis")["management_target"]
    scatter = np.log(targets.median() / 1e7) / 0.8416
    assert scatter["effort model"] == pytest.approx(scatter["count"], rel=0.15)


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


@pytest.fixture(scope="module")
def norway(real):
    table = pd.read_csv(real / "norway" / "counted_rivers.csv")
    counts = table[["river", "year", "count", "efficiency"]].assign(position="above_fishery")
    return rod_rivers(table[["river", "year", "retained", "released"]], counts=counts)


@pytest.mark.parametrize(("hide", "most"), [("river", 1.55), ("year", 1.35)])
def test_norways_hidden_counts_are_predicted(norway, hide, most):
    scores = check_against_counts(norway, hide=hide).scores().iloc[0]
    assert scores["runs"] == 261
    assert 0.85 <= scores["covered"] <= 0.95
    assert scores["error_factor"] <= most


def test_the_check_gives_what_a_dataset_without_those_counts_would(england_wales):
    columns = ["run", "run_lower", "run_upper"]
    checked = check_against_counts(england_wales).table.set_index("river").loc["Lune"]
    hidden = england_wales.with_tables(counts=england_wales.counts.query("river != 'Lune'"))
    estimated = cs.estimate_runs(hidden).set_index("river").loc["Lune"]
    assert checked["counted_run"] == 8300
    assert checked[columns].tolist() == pytest.approx(estimated[columns].tolist())
