import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.catch import catch_flow_table, flow_classes, join_flows
from catchstats.inputs.dataset import Dataset

DAYS = pd.date_range("2021-01-01", "2021-12-31")
# The flow is the day of the year, so every mean is the middle of its days.
FLOWS = pd.DataFrame({"river": "A", "date": DAYS, "flow_m3s": DAYS.day_of_year.astype(float)})
RECORDS = pd.DataFrame(
    {
        "river": "A",
        "date": ["2021-03-01", "2021-03-01", "2021-03-20", "2021-05-02"],
        "catch": [1, 2, 4, 8],
        "effort": [3, 3, 5, 6],
    }
)


def dataset(flows=FLOWS, **tables):
    rivers = pd.DataFrame({"river": ["A"], "region": "North"})
    tables = {name: pd.DataFrame(table).assign(river="A") for name, table in tables.items()}
    return Dataset.from_tables(rivers=rivers, flows=flows, **tables)


def catches(**columns):
    return {"year": 2021, "month": [3, 4], "species": "salmon", "method": "rod", **columns}


def test_a_day_has_its_total_its_weekday_and_the_flow_of_the_seven_days_before():
    first = join_flows(RECORDS, FLOWS).iloc[0]
    assert (first["catch"], first["effort"], first["weekday"]) == (3, 6, "Mon")
    assert (first["flow"], first["previous_flow"]) == (60, 56)


def test_a_day_in_the_season_without_fishing_is_a_zero():
    days = join_flows(RECORDS, FLOWS)
    assert len(days) == 63
    assert days.loc[1, ["catch", "effort"]].tolist() == [0, 0]


def test_two_weeks_make_a_fortnight():
    weeks = join_flows(RECORDS, FLOWS, step="week")
    assert weeks["week"].tolist() == list(range(9, 19))
    assert weeks["fortnight"].tolist() == [5, 5, 6, 6, 7, 7, 8, 8, 9, 9]
    assert weeks.loc[0, ["flow", "previous_flow"]].tolist() == [60, 53]


@pytest.mark.parametrize("step", ["day", "week", "month"])
def test_every_step_keeps_every_fish_whatever_the_order_of_rows(step):
    table = join_flows(RECORDS, FLOWS, step=step)
    assert table["catch"].sum() == 15
    pd.testing.assert_frame_equal(table, join_flows(RECORDS[::-1], FLOWS[::-1], step=step))


def test_a_missing_catch_makes_its_period_missing_and_no_effort_is_not_zero():
    records = RECORDS.assign(catch=[1, None, 4, 8]).drop(columns="effort")
    months = join_flows(records, FLOWS, step="month")
    np.testing.assert_array_equal(months["catch"], [np.nan, 0, 8])
    assert months["effort"].isna().all()


def test_a_month_with_too_few_gauged_days_has_no_flow():
    flows = FLOWS[~FLOWS["date"].between("2021-03-01", "2021-03-15")]
    data = dataset(flows, catches=catches(retained=1))
    np.testing.assert_array_equal(catch_flow_table(data)["flow"], [np.nan, 105.5])
    assert catch_flow_table(data.with_assumptions(least_gauged_share=0.5))["flow"][0] == 82.5


def test_a_zero_flow_becomes_half_the_lowest_other_and_says_so():
    flows = FLOWS.assign(flow_m3s=FLOWS["flow_m3s"].mask(DAYS.month == 3, 0))
    with pytest.warns(cs.CatchstatsWarning, match="zero in 1 period"):
        table = catch_flow_table(dataset(flows, catches=catches(retained=1)))
    assert table["flow"][0] == table["previous_flow"][1] == 16 / 2


def test_released_fish_count_and_a_partly_missing_month_is_missing():
    rows = catches(
        month=[3, 3, 4, 4],
        sea_age=["1SW", "MSW"] * 2,
        retained=[1, 2, 3, None],
        released=[4, 0, 0, None],
    )
    np.testing.assert_array_equal(catch_flow_table(dataset(catches=rows))["catch"], [7, np.nan])


def test_effort_in_two_units_is_not_added():
    gears = {"month": 3, "method": "net", "gear": ["trap", "seine"]}
    data = dataset(
        catches=catches(**gears, retained=[5, 7]),
        effort={"year": 2021, **gears, "effort": [2, 30], "unit": ["traps", "tides"]},
    )
    with pytest.warns(cs.CatchstatsWarning, match="more than one unit"):
        assert catch_flow_table(data)["effort"].isna().all()
    assert catch_flow_table(data, gear="seine").loc[0, ["catch", "effort"]].tolist() == [7, 30]


def test_a_netsmans_tides_count_once_however_many_weight_classes_he_fills():
    returns = {
        "licence": ["1", "1", "2"],
        "gear": "seine",
        "date": pd.Timestamp("2021-06-01"),
        "tides": [2, 2, 1],
        "species": ["salmon", "sea_trout", "salmon"],
        "count": [3, 9, 4],
    }
    day = catch_flow_table(dataset(net_returns=returns), step="day", method="net")
    assert day.loc[0, ["catch", "effort"]].tolist() == [7, 3]


def test_beats_share_their_rivers_season():
    trips = {"date": pd.to_datetime(["2021-03-01", "2021-05-01"]), "beat": ["Top", "Foot"]}
    data = dataset(logbooks={**trips, "hours": 2, "salmon": 1})
    table = catch_flow_table(data, by="beat", seasons={"spring": [3, 4]})
    assert table["catch"].tolist() == [0, 0, 1, 1, 0, 0]
    assert table["season"].notna().tolist() == [True, True, False] * 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"step": "weak"}, "Did you mean 'week'"),
        ({"river": "a"}, "Did you mean 'A'"),
        ({"step": "day"}, "logbooks.csv"),
        ({"species": "sea_trout"}, "no sea trout by rod"),
        ({"seasons": {"spring": [3], "early": [3]}}, "Month 3 is in both"),
        ({"seasons": {"spring": [13]}}, "has the month 13"),
    ],
)
def test_a_bad_request_names_its_cure(options, message):
    with pytest.raises(cs.InputError, match=message):
        catch_flow_table(dataset(catches=catches(retained=1)), **options)


def test_a_date_that_could_be_read_two_ways_is_refused():
    with pytest.raises(cs.InputError, match="03/04/2021"):
        join_flows(RECORDS.assign(date="03/04/2021"), FLOWS)


def test_expected_effort_follows_days_and_expected_catch_follows_effort():
    days = pd.DataFrame({"flow": [1, 1, 1, 5], "effort": [1, 1, 2, 12], "catch": [0, 0, 1, 7]})
    classes = flow_classes(days, width=1)
    assert classes["flow_class"].tolist() == [-1, 0, 1]
    assert classes["expected_effort"].tolist() == [12, 0, 4]
    assert classes["expected_catch"].tolist() == [2, 0, 6]
