import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.catch.comparison import compare_years
from catchstats.catch.rates import catch_rates
from catchstats.catch.totals import catch_totals
from catchstats.inputs import Dataset

RIVERS = pd.DataFrame({"river": ["Wye"], "region": ["Wales"]})
SEASON = {"river": "Wye", "year": 2020, "method": "net"}


def dataset(catches, effort=None):
    tables = {"catches": pd.DataFrame({**SEASON, "species": "salmon", **catches})}
    if effort:
        tables["effort"] = pd.DataFrame({**SEASON, **effort})
    return Dataset.from_tables(rivers=RIVERS, **tables)


def test_1993_rod_totals_are_those_of_w64(england_wales):
    totals = catch_totals(england_wales, ["region", "method"]).query("method == 'rod'")
    expected = {"North West": 3376, "South West": 2666, "Welsh": 3988}
    assert dict(zip(totals["region"], totals["catch"], strict=True)) == expected


def test_a_sum_of_nothing_but_missing_values_is_missing():
    total = catch_totals(dataset({"month": [6, 7], "retained": np.nan})).iloc[0]
    assert np.isnan(total["catch"]) and total["incomplete"]


def test_released_fish_count_as_catch():
    total = catch_totals(dataset({"month": [6, 7], "retained": [3, 4], "released": [5, None]}))
    assert total["catch"].tolist() == [12]


def test_a_month_with_no_effort_does_not_raise_the_catch_rate():
    data = dataset({"month": [6, 7], "retained": [10, 90]}, {"month": [6], "effort": 5})
    assert catch_rates(data)["cpue"].tolist() == [2]


def test_monthly_catches_are_set_against_a_whole_years_effort():
    data = dataset({"month": [6, 7], "retained": [10, 90]}, {"effort": [50], "unit": "tides"})
    assert catch_rates(data)["cpue"].tolist() == [2]


def test_gears_with_different_units_keep_their_own_rates():
    gears = {"gear": ["trap", "coble"]}
    effort = {**gears, "effort": [5, 30], "unit": ["traps", "crews"]}
    rates = catch_rates(dataset({**gears, "retained": [10, 90]}, effort))
    assert dict(zip(rates["unit"], rates["cpue"], strict=True)) == {"traps": 2, "crews": 3}


def test_the_mean_is_over_the_five_years_before_that_have_a_figure():
    annual = pd.DataFrame({"river": "Wye", "year": [2014, 2015, 2019, 2020], "n": [999, 10, 0, 15]})
    row = compare_years(annual, "n", ["river"], 2020, 5).iloc[0]
    assert (row["mean"], row["mean_years"]) == (5, 2)
    assert row["change_on_mean"] == pytest.approx(2)
    assert np.isnan(row["change"])


def test_totals_take_one_column_by_name_and_refuse_an_unknown_one(england_wales):
    assert catch_totals(england_wales, "method").set_index("method")["catch"]["rod"] == 10_030
    with pytest.raises(cs.InputError, match="Did you mean 'river'"):
        catch_totals(england_wales, ["rivr"])
