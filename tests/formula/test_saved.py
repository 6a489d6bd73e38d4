"""A saved model opens, in this release and later ones, and gives what it gave before."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs

REFERENCE = Path(__file__).parent / "reference"


@pytest.mark.parametrize(
    ("formula", "options"),
    [
        ("sqrt(caught) ~ ns(height, 3) + poly(day, 2) + scale(hours) + beat", {"weights": "day"}),
        ("caught ~ cut(height, 3) + beat + offset(log(hours))", {"family": "negative_binomial"}),
        ("caught ~ relevel(beat, 'Upper') + I(day - mean(day))", {"family": "tweedie"}),
        ("cbind(caught, missed) ~ beat * method + early", {"family": "binomial"}),
        ("hours ~ bs(date, df = 4) + month + size + beat", {"family": "gamma"}),
        ("hours ~ . - club - weekday - month", {}),
    ],
)
def test_a_loaded_model_gives_the_same_tables(formula, options, logbook, tmp_path):
    table = logbook.astype({"date": "datetime64[s]", "month": "category"}).assign(
        early=logbook["day"] < 150, size=pd.cut(logbook["anglers"], [0, 1, 3, 99])
    )
    model = cs.fit(formula, table, quiet=True, **options).robust("cluster", by="weekday")
    model.save(tmp_path / "m.json")
    loaded = cs.load(tmp_path / "m.json")
    assert loaded.notes == model.notes
    for table_of in (
        lambda m: m.coefficients(),
        lambda m: m.predict(table[5:9], interval="prediction"),
        lambda m: m.means("beat", scale="response"),
    ):
        pd.testing.assert_frame_equal(table_of(loaded), table_of(model), rtol=1e-7)


def test_the_file_is_versioned_json_with_only_the_columns_in_use(one_river, tmp_path):
    cs.fit("catch ~ log(flow)", one_river).save(tmp_path / "m.json")
    saved = json.loads((tmp_path / "m.json").read_text(encoding="utf-8"))
    assert (saved["kind"], saved["format"]) == ("model", 1)
    assert set(saved["content"]["columns"]) == {"catch", "flow"}


def test_a_file_of_format_1_still_predicts_as_r_does(monthly):
    r = json.loads((REFERENCE / "answers" / "natural_spline.json").read_text(encoding="utf-8"))
    expected = pd.DataFrame(r["predictions"])
    found = cs.load(REFERENCE / "saved_format_1.json").predict(monthly.iloc[expected["row"] - 1])
    np.testing.assert_allclose(found[["fit", "std_error"]], expected[["fit", "std_error"]], 1e-6)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 99', "Upgrade catchstats"),
        ('"kind": "model"', '"kind": "cake"', "holds a 'cake'"),
        ('"coefficients"', '"lost"', "damaged"),
        ("+ river +", "+", "do not match its formula"),
        ("+ river +", "+ open(river) +", r"open\(\) is not supported"),
        ("{", "", "is not JSON"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(old, new, message, tmp_path):
    text = (REFERENCE / "saved_format_1.json").read_text(encoding="utf-8")
    (tmp_path / "m.json").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(cs.InputError, match=f"m.json: .*{message}"):
        cs.load(tmp_path / "m.json")


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(cs.InputError, match="could not be read"):
        cs.load(tmp_path / "none.json")
