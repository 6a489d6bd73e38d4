from itertools import product

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.catch import fit_flow_model, nets_against_rods, peak_flow, reach_components

STOCK = np.random.default_rng(0).normal(0, 0.4, 20)


def months(seed=1, peak=30.0, noise=0.0, **columns):
    """Twenty years whose catch peaks at a known flow, and whose effort is the root of the flow."""
    random = np.random.default_rng(seed)
    table = pd.DataFrame(product(range(2000, 2020), range(5, 9)), columns=["year", "month"])
    flow = random.lognormal(3, 0.7, len(table))
    logs = 12 + STOCK[table["year"] - 2000] + 0.2 * table["month"] - 0.3 * np.log(flow / peak) ** 2
    catch = np.exp(logs + random.normal(0, noise, len(table))).round()
    season = np.where(table["month"] < 7, "early", "late")
    return table.assign(flow=flow, catch=catch, effort=1e4 * flow**0.5, season=season, **columns)


def slope(model, term):
    return model.coefficients().set_index("term")["estimate"][term]


@pytest.mark.parametrize("family", ["gaussian", "quasipoisson"])
def test_catch_peaks_at_the_true_flow(family):
    model = fit_flow_model(months().drop(columns="season"), family=family)
    assert peak_flow(model)["flow"][0] == pytest.approx(30, rel=1e-3)


def test_catch_per_effort_peaks_lower_where_effort_rises_with_flow():
    table = months().drop(columns="season")
    model = fit_flow_model(table, family="quasipoisson", per_effort=True)
    assert peak_flow(model)["flow"][0] == pytest.approx(30 * np.exp(-0.5 / 0.6), rel=1e-3)


def test_the_peak_is_the_same_however_the_curve_is_written():
    curves = ["log(flow) + I(log(flow)^2)", "poly(log10(flow), 2)"]
    first, second = (peak_flow(cs.fit(f"log(catch) ~ {c}", months(noise=0.2))) for c in curves)
    pd.testing.assert_frame_equal(first, second)


def test_at_the_ends_of_the_peaks_interval_the_slope_is_just_significant():
    model = fit_flow_model(months(noise=0.05))
    for end in peak_flow(model).loc[0, ["lower", "upper"]]:
        tangent = np.zeros(len(model.coefficients()))
        tangent[1:3] = 1, 2 * np.log(end)
        assert model.combine(tangent)["p_value"][0] == pytest.approx(0.05)


def test_a_peak_beyond_the_flows_observed_is_not_given():
    peak = peak_flow(fit_flow_model(months(peak=500).drop(columns="season"))).iloc[0]
    assert np.isnan(peak["flow"])
    assert "no peak within" in peak["note"]


def test_effort_on_flow_and_a_slope_for_each_month_recover_their_truth():
    effort = fit_flow_model(months(), "effort_on_flow")
    assert slope(effort, "log(flow)") == pytest.approx(0.5, abs=1e-3)
    table = months().assign(catch=lambda rows: 1e5 * rows["flow"] ** (rows["month"] / 10))
    slopes = fit_flow_model(table, "monthly_slopes").slopes("log(flow)", by="month")
    np.testing.assert_allclose(slopes.iloc[:, 1], [0.5, 0.6, 0.7, 0.8], atol=1e-3)


@pytest.mark.filterwarnings("ignore:The model fits every row exactly")
def test_catch_in_proportion_to_effort_has_a_slope_of_one():
    model = fit_flow_model(months().assign(catch=lambda rows: rows["effort"]), "catch_on_effort")
    assert slope(model, "log(effort + 1)") == pytest.approx(1)


def test_rivers_in_one_model_keep_their_own_peaks_and_share_their_years():
    table = pd.concat([months(1, 30, 0.05, river="A"), months(2, 15, 0.05, river="B")])
    model = fit_flow_model(table, "rivers")
    np.testing.assert_allclose(peak_flow(model, by="river")["flow"], [30, 15], rtol=0.06)
    tests = model.anova().set_index("term")["p_value"]
    assert tests["factor(year)"] < 1e-9 < 0.01 < tests["river:factor(year)"]
    with pytest.raises(cs.InputError, match="more than one curve"):
        peak_flow(model)


def test_the_share_of_a_reach_follows_flow():
    table = months()
    share = 1 / (1 + (table["flow"] / 20) ** 0.8)
    lower = table.assign(beat="Lower", catch=(1e5 * share).round())
    beats = pd.concat([lower, table.assign(beat="Upper", catch=1e5 - lower["catch"])])
    binomial = fit_flow_model(beats, "reach_share", reach="Lower", family="binomial")
    assert slope(binomial, "log(flow)") == pytest.approx(-0.8, abs=1e-3)
    arcsine = fit_flow_model(beats, "reach_share", reach="Lower")
    np.testing.assert_allclose(np.sin(arcsine.fitted()) ** 2, share, atol=0.03)


def test_the_first_component_of_the_reaches_is_the_stock():
    table = pd.concat([months(seed, noise=0.1, beat=f"Beat {seed}") for seed in range(3)])
    found = reach_components(table)
    for _, scores in found.scores.groupby("season"):
        assert np.corrcoef(scores["pc1"], STOCK)[0, 1] > 0.98


@pytest.mark.parametrize("family", ["gaussian", "quasipoisson"])
def test_nets_and_rods_agree_once_the_nets_decline_is_taken_out(family):
    nets, rods = months(1, noise=0.05), months(2, noise=0.05)
    nets["catch"] = (nets["catch"] * 0.7 ** (nets["year"] - 2000)).round()
    table = nets_against_rods(nets, rods, family=family).table
    assert table["years"].tolist() == [10, 10]
    assert (table["correlation"] > 0.9).all()


def test_nets_that_fish_one_season_are_compared_with_rods_in_that_season():
    nets = months(1, noise=0.05).query("season == 'late'")
    table = nets_against_rods(nets, months(2, noise=0.05)).table
    assert table["season"].tolist() == ["late"]
    assert table["correlation"][0] > 0.9


def test_reaches_need_only_one_season():
    table = pd.concat([months(seed, noise=0.1, beat=f"Beat {seed}") for seed in range(3)])
    scores = reach_components(table.assign(season="all")).scores
    assert np.corrcoef(scores["pc1"], STOCK)[0, 1] > 0.98


@pytest.mark.parametrize(
    ("step", "terms"),
    [
        ("day", {"log(previous_flow)", "weekday", "factor(month):factor(year)"}),
        ("week", {"log(previous_flow)", "factor(fortnight):factor(year)"}),
    ],
)
def test_days_and_weeks_bring_their_own_factors(demo, step, terms):
    table = cs.catch.catch_flow_table(demo, step=step, river="Aldwen")
    assert terms <= set(fit_flow_model(table).terms)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (months(river=["A", "B"] * 40), {}, "holds 2 rivers"),
        (months(), {"per_effort": True}, "count family"),
        (months(), {"model": "reach_share"}, "by='beat'"),
        (months(beat="Top"), {"model": "reach_share", "reach": "top"}, "Did you mean 'Top'"),
        (months()[:40], {"model": "detrended"}, "13 or more"),
    ],
)
def test_a_model_that_does_not_suit_the_table_names_the_cure(table, options, message):
    with pytest.raises(cs.InputError, match=message):
        fit_flow_model(table, **options)
