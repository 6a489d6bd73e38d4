from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import catchstats as cs
from catchstats.demo import simulate
from catchstats.risk import river_life_cycle, stock_status
from tests.risk.counted_rivers import ATTAINMENTS, NOISE, counted_rivers, without


@pytest.fixture(scope="module")
def counted():
    return stock_status(counted_rivers())


@pytest.fixture(scope="module")
def demo_status(demo):
    return stock_status(demo)


@pytest.fixture(scope="module")
def conwy_and_lune(england_wales):
    return england_wales.with_tables(
        habitat=england_wales.habitat.query("river in ['Conwy', 'Lune']")
    )


def now(table):
    return table[table["year"] == 2024].set_index("river")


def test_exact_counts_and_limits_give_the_answer_of_a_plain_table():
    table = pd.concat(
        pd.DataFrame({"river": river, "year": range(2014, 2025), "eggs": shares, "limit_eggs": 1})
        for river, shares in ATTAINMENTS.items()
    )
    found = cs.compliance(counted_rivers())
    expected = cs.compliance(table)["probability"]
    assert found["probability"].to_numpy() == pytest.approx(expected, abs=0.001)
    assert set(now(found)["basis"]) == {"count"}


def test_error_in_the_limit_and_the_eggs_is_carried_into_the_probability():
    data = counted_rivers({"Level": [1.3] * 10}, eggs_per_spawner_cv=0.2)
    factor = np.exp(0.25 * stats.norm.ppf(0.95))
    data = data.with_tables(limits=data.limits.assign(lower=1.2e6 / factor, upper=1.2e6 * factor))
    expected = stats.norm.cdf(np.log(1.3) / np.hypot(0.2, 0.25))
    assert now(cs.compliance(data))["probability"].item() == pytest.approx(expected, abs=0.025)


def test_a_status_on_the_default_rate_says_so_and_is_less_sure(counted):
    with pytest.warns(cs.CatchstatsWarning, match="rests on a default exploitation rate"):
        guessed = now(cs.compliance(without(counted_rivers(), "counts")))
    assert guessed["default_rate"].all()
    assert not counted.rivers["default_rate"].any()
    assert guessed["probability"]["Ample"] < 0.95 < now(counted.rivers)["probability"]["Ample"]


def test_adding_a_river_leaves_the_others_numbers_as_they_were():
    def assessed(rivers):
        return stock_status(without(counted_rivers(rivers), "counts")).years

    crowded = assessed({"Added": NOISE, **ATTAINMENTS}).query("river != 'Added'")
    pd.testing.assert_frame_equal(crowded.reset_index(drop=True), assessed(ATTAINMENTS))


def test_last_years_status_uses_no_later_data(counted):
    then = stock_status(counted_rivers(), year=2023).rivers
    assert counted.rivers["previous_probability"].tolist() == then["probability"].tolist()
    assert counted.rivers["change"].tolist() == ["Same", "Same", "Worse", "Same"]


def test_a_datasets_settings_are_its_rules_unless_the_call_overrides_them():
    data = counted_rivers(compliance_window=6, compliance_horizon=2)
    assert sorted(set(cs.compliance(data)["year"])) == list(range(2019, 2027))
    assert cs.compliance(data, horizon=0)["year"].max() == 2024


def test_each_river_without_a_full_assessment_has_its_reason():
    gone, stale = [1, *[np.nan] * 10], [*NOISE[:-2], np.nan, np.nan]
    data = counted_rivers(dict.fromkeys("ABC", NOISE) | {"Gone": gone, "Stale": stale})
    limits, biology = data.limits.query("river != 'A'"), data.biology.query("river != 'B'")
    status = stock_status(data.with_tables(limits=limits, biology=biology))
    assert {entry.river: entry.reason for entry in status.skipped + status.cautions} == {
        "A": "has no conservation limit",
        "B": "has no female share and fecundity to give its eggs",
        "Gone": "has no estimate of its salmon run in 2015 to 2024",
        "Stale": "has no estimate of eggs for 2024, so its status comes from the trend up to 2022",
    }


def test_a_dataset_with_no_limits_has_empty_tables_and_no_fault():
    status = stock_status(without(counted_rivers(), "limits"))
    tables = [status.schemes, status.shortfalls, status.assumption_moves, status.companion_trends]
    assert all(table().empty for table in tables)
    assert "has no conservation limit" in repr(status)


def test_one_years_shortfall_and_cut_are_those_on_paper():
    status = stock_status(counted_rivers({"Short": [0.8], "Far": [0.5], "Well": [1.1]}))
    shortfalls = status.shortfalls().set_index("river")
    # 800 fish reach Short's estuary and 320 are killed. It lacks 120 of its 600 spawners.
    columns = ["shortfall_eggs", "shortfall_fish", "exploitation", "exploitation_needed", "cut"]
    assert shortfalls.loc["Short", columns].tolist() == pytest.approx([24e4, 120, 0.4, 0.25, 0.375])
    assert shortfalls["cut"]["Far"] == pytest.approx(300 / 200)
    assert np.isnan(shortfalls["exploitation_needed"]["Far"])
    assert "Well" not in shortfalls.index


def test_a_river_with_no_eggs_lacks_its_whole_limit():
    status = stock_status(counted_rivers({"Empty": [0.0], "Well": [2.0]}))
    assert status.shortfalls()["shortfall_fish"].tolist() == pytest.approx([600])
    assert status.assumption_moves()["needed"].isna().all()


@pytest.mark.parametrize(
    ("assumption", "table", "column"),
    [
        ("limit_eggs", "limits", "limit_eggs"),
        ("count", "counts", "count"),
        ("eggs_per_spawner", "biology", "fecundity"),
    ],
)
def test_moving_an_assumption_as_far_as_stated_gives_an_even_chance(
    counted, assumption, table, column
):
    change = counted.assumption_moves().set_index(["river", "assumption"])["change"]
    data = counted_rivers()
    rows = getattr(data, table)
    moved = rows.assign(**{column: rows[column] * (1 + change["Brink", assumption])})
    found = now(cs.compliance(data.with_tables(**{table: moved})))
    assert found["probability"]["Brink"] == pytest.approx(0.5, abs=0.005)


def test_the_marine_survival_needed_gives_the_limit_needed(conwy_and_lune):
    moves = stock_status(conwy_and_lune).assumption_moves().query("river == 'Conwy'")
    needed = moves.set_index("assumption")["needed"]
    survival = dict.fromkeys(["grilse_survival", "msw_survival"], needed["marine_survival"])
    limit = cs.limits.limit_estimates(conwy_and_lune.with_assumptions(**survival), rivers=["Conwy"])
    assert limit.table["limit_eggs"].item() == pytest.approx(needed["limit_eggs"], rel=0.001)


def test_a_trend_is_set_beside_the_nets_and_the_others_of_its_class():
    rates = {"A": -0.1, "B": 0.02, "C": 0.06}
    data = counted_rivers({river: (1 + rate) ** np.arange(10) for river, rate in rates.items()})
    status = stock_status(data)
    trends = status.companion_trends()
    for column in ("eggs", "net_catch"):
        assert trends[column].tolist() == pytest.approx([*rates.values()])
    assert trends["similar_rivers"].tolist() == pytest.approx([0.04, -0.02, -0.04])
    classes = pd.DataFrame({"river": ["A", "B"], "cluster": 1})
    similar = status.companion_trends(classes)["similar_rivers"]
    assert similar.tolist() == pytest.approx([0.02, -0.1, np.nan], nan_ok=True)


def test_the_1993_rivers_have_only_the_one_year_schemes(england_wales):
    with pytest.warns(cs.CatchstatsWarning):
        found = cs.compliance(england_wales)
    assert set(found["status"]) == {"Not assessed"}
    passes = [(found[name] == "Pass") for name in ("fail_safe", "face_value", "benefit_of_doubt")]
    assert ((passes[0] <= passes[1]) & (passes[1] <= passes[2])).all()
    assert 0 < passes[0].sum() < passes[1].sum() < passes[2].sum() < len(found)


def test_no_sure_verdict_on_the_demo_is_contradicted_by_its_true_eggs(demo_status):
    found = now(demo_status.rivers)
    truth = simulate().truth.runs.query("species == 'salmon'")
    truth = truth.merge(found["limit_eggs"].reset_index())[["river", "year", "eggs", "limit_eggs"]]
    passes = now(cs.compliance(truth))["probability"] >= 0.5
    sure = found[found["status"].isin(["At risk", "Not at risk"])]
    assert sure["status"].nunique() == 2
    assert (passes[sure.index] == (sure["status"] == "Not at risk")).all()


def test_a_counted_river_is_misjudged_less_often_than_one_without_a_counter(demo_status):
    counted, uncounted = (
        demo_status.error_rates(river).rates.set_index("scheme").sum(axis=1)["face_value"]
        for river in ("Aldwen", "Isker")
    )
    assert counted < 0.7 * uncounted


def test_a_rivers_unfished_life_cycle_settles_where_its_curve_meets_its_line(conwy_and_lune):
    with pytest.warns(cs.CatchstatsWarning, match="match_recent=True"):
        river = river_life_cycle(conwy_and_lune, "Conwy")
    fishing = {"nets": cs.risk.Fishery(), "rods": cs.risk.Fishery(), "in_river_survival": 1}
    steady = replace(river, **fishing, freshwater_sd=0, marine_sd=0)
    eggs = steady.simulate(years=1000, runs=1)["eggs"].iloc[-1]
    limits = cs.limits.limit_estimates(conwy_and_lune, rivers=["Conwy"])
    smolts = limits.curves["Conwy"].predict(np.array([eggs]))[0]
    assert smolts * limits.lines["Conwy"].eggs_per_smolt == pytest.approx(eggs, rel=1e-6)


def test_a_matched_life_cycle_keeps_the_rivers_own_run_and_eggs(conwy_and_lune):
    river = river_life_cycle(conwy_and_lune, "Lune", match_recent=True)
    lune = cs.escapement.run_estimates(conwy_and_lune).table.set_index("river").loc["Lune"]
    assert river.equilibrium_eggs() == pytest.approx(lune["eggs"])
    assert river.rods.exploitation_rate == pytest.approx(1434 / 8300)


@pytest.mark.parametrize(
    ("river", "message"), [("Ampel", "Did you mean 'Ample'"), ("Ample", "has no curve")]
)
def test_a_life_cycle_needs_a_river_with_a_curve(river, message):
    with pytest.raises(cs.InputError, match=message):
        river_life_cycle(counted_rivers(), river)


def test_a_fisherys_productivities_are_its_rivers_unfished_runs_unless_stated():
    data = counted_rivers({"Ample": [3] * 5, "Brink": [0.9] * 5}, mixed_stock_probability=0.9)
    risk = cs.mixed_stock_risk(data, 1.2)
    stocks = pd.DataFrame({"river": ["Ample", "Brink"], "limit_fish": 600, "female_share": 0.5})
    plain = cs.mixed_stock_risk(stocks.assign(productivity=[3 / 0.6, 0.9 / 0.6]), 1.2)
    pd.testing.assert_frame_equal(risk.stocks, plain.stocks)
    assert risk.allowed_catch(5000).catch == plain.allowed_catch(5000, probability=0.9).catch
    stated = data.with_tables(fisheries=data.fisheries.assign(productivity=[1, 2]))
    assert (risk.binding_river, cs.mixed_stock_risk(stated).binding_river) == ("Brink", "Ample")


def test_a_dataset_with_no_fishery_or_several_says_what_to_do(demo):
    with pytest.raises(cs.InputError, match=r"Add fisheries\.csv"):
        cs.mixed_stock_risk(without(demo, "fisheries"))
    with pytest.raises(cs.InputError, match=r"Name one.*Great Sound nets"):
        cs.mixed_stock_risk(demo)
