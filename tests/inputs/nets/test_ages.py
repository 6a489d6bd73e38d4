"""Sea ages from weights, against fish whose ages are known."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.sea_ages import STOCKS, errors
from catchstats.inputs.nets import sea_ages, with_net_returns
from catchstats.inputs.nets.weights import WIDE_CLASSES, class_label, classes


def netted(fish, msw_share, edges=tuple(range(2, 21)), seed=1):
    """Rows of net returns for a season of salmon, and the share that was really older."""
    rng = np.random.default_rng(seed)
    month, older = rng.integers(5, 9, fish), rng.random(fish) < msw_share
    pounds = np.where(older, 11, 5) * np.exp(0.05 * (month - 7) + rng.normal(0, 0.22, fish))
    labels = np.array([class_label(*pair) for pair in classes(edges)])
    label = labels[np.maximum(np.searchsorted(edges, pounds, "right") - 1, 0)]
    counts = pd.DataFrame({"date": [f"2024-0{m}-01" for m in month], "weight_class": label})
    return counts.value_counts().reset_index().to_dict("records"), older.mean()


@pytest.mark.parametrize("msw_share", [0.15, 0.5, 0.85])
@pytest.mark.parametrize("edges", [tuple(range(2, 21)), WIDE_CLASSES["salmon"]])
def test_the_mixture_recovers_the_share_of_older_fish(fishery, msw_share, edges):
    rows, truth = netted(600, msw_share, edges)
    ages = sea_ages(fishery(*rows))
    assert set(ages["basis"]) == {"mixture"}
    assert np.average(ages["msw_share"], weights=ages["count"]) == pytest.approx(truth, abs=0.03)


@pytest.mark.parametrize(("fish", "msw_share"), [(600, 0), (600, 1), (30, 0.5)])
def test_one_size_of_fish_or_too_few_is_not_split(fishery, fish, msw_share):
    data = fishery(*netted(fish, msw_share)[0])
    assert set(sea_ages(data)["basis"]) == {"not split"}
    catches = with_net_returns(data).catches
    assert set(catches["sea_age"]) == {""}
    assert catches["retained"].sum() == fish


def test_scales_decide_even_where_the_weights_would_say_otherwise(fishery):
    weights = np.linspace(1.5, 9, 40)
    scales = pd.DataFrame({"river": "Wye", "date": "2023-07-01", "weight_kg": weights})
    scales["sea_age"] = np.where(weights > 6, "MSW", "1SW")
    data = fishery({"weight_class": "10-11"}, {"weight_class": "17-18"}, scales=scales)
    ages = sea_ages(data)
    assert set(ages["basis"]) == {"scales"}
    assert ages["msw_share"].tolist() == pytest.approx([0, 1], abs=0.02)


def test_scales_read_in_a_later_year_do_not_change_an_earlier_one(fishery):
    scales = {"river": "Wye", "date": "2025-07-01", "weight_kg": [2, 6] * 20}
    data = fishery({}, scales=scales | {"sea_age": ["1SW", "MSW"] * 20})
    assert set(sea_ages(data)["basis"]) == {"not split"}


def test_fish_of_three_sea_winters_do_not_push_those_of_two_among_the_grilse():
    assert abs(errors(STOCKS["three ages"], fish=500, seasons=6).mean()) < 0.02


def test_the_demos_sea_ages_are_recovered_in_whole_fish(demo):
    rivers = ["Aldwen", "Farrow", "Merrow"]
    returns = demo.net_returns[demo.net_returns["river"].isin(rivers)]
    split = with_net_returns(
        demo.with_tables(catches=demo.catches[:0], net_returns=returns)
    ).catches
    assert (split["retained"] % 1 == 0).all()
    ours, truth = (
        table.query("method == 'net' and year == 2024 and species == 'salmon'")
        .pivot_table("retained", "river", "sea_age", "sum")
        .loc[rivers]
        for table in (split, demo.catches)
    )
    assert ours.sum(axis=1).equals(truth.sum(axis=1))
    assert ((ours["MSW"] - truth["MSW"]).abs() / truth.sum(axis=1)).max() < 0.03
