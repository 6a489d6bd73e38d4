"""``catchstats fit`` prints R's answers, and keeps warnings and faults off standard output."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs

REFERENCE = Path(__file__).parent.parent / "formula" / "reference"
FILE = REFERENCE / "data" / "monthly.csv"
R = json.loads((REFERENCE / "answers" / "crossed_slopes.json").read_text(encoding="utf-8"))


@pytest.fixture
def fit(command):
    return lambda *options, formula=R["formula"]: command("fit", formula, FILE, *options)


@pytest.mark.parametrize(
    ("options", "expected", "column"),
    [
        ([], R["coefficients"], "estimate"),
        (["--show", "anova"], R["anova"]["II"], "sum_sq"),
        (["--type", "3"], R["anova"]["III"], "sum_sq"),
        (["--means", "river"], R["means"], "mean"),
        (["--contrasts", "river"], R["pairwise"], "estimate"),
    ],
)
def test_a_table_is_printed_in_full_as_csv_or_json(options, expected, column, fit):
    wanted = [row[column] for row in expected]
    as_csv, as_json = (fit(*options, "--format", style).out for style in ("csv", "json"))
    np.testing.assert_allclose(pd.read_csv(io.StringIO(as_csv))[column], wanted, 1e-6)
    np.testing.assert_allclose([row[column] for row in json.loads(as_json)], wanted, 1e-6)


def test_the_summary_goes_to_standard_output_and_its_warnings_to_standard_error(fit):
    outcome = fit()
    assert outcome.code == 0
    assert "303 rows" in outcome.out and "Left out" not in outcome.out
    assert outcome.err.startswith("Warning: Left out 18 of 321 rows")


def test_a_saved_model_predicts_what_the_command_printed(fit, tmp_path):
    new, saved = tmp_path / "new.csv", tmp_path / "m.json"
    new.write_text("river,flow,month\nTavy,12,6\n")
    options = ["--predict", new, "--interval", "prediction", "--scale", "original"]
    printed = json.loads(fit(*options, "--save", saved, "--format", "json").out)
    again = cs.load(saved).predict(cs.read_table(new), interval="prediction", scale="original")
    pd.testing.assert_frame_equal(pd.DataFrame(printed), again)


def test_each_river_gets_its_own_checks(fit):
    options = ["--family", "poisson", "--by", "river", "--show", "check", "--format", "csv"]
    table = pd.read_csv(io.StringIO(fit(*options, formula="catch ~ log(flow)").out))
    assert table.query("check == 'overdispersion'")["passed"].tolist() == [False] * 5


def test_the_kind_of_error_is_stated(fit):
    assert "clustered by year (9 clusters)" in fit("--cluster", "year").out
    assert "(HC1)" in fit("--robust", "HC1").out


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("catch ~ flwo", [], "Did you mean 'flow'?\n    catch ~ flwo\n            ^^^^"),
        ("log(catch) ~ flow", [], "infinite in rows 97, 104"),
        ("catch ~ flow", ["--family", "poison"], "Did you mean 'poisson'"),
        ("catch ~ river", ["--means", "river", "--type", "2"], "cannot go together"),
        ("catch ~ flow", ["--show", "check", "--type", "2"], "--type applies"),
        ("catch ~ flow", ["--scale", "response"], "--scale applies"),
        ("catch ~ flow", ["--interval", "prediction"], "--interval applies"),
        ("catch ~ flow", ["--predict", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_input_exits_2_with_the_cure(formula, options, message, fit):
    outcome = fit(*options, formula=formula)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
