"""The simulated data follows from its truth, and the shipped files from the generator."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.catch.totals import catch_totals
from catchstats.demo import simulate
from catchstats.demo.writing import write_dataset
from catchstats.inputs.schema import schemas

SEASON = ["river", "year", "species"]


@pytest.fixture(scope="module")
def simulation():
    return simulate()


@pytest.fixture(scope="module")
def runs(simulation):
    return simulation.truth.runs.set_index(SEASON)


def test_the_shipped_files_are_what_the_generator_gives(simulation, root, tmp_path):
    write_dataset(simulation.data, tmp_path)
    shipped = {file.name: file for file in (root / "data" / "demo").glob("[!.]*")}
    assert sorted(shipped) == sorted(file.name for file in tmp_path.iterdir())
    stale = [n for n, file in shipped.items() if file.read_text() != (tmp_path / n).read_text()]
    assert not stale, "Run: python -m catchstats.demo data/demo"
    assert sum(file.stat().st_size for file in shipped.values()) < 7e6


def test_the_shipped_files_load_as_the_simulated_tables(simulation, demo):
    assert demo.simulated
    for name, table in simulation.data.tables.items():
        pd.testing.assert_frame_equal(getattr(demo, name), table, check_dtype=False, obj=name)


def test_every_table_of_figures_is_filled(simulation):
    assert {name for name in schemas() if not simulation.data.has(name)} <= {"aliases"}


def test_another_seed_changes_the_fish_but_not_the_rivers(simulation):
    other = simulate(2)
    assert other.data.habitat.equals(simulation.data.habitat)
    assert other.truth.rivers.equals(simulation.truth.rivers)
    assert (other.truth.runs["run"] != simulation.truth.runs["run"]).mean() > 0.95


def test_a_negative_seed_is_refused():
    with pytest.raises(cs.InputError, match="seed is -1"):
        simulate(-1)


def test_every_fish_is_accounted_for(runs):
    assert (runs["estuary_run"] == runs["net_catch"] + runs["run"]).all()
    assert (runs["rod_catch"] == runs["retained"] + runs["released"]).all()
    assert runs["spawners"].between(0, runs["run"] - runs["retained"]).all()


def test_net_catches_are_declared_in_full(simulation, runs):
    nets = catch_totals(simulation.data).query("method == 'net'").set_index(SEASON)
    assert (nets["catch"] == runs.loc[nets.index, "net_catch"]).all()
    assert nets["catch"].sum() == runs["net_catch"].sum()


@pytest.mark.parametrize(("species", "weight"), [("salmon", 0.3), ("sea_trout", 0.5)])
def test_w27s_raising_formula_recovers_the_total_rod_catch(simulation, runs, species, weight):
    effort = simulation.data.effort.query("method == 'rod'").groupby(["river", "year"]).max()
    factor = weight * effort["licences"] / effort["returns"] + 1 - weight
    rods = catch_totals(simulation.data).query("method == 'rod'").set_index(SEASON)
    declared = rods["catch"].xs(species, level="species").loc[factor.index]
    total = runs["rod_catch"].xs(species, level="species").loc[factor.index].sum()
    assert declared.sum() < 0.9 * total
    assert (declared * factor).sum() == pytest.approx(total, rel=0.005)


def test_counts_over_their_efficiency_give_the_fish_that_passed(simulation, runs):
    counts = simulation.data.counts
    years = counts.assign(fish=counts["count"] / counts["efficiency"]).groupby(SEASON)
    seen = years["fish"].sum(skipna=False).dropna()
    above = years["position"].first() == "above_fishery"
    passed = (runs["run"] - runs["retained"] * above).loc[seen.index]
    assert 0 < above.mean() < 1
    assert np.abs(seen / passed - 1).max() < 0.06


def test_exploitation_varies_between_rivers_and_years(runs):
    rates = np.log(runs["exploitation_rate"].xs("salmon", level="species")).groupby("river")
    assert rates.mean().std() == pytest.approx(0.5, abs=0.1)
    assert rates.std().mean() == pytest.approx(0.3, abs=0.05)


def test_the_flow_slope_is_in_the_catches(simulation):
    flows = simulation.data.flows
    months = [
        flows["river"],
        flows["date"].dt.year.rename("year"),
        flows["date"].dt.month.rename("month"),
    ]
    flow = flows.groupby(months)["flow_m3s"].mean()
    catch = catch_totals(simulation.data, ["river", "year", "month", "species", "method"])
    table = catch.query("species == 'salmon' and method == 'rod'").join(flow, on=flow.index.names)
    table = table[table["river"].isin(["Aldwen", "Lathen", "Merrow"]) & (table["month"] > 4)]
    model = cs.fit_each(
        "catch ~ log(flow_m3s) + factor(month) + factor(year)",
        table,
        by="river",
        family="quasipoisson",
    )
    slopes = model.coefficients().query("term == 'log(flow_m3s)'")
    assert slopes["estimate"].mean() == pytest.approx(simulation.truth.flow_slope, abs=0.06)


def test_the_dry_summers_have_about_half_the_flow(simulation):
    flows = simulation.data.flows.query("river == 'Aldwen' and 6 <= date.dt.month <= 9")
    summers = flows.groupby(flows["date"].dt.year)["flow_m3s"].mean()
    dry = summers.index.isin(simulation.truth.dry_summers)
    assert summers[dry].max() < summers[~dry].median()
    assert summers[dry].mean() / summers[~dry].mean() == pytest.approx(0.5, abs=0.1)


def test_the_records_have_an_archives_gaps(demo):
    rods = demo.catches.query("method == 'rod'")
    years = rods.groupby("river")["year"].agg(["min", "nunique"])
    assert (years.loc["Pellin", "min"], years.loc["Kelder", "nunique"]) == (2009, 23)
    assert rods["retained"].isna().any()
    assert (rods["retained"] + rods["released"] == 0).any()
    assert (demo.effort["effort"] == 0).any()
    assert demo.catches.query("method == 'net' and river == 'Nantel'")["year"].max() == 2014
    totals = rods.groupby("year")[["retained", "released"]].sum()
    released = totals["released"] / totals.sum(axis=1)
    assert released[2000] < 0.45 and released[2024] > 0.85
