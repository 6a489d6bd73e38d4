import numpy as np
import pytest

import catchstats as cs
from benchmarks.flow_rivers import Conditions, flow_effect, simulate
from catchstats.catch import abstraction_scenario

EXACT = Conditions(years=8, season_catch=1e7, noise=0, counts="rounded", curvature=-0.1)

pytestmark = pytest.mark.filterwarnings("ignore:The scenario goes outside")


@pytest.fixture(scope="module")
def exact():
    return simulate(EXACT, 1, seed=1)


def true_change(conditions, data, truth, left_in_river):
    """Each river's change, from the simulation's own response to the changed daily flows."""
    days = data.flows.assign(year=data.flows["date"].dt.year, month=data.flows["date"].dt.month)
    after = days.assign(after=left_in_river(days)).groupby(["river", "year", "month"])["after"]
    rows = truth.merge(after.mean().reset_index())
    ratio = flow_effect(conditions, rows["after"]) / flow_effect(conditions, rows["flow"])
    sums = rows.assign(new=rows["expected"] * ratio).groupby("river")[["new", "expected"]].sum()
    return (sums["new"] / sums["expected"] - 1).to_numpy()


@pytest.mark.parametrize(
    ("rule", "left_in_river"),
    [
        ({"cut": 0.05}, lambda days: 0.95 * days["flow_m3s"]),
        ({"take": 0.4}, lambda days: days["flow_m3s"] - 0.4),
        (
            {"take": 6, "hands_off": 15},
            lambda days: np.minimum(days["flow_m3s"], np.maximum(days["flow_m3s"] - 6, 15)),
        ),
        (
            {"cut": 0.2, "months": [4]},
            lambda days: days["flow_m3s"] * np.where(days["month"] == 4, 0.8, 1),
        ),
    ],
    ids=["cut", "take", "hands-off", "one month"],
)
def test_the_change_is_that_of_the_changed_daily_flows(exact, rule, left_in_river):
    found = abstraction_scenario(exact[0], **rule).table["change"]
    np.testing.assert_allclose(found, true_change(EXACT, *exact, left_in_river), rtol=0.01)


def test_the_interval_covers_the_true_change():
    conditions = Conditions(years=12)
    data, truth = simulate(conditions, 60, seed=2)
    table = abstraction_scenario(data, cut=0.1).table
    change = true_change(conditions, data, truth, lambda days: 0.9 * days["flow_m3s"])
    assert ((table["lower"] < change) & (change < table["upper"])).mean() >= 0.9


def test_a_hands_off_flow_above_every_flood_changes_nothing(exact):
    found = abstraction_scenario(exact[0], take=5, hands_off=1e6)
    assert found.table.loc[0, ["change", "lower", "upper", "outside"]].tolist() == [0, 0, 0, 0]
    assert found.cautions == ()


def test_a_scenario_outside_the_observed_flows_says_so(exact):
    with pytest.warns(cs.CatchstatsWarning, match="outside the observed flows on river 000"):
        found = abstraction_scenario(exact[0], cut=0.8)
    assert found.cautions[0] in repr(found)


def test_more_water_taken_is_fewer_fish_even_where_the_curve_turns_upwards():
    data, _ = simulate(Conditions(noise=0, slope=1, curvature=0.15), 1, seed=3)
    changes = [
        abstraction_scenario(data, cut=cut).table["change"][0] for cut in (0.5, 0.9, 0.99, 1)
    ]
    assert changes == sorted(changes, reverse=True)
    assert changes[-1] == -1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Give one of cut"),
        ({"cut": 0.1, "take": 1}, "Give one of cut"),
        ({"cut": 10}, "as a fraction: 0.1"),
        ({"take": -1}, "0 or more"),
        ({"take": 1, "months": ["June"]}, "from 1 to 12"),
        ({"take": 1, "formula": "catch ~ factor(year)"}, "has no flow"),
    ],
)
def test_a_bad_scenario_names_its_cure(exact, options, message):
    with pytest.raises(cs.InputError, match=message):
        abstraction_scenario(exact[0], **options)
