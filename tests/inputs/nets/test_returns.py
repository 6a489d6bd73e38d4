"""Checking, chasing and summing net returns."""

import math

import pandas as pd
import pytest

import catchstats as cs
from catchstats.inputs.nets import missing_returns, with_net_returns
from catchstats.inputs.nets.gears import required_effort
from catchstats.inputs.nets.returns import effort_gaps, return_faults
from catchstats.inputs.nets.weights import class_edges

NIL = {"tides": 0, "species": "", "weight_class": "", "count": 0}


@pytest.mark.parametrize(
    ("label", "edges"),
    [
        ("7-8", (7, 8)),
        ("7 to 8 lb", (7, 8)),
        ("20 or over", (20, math.inf)),
        ("10", (10, 11)),
        ("9.9", (9, 10)),
        ("8-7", None),
        ("3 kg", None),
        ("big", None),
    ],
)
def test_a_class_is_read_in_pounds_and_an_exact_weight_goes_in_the_heavier(label, edges):
    assert class_edges(label) == edges


@pytest.mark.parametrize(
    ("gear", "units"),
    [
        ("Seine or Draw Net", ("tides", "hours", "draws")),
        ("seine", ("tides", "hours", "draws")),
        ("fixed seine nets", ("tides", "draws")),
        ("HAAF NET", ("hours",)),
        ("t_net", ("tides",)),
        ("putcher", ("tides",)),
        ("coracle", ()),
    ],
)
def test_each_gear_needs_the_effort_of_w27_appendix_2(gear, units):
    assert required_effort(gear) == units


def test_every_fault_is_listed_by_row_without_its_licence(fishery):
    data = fishery(
        {},
        {"weight_class": "6-7", "tides": 2},
        {"date": "2024-06-04", "species": ""},
        {"date": "2024-06-05", "weight_class": "large"},
        {"date": "2024-06-06", "count": 1.5},
        {"date": "2024-06-07", "tides": 0},
    )
    faults = return_faults(data.net_returns)
    places = [(3, "tides"), (4, "species"), (5, "weight_class"), (6, "count"), (7, "count")]
    assert [(fault.row, fault.column) for fault in faults] == places
    with pytest.raises(cs.InputError) as refusal:
        with_net_returns(data)
    assert "L1" not in str(refusal.value)


def test_a_day_fished_without_its_gears_effort_is_a_gap(fishery):
    drift = {"gear": "Drift Net"}
    data = fishery(drift, {**drift, "weight_class": "6-7"}, {**drift, **NIL, "date": "2024-07-01"})
    assert [(gap.row, gap.column) for gap in effort_gaps(data.net_returns)] == [(2, "hours")]


def test_the_demos_returns_have_no_faults_and_lack_one_month(demo):
    assert not return_faults(demo.net_returns) + effort_gaps(demo.net_returns)
    assert missing_returns(demo)[["river", "month"]].to_numpy().tolist() == [["Lathen", 7]]


def test_a_nil_return_is_a_return_and_an_absent_one_is_missing(fishery):
    data = fishery(
        {},
        {"date": "2024-08-05"},
        {**NIL, "date": "2024-07-01"},
        {"licence": "L2", "gear": "t net"},
    )
    assert missing_returns(data)[["licence", "month"]].to_numpy().tolist() == [["L2", 7], ["L2", 8]]


def test_a_register_shows_who_has_made_no_return_at_all(fishery):
    register = pd.DataFrame({"licence": ["L1", 77], "river": ["Wye", "Usk"], "gear": "t-nets"})
    missing = missing_returns(fishery({}), months=[6, 7], licences=register)
    assert missing[["licence", "month"]].to_numpy().tolist() == [["77", 6], ["77", 7], ["L1", 7]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"year": 2020}, "no net returns for 2020"),
        ({"months": [13]}, "from 1 to 12"),
        ({"licences": pd.DataFrame({"licence": ["A"], "river": "Wy", "gear": "x"})}, "'Wye'"),
        ({"licences": pd.DataFrame({"licence": ["A"]})}, "no column 'river'"),
    ],
)
def test_a_search_for_missing_returns_refuses_what_it_cannot_use(fishery, options, message):
    with pytest.raises(cs.InputError, match=message):
        missing_returns(fishery({}), **options)


def test_a_days_effort_counts_once_however_many_rows_it_has(fishery):
    data = with_net_returns(
        fishery(
            {"tides": 2, "count": 3},
            {"tides": 2, "weight_class": "20+"},
            {"tides": None, "species": "sea_trout", "weight_class": "1-2", "count": 2},
            {"licence": "L2"},
        )
    )
    catches = data.catches.set_index("species")
    assert catches["retained"].to_dict() == {"salmon": 5, "sea_trout": 2}
    assert catches.loc["salmon", "weight_kg"] == pytest.approx((4 * 5.5 + 20) * 0.4536, abs=0.05)
    assert data.effort[["effort", "unit", "licences"]].to_numpy().tolist() == [[3, "tides", 2]]


def test_nil_sums_to_zero_and_a_month_without_a_return_to_nothing(fishery):
    data = with_net_returns(fishery({}, {**NIL, "date": "2024-08-01"}))
    salmon = data.catches.query("species == 'salmon'")
    assert dict(zip(salmon["month"], salmon["retained"], strict=True)) == {6: 1, 8: 0}
    assert set(salmon["note"]) == {"The net catch of 2024 lacks 1 monthly return."}


def test_an_empty_count_is_never_summed_as_zero(fishery):
    catches = with_net_returns(fishery({}, {"licence": "L2", "count": None})).catches
    assert catches.set_index("species")["retained"].isna().to_dict() == {
        "salmon": True,
        "sea_trout": False,
    }


@pytest.mark.parametrize(
    ("second_day", "expected"),
    [({"hours": 2}, [5, "hours"]), ({"hours": None}, [2, "days"])],
)
def test_effort_is_in_a_unit_that_every_day_gives(fishery, second_day, expected):
    data = fishery({"hours": 3}, {"date": "2024-06-04", "tides": None, **second_day})
    assert with_net_returns(data).effort[["effort", "unit"]].to_numpy().tolist() == [expected]


@pytest.mark.parametrize("month", [6, None])
def test_a_stated_catch_is_not_counted_again_under_another_gear(fishery, month):
    stated = {"river": "Wye", "year": 2024, "species": "salmon", "method": "net", "gear": "trap"}
    data = fishery({}, catches=[{**stated, "month": month, "retained": 9}])
    assert with_net_returns(data).catches["retained"].sum() == 9
    with pytest.warns(
        cs.CatchstatsWarning, match="more fish than the catches table for Wye in 2024"
    ):
        with_net_returns(data.with_tables(net_returns=data.net_returns.assign(count=10)))


def test_the_demos_returns_sum_to_its_catches_and_effort(demo):
    returns = demo.net_returns.query("river in ['Merrow', 'Ashlode']")
    summed = with_net_returns(
        cs.inputs.Dataset.from_tables(rivers=demo.rivers, net_returns=returns)
    )
    for name, figure, keys in [("catches", "retained", ["species"]), ("effort", "effort", [])]:
        stated = getattr(demo, name).query("method == 'net' and year == 2024")
        ours = getattr(summed, name).groupby(["river", "month", "gear", *keys])[figure].sum()
        assert ours.equals(stated.groupby(ours.index.names)[figure].sum().loc[ours.index])
