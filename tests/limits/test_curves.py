"""Targets and equilibria against their definitions, and curves built from parts."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import catchstats as cs
from catchstats.limits import (
    BevertonHolt,
    Cushing,
    Ricker,
    Shepherd,
    age_curve,
    fit_habitat_curve,
    habitat_curve,
    replacement_line,
)
from catchstats.limits.summed import SummedCurve

LINE = 600
alphas, betas = st.floats(0.003, 0.2), st.floats(1e-7, 10)
parts = st.lists(st.tuples(alphas, st.floats(1e-4, 0.1)), min_size=1, max_size=4)
curves = st.one_of(
    st.builds(BevertonHolt, alphas, betas),
    st.builds(Ricker, alphas, betas),
    st.builds(Shepherd, alphas, betas, st.floats(0.5, 6)),
    st.builds(Cushing, alphas, st.floats(0.2, 0.9)),
    st.builds(
        lambda kind, terms: SummedCurve(kind(*np.transpose(terms))),
        st.sampled_from([BevertonHolt, Ricker]),
        parts,
    ),
)


@given(curves)
def test_no_stock_leaves_a_greater_surplus_than_maximum_gain(curve):
    best = curve.max_gain(LINE)
    others = best * np.geomspace(1e-3, 1e3, 4000)
    surplus = LINE * curve.predict(best) - best
    assert (LINE * curve.predict(others) - others).max() <= surplus * (1 + 1e-9)


@given(curves)
def test_each_target_meets_its_definition(curve):
    table = curve.reference_points(LINE, replacement_shares=[0.5], smolt_shares=[0.9])
    stock, smolts = (table.set_index("target")[name] for name in ("stock", "recruits"))
    assert LINE * smolts["replacement"] == pytest.approx(stock["replacement"])
    assert stock["share_of_replacement"] == pytest.approx(stock["replacement"] / 2)
    assert smolts["share_of_max_smolts"] == pytest.approx(0.9 * smolts["max_smolts"])
    assert smolts["max_smolts"] >= smolts.max() * (1 - 1e-9)


@given(curves, st.floats(0.01, 1e4))
def test_a_larger_river_has_a_target_larger_in_proportion(curve, factor):
    expected = factor * curve.max_gain(LINE)
    assert curve.scaled(factor).max_gain(LINE) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("far_alpha", "near"), [(0.004, True), (0.006, False)])
def test_of_two_peaks_of_gain_the_higher_is_found(far_alpha, near):
    curve = SummedCurve(Ricker(np.array([0.5, far_alpha]), np.array([0.05, 0.0002])))
    stock = np.geomspace(1, 20_000, 200_000)
    expected = stock[np.argmax(LINE * curve.predict(stock) - stock)]
    assert (expected < 100) == near
    assert curve.max_gain(LINE) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("rate", [0, 0.5, 0.9, 0.99])
def test_a_stock_fished_for_many_generations_settles_at_its_equilibrium(rate):
    curve, eggs = BevertonHolt(0.03, 0.004), 100.0
    for _ in range(500):
        eggs = curve.predict(eggs) * LINE * (1 - rate)
    found = curve.equilibrium(LINE, exploitation=[rate], eggs_per_fish=2000).iloc[0]
    assert found["escapement"] == pytest.approx(eggs / 2000, abs=1e-9)
    assert found["catch"] == pytest.approx(found["run"] - found["escapement"])


def test_the_most_catch_comes_at_maximum_gain():
    curve = BevertonHolt(0.03, 0.004)
    table = curve.equilibrium(LINE)
    best = table.loc[table["catch"].idxmax()]
    assert best["exploitation"] == pytest.approx(1 - 1 / np.sqrt(0.03 * LINE))
    assert best["escapement"] == pytest.approx(curve.max_gain(LINE))


def test_habitats_add_up_by_their_shares_of_area_and_spawners():
    sections = pd.DataFrame({"area_share": [0.3, 0.2, 0.5], "spawner_share": [0.6, 0.4, 0]}).assign(
        capacity=[8, 4, np.nan], b=[15, 20, np.nan]
    )
    expected = 1 / (1 / 8 / 0.3 + 15 / (250 * 0.6)) + 1 / (1 / 4 / 0.2 + 20 / (250 * 0.4))
    assert habitat_curve(sections).predict(250) == pytest.approx(expected)


def test_a_habitat_fit_recovers_capacities_when_spawners_crowd_into_one_part():
    sections = pd.DataFrame({"area_share": [0.3, 0.7], "spawner_share": [0.8, 0.2]})
    stock = np.geomspace(20, 2000, 12)
    recruits = habitat_curve(sections.assign(capacity=[9, 3], b=25)).predict(stock)
    table = pd.DataFrame({"stock": stock, "recruits": recruits})
    found = fit_habitat_curve(table, sections.assign(capacity=[3, 1])).sections
    assert found[["capacity", "b"]].to_numpy() == pytest.approx(np.array([[9, 25], [3, 25]]))


def test_smolts_of_mixed_ages_are_those_of_a_cohort_followed_year_by_year():
    capacities, losses, smolting = [200, 60, 10], [4, 3, 2], [0.1, 0.6, 1]
    fish, smolts = 500, 0
    for capacity, loss, leaving in zip(capacities, losses, smolting, strict=True):
        survivors = 1 / (1 / capacity + loss / fish)
        fish, smolts = survivors * (1 - leaving), smolts + survivors * leaving
    assert age_curve(capacities, losses, smolting=smolting).predict(500) == pytest.approx(smolts)


def line(**changes):
    return replacement_line(
        **{"grilse_share": 0.8, "female_share": 0.5, "fecundity": 5e3} | changes
    )


@pytest.mark.parametrize(
    ("survival", "pair"), [("w65", (0.25, 0.15)), ("davidson", (0.11, 0.05)), ((0.3, 0.1),) * 2]
)
def test_marine_survival_is_the_harmonic_mean_of_the_sea_ages(survival, pair):
    assert line(survival=survival).eggs_per_smolt == pytest.approx(
        0.5 * 5000 / (0.8 / pair[0] + 0.2 / pair[1])
    )


def sections(shares, capacity=5):
    return pd.DataFrame({"area_share": shares, "capacity": capacity, "b": 17})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: line(grilse_share=80), "looks like a percentage.*0.8"),
        (lambda: line(survival=(25, 15)), "looks like a percentage.*0.25"),
        (lambda: line(survival=(0.25, 0.0015)), "msw_survival of 0.0015.*For 15%, give 0.15"),
        (lambda: line(survival=(0.25, 1)), "For 1%, give 0.01"),
        (lambda: line(female_share=0.005), "For 50%, give 0.5"),
        (lambda: line(survival="davison"), "Did you mean 'davidson'"),
        (lambda: habitat_curve(sections([60, 40])), "looks like percentages"),
        (lambda: habitat_curve(sections([0.6, 0.4], [5, 0])), "no area, capacity or b, in row 2"),
        (lambda: age_curve([200, 10], [0.3, 0.3]), "1 over a survival"),
        (lambda: age_curve([200, 10], [3]), "one number for each year"),
        (lambda: Ricker(0.001, 0.002).max_gain(LINE), "cannot replace itself"),
        (lambda: Ricker(0.02, 0.002).predict(-1), "0 or more"),
        (lambda: Ricker(0.02, 0.002).equilibrium(LINE, exploitation=[40]), "percentage"),
    ],
)
def test_figures_that_cannot_be_right_are_refused(call, message):
    with pytest.raises(cs.InputError, match=message):
        call()
