"""Gauges' readings become daily mean flows in cubic metres a second."""

import pytest

import catchstats as cs

WYE = {"river": "Wye", "region": "Wales"}
HEADER = "measure,dateTime,date,value,completeness,quality,qcode\n"


def readings(measure, *days):
    """An Environment Agency file. Each day has a value and a flag for every six hours."""
    return HEADER + "".join(
        f"{measure},2020-06-{day:02}T{6 * step:02}:00:00,2020-06-{day:02},{value},,{flag},\n"
        for day, values in enumerate(days, 1)
        for step, (value, flag) in enumerate(values)
    )


def test_readings_within_a_day_become_its_mean_without_the_suspect_ones(take):
    good = [(value, "Good") for value in (1, 2, 3, 6)]
    mixed = [(4, "Good"), (900, "Suspect"), (6, "Estimated"), (5, "Good")]
    sparse = [(7, "Good"), ("", "Missing"), ("", "Missing"), ("", "Missing")]
    flows = take(readings("x-flow-i-900-m3s-qualified", good, mixed, sparse), **WYE).flows
    assert flows.dropna()["flow_m3s"].tolist() == [3, 5]


@pytest.mark.parametrize("measure", ["x-level-i-900-m-qualified", "x-rainfall-t-900-mm-qualified"])
def test_level_and_rain_are_refused(take, measure):
    with pytest.raises(cs.InputError, match="not flow"):
        take(readings(measure, [(1, "Good")] * 4), **WYE)


def test_rain_in_the_national_archives_layout_is_refused(take):
    text = (
        "file,timestamp,2020-01-01T00:00:00\nstation,id,1\nstation,name,Wye at Redbrook\n"
        "dataType,id,cdr\ndataType,name,Catchment Daily Rainfall\ndataType,parameter,Rainfall\n"
        "dataType,units,mm\ndata,first,2020-01-01\n2020-01-01,2.5\n2020-01-02,0.1\n"
    )
    with pytest.raises(cs.InputError, match="not flow"):
        take(text, **WYE)


@pytest.mark.parametrize(
    ("heading", "options", "expected"),
    [
        ("Flow (cumecs)", {}, 86.4),
        ("Flow (Ml/d)", {}, 1),
        ("Flow (mm/day)", {"area": 500}, 500),
    ],
)
def test_units_of_flow(take, heading, options, expected):
    flows = take(f"Date,{heading}\n2020-06-01,86.4\n", **WYE, **options).flows
    assert flows["flow_m3s"].item() == pytest.approx(expected)


def test_runoff_needs_the_catchments_area(take):
    with pytest.raises(cs.InputError, match="--area"):
        take("Date,Flow (mm/day)\n2020-06-01,2\n", **WYE)


@pytest.mark.parametrize(
    "text",
    [
        "Details,,Values\nriver,date,flow_m3s\n{}",
        "river,date,flow_m3s\n,,-\n{}",
        "river,date,flow_m3s\n{}Total,,14.5\n",
    ],
)
def test_rows_that_add_nothing_are_passed_over(take, text):
    flows = take(text.format("Wye,2020-06-01,12.5\nWye,2020-06-02,2\n")).flows
    assert flows["flow_m3s"].tolist() == [12.5, 2]


def test_a_loggers_code_for_no_reading_is_no_flow(take):
    flows = take("Date,Value\n2020-06-01,-9999\n2020-06-02,2\n", unit="cumecs", **WYE).flows
    assert flows["flow_m3s"].tolist() == [2]


def test_a_file_that_calls_itself_rainfall_is_refused(take):
    with pytest.raises(cs.InputError, match="not flow"):
        take("Date,Value\n2020-06-01,2\n", "rainfall.csv", **WYE)


@pytest.mark.parametrize(
    "text",
    [
        "Station,Date,Flow\n55023,2020-06-01,50\n55002,2020-06-02,5\n",
        HEADER + "/measures/a-flow,2020-06-01,,50,,,\n/measures/b-flow,2020-06-02,,5,,,\n",
    ],
)
def test_two_gauges_are_not_spliced_into_one_river(take, text):
    with pytest.raises(cs.InputError, match=r"55023 and 55002|2 series"):
        take(text, **WYE)
