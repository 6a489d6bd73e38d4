import json

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.foundation.atomic import replacing
from catchstats.foundation.exporting import csv_text, json_text
from catchstats.foundation.saving import read_saved, write_saved


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    file = tmp_path / "model.json"
    file.write_text("old")
    with pytest.raises(cs.InputError, match="No space left"), replacing(file) as scratch:
        scratch.write_text("half")
        raise OSError(28, "No space left on device")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_missing_and_infinite_numbers_survive_strict_json(tmp_path):
    values = np.array([1.5, np.nan, np.inf, -np.inf])
    write_saved(tmp_path / "s.json", "model", 1, {"values": values})
    np.testing.assert_array_equal(
        np.array(read_saved(tmp_path / "s.json")[2]["values"], float), values
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("river,year", "is not JSON"),
        ("[]", "has no kind"),
        ('{"kind": "model", "format": 99, "content": {}}', "Upgrade catchstats"),
        ('{"kind": "model", "format": 1, "content": {}}', "damaged"),
        ('{"kind": "classification", "format": 1, "content": {}}', "damaged"),
    ],
)
def test_a_file_that_cannot_be_loaded_says_why(tmp_path, text, message):
    (tmp_path / "m.json").write_text(text)
    with pytest.raises(cs.InputError, match=message):
        cs.load(tmp_path / "m.json")


def test_csv_text_cannot_run_as_a_formula_and_numbers_stay_numbers():
    table = pd.DataFrame({"=river": ["=1+1", "@x", "Wye"], "change": [-1.5, 2, None]})
    assert csv_text(table) == "'=river,change\n'=1+1,-1.5\n'@x,2.0\nWye,\n"


def test_json_has_null_for_what_is_missing_or_infinite():
    table = pd.DataFrame({"df": [np.inf], "month": pd.array([None], "Int64"), "river": ["Ø"]})
    assert json.loads(json_text(table)) == [{"df": None, "month": None, "river": "Ø"}]
