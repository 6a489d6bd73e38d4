"""A dataset made in memory, and the calls that take one."""

import pandas as pd
import pytest

import catchstats as cs
from catchstats.inputs import Dataset

RIVERS = pd.DataFrame({"river": ["Wye"], "region": ["Wales"]})
CATCHES = pd.DataFrame(
    {"river": "Wye", "year": [2019, 2020], "species": "salmon", "method": "rod", "retained": [1, 2]}
)


def test_every_table_has_every_column_and_missing_is_not_zero():
    data = Dataset.from_tables(rivers=RIVERS, catches=CATCHES)
    assert data.catches[["month", "released"]].isna().all(axis=None)
    assert data.flows.columns.tolist() == ["river", "date", "flow_m3s"]
    assert (data.has("catches"), data.has("flows"), data.year) == (True, False, 2020)


def test_an_earlier_year_has_no_later_rows():
    data = Dataset.from_tables(rivers=RIVERS, catches=CATCHES).until(2019)
    assert (data.catches["retained"].tolist(), data.year) == ([1], 2019)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"catch": CATCHES}, "Did you mean 'catches'"),
        ({"catches": [1]}, "must be a DataFrame"),
        ({"catches": CATCHES.drop(columns="year")}, "lacks the column 'year'"),
        ({"catches": CATCHES.assign(retained="many")}, "needs a number.*'retained'"),
        ({"catches": CATCHES.assign(species="Salmon")}, "Did you mean 'salmon'"),
        ({"assumptions": {"sed": 2}}, "Did you mean 'seed'"),
    ],
)
def test_what_would_be_passed_over_is_refused(given, message):
    with pytest.raises(cs.InputError, match=message):
        Dataset.from_tables(rivers=RIVERS, **given)


@pytest.mark.parametrize(
    "call",
    [
        cs.read_table,
        cs.load_dataset,
        cs.inputs.publishable,
        cs.inputs.nets.sea_ages,
        cs.inputs.nets.missing_returns,
        lambda files: cs.inputs.import_files(files, "unused"),
    ],
)
def test_a_table_in_place_of_a_path_or_a_dataset_is_refused(call):
    with pytest.raises(cs.InputError, match="not DataFrame"):
        call(CATCHES)


@pytest.mark.parametrize(
    ("years", "retained", "message"),
    [
        ([2019, 2020], [3, -1], "retained in row 2 of catches is -1"),
        ([2020, 2020], [3, 4], r"repeats a row \(Wye, 2020, salmon, rod\)"),
    ],
)
def test_tables_in_memory_may_not_hold_negative_figures_or_repeated_keys(years, retained, message):
    rows = {"river": "Wye", "year": years, "species": "salmon", "method": "rod"}
    with pytest.raises(cs.InputError, match=message):
        cs.inputs.Dataset.from_tables(catches=pd.DataFrame(rows | {"retained": retained}))
